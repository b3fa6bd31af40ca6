package basepoints

import (
	"math"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/torsion"
	"github.com/matbsgs/matbsgs/matrix"
)

// A point with a short orbit has a large stabiliser, and a fair share of all
// elements fix some point of that orbit. So it is to be found in their
// eigenspaces, among other vectors.

// tryElement proposes points from the eigenspaces of a random element.
func (s *search) tryElement() bool {
	g := s.group.draw(&s.drawn)
	var spaces []*matrix.Subspace
	for _, m := range s.shifts(g) {
		if u := s.nullSpace(m); u.Dim() > 0 {
			spaces = append(spaces, u)
		}
	}
	if len(spaces) == 0 || s.Rand.IntN(6) == 0 {
		s.tryExtensionField(g)
	}
	slices.SortStableFunc(spaces, func(u, w *matrix.Subspace) int { return u.Dim() - w.Dim() })
	for _, u := range spaces {
		if !s.done() {
			s.explore(u, "eigenvector")
		}
	}
	return true
}

// tryExtensionField proposes an eigenvector of g over an extension field, as the
// subspace that it spans over the ground field. Groups that are linear over a
// larger field need these.
func (s *search) tryExtensionField(g mat) {
	v := s.randomLine(nil).Basis()
	polys, minimal := s.space.Field().Polys(), s.minimalPoly(g, v)
	perDegree := s.rootCost(minimal)
	degree := min(s.space.Dim()/2, int(s.raceCost(1)/perDegree)+2)
	s.Work += float64(degree) * perDegree
	factors := slices.DeleteFunc(polys.SmallFactors(minimal, degree), func(f gf.Factor) bool { return f.Poly.Degree() == 1 })
	if len(factors) == 0 {
		return
	}
	cofactor, _ := polys.DivMod(minimal, factors[0].Poly)
	w, next := make([]uint64, len(v)), make([]uint64, len(v))
	for _, c := range slices.Backward(cofactor) {
		g.Apply(next, w)
		s.space.AddScaled(next, v, c)
		w, next = next, w
	}
	s.Work += float64(len(minimal)) * (20 + 3*s.space.ApplyCost())
	s.offer(matrix.Spin(s.space, w, []mat{g}, s.space.Dim()), "eigenvector over an extension field")
}

// minimalPoly returns the least polynomial in g that kills v.
func (s *search) minimalPoly(g mat, v []uint64) gf.Poly {
	minimal := g.VectorMinPoly(v)
	n := float64(minimal.Degree())
	s.Work += 500 + n*torsion.ImageCost(s.space) + torsion.EliminationCost(s.space)*n/float64(s.space.Dim())
	return minimal
}

// rootCost models the search for the factors of p that have one given degree.
func (s *search) rootCost(p gf.Poly) float64 {
	n := float64(p.Degree())
	return 1500 + 2*n*n*math.Log2(float64(s.space.Field().Order()))
}

// shifts returns g-c for a few c that may be eigenvalues. It favours 1 and -1,
// the only ones that most large subgroups can have on a line.
func (s *search) shifts(g mat) []mat {
	f := s.space.Field()
	values := slices.Compact([]gf.Elem{1, f.Neg(1)})
	if f.Order() > 3 {
		minimal := s.minimalPoly(g, s.randomLine(nil).Basis())
		values = slices.DeleteFunc(values, func(c gf.Elem) bool { return f.Polys().Eval(minimal, c) != 0 })
		if len(values) == 0 || s.Rand.IntN(3) == 0 || f.Order() > 2*uint32(s.space.Dim()) {
			s.Work += s.rootCost(minimal)
			roots := f.Polys().SmallFactors(minimal, 1)
			s.Rand.Shuffle(len(roots), func(i, j int) { roots[i], roots[j] = roots[j], roots[i] })
			for _, root := range roots {
				if c := f.Neg(root.Poly[0]); len(values) < 3 && !slices.Contains(values, c) {
					values = append(values, c)
				}
			}
		}
	}
	shifts := make([]mat, len(values))
	for i, c := range values {
		s.group.charge(1)
		shifts[i] = g.Clone()
		for j := range s.space.Dim() {
			shifts[i].Set(j, j, f.Sub(g.At(j, j), c))
		}
	}
	return shifts
}

func (s *search) nullSpace(m mat) *matrix.Subspace {
	s.group.eliminations(1)
	return m.NullSpace()
}

// explore proposes the lines of u that are most likely to be special.
func (s *search) explore(u *matrix.Subspace, origin string) {
	lines := math.Pow(float64(s.space.Field().Order()), float64(u.Dim()-1))
	switch {
	case u.Dim() <= 1:
		s.offer(u, origin)
	case lines <= 4:
		for range 3 * int(lines) {
			s.offer(s.randomLine(u), origin) // repeats cost nothing
		}
	default:
		if w := s.sieve(u); w.Dim() < u.Dim() {
			s.explore(w, "common eigenvector")
			return
		}
		if s.offer(s.randomLine(u), origin); 2*u.Dim() <= s.space.Dim() && u.Dim() <= 6 {
			s.offer(u, "eigenspace")
		}
	}
}

// sieve moves u about at random until it meets a large eigenspace of an element
// of small order, and returns the intersection, or u if it tires of that. A
// vector is caught about as often as that element fixes a point of its orbit,
// which favours short orbits, and a try costs two images for each dimension.
func (s *search) sieve(u *matrix.Subspace) *matrix.Subspace {
	if len(s.classes) == 0 {
		s.findClasses()
	}
	k := float64(u.Dim())
	cost := 100 + k*(3*s.space.ApplyCost()+k*s.space.RowCost())
	rows := slices.Clone(u.Basis())
	moved, residues := make([]uint64, len(rows)), make([]uint64, len(rows))
	for tries := max(s.raceCost(1), 8*s.group.productCost()) / cost; tries > 0 && len(s.classes) > 0; tries-- {
		s.Work += cost
		s.group.side(s.Rand.IntN(4)).Apply(moved, rows)
		rows, moved = moved, rows
		c := s.pickClass(false)
		if c.sieve == nil {
			continue
		}
		c.sieve.Apply(residues, rows)
		if rank := s.space.Echelonize(residues); rank == 0 || rank == u.Dim() {
			continue
		}
		s.Work += 3*cost + 500
		c.sieve.Apply(residues, rows)
		coords := matrix.FromRows(s.space, residues).NullSpace()
		return coords.Image(matrix.FromRows(s.space, rows))
	}
	return u
}
