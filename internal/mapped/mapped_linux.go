package mapped

import "golang.org/x/sys/unix"

// Supported tells whether this system can map memory so.
const Supported = true

func remap(old []byte, size int) (b []byte, ok bool) {
	var err error
	if old == nil {
		b, err = unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS)
	} else {
		b, err = unix.Mremap(old, size, unix.MREMAP_MAYMOVE)
	}
	if err != nil {
		return nil, false
	}
	// Tables are read at random, so huge pages save most of their address
	// translations. The kernel may decline them.
	_ = unix.Madvise(b, unix.MADV_HUGEPAGE)
	return b, true
}

func unmap(b []byte) { _ = unix.Munmap(b) }
