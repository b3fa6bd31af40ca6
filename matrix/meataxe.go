package matrix

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/job"
)

// The MeatAxe, after Holt and Rees, "Testing modules for irreducibility" (1994),
// and Ivanyos and Lux, "Treating the exceptional cases of the MeatAxe" (2000).
//
// Take a in the algebra of the generators and an irreducible f for which f(a) is
// singular, and let U be an invariant subspace. Either U meets the null space N
// of f(a), or f(a) is invertible on U, and then every null vector of the
// transpose annihilates U. If N has dimension deg f, then to meet N is to hold
// it. So if one vector of N spins to everything, and one null vector of the
// transpose does under the transposed generators, there is no proper U (Norton).

// A module is a space with matrices that act on it.
type module struct {
	s          *Space
	gens       []*Matrix // none is scalar
	transposed []*Matrix // made when first needed
}

func newModule(s *Space, gens []*Matrix) *module {
	mustActOn(s, gens...)
	return &module{s: s, gens: slices.DeleteFunc(slices.Clone(gens), func(g *Matrix) bool {
		_, scalar := g.Scalar()
		return scalar || s.Dim() == 0
	})}
}

// inducedOn returns the matrices by which gens act on a section.
func inducedOn(c *Section, gens []*Matrix) []*Matrix {
	induced := make([]*Matrix, len(gens))
	for i, g := range gens {
		induced[i] = c.Induce(g)
	}
	return induced
}

// sectionBelow returns u/0.
func sectionBelow(u *Subspace) *Section { return NewSection(u, Span(u.Space(), nil)) }

// sectionAbove returns V/u.
func sectionAbove(u *Subspace) *Section {
	s := u.Space()
	return NewSection(Identity(s.Field(), s.Dim()).RowSpace(), u)
}

// InvariantSubspace returns a proper nonzero subspace of s that is invariant
// under gens, or nil if there is none. The answer nil is proved; rng decides only
// the running time and which subspace is found.
func InvariantSubspace(ctx context.Context, s *Space, gens []*Matrix, rng *rand.Rand) (*Subspace, error) {
	found, err := newModule(s, gens).split(ctx, s.Dim(), -1, rng)
	return found.sub, err
}

// A splitting is the outcome of the MeatAxe.
type splitting struct {
	sub        *Subspace // proper, nonzero and invariant, or nil
	holdsSmall bool      // every small invariant subspace lies in sub, or there is none
	source     *probe    // that found sub, or nil
}

// A probe is an element of the algebra with the sequence of a random vector.
type probe struct {
	krylov
	relation gf.Poly
	factors  []gf.Factor // the smallest of the relation, the most promising first
}

// split runs the MeatAxe. It only looks for invariant subspaces of dimension up
// to small, though it may come upon others, and it gives up after the given
// number of attempts, unless that is negative.
func (m *module) split(ctx context.Context, small, attempts int, rng *rand.Rand) (splitting, error) {
	n := m.s.Dim()
	switch {
	case n <= 1:
		return splitting{holdsSmall: true}, nil
	case len(m.gens) == 0:
		return splitting{sub: Span(m.s, Identity(m.s.Field(), n).Data()[:n/2*m.s.Words()])}, nil
	}
	elements := newAlgebra(m.gens, rng.Uint64())
	for range warmUpElements(m.s) {
		elements.next()
	}
	for attempt := 0; attempt != attempts; attempt++ {
		if err := ctx.Err(); err != nil {
			return splitting{}, job.Stopped(err, "looking for an invariant subspace")
		}
		p := newProbe(elements, attempt < 2, rng)
		for _, f := range p.factors[:min(len(p.factors), 2)] {
			found, decided := m.norton(p, f.Poly, min(small, n-1))
			if !decided && attempt >= 2 {
				found.sub = m.spinProper(p.commutatorImage(f, elements.next(), rng), n-1)
			}
			if decided || found.sub != nil {
				found.source = p
				return found, nil
			}
		}
	}
	return splitting{}, nil
}

// warmUpElements returns the number of elements that are not worth a probe.
func warmUpElements(s *Space) int {
	if s.Field().Order() <= 3 {
		return 2
	}
	return 1
}

// Up to this dimension, a few more elements cost less than the factors beyond the roots.
const maxChoosyDim, choosyDraws = 200, 4

// newProbe takes the next element, or if choosy perhaps a later one that has an eigenvalue.
func newProbe(elements *algebra, choosy bool, rng *rand.Rand) *probe {
	s, p := elements.terms[0].Space(), new(probe)
	v := make([]uint64, s.Words())
	for draw := 1; ; draw++ {
		p.m = elements.next()
		s.Random(v, rng)
		p.relation = p.krylov.relation(v, &tower{s: s}, s.Dim())
		p.factors = s.Field().Polys().SmallFactors(p.relation, 1)
		if len(p.factors) > 0 || !choosy || s.Dim() > maxChoosyDim || draw == choosyDraws {
			break
		}
	}
	// A simple factor is likely to have the least nullity, and a low one is cheap.
	repeated := func(f gf.Factor) int { return min(f.Mult-1, 1) }
	for degree := 1; ; degree *= 3 {
		if degree > 1 {
			p.factors = s.Field().Polys().SmallFactors(p.relation, degree)
		}
		slices.SortStableFunc(p.factors, func(f, g gf.Factor) int { return cmp.Compare(repeated(f), repeated(g)) })
		if degree >= p.relation.Degree() || len(p.factors) > 0 && (p.factors[0].Mult == 1 || degree > 3) {
			return p
		}
	}
}

// killedBy returns a vector whose minimal polynomial is f, a divisor of the
// relation that is not constant.
func (p *probe) killedBy(f gf.Poly) []uint64 {
	cofactor, _ := p.m.Field().Polys().DivMod(p.relation, f)
	return p.image(cofactor)
}

// norton applies Norton's test for a factor f, and reports whether that decides.
func (m *module) norton(p *probe, f gf.Poly, small int) (splitting, bool) {
	n := m.s.Dim()
	if f.Degree() == n {
		return splitting{holdsSmall: true}, true
	}
	if sub := m.spinProper(p.killedBy(f), small); sub != nil {
		return splitting{sub: sub}, true
	}
	null := p.m.Eval(f).Transpose().NullSpace()
	least := null.Dim() == f.Degree()
	if m.transposed == nil {
		for _, g := range m.gens {
			m.transposed = append(m.transposed, g.Transpose())
		}
	}
	dual, proper := spinBasis(m.s, null.Basis()[:m.s.Words()], m.transposed, n-1)
	if !proper {
		return splitting{holdsSmall: least}, least
	}
	return splitting{sub: FromRows(m.s, dual).Transpose().NullSpace(), holdsSmall: least}, true
}

// spinProper is Spin for maxDim less than the dimension, but nil for zero too.
func (m *module) spinProper(seeds []uint64, maxDim int) *Subspace {
	if u := Spin(m.s, seeds, m.gens, maxDim); u != nil && u.Dim() > 0 {
		return u
	}
	return nil
}

// commutatorImage returns a random image under [a, hbh], where h(a) kills all but
// the primary component of f. When a composition factor is repeated and is not
// absolutely irreducible, null vectors may all spin to everything; but then this
// commutator is likely to be a nonzero element of the radical (Ivanyos and Lux).
func (p *probe) commutatorImage(f gf.Factor, b *Matrix, rng *rand.Rand) []uint64 {
	a, h := p.m, p.relation
	for range f.Mult {
		h, _ = a.Field().Polys().DivMod(h, f.Poly)
	}
	v := a.timesPoly(Random(a.Field(), 1, a.Space().Dim(), rng), h)
	ab, ba := new(Matrix).Mul(v, a), new(Matrix).Mul(v, b)
	return a.timesPoly(v.Sub(ab.Mul(ab, b), ba.Mul(ba, a)), h).Data()
}
