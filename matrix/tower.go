package matrix

import "slices"

// A tower is a subspace that grows. Its basis is a list of echelon blocks and
// then a few loose rows, and each is zero in the pivot columns of those before
// it. So growth never rewrites old rows, and reduction is mostly products.
type tower struct {
	s      *Space
	blocks []*Subspace
	loose  []uint64 // monic
	pivots []int    // of the loose rows
	dim    int
}

// Row operations beat products for so few rows; see BenchmarkSpin.
const (
	maxLooseRows  = 16
	maxLooseBatch = 4
)

// reduce takes a batch modulo the subspace.
func (t *tower) reduce(batch []uint64) {
	for _, b := range t.blocks {
		b.Reduce(batch)
	}
	for ; len(batch) > 0 && len(t.pivots) > 0; batch = batch[t.s.Words():] {
		t.reduceLoose(batch[:t.s.Words()])
	}
}

func (t *tower) reduceLoose(v []uint64) {
	s := t.s
	for i, col := range t.pivots {
		if a := s.At(v, col); a != 0 {
			s.AddScaled(v, t.loose[i*len(v):][:len(v)], s.Field().Neg(a))
		}
	}
}

// add takes in a batch. It overwrites the start of the batch with a basis of the
// new subspace modulo the old, and returns that.
func (t *tower) add(batch []uint64) []uint64 {
	s, w := t.s, t.s.Words()
	small := len(batch) <= maxLooseBatch*w || s.Dim() <= maxLooseRows
	if len(t.pivots) >= maxLooseRows || !small && len(t.pivots) > 0 {
		t.blocks = append(t.blocks, Span(s, t.loose))
		t.loose, t.pivots = t.loose[:0], t.pivots[:0]
	}
	for _, b := range t.blocks {
		b.Reduce(batch)
	}
	if !small {
		b := Span(s, batch)
		if b.Dim() > 0 {
			t.blocks, t.dim = append(t.blocks, b), t.dim+b.Dim()
		}
		return append(batch[:0], b.Basis()...)
	}
	if t.loose == nil {
		n := min(s.Dim(), maxLooseRows+maxLooseBatch)
		t.loose, t.pivots = make([]uint64, 0, n*w), make([]int, 0, n)
	}
	fresh := batch[:0]
	for ; len(batch) > 0 && t.dim < s.Dim(); batch = batch[w:] {
		v := batch[:w]
		t.reduceLoose(v)
		if col, _ := s.Leading(v); col >= 0 {
			s.Monic(v)
			t.loose, t.pivots, t.dim = append(t.loose, v...), append(t.pivots, col), t.dim+1
			fresh = append(fresh, v...)
		}
	}
	return fresh
}

// isPivot reports whether col is the pivot column of a basis vector. The unit
// vectors of the other columns span a complement.
func (t *tower) isPivot(col int) bool {
	return slices.Contains(t.pivots, col) || slices.ContainsFunc(t.blocks, func(b *Subspace) bool {
		_, ok := slices.BinarySearch(b.Pivots(), col)
		return ok
	})
}
