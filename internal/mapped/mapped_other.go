//go:build !linux

package mapped

// Supported tells whether this system can map memory so.
const Supported = false

func remap([]byte, int) ([]byte, bool) { return nil, false }

func unmap([]byte) {}
