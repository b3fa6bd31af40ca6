//go:build !linux || !(amd64 || arm64)

package hugeheap

// Prepare does nothing on this system.
func Prepare(int64) {}
