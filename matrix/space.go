package matrix

import (
	"math/bits"
	"math/rand/v2"
	"sync"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/kernel"
)

// A Space is GF(q)^n with its packed layout.
//
// A vector is a []uint64 of Words words. Padding is zero and entries are fully
// reduced, so equal vectors have equal words and the zero vector is all zero
// words. A batch is any number of vectors back to back.
type Space struct {
	layout
	dim        int
	words      int
	planeWords int
	square     plan // for square matrices
}

type spaceKey struct {
	field *gf.Field
	dim   int
}

var interned = struct {
	sync.RWMutex
	spaces map[spaceKey]*Space
}{spaces: map[spaceKey]*Space{}}

// NewSpace returns the space of row vectors of length n >= 0 over f. Equal
// arguments give the same pointer.
func NewSpace(f *gf.Field, n int) *Space {
	interned.RLock()
	s := interned.spaces[spaceKey{f, n}]
	interned.RUnlock()
	if s != nil {
		return s
	}
	if n < 0 {
		panic("matrix: negative dimension")
	}
	s = &Space{dim: n}
	if n == 0 {
		s.layout = *newLayout(f)
	} else {
		s.layout = NewSpace(f, 0).layout
	}
	s.planeWords = (n + 1<<s.wordLog - 1) >> s.wordLog
	s.words = s.planes * s.planeWords
	s.square.init(s, s)

	interned.Lock()
	defer interned.Unlock()
	if earlier := interned.spaces[spaceKey{f, n}]; earlier != nil {
		return earlier
	}
	interned.spaces[spaceKey{f, n}] = s
	return s
}

// Field returns the field of scalars.
func (s *Space) Field() *gf.Field { return s.field }

// Dim returns the number of entries in a vector.
func (s *Space) Dim() int { return s.dim }

// Words returns the number of words in a vector.
func (s *Space) Words() int { return s.words }

// count returns the number of vectors in a batch.
func (s *Space) count(batch []uint64) int {
	switch {
	case len(batch) == 0 || s.words == 1:
		return len(batch)
	case len(batch) == s.words:
		return 1
	case s.words == 0 || len(batch)%s.words != 0:
		panic("matrix: batch is not a whole number of vectors")
	}
	return len(batch) / s.words
}

// digits returns the number of digits in a vector, with any padding between them.
func (s *Space) digits() int {
	if s.kind >= kernel.Bytes {
		return (s.planes-1)*s.planeWords<<s.wordLog + s.dim
	}
	return s.dim << s.laneLog
}

// row returns vector i of a batch.
func (s *Space) row(batch []uint64, i int) []uint64 {
	return batch[i*s.words : (i+1)*s.words : (i+1)*s.words]
}

// At returns entry j of v.
func (s *Space) At(v []uint64, j int) gf.Elem {
	if uint(j) >= uint(s.dim) {
		panic("matrix: column out of range")
	}
	word, shift := s.locate(j)
	if s.kind == kernel.Trits {
		return fromTrits(v[word] >> shift & s.laneMask)
	}
	a := gf.Elem(v[word] >> shift & s.laneMask)
	for i, weight := 1, s.p; i < s.planes; i, weight = i+1, weight*s.p {
		a += weight * gf.Elem(v[i*s.planeWords+word]>>shift&s.laneMask)
	}
	return a
}

// Set sets entry j of v to a.
func (s *Space) Set(v []uint64, j int, a gf.Elem) {
	if uint(j) >= uint(s.dim) {
		panic("matrix: column out of range")
	}
	s.checkScalar(a)
	word, shift := s.locate(j)
	for range s.planes - 1 {
		v[word] = v[word]&^(s.laneMask<<shift) | uint64(a%s.p)<<shift
		word, a = word+s.planeWords, a/s.p
	}
	v[word] = v[word]&^(s.laneMask<<shift) | s.toLane(a)<<shift
}

func (s *Space) checkScalar(a gf.Elem) {
	if a >= s.field.Order() {
		panic("matrix: scalar is not in the field")
	}
}

// Pack sets v to the vector with the given Dim entries.
func (s *Space) Pack(v []uint64, entries []gf.Elem) {
	if len(entries) != s.dim {
		panic("matrix: wrong number of entries")
	}
	clear(v[:s.words])
	if s.planes > 1 {
		for j, a := range entries {
			s.Set(v, j, a)
		}
		return
	}
	for i := range s.words {
		var w uint64
		var largest gf.Elem
		for j := min((i+1)<<s.wordLog, s.dim) - 1; j >= i<<s.wordLog; j-- {
			largest = max(largest, entries[j])
			w = w<<(1<<s.laneLog&63) | s.toLane(entries[j])
		}
		s.checkScalar(largest)
		v[i] = w
	}
}

// Unpack writes the Dim entries of v to entries.
func (s *Space) Unpack(entries []gf.Elem, v []uint64) {
	entries = entries[:s.dim]
	if s.planes > 1 || s.kind == kernel.Trits {
		for j := range entries {
			entries[j] = s.At(v, j)
		}
		return
	}
	for j := range entries {
		word, shift := s.locate(j)
		entries[j] = gf.Elem(v[word] >> shift & s.laneMask)
	}
}

// Leading returns the column and value of the first nonzero entry of v, or -1
// and 0 for the zero vector.
func (s *Space) Leading(v []uint64) (col int, a gf.Elem) {
	if col = s.leadingColumn(v); col < 0 {
		return -1, 0
	}
	return col, s.At(v, col)
}

func (s *Space) leadingColumn(v []uint64) int {
	for i, w := range v[:s.planeWords] {
		for j := i + s.planeWords; j < s.words; j += s.planeWords {
			w |= v[j]
		}
		if w == 0 {
			continue
		}
		if s.kind == kernel.Trits {
			w |= w >> 32
		}
		return i<<(s.wordLog&63) + bits.TrailingZeros64(w)>>(s.laneLog&63)
	}
	return -1
}

// Random fills a batch with independent, uniformly random vectors.
func (s *Space) Random(batch []uint64, rng *rand.Rand) {
	for i := range s.count(batch) {
		v := s.row(batch, i)
		if s.kind == kernel.Bits {
			digits := s.laneOnes * (1<<s.degree - 1)
			for j := range v {
				v[j] = rng.Uint64() & digits
			}
			v[s.words-1] &= s.lanes(s.dim - (s.words-1)<<s.wordLog)
			continue
		}
		clear(v)
		for j := range s.dim {
			s.Set(v, j, rng.Uint32N(s.field.Order()))
		}
	}
}

// scratch is pooled working storage.
type scratch struct {
	words []uint64
	ints  []int
}

var scratchPool = sync.Pool{New: func() any { return new(scratch) }}

// borrow returns scratch with n words of arbitrary content.
func borrow(n int) *scratch {
	t := scratchPool.Get().(*scratch)
	t.words = resize(t.words, n)
	return t
}

func (t *scratch) release() { scratchPool.Put(t) }

// resize returns a slice of n arbitrary elements, in the storage of s if they fit.
func resize[T int | uint64](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}
