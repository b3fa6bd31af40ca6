//go:build race

package kernel

import (
	"runtime"
	"unsafe"
)

// noteAccess tells the race detector, which cannot see into assembly, that z is
// written and that x and y are read.
func noteAccess(z, x, y []uint64) {
	if len(z) > 0 {
		runtime.RaceWriteRange(unsafe.Pointer(&z[0]), 8*len(z))
	}
	for _, read := range [...][]uint64{x, y} {
		if len(read) > 0 {
			runtime.RaceReadRange(unsafe.Pointer(&read[0]), 8*len(read))
		}
	}
}
