package aschbacher

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

// induced is the action on the factors of a tensor power.
type induced struct {
	frame
	size, factors int
}

func (m *induced) String() string {
	return fmt.Sprintf("tensor induced, %d factors of dimension %d", m.factors, m.size)
}

func (m *induced) Degree() int { return m.factors }

func (m *induced) Admits(x *matrix.Matrix) bool { return second(m.Image(x)) }

// Image reads the permutation from a few rows, undoes it, and checks that a tensor
// product is left.
func (m *induced) Image(x *matrix.Matrix) (perm.Perm, bool) {
	y, ok := m.read(x)
	if !ok {
		return nil, false
	}
	f, d, n := m.Space().Field(), m.Space().Dim(), m.size
	places := make([]int, m.factors) // the weight of each factor in an index
	for i, place := 0, d/n; i < m.factors; i, place = i+1, place/n {
		places[i] = place
	}
	// Rows 0 and places[i] are pure tensors that differ only in the factor that i
	// goes to. Along any other factor, their fibres through a pivot are proportional.
	pivot, image := slices.IndexFunc(y, nonzero), make(perm.Perm, m.factors)
	for i, from := range places {
		row := y[from*d:]
		image[i] = uint32(slices.IndexFunc(places, func(place int) bool {
			for j := range n {
				col := pivot + (j-pivot/place%n)*place
				if f.Mul(row[col], y[pivot]) != f.Mul(row[pivot], y[col]) {
					return true
				}
			}
			return false
		}))
	}
	if _, err := perm.FromImages(image); err != nil {
		return nil, false
	}
	rest := make([]gf.Elem, d*d)
	for col := range d {
		moved := 0
		for i, place := range places {
			moved += col / place % n * places[image[i]]
		}
		for row := range d {
			rest[row*d+col] = y[row*d+moved]
		}
	}
	for _, place := range places[:m.factors-1] {
		if _, rest, ok = splitTensor(f, rest, n, place); !ok {
			return nil, false
		}
	}
	return image, true
}

// tensorInduced looks for a tensor power such that x acts on few of its factors,
// and fixes them all. Then x commutes with many of its conjugates, and its
// commutators with the others act on fewer factors.
func (s *search) tensorInduced(ctx context.Context, x *matrix.Matrix) (Map, error) {
	if s.root == 0 || !slices.ContainsFunc(s.pool, func(g element) bool { return s.twistWith(x, g) == 1 }) {
		return nil, nil
	}
	gens := s.oneFactor(ctx, x)
	if gens == nil {
		return nil, nil
	}
	u, err := s.minimalSubmodule(ctx, gens)
	if err != nil || logarithm(s.space.Dim(), u.Dim()) < 2 {
		return nil, err
	}
	c, err := s.constituent(ctx, gens, u)
	if c == nil || c.poly.Degree() > 1 {
		return nil, err
	}
	return s.accepted(ctx, s.tensorPower(c)), nil
}

// oneFactor returns elements that, with luck, act on just one of the factors that
// x acts on, and irreducibly. It returns nil if it sees that they do not.
func (s *search) oneFactor(ctx context.Context, x *matrix.Matrix) []*matrix.Matrix {
	most := bits.Len(uint(s.space.Dim())) // more than there are factors
	for i := 0; i < most && ctx.Err() == nil; i++ {
		if g := s.fresh(); s.twistWith(x, g) == 0 {
			x = s.commutator(x, s.conjugate(x, g))
		}
	}
	// A conjugate that does not commute with x acts on the same factor.
	gens := []*matrix.Matrix{x}
	for i := 0; i < 6*most && len(gens) < 3+bits.Len(uint(s.root)) && ctx.Err() == nil; i++ {
		if g := s.fresh(); s.twistWith(x, g) != 1 {
			y := s.conjugate(x, g)
			gens = append(gens, y)
			if y = s.mul(x, y); !linalg.IsScalar(y) {
				x = y
			}
			if s.charge(1); x.VectorMinPoly(s.vectors(1).Data()).Degree() > s.root {
				return nil
			}
		}
	}
	return gens
}

// tensorPower builds a basis from the type c of the first factor W. The null space
// of c is w⊗W⊗...⊗W, and its images under elements that move the first factor to
// each other one meet in a pure tensor. That spins to a basis, factor by factor.
func (s *search) tensorPower(c *constituent) Map {
	n := len(c.script) + 1
	k, null := logarithm(s.space.Dim(), n), c.nullSpace()
	one := matrix.Identity(s.space.Field(), s.space.Dim())
	movers, common := []element{{one, one}}, null
	for i := 0; i < 10*k && len(movers) < k; i++ {
		g := s.fresh()
		s.charge(2)
		if meet := common.Intersect(null.Image(g.value)); meet.Dim()*n == common.Dim() {
			movers, common = append(movers, g), meet
		}
	}
	if len(movers) < k || common.Dim() != 1 {
		return nil
	}
	basis := linalg.Basis(common)
	for _, g := range movers {
		basis = linalg.Mul(linalg.Stack(c.script.run(linalg.Mul(basis, g.inverse), c.gens)), g.value)
	}
	s.charge(8)
	frame, ok := newFrame(basis)
	if !ok {
		return nil
	}
	m := &induced{frame, n, k}
	if p, ok := m.Image(movers[1].value); !ok || p.IsIdentity() {
		return nil
	}
	return m
}
