package gf

import (
	"math/big"
	"slices"
)

// Poly is a polynomial: its coefficients, constant term first, with no trailing
// zeros. The zero polynomial is empty.
type Poly []Elem

// Degree returns the degree of p, which is -1 for zero.
func (p Poly) Degree() int { return len(p) - 1 }

// Trim returns p without trailing zeros. It shares the storage of p.
func (p Poly) Trim() Poly {
	for len(p) > 0 && p[len(p)-1] == 0 {
		p = p[:len(p)-1]
	}
	return p
}

func (p Poly) isOne() bool { return len(p) == 1 && p[0] == 1 }

// Ring is the ring of polynomials over a field.
type Ring struct{ f *Field }

// Polys returns the ring of polynomials over f.
func (f *Field) Polys() Ring { return Ring{f} }

// Add returns a+b.
func (r Ring) Add(a, b Poly) Poly { return r.addMultiple(a, 1, b) }

// Sub returns a-b.
func (r Ring) Sub(a, b Poly) Poly { return r.addMultiple(a, r.f.p-1, b) }

// Scale returns ca.
func (r Ring) Scale(c Elem, a Poly) Poly { return r.addMultiple(nil, c, a) }

// addMultiple returns a+cb.
func (r Ring) addMultiple(a Poly, c Elem, b Poly) Poly {
	var stack [stackSums]uint64
	s := newSums(stack[:0], a, max(len(a), len(b)))
	r.f.accumulate(s, c, b)
	return r.f.settleAll(nil, s)
}

// Monic returns a divided by its leading coefficient, or zero for zero.
func (r Ring) Monic(a Poly) Poly {
	if len(a) == 0 || a[len(a)-1] == 1 {
		return slices.Clone(a)
	}
	return r.Scale(r.f.Inv(a[len(a)-1]), a)
}

// Mul returns ab.
func (r Ring) Mul(a, b Poly) Poly {
	if len(a) > len(b) {
		a, b = b, a
	}
	switch {
	case len(a) == 0:
		return nil
	case r.f.p == 2 && slices.Equal(a, b):
		square := make(Poly, 2*len(a)-1)
		for i, c := range a {
			if c > 1 {
				c = r.f.Mul(c, c)
			}
			square[2*i] = c
		}
		return square
	case !r.packs(len(a)):
		var stack [stackSums]uint64
		s := newSums(stack[:0], nil, len(a)+len(b)-1)
		r.f.accumulateProduct(s, a, b)
		return r.f.settleAll(nil, s)
	case r.f.q == 2:
		return packBits(a).mul(packBits(b)).unpack()
	default:
		return r.mulAsIntegers(a, b)
	}
}

// DivMod returns the quotient and remainder of a by m. It panics if m is zero.
func (r Ring) DivMod(a, m Poly) (quotient, remainder Poly) {
	quotient = make(Poly, max(0, len(a)-m.Degree()))
	return quotient, r.divide(quotient, nil, a, m)
}

// Mod returns the remainder of a by m. It panics if m is zero.
func (r Ring) Mod(a, m Poly) Poly { return r.divide(nil, nil, a, m) }

// divide returns the remainder of a by m in the storage of dst, which may be
// that of a. It fills in quotient, which is zeros, unless that is nil.
func (r Ring) divide(quotient, dst, a, m Poly) Poly {
	f, n := r.f, m.Degree()
	switch {
	case n < 0:
		panic("gf: division by the zero polynomial")
	case len(a) <= n:
		return append(dst[:0], a...)
	case f.q == 2:
		return packBits(a).reduce(packBits(m), quotient).unpack()
	}
	var stack [stackSums]uint64
	s := newSums(stack[:0], a, len(a))
	f.divideSums(s, m, quotient)
	return f.settleAll(dst, s[:n])
}

// GCD returns the monic greatest common divisor, or zero if a and b are zero.
func (r Ring) GCD(a, b Poly) Poly {
	if r.f.q == 2 {
		return packBits(a).gcd(packBits(b)).unpack()
	}
	a, b = slices.Clone(a), slices.Clone(b)
	for len(b) > 0 {
		if len(a) == len(b)+1 && len(b) > 1 && r.f.k == 1 && r.f.p < 1<<31 {
			a, b = b, r.f.linearRemainder(a, b)
		} else {
			a, b = b, r.divide(nil, a, a, b)
		}
	}
	return r.Monic(a)
}

// linearRemainder overwrites a with its remainder by b, in one pass, for the usual
// step of Euclid's algorithm: a linear quotient. The field is prime, below 2^31.
func (f *Field) linearRemainder(a, b Poly) Poly {
	n, p := b.Degree(), f.char
	scale := f.Neg(f.Inv(b[n]))
	high := uint64(f.Mul(a[n+1], scale))
	low := uint64(f.Mul(p.mod(uint64(a[n])+high*uint64(b[n-1])), scale))
	a = a[:n]
	var carry uint64
	for i, c := range b[:n] {
		a[i], carry = p.mod(uint64(a[i])+low*uint64(c)+carry), high*uint64(c)
	}
	return a.Trim()
}

// LCM returns the monic least common multiple, or zero if a or b is zero.
func (r Ring) LCM(a, b Poly) Poly {
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	quotient, _ := r.DivMod(b, r.GCD(a, b))
	return r.Monic(r.Mul(a, quotient))
}

// PowMod returns a^n modulo m. It panics if n is negative or m is zero.
func (r Ring) PowMod(a Poly, n *big.Int, m Poly) Poly {
	if n.Sign() < 0 {
		panic("gf: negative power of a polynomial")
	}
	return r.newModulus(m).pow(r.Mod(a, m), n)
}

// Eval returns the value of p at x.
func (r Ring) Eval(p Poly, x Elem) Elem {
	var y Elem
	for _, c := range slices.Backward(p) {
		y = r.f.Add(r.f.Mul(y, x), c)
	}
	return y
}
