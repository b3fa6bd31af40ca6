package aschbacher

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
)

// extraspecial is the action on r^(2m) of the normaliser of r^(1+2m) with all
// scalars, in dimension r^m.
//
// The generators e_0, f_0, e_1, f_1, ... have scalar rth powers and commute, except
// that e_i f_i = w f_i e_i, for the root of unity w = Z(q)^((q-1)/r). So they are a
// symplectic basis modulo scalars. No more is asked of their powers, and this one
// form covers the types 2^(1+2m)+, 2^(1+2m)- and 4∘2^(1+2m) alike.
type extraspecial struct {
	gens  []*matrix.Matrix
	roots []gf.Elem // the powers of w
}

func newExtraspecial(f *gf.Field, r int) *extraspecial {
	m := new(extraspecial)
	for i := range uint64(r) {
		m.roots = append(m.roots, f.Pow(f.Primitive(), uint64(f.Order()-1)/uint64(r)*i))
	}
	return m
}

// extraspecialPrime returns the prime r that divides q-1 and of which the
// dimension is a power, or 0.
func extraspecialPrime(s *matrix.Space) int {
	if r := leastPrime(s.Dim()); logarithm(s.Dim(), r) > 0 && (s.Field().Order()-1)%uint32(r) == 0 {
		return r
	}
	return 0
}

func (m *extraspecial) String() string {
	return fmt.Sprintf("normaliser of an extraspecial group %d^(1+%d)", len(m.roots), len(m.gens))
}

func (m *extraspecial) Space() *matrix.Space { return m.gens[0].Space() }

func (m *extraspecial) Target() *matrix.Space {
	f, _ := gf.New(uint64(len(m.roots)))
	return matrix.NewSpace(f, len(m.gens))
}

func (*extraspecial) Projective() bool { return false }

func (m *extraspecial) Cost() float64 {
	n, powering := len(m.gens), big.NewInt(int64(len(m.roots)-1)).BitLen()
	return float64(2+n*(3+n*powering)) * productCost(m.Space())
}

func (m *extraspecial) Admits(x *matrix.Matrix) bool { return second(m.Image(x)) }

func (m *extraspecial) Image(x *matrix.Matrix) (*matrix.Matrix, bool) {
	if !actsOn(m.Space(), x) {
		return nil, false
	}
	inverse, err := x.Inverse()
	if err != nil {
		return nil, false
	}
	var rows []gf.Elem
	for _, g := range m.gens {
		exponents, rest := m.strip(linalg.Mul(inverse, g, x))
		if rest == nil || !linalg.IsScalar(rest) {
			return nil, false
		}
		rows = append(rows, exponents...)
	}
	return fromEntries(m.Target(), rows), true
}

// pairing returns the i with xy = w^i yx, as far as the first row tells, or -1.
func (m *extraspecial) pairing(x, y *matrix.Matrix) int {
	return slices.Index(m.roots, ratio(linalg.Mul(rowOf(x, 0), y), linalg.Mul(rowOf(y, 0), x)))
}

// strip divides x by the product of generators that pairs with them as it does, and
// returns their exponents and the rest. That is nil if a pairing is no root of unity.
func (m *extraspecial) strip(x *matrix.Matrix) (exponents []gf.Elem, rest *matrix.Matrix) {
	for pair := range slices.Chunk(m.gens, 2) {
		for i, exponent := range []int{m.pairing(x, pair[1]), m.pairing(pair[0], x)} {
			if exponent < 0 {
				return nil, nil
			}
			if exponents = append(exponents, gf.Elem(exponent)); exponent > 0 {
				x = linalg.Mul(x, power(pair[i], len(m.roots)-exponent))
			}
		}
	}
	return exponents, x
}

// valid reports whether the generators satisfy their relations, or false once ctx is done.
func (m *extraspecial) valid(ctx context.Context) bool {
	for j, y := range m.gens {
		if c, ok := power(y, len(m.roots)).Scalar(); !ok || c == 0 {
			return false
		}
		for i, x := range m.gens[:j] {
			want := gf.Elem(1)
			if j == i|1 {
				want = m.roots[1]
			}
			if ctx.Err() != nil || ratio(linalg.Mul(x, y), linalg.Mul(y, x)) != want {
				return false
			}
		}
	}
	return true
}

// extraspecial tries whether the normal closure of x is an absolutely irreducible
// r-group that is elementary abelian modulo scalars. It finds a symplectic basis
// among random elements of it, by Gram and Schmidt's process.
func (s *search) extraspecial(ctx context.Context, x *matrix.Matrix) Map {
	r := s.prime
	if r == 0 || slices.ContainsFunc(s.pool, func(g element) bool { return s.twistWith(x, g) == 0 }) {
		return nil
	}
	m, rank := newExtraspecial(x.Field(), r), 2*logarithm(s.space.Dim(), r)
	one := matrix.Identity(x.Field(), s.space.Dim())
	for e, try := one, 0; len(m.gens) < rank; try++ {
		if try == 20+8*rank || ctx.Err() != nil {
			return nil
		}
		s.charge(1 + len(m.gens))
		_, y := m.strip(s.conjugate(x, s.fresh()))
		if y == nil {
			return nil
		}
		if i := m.pairing(e, y); i > 0 {
			scale := new(big.Int).ModInverse(big.NewInt(int64(i)), big.NewInt(int64(r)))
			m.gens, e = append(m.gens, e, y.Power(scale)), one
		} else {
			e = linalg.Mul(e, y)
		}
	}
	if s.charge(rank * rank); !m.valid(ctx) {
		return nil
	}
	return s.accepted(ctx, m)
}
