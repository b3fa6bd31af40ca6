package kernel

import "math/bits"

// minVectorWords is the shortest row of bits or trits that repays a call into
// assembly; see BenchmarkRowOperation in package matrix.
const minVectorWords = 4

// MulAdd sets z = y + a*x for a digit a.
func (f *Prime) MulAdd(z, y, x []uint64, a uint32) {
	y, x = y[:len(z)], x[:len(z)]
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

// Monic scales each nonzero vector of a batch of Trits or Bytes so that its
// first nonzero digit is 1.
func (f *Prime) Monic(batch []uint64, words int) {
	switch {
	case len(batch) == 0:
	case f.kind == Trits:
		monicTrits(batch, words)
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

func monicTrits(batch []uint64, words int) {
	// flip returns all ones if the first nonzero trit of w is 2.
	flip := func(w uint64) uint64 {
		support := w | w>>32
		return uint64(-int64(support&-support&(w>>32)) >> 63)
	}
	if words == 1 {
		for i, w := range batch {
			batch[i] = w ^ (w^Neg3(w))&flip(w)
		}
		return
	}
	for ; len(batch) > 0; batch = batch[words:] {
		v := batch[:words]
		for len(v) > 1 && v[0] == 0 {
			v = v[1:]
		}
		mask := flip(v[0])
		for i, w := range v {
			v[i] = w ^ (w^Neg3(w))&mask
		}
	}
}
