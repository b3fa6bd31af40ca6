//go:build !amd64 || purego

package action

import (
	"sync/atomic"
	"unsafe"
)

// prefetchAt loads base + stride*max(i, 0) for each i in index. The loop is so
// short that many loads are under way at once, and being atomic they are not
// optimised away.
func prefetchAt(base unsafe.Pointer, stride int, index []int32) {
	for _, i := range index {
		atomic.LoadUint32((*uint32)(unsafe.Add(base, stride*int(max(i, 0)))))
	}
}
