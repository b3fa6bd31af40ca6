package action

import (
	"runtime"

	"golang.org/x/sys/unix"
)

const canMap = true

// resize maps or extends m, and reports whether the system had the memory.
func (m *mapping) resize(size int) bool {
	var b []byte
	var err error
	if m.bytes == nil {
		b, err = unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS)
	} else {
		b, err = unix.Mremap(m.bytes, size, unix.MREMAP_MAYMOVE)
	}
	if err != nil {
		return false
	}
	_ = unix.Madvise(b, unix.MADV_HUGEPAGE) // only advice
	m.cleanup.Stop()
	m.bytes, m.cleanup = b, runtime.AddCleanup(m, unmap, b)
	return true
}

func unmap(b []byte) { _ = unix.Munmap(b) }
