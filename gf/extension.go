package gf

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/matbsgs/matbsgs/internal/intfactor"
	"github.com/matbsgs/matbsgs/job"
)

// Extension is the multiplicative group of the field GF(q)[x]/(m). Its methods
// take any polynomials and return remainders by m. It is safe for concurrent use.
type Extension struct {
	z    *modulus
	size *big.Int // q^deg(m) - 1
	logs logCache
}

// NewExtension returns the extension of f by a root of m, which must be
// irreducible. It panics if m is constant.
func NewExtension(f *Field, m Poly) *Extension {
	if m.Degree() < 1 {
		panic("gf: extension by a constant")
	}
	size := new(big.Int).Exp(big.NewInt(int64(f.q)), big.NewInt(int64(m.Degree())), nil)
	return &Extension{z: f.Polys().newModulus(f.Polys().Monic(m)), size: size.Sub(size, big.NewInt(1))}
}

func (e *Extension) reduce(a Poly) Poly {
	if len(a) < len(e.z.m) {
		return a
	}
	return e.z.Mod(a, e.z.m)
}

// Mul returns ab.
func (e *Extension) Mul(a, b Poly) Poly { return e.z.mul(e.reduce(a), e.reduce(b)) }

// Pow returns a^n. The exponent may be negative unless a is zero.
func (e *Extension) Pow(a Poly, n *big.Int) Poly {
	a = e.reduce(a)
	if len(a) > 0 {
		n = new(big.Int).Mod(n, e.size)
	} else if n.Sign() < 0 {
		panic("gf: division by zero")
	}
	return e.z.pow(a, n)
}

var errNotUnit = errors.New("gf: not an element of the multiplicative group of a field")

// Order returns the multiplicative order of a, which must not be zero. It fails
// with a [job.LimitError] if the order involves a factor of q^deg(m) - 1 that is
// too hard to factorise.
func (e *Extension) Order(ctx context.Context, a Poly) (*big.Int, error) {
	primes, err := e.orderPrimes(ctx, e.reduce(a))
	if err != nil {
		return nil, err
	}
	return intfactor.Product(primes), nil
}

// orderPrimes returns the primes of the order of a, ascending, with repeats.
func (e *Extension) orderPrimes(ctx context.Context, a Poly) ([]*big.Int, error) {
	if len(a) == 0 {
		return nil, errNotUnit
	}
	primes, err := e.primesAmong(ctx, a, intfactor.Pieces(e.z.f.p, e.z.f.k*e.z.m.Degree()))
	if err != nil {
		return nil, err
	}
	slices.SortFunc(primes, (*big.Int).Cmp)
	return primes, nil
}

// primesAmong returns the primes of the order of a, given numbers whose product
// AB is a multiple of it. If a^B has order n, then n divides A and the order of a
// is n times that of a^n, which divides B. So a number is factorised only if the
// order needs it.
func (e *Extension) primesAmong(ctx context.Context, a Poly, pieces []*big.Int) ([]*big.Int, error) {
	switch {
	case a.isOne():
		return nil, nil
	case len(pieces) == 0:
		return nil, errNotUnit
	case len(pieces) == 1:
		n := pieces[0]
		d, err := intfactor.Split(ctx, n)
		if err != nil {
			return nil, err
		}
		if d == nil {
			// This check makes an order that is returned right for any modulus.
			_, err := e.primesOfPower(ctx, a, pieces, nil)
			return []*big.Int{n}, err
		}
		pieces = []*big.Int{d, new(big.Int).Quo(n, d)}
	}
	half := len(pieces) / 2
	high, err := e.primesOfPower(ctx, a, pieces[:half], pieces[half:])
	if err != nil {
		return nil, err
	}
	low, err := e.primesOfPower(ctx, a, high, pieces[:half])
	return append(low, high...), err
}

// primesOfPower is primesAmong for a raised to the product of the exponents.
func (e *Extension) primesOfPower(ctx context.Context, a Poly, exponents, pieces []*big.Int) ([]*big.Int, error) {
	power, err := e.z.powContext(ctx, a, intfactor.Product(exponents))
	if err != nil {
		return nil, job.Stopped(err, "finding the order of an element")
	}
	return e.primesAmong(ctx, power, pieces)
}
