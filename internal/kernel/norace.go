//go:build !race

package kernel

func noteAccess(_, _, _ []uint64) {}
