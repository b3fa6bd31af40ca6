package gf

import "math/bits"

// This file computes in extension fields without tables of elements: an element
// is a polynomial in z, which is multiplied out and reduced.

// bitArithmetic multiplies in GF(2^k).
type bitArithmetic struct {
	k uint
	// overflow[i][b] is the byte b, as a polynomial, times z^(k+8i).
	overflow [4][256]Elem
}

func newBitArithmetic(modulus []Elem) *bitArithmetic {
	t := &bitArithmetic{k: uint(len(modulus) - 1)}
	var m Elem
	for i, c := range modulus {
		m |= c << i
	}
	power := m ^ 1<<t.k
	for i := range t.overflow {
		for bit := 1; bit < 256; bit <<= 1 {
			for b := range bit {
				t.overflow[i][bit|b] = t.overflow[i][b] ^ power
			}
			power <<= 1
			power ^= m * (power >> t.k)
		}
	}
	return t
}

func (t *bitArithmetic) mul(a, b Elem) Elem {
	x := carrylessMul(a, b)
	hi := x >> t.k
	return Elem(x)&(1<<t.k-1) ^ t.overflow[0][uint8(hi)] ^ t.overflow[1][uint8(hi>>8)] ^
		t.overflow[2][uint8(hi>>16)] ^ t.overflow[3][uint8(hi>>24)]
}

// carrylessMul multiplies polynomials over GF(2). An integer product of every
// fourth bit sums at most eight terms in a place, so no carry reaches the next.
func carrylessMul(a, b uint32) uint64 {
	const m0, m1, m2, m3 = 0x1111111111111111, 0x2222222222222222, 0x4444444444444444, 0x8888888888888888
	x, y := uint64(a), uint64(b)
	x0, x1, x2, x3 := x&m0, x&m1, x&m2, x&m3
	y0, y1, y2, y3 := y&m0, y&m1, y&m2, y&m3
	return (x0*y0^x1*y3^x2*y2^x3*y1)&m0 | (x0*y1^x1*y0^x2*y3^x3*y2)&m1 |
		(x0*y2^x1*y1^x2*y0^x3*y3)&m2 | (x0*y3^x1*y2^x2*y1^x3*y0)&m3
}

// maxDigits is the greatest degree of a field of odd order: 3^20 < 2^32.
const maxDigits = 20

// digitArithmetic computes in GF(p^k) for odd p and k > 1.
//
// Sums work on all digits at once, spread over the lanes of one word. A lane has
// room for the sum of two digits; 20 lanes of 3 bits is the tightest fit.
type digitArithmetic struct {
	p     divisor
	k     int
	lane  uint   // bits in a lane
	ones  uint64 // 1 in every lane
	chunk divisor
	// spreads gives the lanes of a number below chunk, and chunkBits their width.
	spreads   []uint32
	chunkBits uint
	folds     []fold
	// root holds z^k as a sum of lower powers.
	root []term
	top  divisor // p^(k-1)
	// carries[c] is c z^k in lanes, for the fields that get logarithms.
	carries []uint64
}

// A fold merges each pair of neighbouring lanes into one of twice the width.
type fold struct {
	width       uint
	mask, scale uint64
}

type term struct {
	degree      int
	coefficient uint64
}

func newDigitArithmetic(p uint32, modulus []Elem) *digitArithmetic {
	k := len(modulus) - 1
	t := &digitArithmetic{p: newDivisor(p), k: k, lane: uint(bits.Len32(p)) + 1}
	q := uint32(1)
	for i, c := range modulus[:k] {
		t.ones |= 1 << (uint(i) * t.lane)
		if c != 0 {
			t.root = append(t.root, term{i, uint64(p - c)})
		}
		q *= p
	}
	t.top = newDivisor(q / p)
	for width, scale := t.lane, uint64(p); width < uint(k)*t.lane; width, scale = 2*width, scale*scale {
		var mask uint64
		for at := uint(0); at < 64; at += 2 * width {
			mask |= (1<<width - 1) << at
		}
		t.folds = append(t.folds, fold{width, mask, scale})
	}
	t.tabulateChunks(p, q)
	if q <= logLimit {
		t.carries = make([]uint64, p)
		for c := range uint64(p) {
			for _, r := range t.root {
				t.carries[c] |= uint64(t.p.mod(c*r.coefficient)) << (uint(r.degree) * t.lane)
			}
		}
	}
	return t
}

// tabulateChunks spreads as many digits as make a small table, at least one.
func (t *digitArithmetic) tabulateChunks(p, q uint32) {
	const maxChunk = 2500
	size := p
	for t.chunkBits = t.lane; size*p <= min(maxChunk, q); t.chunkBits += t.lane {
		size *= p
	}
	t.chunk, t.spreads = newDivisor(size), make([]uint32, size)
	for a := range size {
		hi, lo := t.p.divMod(a)
		t.spreads[a] = t.spreads[hi]<<t.lane | lo
	}
}

// spread puts the digits of a in lanes.
func (t *digitArithmetic) spread(a Elem) (x uint64) {
	for at := uint(0); a != 0; at += t.chunkBits {
		var low uint32
		a, low = t.chunk.divMod(a)
		x |= uint64(t.spreads[low]) << (at & 63)
	}
	return x
}

// gather returns the element whose digits are the lanes of x, each below 2p.
func (t *digitArithmetic) gather(x uint64) Elem {
	high := (t.lane - 1) & 63
	x -= (x + t.ones*(1<<high-t.p.d)) >> high & t.ones * t.p.d
	for _, f := range t.folds {
		x = x&f.mask + x>>(f.width&63)&f.mask*f.scale
	}
	return Elem(x)
}

func (t *digitArithmetic) add(a, b Elem) Elem { return t.gather(t.spread(a) + t.spread(b)) }

func (t *digitArithmetic) neg(a Elem) Elem { return t.gather(t.ones*t.p.d - t.spread(a)) }

// timesRoot returns az.
func (t *digitArithmetic) timesRoot(a Elem) Elem {
	carry, rest := t.top.divMod(a)
	return t.gather(t.spread(rest)<<t.lane + t.carries[carry])
}

func (t *digitArithmetic) mul(a, b Elem) Elem {
	var digits [maxDigits]uint64
	var product [2 * maxDigits]uint64
	mask := uint64(1)<<t.lane - 1
	n := 0
	for y := t.spread(b); y != 0; y >>= t.lane & 63 {
		digits[n] = y & mask
		n++
	}
	for i, x := 0, t.spread(a); x != 0; i, x = i+1, x>>(t.lane&63) {
		c, row := x&mask, product[i:][:n]
		for j := range row {
			row[j] += c * digits[j]
		}
	}
	for i := t.k - 2; i >= 0; i-- {
		c := uint64(t.p.mod(product[i+t.k]))
		for _, r := range t.root {
			product[i+r.degree] += c * r.coefficient
		}
	}
	var r Elem
	for i := t.k - 1; i >= 0; i-- {
		r = r*Elem(t.p.d) + t.p.mod(product[i])
	}
	return r
}
