package gf

// The arithmetic of polynomials adds multiples of one row of coefficients to
// another. It does so in sums of 64 bits, which a prime field reduces only when
// they are read; an extension field keeps an element in each.

// stackSums is the number of sums that an operation holds without allocating.
const stackSums = 64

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

// accumulateProduct adds ab to the first sums. A square takes half the work.
func (f *Field) accumulateProduct(sums []uint64, a, b Poly) {
	if len(a) < 8 || len(a) != len(b) || &a[0] != &b[0] {
		for i, c := range a {
			f.accumulate(sums[i:], c, b)
		}
		return
	}
	for i, c := range a {
		f.accumulate(sums[2*i:], c, a[i:i+1])
		f.accumulate(sums[2*i+1:], f.Add(c, c), a[i+1:])
	}
}

// divideSums leaves in the first deg m sums their remainder by m. It fills in
// quotient, unless that is nil.
func (f *Field) divideSums(sums []uint64, m, quotient Poly) {
	n, inverse := m.Degree(), Elem(1)
	if m[n] != 1 {
		inverse = f.Inv(m[n])
	}
	for i := len(sums) - len(m); i >= 0; i-- {
		c := f.settle(sums[i+n])
		if inverse != 1 {
			c = f.Mul(c, inverse)
		}
		if quotient != nil {
			quotient[i] = c
		}
		f.accumulate(sums[i:], f.Neg(c), m[:n])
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
	if cap(dst) < len(sums) {
		dst = make(Poly, len(sums))
	}
	dst = dst[:len(sums)]
	for i, s := range sums {
		dst[i] = f.settle(s)
	}
	return dst.Trim()
}
