// Package torsion finds elements of prime order in a matrix group, and the centralisers
// of involutions, with no knowledge of the group. Orders are taken modulo scalars. The
// results are likely and not certain, so they may steer a search but decide nothing.
package torsion

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
)

// Tools draw their chance from Rand, and add their work in model nanoseconds to Work.
type Tools struct {
	Rand *rand.Rand
	Work *float64
}

// ProductCost models a product, with what it costs beside its arithmetic.
func ProductCost(s *matrix.Space) float64 { return 1.2*s.BatchCost(s.Dim()) + 100 }

// EliminationCost models an inverse or a null space.
func EliminationCost(s *matrix.Space) float64 { return 3*ProductCost(s) + 60*float64(s.Dim()) }

// ImageCost models the image of a single line.
func ImageCost(s *matrix.Space) float64 { return 30 + 1.4*s.BatchCost(1) }

// Mul returns the product of some matrices.
func (t Tools) Mul(x *matrix.Matrix, more ...*matrix.Matrix) *matrix.Matrix {
	for _, y := range more {
		*t.Work += ProductCost(y.Space())
		x = new(matrix.Matrix).Mul(x, y)
	}
	return x
}

// Power returns g^n.
func (t Tools) Power(g *matrix.Matrix, n *big.Int) *matrix.Matrix {
	*t.Work += 1.5 * float64(max(n.BitLen()-1, 0)) * ProductCost(g.Space())
	return g.Power(n)
}

// Cycle returns the length of the cycle of a random line under g, which mostly is the
// order of g, or 0 if it is long.
func (t Tools) Cycle(g *matrix.Matrix) int {
	s := g.Space()
	line, next := make([]uint64, s.Words()), make([]uint64, s.Words())
	for col := -1; col < 0; col, _ = s.Leading(line) {
		s.Random(line, t.Rand)
	}
	s.Monic(line)
	v, step := slices.Clone(line), ImageCost(s)
	for n := 1; n <= 130+2*s.Dim(); n++ {
		*t.Work += step
		g.Apply(next, v)
		s.Monic(next)
		if v, next = next, v; slices.Equal(v, line) {
			return n
		}
	}
	return 0
}

// Exponent returns a multiple of the order of g. If that is large, the degrees of the
// factors of its minimal polynomial give one, with no integer to factorise.
func (t Tools) Exponent(g *matrix.Matrix) *big.Int {
	if n := t.Cycle(g); n > 0 {
		return big.NewInt(int64(n))
	}
	f, d := g.Field(), float64(g.Space().Dim())
	*t.Work += 8*ProductCost(g.Space()) + 8000 + 30*d*d*math.Log2(float64(f.Order()))
	q, one := big.NewInt(int64(f.Order())), big.NewInt(1)
	exponent, mult := big.NewInt(1), 1
	for _, factor := range f.Polys().Factor(g.MinPoly()) {
		n := new(big.Int).Exp(q, big.NewInt(int64(factor.Poly.Degree())), nil)
		n.Sub(n, one)
		exponent.Mul(exponent, n.Quo(n, new(big.Int).GCD(nil, nil, n, exponent)))
		mult = max(mult, factor.Mult)
	}
	for reach := 1; reach < mult; reach *= int(f.Char()) {
		exponent.Mul(exponent, big.NewInt(int64(f.Char())))
	}
	return exponent
}

// OfOrder returns a power of g of the prime order p, or nil, given a multiple of its order.
func (t Tools) OfOrder(g *matrix.Matrix, exponent *big.Int, p int) *matrix.Matrix {
	prime, rest, steps := big.NewInt(int64(p)), new(big.Int).Set(exponent), 0
	for ; new(big.Int).Rem(rest, prime).Sign() == 0; steps++ {
		rest.Quo(rest, prime)
	}
	var last *matrix.Matrix
	if steps > 0 {
		for x := t.Power(g, rest); !linalg.IsScalar(x); x = t.Power(x, prime) {
			if last, steps = x, steps-1; steps == 0 {
				break
			}
		}
	}
	return last
}

// Centralising returns an element that commutes with the involution z, by Bray's method.
// If c = z*z^r has even order then its involution is one. If it has odd order 2k+1 then
// r*c^k is one, and is as uniform in the centraliser as r is in the group.
func (t Tools) Centralising(z, r, inverse *matrix.Matrix) (x *matrix.Matrix, uniform bool) {
	c := t.Mul(z, inverse, z, r)
	n := t.Exponent(c)
	twos := n.TrailingZeroBits()
	half := t.Power(c, n.Rsh(n, twos+1))
	if twos > 0 {
		for y := t.Mul(half, half, c); twos > 0 && !linalg.IsScalar(y); twos-- {
			x, y = y, t.Mul(y, y)
		}
	}
	if x == nil {
		return t.Mul(r, half), true
	}
	return x, false
}
