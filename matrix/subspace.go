package matrix

import "slices"

// A Subspace is an immutable subspace of a Space, held as its reduced echelon
// basis, which is unique. It is safe for concurrent use.
type Subspace struct {
	basis  *Matrix
	pivots []int
}

// Span returns the span of a batch of vectors of s. The batch is copied.
func Span(s *Space, batch []uint64) *Subspace { return spanInPlace(s, slices.Clone(batch)) }

// spanInPlace is Span for a batch that the subspace may keep.
func spanInPlace(s *Space, batch []uint64) *Subspace {
	pivots := make([]int, s.count(batch))
	rank := s.echelonize(batch, pivots)
	batch = batch[:rank*s.words]
	if 2*rank < len(pivots) { // do not hold on to the zero rows
		batch, pivots = slices.Clone(batch), slices.Clone(pivots[:rank])
	}
	return &Subspace{basis: FromRows(s, batch), pivots: pivots[:rank]}
}

// Space returns the space that u lies in.
func (u *Subspace) Space() *Space { return u.basis.space }

// Dim returns the dimension of u.
func (u *Subspace) Dim() int { return len(u.pivots) }

// Basis returns the reduced echelon basis. It is a view, which the caller must not write to.
func (u *Subspace) Basis() []uint64 { return u.basis.Data() }

// Pivots returns the leading columns of the basis vectors, which increase. It
// is a view, which the caller must not write to.
func (u *Subspace) Pivots() []int { return slices.Clip(u.pivots) }

// Equal reports whether u and w are the same subspace of the same space.
func (u *Subspace) Equal(w *Subspace) bool { return u.basis.Equal(w.basis) }

// Reduce replaces each vector of a batch by the one vector of its coset modulo
// u that is zero in the pivot columns.
func (u *Subspace) Reduce(batch []uint64) {
	s, count := u.Space(), u.Space().count(batch)
	if s.reduceRowwise(batch, count, u.basis.data, u.pivots) {
		return
	}
	t := s.negatedColumns(batch, u.pivots, u.basis.domain)
	defer t.release()
	u.basis.addImages(batch, t.words, count, false)
}

// Contains reports whether v, a vector or a whole batch, lies in u.
func (u *Subspace) Contains(v []uint64) bool {
	t := borrow(len(v))
	defer t.release()
	copy(t.words, v)
	u.Reduce(t.words)
	return isZero(t.words)
}

// Sum returns the span of u and w.
func (u *Subspace) Sum(w *Subspace) *Subspace {
	return spanInPlace(u.commonSpace(w), slices.Concat(u.basis.data, w.basis.data))
}

// Intersect returns the intersection of u and w.
func (u *Subspace) Intersect(w *Subspace) *Subspace {
	s := u.commonSpace(w)
	if u.Dim() > w.Dim() {
		u, w = w, u
	}
	// The intersection is the kernel of reduction modulo w, restricted to u.
	t := borrow(len(u.basis.data))
	defer t.release()
	copy(t.words, u.basis.data)
	if w.Reduce(t.words); isZero(t.words) {
		return u
	}
	a := echelonizeAugmented(s, t.words, s, u.basis.data)
	defer a.release()
	return a.kernel()
}

func (u *Subspace) commonSpace(w *Subspace) *Space {
	if u.Space() != w.Space() {
		panic("matrix: subspaces lie in different spaces")
	}
	return u.Space()
}

// Image returns the image of u under m.
func (u *Subspace) Image(m *Matrix) *Subspace {
	return spanInPlace(m.space, new(Matrix).Mul(u.basis, m).data)
}
