package kernel

import "math/bits"

// Vectors of a word or two are so cheap that calls and mispredicted branches
// would be most of an elimination. These versions have neither: every row,
// even a zero one, clears its leading column, and a network sorts the rows.

// CanEchelonize reports whether Echelonize takes vectors of so many words.
func (f *Prime) CanEchelonize(words int) bool {
	return f.kind <= Trits && words == 1 || f.kind == Bits && words == 2
}

// Echelonize brings each run of k vectors of a batch to reduced row echelon
// form, with the zero rows last.
func (f *Prime) Echelonize(batch []uint64, words, k int) {
	for n := k * words; len(batch) > 0; batch = batch[n:] {
		switch {
		case f.kind == Trits:
			echelonizeTrits(batch[:n])
		case words == 1:
			echelonizeBits(batch[:n])
		default:
			echelonizeBitPairs(batch[:n])
		}
	}
}

// below returns all ones if x < y, or else zero.
func below(x, y uint64) uint64 {
	_, borrow := bits.Sub64(x, y, 0)
	return -borrow
}

// leadMask returns the bits below the lowest set bit of w, or all of them if
// there is none. So it orders vectors by their leading columns.
func leadMask(w uint64) uint64 { return (w - 1) &^ w }

func echelonizeBits(rows []uint64) {
	for i := range rows {
		v := rows[i]
		lead := v & -v
		for j, w := range rows {
			rows[j] = w ^ v&below(0, w&lead)
		}
		for j, w := range rows[:i] {
			swap := (v ^ w) & below(leadMask(v), leadMask(w))
			rows[j], v = w^swap, v^swap
		}
		rows[i] = v
	}
}

func echelonizeBitPairs(rows []uint64) {
	key := func(lo, hi uint64) uint64 {
		return uint64(bits.TrailingZeros64(lo)) + uint64(bits.TrailingZeros64(hi))&^below(0, lo)
	}
	for i := 1; i < len(rows); i += 2 {
		lo, hi := rows[i-1], rows[i]
		leadLo, leadHi := lo&-lo, hi&-hi&^below(0, lo)
		for j := 1; j < len(rows); j += 2 {
			mask := below(0, rows[j-1]&leadLo|rows[j]&leadHi)
			rows[j-1] ^= lo & mask
			rows[j] ^= hi & mask
		}
		for j := 1; j < i; j += 2 {
			mask := below(key(lo, hi), key(rows[j-1], rows[j]))
			swapLo, swapHi := (lo^rows[j-1])&mask, (hi^rows[j])&mask
			rows[j-1], rows[j], lo, hi = rows[j-1]^swapLo, rows[j]^swapHi, lo^swapLo, hi^swapHi
		}
		rows[i-1], rows[i] = lo, hi
	}
}

func echelonizeTrits(rows []uint64) {
	for i := range rows {
		v := rows[i]
		v ^= (v ^ Neg3(v)) & monicTritMask(v)
		lead, negative := v&-v, Neg3(v) // the leading 1 is the lowest set bit
		for j, w := range rows {
			rows[j] = Add3(w, negative&below(0, w&lead)|v&below(0, Neg3(w)&lead))
		}
		for j, w := range rows[:i] {
			swap := (v ^ w) & below(leadMask(v), leadMask(w))
			rows[j], v = w^swap, v^swap
		}
		rows[i] = v
	}
}
