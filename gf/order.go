package gf

import (
	"context"
	"errors"
	"math/big"

	"github.com/matbsgs/matbsgs/job"
)

// Order returns the least n > 0 such that p divides x^n - 1, and the least such
// that x^n is constant modulo p. If p is the minimal polynomial of a matrix, these
// are its order and its projective order. The constant term of p must not be
// zero. Order fails as [Extension.Order] does.
func (r Ring) Order(ctx context.Context, p Poly) (order, projective *big.Int, err error) {
	if len(p) == 0 || p[0] == 0 {
		return nil, nil, errors.New("gf: a multiple of x has no order")
	}
	if len(p) == 1 {
		return big.NewInt(1), big.NewInt(1), nil
	}
	p = r.Monic(p)
	if n, c := r.firstConstantPower(p); n > 0 {
		return big.NewInt(n * int64(r.f.ElemOrder(c))), big.NewInt(n), nil
	}
	if order, err = r.orderByFactors(ctx, p); err == nil {
		projective, err = r.projectiveOrder(ctx, p, order)
	}
	if err != nil {
		return nil, nil, err
	}
	return order, projective, nil
}

// firstConstantPower steps through the powers of x modulo the monic p, for less
// than it costs to factorise p, and returns the first x^n = c, or n = 0. Most
// elements of interesting groups end here.
func (r Ring) firstConstantPower(p Poly) (n int64, c Elem) {
	d := p.Degree()
	steps := 4*d + 64
	// The d sums from s[at] on are the remainder; to multiply by x is to move down.
	s := make([]uint64, steps+d)
	s[steps] = 1
	for at := steps - 1; at >= 0; at-- {
		r.f.accumulate(s[at:], r.f.Neg(r.f.settle(s[at+d])), p[:d])
		top := d - 1
		for top > 0 && r.f.settle(s[at+top]) == 0 {
			top--
		}
		if top == 0 {
			return int64(steps - at), r.f.settle(s[at])
		}
	}
	return 0, 0
}

// orderByFactors returns the lcm of the orders of the roots of p, times the least
// power of the characteristic that no multiplicity exceeds.
func (r Ring) orderByFactors(ctx context.Context, p Poly) (*big.Int, error) {
	factors, err := r.factor(ctx, p, p.Degree())
	if err != nil {
		return nil, job.Stopped(err, "factorising a polynomial")
	}
	order, unipotent := big.NewInt(1), int64(1)
	for _, g := range factors {
		for unipotent < int64(g.Mult) {
			unipotent *= int64(r.f.p)
		}
		n, err := NewExtension(r.f, g.Poly).Order(ctx, Poly{0, 1})
		if err != nil {
			return nil, err
		}
		order.Mul(order, n.Quo(n, new(big.Int).GCD(nil, nil, order, n)))
	}
	return order.Mul(order, big.NewInt(unipotent)), nil
}

// projectiveOrder looks for the constants among the powers of x, which lie in
// its subgroup of order gcd(order, q-1).
func (r Ring) projectiveOrder(ctx context.Context, p Poly, order *big.Int) (*big.Int, error) {
	g := new(big.Int).GCD(nil, nil, order, big.NewInt(int64(r.f.q-1)))
	index, n := new(big.Int).Quo(order, g), g.Int64()
	if n == 1 {
		return index, nil
	}
	z := r.newModulus(p)
	y, err := z.powContext(ctx, r.Mod(Poly{0, 1}, p), index)
	if err != nil {
		return nil, job.Stopped(err, "finding the order of an element")
	}
	for _, prime := range r.f.primes {
		for d := int64(prime); n%d == 0 && len(z.pow(y, big.NewInt(n/d))) == 1; {
			n /= d
		}
	}
	return index.Mul(index, big.NewInt(n)), nil
}
