package coset

import "runtime"

// A region is a zeroed array of words that can grow. Where the system allows,
// a large one lies outside the Go heap: it then grows without a copy, and its
// pages go back at once when it is freed, so the budget is the memory in use.
type region struct {
	words   []uint32
	mapping []byte // the same memory, if it is mapped
	cleanup runtime.Cleanup
}

// mappedWords is the size from which a region is mapped.
const mappedWords = 1 << 18

// grow extends r to n words, and reports whether the system had them.
func (r *region) grow(n int) bool {
	if canMap && n >= mappedWords {
		return r.remap(n)
	}
	words := make([]uint32, n)
	copy(words, r.words)
	r.words = words
	return true
}

func (r *region) free() {
	if r.mapping != nil {
		r.cleanup.Stop()
		unmap(r.mapping)
	}
	*r = region{}
}
