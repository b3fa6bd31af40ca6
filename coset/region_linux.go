package coset

import (
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

const canMap = true

func (r *region) remap(n int) bool {
	const hugePage = 2 << 20
	size := (4*n + hugePage - 1) &^ (hugePage - 1)
	var b []byte
	var err error
	if r.mapping == nil {
		b, err = unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS)
	} else {
		b, err = unix.Mremap(r.mapping, size, unix.MREMAP_MAYMOVE)
	}
	if err != nil {
		return false
	}
	// A table is read at random, so huge pages save most of its address
	// translations. The kernel may decline them.
	_ = unix.Madvise(b, unix.MADV_HUGEPAGE)
	words := unsafe.Slice((*uint32)(unsafe.Pointer(&b[0])), n)
	if r.mapping == nil {
		copy(words, r.words)
	}
	r.cleanup.Stop()
	r.words, r.mapping, r.cleanup = words, b, runtime.AddCleanup(r, unmap, b)
	return true
}

func unmap(b []byte) { _ = unix.Munmap(b) }
