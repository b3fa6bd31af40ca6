package matrix

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
)

// All these polynomials come from Krylov sequences v, vm, vm^2, ...: the first
// linear relation in the sequence is the minimal polynomial of v. Terms are made
// in runs, and one null space finds the relation.

// A krylov holds the first terms of a Krylov sequence.
type krylov struct {
	m     *Matrix
	terms []uint64
}

// firstKrylovRun is the degree that is tried first. Elements of small order are common.
const firstKrylovRun = 24

// relation returns the least monic p with v*p(m) in the invariant subspace
// below, and leaves deg p terms, reduced modulo that. It tries the degree guess first.
func (k *krylov) relation(v []uint64, below *tower, guess int) gf.Poly {
	s := k.m.Space()
	w, room := s.Words(), s.Dim()-below.dim
	k.terms = append(k.terms[:0], v[:w]...)
	if w == 0 {
		return gf.Poly{1}
	}
	for degree, made := guess, 0; ; degree *= 4 {
		if 2*degree > room {
			degree = room
		}
		k.terms = slices.Grow(k.terms, (degree+1)*w-len(k.terms))[:(degree+1)*w]
		for i := made; i < degree; i++ {
			k.m.Apply(k.terms[(i+1)*w:][:w], k.terms[i*w:][:w])
		}
		below.reduce(k.terms[made*w:])
		made = degree
		// With the high powers first, the last row of the echelon basis is the
		// relation of least degree, and is monic.
		reversed := make([]uint64, 0, len(k.terms))
		for i := degree; i >= 0; i-- {
			reversed = append(reversed, k.terms[i*w:][:w]...)
		}
		if null := FromRows(s, reversed).NullSpace(); null.Dim() > 0 {
			p := make(gf.Poly, degree+1)
			null.Space().Unpack(p, null.Basis()[(null.Dim()-1)*null.Space().Words():])
			slices.Reverse(p)
			p = p.Trim()
			k.terms = k.terms[:p.Degree()*w]
			return p
		}
	}
}

// image returns v*p(m), for p of lower degree than the relation of v.
func (k *krylov) image(p gf.Poly) []uint64 {
	s := k.m.Space()
	w := s.Words()
	v := make([]uint64, w)
	for i, c := range p {
		s.AddScaled(v, k.terms[i*w:][:w], c)
	}
	return v
}

// VectorMinPoly returns the least monic polynomial p with v*p(m) = 0, for a
// square matrix m.
func (m *Matrix) VectorMinPoly(v []uint64) gf.Poly {
	mustActOn(m.Space(), m)
	k := krylov{m: m}
	return k.relation(v, &tower{s: m.Space()}, firstKrylovRun)
}

// CharPoly returns the characteristic polynomial det(x - m) of a square matrix.
func (m *Matrix) CharPoly() gf.Poly {
	s := m.Space()
	mustActOn(s, m)
	k, below := krylov{m: m}, tower{s: s}
	product, v := gf.Poly{1}, make([]uint64, s.Words())
	for col, guess := 0, firstKrylovRun; product.Degree() < s.Dim(); col++ {
		if below.isPivot(col) {
			continue
		}
		clear(v)
		s.Set(v, col, 1)
		p := k.relation(v, &below, guess)
		product, guess = s.Field().Polys().Mul(product, p), p.Degree()
		if product.Degree() < s.Dim() {
			below.add(k.terms)
		}
	}
	return product
}

// Det returns the determinant of a square matrix.
func (m *Matrix) Det() gf.Elem {
	p := m.CharPoly()
	if p.Degree()%2 == 1 {
		return m.Field().Neg(p[0])
	}
	return p[0]
}

// MinPoly returns the least monic polynomial p with p(m) = 0, for a square matrix m.
func (m *Matrix) MinPoly() gf.Poly {
	s := m.Space()
	mustActOn(s, m)
	n, w, polys := s.Dim(), s.Words(), s.Field().Polys()
	// Random vectors make this quick; the answer does not depend on them.
	rng := rand.New(rand.NewPCG(1, 1))
	k, cyclic, v := krylov{m: m}, tower{s: s}, make([]uint64, w)
	s.Random(v, rng)
	p := k.relation(v, &cyclic, firstKrylovRun)
	if p.Degree() == n {
		return p
	}
	// The rows of rest generate the image of p(m). As p kills the span of the
	// sequence, a complement of that will do, if it is small.
	var rest *Matrix
	if d := p.Degree(); d*(n-d) < 2*babySteps(d)*n {
		cyclic.add(k.terms)
		rest = New(s.Field(), n-d, n)
		for i, col := 0, 0; col < n; col++ {
			if !cyclic.isPivot(col) {
				rest.Set(i, col, 1)
				i++
			}
		}
		rest = m.timesPoly(rest, p)
	} else {
		rest = m.Eval(p)
	}
	for !rest.IsZero() {
		rows, _ := rest.Dims()
		rest.Apply(v, Random(s.Field(), 1, rows, rng).Data())
		more := k.relation(v, &tower{s: s}, 2)
		p, rest = polys.Mul(p, more), m.timesPoly(rest, more)
	}
	return p
}

// timesPoly returns x*p(m) by Horner's rule, which suits an x of few rows. The
// polynomial is monic.
func (m *Matrix) timesPoly(x *Matrix, p gf.Poly) *Matrix {
	s := m.Space()
	sum, next := slices.Clone(x.Data()), make([]uint64, len(x.Data()))
	for _, c := range slices.Backward(p[:p.Degree()]) {
		m.Apply(next, sum)
		addScaledBatch(s, next, x.Data(), c)
		sum, next = next, sum
	}
	return FromRows(s, sum)
}

func addScaledBatch(s *Space, z, x []uint64, a gf.Elem) {
	for w := s.Words(); len(x) > 0 && a != 0; z, x = z[w:], x[w:] {
		s.AddScaled(z[:w], x[:w], a)
	}
}

// babySteps returns the number of powers that Eval keeps for a given degree.
func babySteps(degree int) int { return int(math.Ceil(math.Sqrt(float64(degree)))) }

// Eval returns p(m) for a square matrix m, in about 2*sqrt(deg p) products
// (Paterson and Stockmeyer).
func (m *Matrix) Eval(p gf.Poly) *Matrix {
	s := m.Space()
	mustActOn(s, m)
	p = p.Trim()
	if len(p) == 0 {
		return New(s.Field(), s.Dim(), s.Dim())
	}
	step := max(1, babySteps(p.Degree()))
	powers := append(make([]*Matrix, 0, step+1), Identity(s.Field(), s.Dim()), m)
	for len(powers) <= step {
		powers = append(powers, new(Matrix).Mul(powers[len(powers)-1], m))
	}
	// Horner's rule in m^step. The leading run may use that power too.
	at := max(0, p.Degree()-1) / step * step
	sum := addCombination(New(s.Field(), s.Dim(), s.Dim()), powers, p[at:])
	for at -= step; at >= 0; at -= step {
		addCombination(sum.Mul(sum, powers[step]), powers, p[at:at+step])
	}
	return sum
}

// addCombination adds to sum the terms with the given coefficients, and returns it.
func addCombination(sum *Matrix, terms []*Matrix, coefficients []gf.Elem) *Matrix {
	var scaled Matrix
	for i, c := range coefficients {
		switch c {
		case 0:
		case 1:
			sum.Add(sum, terms[i])
		case sum.Field().Neg(1):
			sum.Sub(sum, terms[i])
		default:
			sum.Add(sum, scaled.Scale(terms[i], c))
		}
	}
	return sum
}
