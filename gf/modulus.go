package gf

import (
	"context"
	"math/big"
	"math/bits"
	"sync"
)

// reciprocalDegree is the degree from which two packed products beat a long
// division; see BenchmarkPolyMul.
const reciprocalDegree = 64

// A modulus computes with the remainders by a polynomial m of degree n. It is
// safe for concurrent use.
type modulus struct {
	Ring
	m Poly

	once       sync.Once
	reciprocal Poly // the quotient of x^(2n) by m
}

func (r Ring) newModulus(m Poly) *modulus { return &modulus{Ring: r, m: m} }

// mul returns the product of two remainders.
func (z *modulus) mul(a, b Poly) Poly {
	product, n := z.Mul(a, b), z.m.Degree()
	if excess := len(product) - n; excess < reciprocalDegree || !z.packs(excess) || z.f.q == 2 && excess < 8*reciprocalDegree {
		return z.divide(nil, product, product, z.m)
	}
	z.once.Do(func() { z.reciprocal, _ = z.DivMod(append(make(Poly, 2*n), 1), z.m) })
	quotient := z.Mul(product[n:], z.reciprocal)[n:]
	return z.Sub(product[:n], z.Mul(quotient, z.m)[:n])
}

// pow returns a^n, for a remainder a and n >= 0.
func (z *modulus) pow(a Poly, n *big.Int) Poly {
	power, _ := z.powContext(context.Background(), a, n)
	return power
}

// powContext is pow for exponents so long that a user may lose patience.
func (z *modulus) powContext(ctx context.Context, a Poly, n *big.Int) (Poly, error) {
	degree := z.m.Degree()
	switch {
	case n.Sign() == 0 || degree == 0:
		return z.Mod(Poly{1}, z.m), nil
	case len(a) == 0:
		return nil, nil
	case len(a) == 1 && n.IsUint64():
		return Poly{z.f.Pow(a[0], n.Uint64())}, nil
	case z.f.q == 2 && degree < 64:
		return bitPoly{wordPow(packWord(a), n, packWord(z.m))}.unpack(), nil
	}
	power, short := append(make(Poly, 0, degree), a...), degree < packedLength
	var sums [2 * packedLength]uint64
	times := func(b Poly) {
		if !short {
			power = z.mul(power, b)
		} else if len(power) > 0 {
			s := sums[:len(power)+len(b)-1]
			clear(s)
			z.f.accumulateProduct(s, b, power)
			z.f.divideSums(s, z.m, nil)
			power = z.f.settleAll(power, s[:min(len(s), degree)])
		}
	}
	for i := n.BitLen() - 2; i >= 0; i-- {
		if i%16 == 15 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if times(power); n.Bit(i) != 0 {
			times(a)
		}
	}
	return power, nil
}

// A frobenius raises remainders to the q-th power. The map is linear, so once
// powering has cost as much as its matrix would, it builds that matrix.
type frobenius struct {
	*modulus
	spent int    // products so far
	rows  []Poly // x^(qi), or nil
}

func (z *frobenius) apply(a Poly) Poly {
	q, n := z.f.q, z.m.Degree()
	exponent := big.NewInt(int64(q))
	if z.rows == nil {
		if q <= 3 || z.spent < n {
			z.spent += bits.Len32(q) + bits.OnesCount32(q) - 2
			return z.pow(a, exponent)
		}
		z.rows = []Poly{{1}, z.pow(z.Mod(Poly{0, 1}, z.m), exponent)}
		for i := 2; i < n; i++ {
			z.rows = append(z.rows, z.mul(z.rows[i-1], z.rows[1]))
		}
	}
	s := make([]uint64, n)
	for i, c := range a {
		z.f.accumulate(s, c, z.rows[i])
	}
	return z.f.settleAll(nil, s)
}
