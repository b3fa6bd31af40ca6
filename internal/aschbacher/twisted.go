package aschbacher

import (
	"context"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
)

// A simple group of Lie type preserves tensor products such as V⊗V^σ, of modules
// with different Frobenius twists (Steinberg), and no normal subgroup shows them.
// But a subspace u⊗W determines the product (a point, in Leedham-Green and
// O'Brien's geometry), and eigenvalues can give one. Let g = a⊗b, where a has the
// eigenvalues α and cα in the field. The eigenvalues of g that are still such after
// multiplication by c are as a rule just α times those of b, and belong to u⊗W.

const (
	twistedElements = 6 // in a round
	twistedRatios   = 8 // for an element
)

// twisted looks for a tensor product by the eigenvalues of random elements.
func (s *search) twisted(ctx context.Context) (Map, error) {
	field, d := s.space.Field(), s.space.Dim()
	if field.Degree() == 1 || field.Order() == 4 || leastPrime(d) == d {
		return nil, nil
	}
	for range twistedElements {
		g, err := s.random(ctx)
		if err != nil {
			return nil, err
		}
		charPoly := s.charPoly(g)
		linear, tried := s.factors(charPoly, 1), []gf.Elem{1}
		for i := 0; i < twistedRatios && len(linear) > 1; i++ {
			c := field.Div(linear[s.rng.IntN(len(linear))].Poly[0], linear[s.rng.IntN(len(linear))].Poly[0])
			if slices.Contains(tried, c) {
				continue
			}
			tried = append(tried, c, field.Inv(c))
			scaled := make(gf.Poly, len(charPoly))
			for j, a := range charPoly {
				scaled[j] = field.Mul(a, field.Pow(c, uint64(j)))
			}
			s.chargePolys(1, d)
			if p := field.Polys().GCD(charPoly, scaled); 1 < p.Degree() && p.Degree() < d && d%p.Degree() == 0 {
				if point := s.nullSpace(g, p); point.Dim() == p.Degree() {
					if m := s.accepted(ctx, s.tensorFromPoint(linalg.Basis(point))); m != nil {
						return m, nil
					}
				}
				break
			}
		}
	}
	return nil, nil
}

// tensorFromPoint takes a basis of what may be u⊗W. Images of it span the space,
// and the components in them of one more image match their bases with each other.
func (s *search) tensorFromPoint(point *matrix.Matrix) Map {
	m, d := point.Dims()
	next := func() *matrix.Matrix {
		s.chargeVectors(2 * m)
		point = linalg.Mul(point, s.pool[s.rng.IntN(poolSize)].value, s.pool[s.rng.IntN(poolSize)].value)
		return point
	}
	parts := make([]*matrix.Matrix, d/m)
	for i := range parts {
		parts[i] = next()
	}
	s.charge(6)
	c, ok := newFrame(linalg.Stack(parts))
	for try := 0; ok && try < 8+4*len(parts); try++ {
		components := slices.Collect(slices.Chunk(entries(linalg.Mul(next(), c.inverse)), m))
		if slices.ContainsFunc(components[:len(parts)], func(v []gf.Elem) bool { return slices.Max(v) == 0 }) {
			continue
		}
		for i := range parts {
			var block []gf.Elem
			for row := range m {
				block = append(block, components[row*len(parts)+i]...)
			}
			parts[i] = linalg.Mul(fromEntries(matrix.NewSpace(point.Field(), m), block), parts[i])
		}
		return newTensor(parts)
	}
	return nil
}
