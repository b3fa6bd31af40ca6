package gf

import "slices"

// The arithmetic of polynomials adds multiples of one row of coefficients to
// another. It does so in sums of 64 bits, which a prime field reduces only when
// they are read; an extension field keeps an element in each.

// stackSums is the number of sums that an operation holds without allocating.
const stackSums = 256

// newSums returns n sums that start as a, in the zeroed storage of buf if it is
// large enough.
func newSums(buf []uint64, a Poly, n int) []uint64 {
	if n > cap(buf) {
		buf = make([]uint64, n)
	}
	buf = buf[:n]
	for i, c := range a {
		buf[i] = uint64(c)
	}
	return buf
}

// accumulate adds ca to the first sums. A sum can take 2^32 terms.
func (f *Field) accumulate(sums []uint64, c Elem, a []Elem) {
	sums = sums[:len(a)]
	switch {
	case c == 0:
	case f.k == 1 && f.p < 1<<16:
		for i, x := range a {
			sums[i] += uint64(c * x)
		}
	case f.k == 1:
		p := f.char
		for i, x := range a {
			sums[i] += uint64(p.mod(uint64(c) * uint64(x)))
		}
	case f.method == byTables && f.p == 2:
		times := &f.product[c]
		for i, x := range a {
			sums[i] ^= uint64(times[uint8(x)])
		}
	case f.method == byTables:
		times, plus := &f.product[c], f.sum
		for i, x := range a {
			sums[i] = uint64(plus[sums[i]][times[uint8(x)]])
		}
	default:
		for i, x := range a {
			sums[i] = uint64(f.Add(Elem(sums[i]), f.Mul(c, x)))
		}
	}
}

// settle returns the element that a sum stands for.
func (f *Field) settle(sum uint64) Elem {
	if f.k == 1 {
		return f.char.mod(sum)
	}
	return Elem(sum)
}

// settleAll returns the polynomial that sums stand for, in the storage of dst.
func (f *Field) settleAll(dst Poly, sums []uint64) Poly {
	dst = slices.Grow(dst[:0], len(sums))[:len(sums)]
	for i, s := range sums {
		dst[i] = f.settle(s)
	}
	return dst.Trim()
}
