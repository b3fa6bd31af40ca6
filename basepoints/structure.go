package basepoints

import (
	"math"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
)

// smallestFactor refines the flag until its smallest block with a nontrivial
// action is irreducible, and returns that block, or nil if there is none.
func (l *level) smallestFactor() (*section, error) {
	f := l.flag
	irreducible := map[[2]int]bool{}
	for {
		f.observe(l.group)
		lo, hi := f.smallest()
		if lo == hi {
			return nil, nil
		}
		sec := l.section(lo, hi)
		if hi-lo == 1 || irreducible[[2]int{lo, hi}] {
			return sec, nil
		}
		series, err := matrix.CompositionSeries(l.ctx, sec.space, sec.group.gens, l.Rand)
		if l.Work += meatAxeCost(sec.group, len(series)-1); err != nil || len(series) == 2 {
			return sec, err
		}
		for i, u := range series[1:] {
			irreducible[[2]int{hi - u.Dim(), hi - series[i].Dim()}] = true
		}
		f.refine(sec, series[1:len(series)-1]...)
	}
}

// meatAxeCost models a run of the MeatAxe that meets so many factors.
func meatAxeCost(g *group[mat], factors int) float64 {
	cost := 35*g.productCost() + 10_000 + 600*float64(g.gens[0].Space().Dim())
	return cost * (2*math.Sqrt(float64(max(factors, 1))) - 1)
}

// section induces the group on the rows lo to hi-1 of the flag.
func (l *level) section(lo, hi int) *section {
	f, d := l.flag, l.space.Dim()
	field := l.space.Field()
	sec := &section{lo: lo, hi: hi, space: matrix.NewSpace(field, hi-lo)}
	sec.rows = matrix.FromRows(l.space, slices.Clone(f.rows(lo, hi)))
	if hi-lo == d && f.basis.IsIdentity() {
		sec.group = l.group
		return sec
	}
	coordinates := matrix.New(field, d, hi-lo)
	for j := range hi - lo {
		coordinates.Set(lo+j, j, 1)
	}
	coordinates.Mul(f.inverse, coordinates)
	gens := make([]mat, len(l.Elements))
	for i, x := range l.Elements {
		gens[i] = new(matrix.Matrix).Mul(new(matrix.Matrix).Mul(sec.rows, x), coordinates)
	}
	l.group.charge(1 + float64(2*len(gens)*(hi-lo))/float64(d))
	sec.group = newGroup(action.GL(sec.space), gens, len(l.Base) > 0, l.Rand, &l.Work)
	return sec
}

// shortCycle is the length up to which listing a cyclic orbit beats logarithms.
const shortCycle = 256

// unipotentPoint returns a point for a group that acts trivially on every
// block. If the elements change a basis vector v first in the direction of the
// basis vector w, then modulo the rows after w the images of v are v + c*w.
func (l *level) unipotentPoint() matPoint {
	f, field := l.flag, l.space.Field()
	r := l.space.Dim() - 1
	for f.lead[r] == l.space.Dim() {
		r--
	}
	v, w, bottom := f.rows(r, r+1), f.rows(f.lead[r], f.lead[r]+1), f.below(f.lead[r]+1)
	p := matPoint{Origin: "unipotent layer", Estimate: float64(field.Order())}
	if field.Degree() == 1 && field.Order() > shortCycle {
		shear := action.NewShear(bottom, v, w)
		p.Action, p.Data = shear, shear.One()
		return p
	}
	vectors := action.Vectors(l.space).Modulo(bottom)
	p.Action, p.Data = vectors, slices.Clone(v)
	vectors.Normalize(p.Data)
	return p
}

// abelianPoint returns a point for an irreducible section on which the group is
// abelian, or else a point with no action. By Schur's lemma the section is then
// a field, and the group acts by multiplications.
func (l *level) abelianPoint(sec *section) matPoint {
	s := sec.space
	v := make([]uint64, s.Words())
	s.Set(v, 0, 1)
	bottom := l.flag.below(sec.hi)
	p := matPoint{Origin: "abelian factor"}
	if q := s.Field().Order(); s.Dim() == 1 && q <= shortCycle {
		vectors := action.Vectors(l.space).Modulo(bottom)
		p.Action, p.Data, p.Estimate = vectors, sec.lift(v), float64(q-1)
		vectors.Normalize(p.Data)
		return p
	}
	z, poly := fieldGenerator(sec.group, v)
	if z == nil {
		return p
	}
	basis := make([]uint64, s.Dim()*len(v))
	copy(basis, v)
	for at := len(v); at < len(basis); at += len(v) {
		z.Apply(basis[at:at+len(v)], basis[at-len(v):at])
	}
	character := action.NewCharacter(bottom, sec.lift(basis), poly)
	p.Action, p.Data = character, character.One()
	return p
}

// fieldGenerator returns an element with an irreducible characteristic
// polynomial that commutes with the generators, or nil if g is not abelian.
func fieldGenerator(g *group[mat], v []uint64) (mat, gf.Poly) {
	commutes := func(z mat) bool {
		return !slices.ContainsFunc(g.gens, func(x mat) bool { return !g.mul(x, z).Equal(g.mul(z, x)) })
	}
	// An irreducible abelian group is cyclic, and a good share of a cyclic
	// group's elements lie in no proper subfield.
	for try := range 64 {
		z := g.side(try)
		if !commutes(z) {
			break
		}
		if poly := z.VectorMinPoly(v); poly.Degree() == z.Space().Dim() {
			if factors := z.Field().Polys().Factor(poly); len(factors) == 1 && factors[0].Mult == 1 {
				return z, poly
			}
		}
	}
	return nil, nil
}
