package aschbacher

import (
	"context"
	"math/bits"
	"slices"

	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
)

// clifford applies Clifford's theorem to the normal closure N of x, as SMASH does
// (Holt, Leedham-Green, O'Brien and Rees). If N has constituents of several types,
// the group permutes the homogeneous components. If of one type that is not
// absolutely irreducible, it normalises their field. If there are several copies of
// an absolutely irreducible one, it preserves a tensor product.
//
// A few elements stand in for N. If they show a structure that the group does not
// preserve, they were too few.
func (s *search) clifford(ctx context.Context, x *matrix.Matrix) (Map, error) {
	gens := []*matrix.Matrix{x}
	for count := 3; count <= s.closureLimit(); count *= 2 {
		for len(gens) < count {
			// The latest element doubles the part of the space that is moved, and the
			// others keep the elements from sinking into a smaller normal subgroup.
			last := gens[len(gens)-1]
			y := last
			if len(gens)%2 == 1 {
				y = gens[s.rng.IntN(len(gens))]
			}
			y = s.conjugate(y, s.fresh())
			if product := s.mul(last, y); !s.central(product) {
				y = product
			}
			if gens = append(gens, y); ctx.Err() != nil {
				return nil, stopped(ctx)
			}
		}
		if m, settled, err := s.structure(ctx, gens); m != nil || settled || err != nil {
			return m, err
		}
		// Blocks may show only over a central field that was too large to pass to.
		if z := s.centralField(); z != nil {
			if m, _, err := s.structure(ctx, append(slices.Clip(gens), z)); m != nil || err != nil {
				return m, err
			}
		}
	}
	return nil, nil
}

// closureLimit allows for abelian groups, where it takes about 2 log d random
// elements to tell d characters apart.
func (s *search) closureLimit() int { return max(12, 4*bits.Len(uint(s.space.Dim()))) }

// structure returns what Clifford's theorem gives if gens generate a normal
// subgroup. It is settled if more elements cannot help.
func (s *search) structure(ctx context.Context, gens []*matrix.Matrix) (m Map, settled bool, err error) {
	u, err := s.minimalSubmodule(ctx, gens)
	if err != nil {
		return nil, true, err
	}
	d, n := s.space.Dim(), u.Dim()
	if m := s.minimalBlocks(ctx, u); m != nil || d%n != 0 || n == 1 {
		return m, false, nil
	}
	c, err := s.constituent(ctx, gens, u)
	if c == nil {
		return nil, false, err
	}
	e, z := c.poly.Degree(), c.field
	if n < d {
		s.chargeEval(c.poly)
		null := c.nullSpace()
		if null.Dim() != d/n*e {
			return nil, false, nil
		}
		if e == 1 {
			s.charge(4)
			return s.accepted(ctx, newTensor(c.script.run(linalg.Basis(null), gens))), false, nil
		}
		z = s.centraliser(c.script, everyNth(fieldBasis(linalg.Basis(null), c.theta, e), e), c.theta, gens)
	}
	if z == nil {
		return nil, e == 1, nil
	}
	if !s.centralises(z) {
		s.chargePolys(e*bits.Len32(z.Field().Order()), e)
		return s.accepted(ctx, newSemilinear(z, c.poly)), false, nil
	}
	return s.rewrite(z, c.poly), n == d, nil
}
