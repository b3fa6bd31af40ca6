package kernel

import "math/bits"

// minVectorWords is the shortest row of bits or trits that repays a call into
// assembly; see BenchmarkRowOperation in package matrix.
const minVectorWords = 4

// MulAdd sets z = y + a*x for a digit a.
func (f *Prime) MulAdd(z, y, x []uint64, a uint32) {
	y, x = y[:len(z)], x[:len(z)]
	noteAccess(z, y, x)
	if useAVX2 && (f.kind >= Bytes || len(z) >= minVectorWords) {
		mulAddAVX2(f, z, y, x, uint64(a))
	} else {
		mulAddGeneric(f, z, y, x, uint64(a))
	}
}

func mulAddGeneric(f *Prime, z, y, x []uint64, a uint64) {
	y, x = y[:len(z)], x[:len(z)]
	switch f.kind {
	case Bits:
		for i, w := range x {
			z[i] = y[i] ^ w&-a
		}
	case Trits:
		for i, w := range x {
			z[i] = Add3(y[i], w&-(a&1)|Neg3(w)&-(a>>1))
		}
	case Bytes:
		for i, w := range x {
			z[i] = f.reduceShorts(y[i]&evenBytes+w&evenBytes*a) | f.reduceShorts(y[i]>>8&evenBytes+w>>8&evenBytes*a)<<8
		}
	default:
		for i, w := range x {
			z[i] = f.reduceWord(y[i]&lowHalf+w&lowHalf*a) | f.reduceWord(y[i]>>32+w>>32*a)<<32
		}
	}
}

// Clear subtracts from each vector of a batch its digit col times pivot.
func (f *Prime) Clear(batch, pivot []uint64, col int) {
	noteAccess(batch, pivot, nil)
	switch n := len(pivot); {
	case len(batch) < n:
	case f.kind == Wide:
		for ; len(batch) > 0; batch = batch[n:] {
			if a := uint32(batch[col/2] >> (col & 1 * 32)); a != 0 {
				f.MulAdd(batch[:n], batch, pivot, uint32(f.p)-a)
			}
		}
	case useAVX2 && (f.kind == Bytes || n > 1):
		clearAVX2(f, batch, pivot, col)
	default:
		clearGeneric(f, batch, pivot, col)
	}
}

func clearGeneric(f *Prime, batch, pivot []uint64, col int) {
	n := len(pivot)
	switch {
	case f.kind == Bits && n == 1:
		w := pivot[0]
		for i, v := range batch {
			batch[i] = v ^ w&-(v>>(col&63)&1)
		}
	case f.kind == Trits && n == 1:
		w := pivot[0]
		for i, v := range batch {
			trit := v >> (col & 31)
			batch[i] = Add3(v, Neg3(w)&-(trit&1)|w&-(trit>>32&1))
		}
	default:
		for ; len(batch) > 0; batch = batch[n:] {
			var a uint64
			switch f.kind {
			case Bits:
				a = batch[col>>6] >> (col & 63) & 1
			case Trits:
				trit := batch[col>>5] >> (col & 31)
				a = trit&1 | trit>>31&2
			default:
				a = batch[col>>3] >> (col & 7 * 8) & 0xff
			}
			if a != 0 {
				mulAddGeneric(f, batch[:n], batch, pivot, f.p-a)
			}
		}
	}
}

// Monic scales each nonzero vector of a batch so that its
// first nonzero digit is 1.
func (f *Prime) Monic(batch []uint64, words int) {
	noteAccess(batch, nil, nil)
	switch {
	case len(batch) == 0 || f.kind == Bits:
	case f.kind == Trits:
		monicTrits(batch, words)
	case f.kind == Wide:
		f.monicWide(batch, words)
	case useAVX2:
		monicBytesAVX2(f, batch, words)
	default:
		monicBytesGeneric(f, batch, words)
	}
}

func monicBytesGeneric(f *Prime, batch []uint64, words int) {
	for ; len(batch) > 0; batch = batch[words:] {
		v := batch[:words]
		for _, w := range v {
			if w != 0 {
				a := f.inverse[w>>(bits.TrailingZeros64(w)&^7)&maxBytePrime]
				mulAddGeneric(f, v, v, v, uint64(a-1))
				break
			}
		}
	}
}

// monicWide shares one inversion among many vectors, by Montgomery's trick.
func (f *Prime) monicWide(batch []uint64, words int) {
	var leads, before [64]uint32 // before[i] is the product of leads[:i]
	for len(batch) > 0 {
		n, product := 0, uint64(1)
		for ; n < len(leads) && n*words < len(batch); n++ {
			leads[n], before[n] = 1, uint32(product)
			for _, w := range batch[n*words:][:words] {
				if w != 0 {
					leads[n] = uint32(w >> (bits.TrailingZeros64(w) & 32))
					break
				}
			}
			product = f.reduceWord(product * uint64(leads[n]))
		}
		inverse := f.invertWide(product)
		for i := n - 1; i >= 0; i-- {
			v, a := batch[i*words:][:words], f.reduceWord(inverse*uint64(before[i]))
			if words == 1 {
				v[0] = f.reduceWord(v[0]&lowHalf*a) | f.reduceWord(v[0]>>32*a)<<32
			} else {
				f.MulAdd(v, v, v, uint32(a-1))
			}
			inverse = f.reduceWord(inverse * uint64(leads[i]))
		}
		batch = batch[n*words:]
	}
}

// invertWide is Euclid's algorithm. It keeps s*a = r and t*a = u modulo p.
func (f *Prime) invertWide(a uint64) uint64 {
	r, u, s, t := uint32(a), uint32(f.p), int64(1), int64(0)
	for r > 1 {
		q := u / r
		r, u, s, t = u-q*r, r, t-int64(q)*s, s
	}
	return uint64(s + s>>63&int64(f.p))
}

// monicTritMask returns all ones if the first nonzero trit of w is 2.
func monicTritMask(w uint64) uint64 {
	support := w | w>>32
	return uint64(-int64(support&-support&(w>>32)) >> 63)
}

func monicTrits(batch []uint64, words int) {
	if words == 1 {
		for i, w := range batch {
			batch[i] = w ^ (w^Neg3(w))&monicTritMask(w)
		}
		return
	}
	for ; len(batch) > 0; batch = batch[words:] {
		v := batch[:words]
		for len(v) > 1 && v[0] == 0 {
			v = v[1:]
		}
		mask := monicTritMask(v[0])
		for i, w := range v {
			v[i] = w ^ (w^Neg3(w))&mask
		}
	}
}
