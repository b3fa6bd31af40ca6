//go:build linux && (amd64 || arm64)

package hugeheap

import (
	"runtime"
	"sync"
	"unsafe"

	"golang.org/x/sys/unix"
)

const (
	pageSize = 8 << 10 // of the runtime
	hugePage = 2 << 20
	first    = 32 << 20  // costs about 0.3 ms to prepare
	second   = 256 << 20 // for runs that last until a collection
)

var once sync.Once

// Prepare is called at the start of a process that may use limit bytes.
func Prepare(limit int64) {
	once.Do(func() {
		if limit < 4*first {
			return
		}
		fillPage()
		advise(first, growStack[[first / 4]byte])
		if limit >= 8*second {
			runtime.AddCleanup(new([64]byte), func(size uintptr) { advise(size, growStack[[second / 4]byte]) }, second)
		}
	})
}

func request(start, size uintptr) {
	_, _, _ = unix.RawSyscall(unix.SYS_MADVISE, start, size, unix.MADV_HUGEPAGE)
}

// filler is never touched, and so takes no memory.
var filler [][]byte

// fillPage uses up the huge page that the heap has begun in small ones, gaps
// included, in pieces that the runtime hands out as whole pages.
func fillPage() {
	const piece = 5 * pageSize
	page := func(b []byte) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(b))) / hugePage }
	filler = make([][]byte, 0, hugePage/piece+2)
	// A piece too large for any gap tells where the heap ends.
	filler = append(filler, make([]byte, 16*pageSize))
	for len(filler) < cap(filler) && page(filler[len(filler)-1]) <= page(filler[0]) {
		filler = append(filler, make([]byte, piece))
	}
	request(page(filler[len(filler)-1])*hugePage, hugePage)
}

// advise maps size bytes of heap as the stack of a goroutine, which unlike any
// other allocation is free again at once, with no collection.
func advise(size uintptr, grow func(bool)) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		grow(false)
		var onStack byte
		// The variable lies in the last page of the stack.
		top := uintptr(unsafe.Pointer(&onStack))&^(pageSize-1) + pageSize
		request(top-size, size)
	}()
	<-done
	runtime.Gosched() // lets the goroutine end
}

// growStack has a frame of two T, and so a stack of four, for a call that is never made.
//
//go:noinline
func growStack[T any](call bool) {
	if call {
		byValue(*new(T))
	}
}

//go:noinline
func byValue[T any](T) {}
