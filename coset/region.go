package coset

import (
	"unsafe"

	"github.com/matbsgs/matbsgs/internal/mapped"
)

// A region is a zeroed array of words that can grow. Where the system allows,
// a large one is mapped.
type region struct {
	words  []uint32
	memory *mapped.Memory // the same words, if they are mapped
}

// mappedWords is the size from which a region is mapped.
const mappedWords = 1 << 18

// grow extends r to n words, and reports whether the system had them.
func (r *region) grow(n int) bool {
	if !mapped.Supported || n < mappedWords {
		words := make([]uint32, n)
		copy(words, r.words)
		r.words = words
		return true
	}
	const hugePage = 2 << 20
	memory := r.memory
	if memory == nil {
		memory = new(mapped.Memory)
	}
	if !memory.Grow((4*n + hugePage - 1) &^ (hugePage - 1)) {
		return false
	}
	words := unsafe.Slice((*uint32)(unsafe.Pointer(&memory.Bytes()[0])), n)
	if r.memory == nil {
		copy(words, r.words)
	}
	r.words, r.memory = words, memory
	return true
}

func (r *region) free() {
	if r.memory != nil {
		r.memory.Free()
	}
	*r = region{}
}
