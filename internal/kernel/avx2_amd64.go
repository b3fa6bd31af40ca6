//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2

// The twins check no bounds. Batches and passes must not be empty.

//go:noescape
func mulAddAVX2(f *Prime, z, y, x []uint64, a uint64)

//go:noescape
func clearAVX2(f *Prime, batch, pivot []uint64, col int)

//go:noescape
func monicBytesAVX2(f *Prime, batch []uint64, words int)

//go:noescape
func mapAddAVX2(f *Prime, z, y, x []uint64, m *LaneMap)

//go:noescape
func combineAVX2(p *pass, z, x []uint64, count, first, end int)

//go:noescape
func combineWordsAVX2(f *Prime, z, x, rows []uint64)

//go:noescape
func clearWordsAVX2(f *Prime, rows []uint64, words int, first, last, firstLead, lastLead uint64)

// sumWideAVX2 fills in the sums for all the words of a strip.
//
//go:noescape
func sumWideAVX2(sums *wideSums, x, rows []uint64, digits, stride int)

//go:noescape
func tabulateAVX2(p *pass)

//go:noescape
func lookUpAVX2(p *pass, z, x []uint64, count int)
