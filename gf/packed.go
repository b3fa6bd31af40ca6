package gf

import (
	"math/big"
	"math/bits"
)

// Long polynomials over prime fields multiply with many coefficients to a word.

// packedLength is the length from which packing pays; see BenchmarkPolyMul.
const packedLength = 24

// packs reports whether a product whose shorter factor has n terms is packed.
func (r Ring) packs(n int) bool {
	return r.f.k == 1 && n >= packedLength && r.slotBits(n) < bits.UintSize
}

// slotBits returns a width that holds a sum of n products of residues.
func (r Ring) slotBits(n int) uint {
	hi, lo := bits.Mul64(uint64(r.f.p-1)*uint64(r.f.p-1), uint64(n))
	if hi != 0 {
		return 128
	}
	return uint(bits.Len64(lo))
}

// mulAsIntegers multiplies the values of a and b at a power of two so large that
// the digits of the result are the coefficients (Kronecker). a is the shorter.
func (r Ring) mulAsIntegers(a, b Poly) Poly {
	const size = bits.UintSize
	slot := r.slotBits(len(a))
	value := func(p Poly) *big.Int {
		words := make([]big.Word, uint(len(p))*slot/size+2)
		for i, c := range p {
			at := uint(i) * slot
			words[at/size] |= big.Word(c) << (at % size)
			words[at/size+1] = big.Word(c) >> 1 >> (size - 1 - at%size)
		}
		return new(big.Int).SetBits(words)
	}
	words := append(new(big.Int).Mul(value(a), value(b)).Bits(), 0)
	product := make(Poly, len(a)+len(b)-1)
	p, mask := r.f.char, big.Word(1)<<slot-1
	for i := range product {
		at := uint(i) * slot
		w := words[at/size]>>(at%size) | words[at/size+1]<<1<<(size-1-at%size)
		product[i] = p.mod(uint64(w & mask))
	}
	return product
}

// A bitPoly is a polynomial over GF(2), 64 coefficients to a word. Its last word
// is zero, which gives shifts a place to spill.
type bitPoly []uint64

func packBits(p Poly) bitPoly {
	b := make(bitPoly, (len(p)+63)/64+1)
	for i := 0; len(p) > 0; i++ {
		n := min(64, len(p))
		b[i], p = packWord(p[:n]), p[n:]
	}
	return b
}

func packWord(p Poly) (w uint64) {
	for j, c := range p {
		w |= uint64(c) << (j & 63)
	}
	return w
}

// wordPow returns a^n modulo m, for polynomials over GF(2) of one word, a
// remainder a and n > 0.
func wordPow(a uint64, n *big.Int, m uint64) uint64 {
	top := uint(bits.Len64(m)-1) & 63
	mul := func(a, b uint64) (product uint64) {
		for ; b != 0; b >>= 1 {
			product ^= a & -(b & 1)
			a <<= 1
			a ^= m & -(a >> top)
		}
		return product
	}
	power := a
	for i := n.BitLen() - 2; i >= 0; i-- {
		if power = mul(power, power); n.Bit(i) != 0 {
			power = mul(power, a)
		}
	}
	return power
}

func (a bitPoly) unpack() Poly {
	p := make(Poly, a.degree()+1)
	for i := range p {
		p[i] = Elem(a[i>>6] >> (i & 63) & 1)
	}
	return p
}

func (a bitPoly) degree() int {
	for i := len(a) - 1; i >= 0; i-- {
		if a[i] != 0 {
			return 64*i + bits.Len64(a[i]) - 1
		}
	}
	return -1
}

// addShifted adds b times x^n to a, which must have a word to spare.
func (a bitPoly) addShifted(b []uint64, n int) {
	dst, shift := a[n>>6:][:len(b)], uint(n)&63
	var carry uint64
	for i, w := range b {
		dst[i] ^= w<<shift | carry
		carry = w >> 1 >> (63 - shift)
	}
	a[n>>6+len(b)] ^= carry
}

// mul returns ab. It tabulates the 16 least multiples of b, and takes the same
// four bits of every word of a before it shifts the product.
func (a bitPoly) mul(b bitPoly) bitPoly {
	n := len(b)
	multiples := make(bitPoly, 16*n)
	for c := 1; c < 16; c++ {
		row := multiples[c*n:][:n]
		copy(row, multiples[c&(c-1)*n:])
		row.addShifted(b[:n-1], bits.TrailingZeros(uint(c)))
	}
	product := make(bitPoly, len(a)+n)
	for at := 60; at >= 0; at -= 4 {
		var carry uint64
		for i, w := range product {
			product[i], carry = w<<4|carry, w>>60
		}
		for i, w := range a[:len(a)-1] {
			dst, row := product[i:][:n], multiples[int(w>>at&15)*n:][:n]
			for j, x := range row {
				dst[j] ^= x
			}
		}
	}
	return product
}

// reduce overwrites a with its remainder by m and returns that. It sets the ones
// of quotient, unless that is nil.
func (a bitPoly) reduce(m bitPoly, quotient Poly) bitPoly {
	n := m.degree()
	m = m[:n/64+1]
	for d := a.degree(); d >= n; d = a[:d/64+1].degree() {
		a.addShifted(m, d-n)
		if quotient != nil {
			quotient[d-n] = 1
		}
	}
	return a[:min(len(a), len(m)+1)]
}

// gcd returns the greatest common divisor, overwriting a and b.
func (a bitPoly) gcd(b bitPoly) bitPoly {
	for b.degree() >= 0 {
		a, b = b, a.reduce(b, nil)
	}
	return a
}
