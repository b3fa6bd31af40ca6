package matrix

import "slices"

// Spin returns the least subspace of s that holds the batch of seeds and is
// invariant under gens. It returns nil as soon as the dimension passes maxDim.
func Spin(s *Space, seeds []uint64, gens []*Matrix, maxDim int) *Subspace {
	basis, ok := spinBasis(s, seeds, gens, min(maxDim, s.Dim()-1))
	switch {
	case ok:
		return Span(s, basis)
	case maxDim >= s.Dim():
		return Identity(s.Field(), s.Dim()).RowSpace()
	default:
		return nil
	}
}

// spinBasis returns a basis of the subspace of Spin, or false.
func spinBasis(s *Space, seeds []uint64, gens []*Matrix, maxDim int) ([]uint64, bool) {
	mustActOn(s, gens...)
	t, w := tower{s: s}, s.Words()
	images := slices.Clone(seeds)
	basis := append(make([]uint64, 0, max(0, maxDim+1)*w), t.add(images)...)
	for done := 0; t.dim <= maxDim; {
		if done == t.dim || len(gens) == 0 {
			return basis, true
		}
		// Take few more images than could pass maxDim, but enough for a batch.
		wanted := max(maxDim+1-t.dim+maxLooseBatch, done/2)
		count := min(t.dim-done, (wanted+len(gens)-1)/len(gens))
		sources := basis[done*w:][:count*w]
		for group := range slices.Chunk(gens, (wanted+count-1)/count) {
			images = slices.Grow(images[:0], len(group)*len(sources))[:len(group)*len(sources)]
			for i, g := range group {
				g.Apply(images[i*len(sources):][:len(sources)], sources)
			}
			fresh := t.add(images)
			if t.dim > maxDim {
				return nil, false
			}
			basis = append(basis, fresh...)
		}
		done += count
	}
	return nil, false
}

// IsInvariant reports whether every one of gens maps u into itself.
func (u *Subspace) IsInvariant(gens ...*Matrix) bool {
	mustActOn(u.Space(), gens...)
	images := make([]uint64, len(u.Basis()))
	for _, g := range gens {
		if g.Apply(images, u.Basis()); !u.Contains(images) {
			return false
		}
	}
	return true
}

func mustActOn(s *Space, gens ...*Matrix) {
	for _, g := range gens {
		if rows, _ := g.Dims(); rows != s.Dim() || g.Space() != s {
			panic("matrix: not a square matrix of the field and size of the space")
		}
	}
}
