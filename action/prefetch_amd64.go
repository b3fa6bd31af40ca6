//go:build !purego

package action

import "unsafe"

// prefetchAt starts to load base + stride*max(i, 0) for each i in index.
//
//go:noescape
func prefetchAt(base unsafe.Pointer, stride int, index []int32)
