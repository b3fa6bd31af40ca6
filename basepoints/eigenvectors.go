package basepoints

import (
	"math"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
)

// A point with a short orbit has a large stabiliser, and a fair share of all
// elements fix some point of that orbit. So it is to be found in their
// eigenspaces, among other vectors.

// tryElement proposes points from the eigenspaces of a random element.
func (s *search) tryElement() bool {
	g := s.nextElement()
	degree := 1
	if s.Rand.IntN(4) == 0 {
		degree = min(s.space.Dim()/2, 6)
	}
	var spaces []*matrix.Subspace
	for _, p := range s.someFactors(g, degree) {
		u := s.nullSpace(s.eval(g, p))
		if p.Degree() == 1 {
			spaces = append(spaces, u)
		} else if u.Dim() == p.Degree() {
			s.offer(u, "eigenspace")
		}
	}
	slices.SortStableFunc(spaces, func(u, w *matrix.Subspace) int { return u.Dim() - w.Dim() })
	for _, u := range spaces {
		if !s.done() {
			s.explore(u, "eigenvector")
		}
	}
	return true
}

// nextElement returns a random element, using up the sides of the cube first.
func (s *search) nextElement() mat {
	if s.drawn++; s.drawn <= len(s.group.cube) {
		return s.group.cube[s.drawn-1]
	}
	return s.group.random()
}

// someFactors returns a few irreducible polynomials of at most the given degree
// that may divide the minimal polynomial of g. Where roots are many it favours
// 1 and -1, the only eigenvalues that most large subgroups can have on a line.
func (s *search) someFactors(g mat, degree int) []gf.Poly {
	f := s.space.Field()
	polys := []gf.Poly{{f.Neg(1), 1}}
	if f.Char() > 2 {
		polys = append(polys, gf.Poly{1, 1})
	}
	if f.Order() <= 3 && degree == 1 {
		return polys
	}
	minimal := g.VectorMinPoly(s.randomLine(nil).Basis())
	n := float64(minimal.Degree())
	s.Work += 500 + n*(3*s.space.ApplyCost()+n*s.space.RowCost()) + 3*n*n*float64(degree)*math.Log2(float64(f.Order()))
	if f.Order() > 3 {
		polys = slices.DeleteFunc(polys, func(p gf.Poly) bool { return f.Polys().Eval(minimal, f.Neg(p[0])) != 0 })
	}
	factors := f.Polys().SmallFactors(minimal, degree)
	s.Rand.Shuffle(len(factors), func(i, j int) { factors[i], factors[j] = factors[j], factors[i] })
	for _, factor := range factors {
		p := factor.Poly
		if len(polys) < 3 && (p.Degree() > 1 || f.Mul(p[0], p[0]) != 1) {
			polys = append(polys, p)
		}
	}
	return polys
}

func (s *search) eval(g mat, p gf.Poly) mat {
	s.group.charge(float64(p.Degree()) - 0.5)
	return g.Eval(p)
}

func (s *search) nullSpace(m mat) *matrix.Subspace {
	s.group.charge(4)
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
