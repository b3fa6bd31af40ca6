package kernel

import "math/bits"

// maxEliminated is the most vectors in Eliminate: enough for a dependence among those of a word.
const maxEliminated = 68

// CanEliminate reports whether Eliminate takes so many vectors of so many words.
func (f *Prime) CanEliminate(count, words int) bool {
	return f.kind <= Trits && 0 < words && words <= 2 && count <= maxEliminated
}

// Eliminate brings a batch to reduced row echelon form, with the zero rows last. It returns the
// rank, and leaves that many leading digits in pivots.
func (f *Prime) Eliminate(batch []uint64, words int, pivots []int) (rank int) {
	var storage [2 * maxEliminated]uint64
	var leading [maxEliminated]uint8 // the bit of each row, plus 1
	var taken [2]uint64
	rows := storage[:(copy(storage[:], batch)+3)&^3]
	for i, at := 0, 0; at < len(batch); i, at = i+1, at+words {
		pivot := [2]uint64{rows[at], rows[at+words-1]}
		word := int(^below(0, pivot[0]) & 1)
		if pivot[word] == 0 {
			continue
		}
		if f.kind == Trits {
			mask := monicTritMask(pivot[word])
			for j, w := range pivot {
				pivot[j] = w ^ (w^Neg3(w))&mask
			}
		}
		lead := pivot[word] & -pivot[word] // a leading 1 of Trits is the lowest set bit too
		var leads [2]uint64
		leads[word], leads[word+2-words] = lead, lead
		if useAVX2 {
			clearWordsAVX2(f, rows, words, pivot[0], pivot[1], leads[0], leads[1])
		} else {
			clearWordsGeneric(f, rows, words, pivot[0], pivot[1], leads[0], leads[1])
		}
		rows[at], rows[at+words-1] = pivot[0], pivot[1]
		leading[i] = uint8(64*word + bits.TrailingZeros64(lead) + 1)
		taken[word] |= lead
	}
	clear(batch)
	for i, bit := range leading[:len(pivots)] {
		if bit == 0 {
			continue
		}
		word, shift := int(bit-1)>>6, int(bit-1)&63
		to := word*bits.OnesCount64(taken[0]) + bits.OnesCount64(taken[word]&(1<<shift-1))
		batch[to*words], batch[to*words+words-1] = rows[i*words], rows[i*words+words-1]
		pivots[to] = word<<(6-f.kind) + shift
		rank++
	}
	return rank
}

// clearWordsGeneric clears the column of a monic pivot, whose leading bit is given. For vectors
// of one word, both are given twice. The length of rows is a multiple of four.
func clearWordsGeneric(f *Prime, rows []uint64, words int, first, last, firstLead, lastLead uint64) {
	for ; len(rows) > 0; rows = rows[words:] {
		x, y := rows[0], rows[words-1]
		ones := below(0, x&firstLead|y&lastLead)
		if f.kind == Bits {
			rows[0], rows[words-1] = x^first&ones, y^last&ones
			continue
		}
		twos := below(0, Neg3(x)&firstLead|Neg3(y)&lastLead)
		rows[0], rows[words-1] = Add3(x, Neg3(first)&ones|first&twos), Add3(y, Neg3(last)&ones|last&twos)
	}
}
