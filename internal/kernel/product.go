package kernel

import "math/bits"

// A Shape describes a linear map that is given by a row for each digit.
type Shape struct {
	Digits int // the number of rows; any later digits of a source vector are zero
	In     int // words in a source vector
	Out    int // words in a row, and in an image
}

// stripWords is the width of the strips into which images are cut, so that a sum
// stays in registers and a table entry is one cache line.
const stripWords = 8

// A pass is the part of a map that one kernel call applies: a block of rows
// times a strip of columns. The vectors that go with it start at its corner.
type pass struct {
	f       *Prime
	rows    []uint64 // from the corner on
	in, out int      // the strides of source vectors, and of images and rows
	width   int      // words in the strip

	// With tables:
	groups    *grouping
	table     []uint64
	digits    int // rows in the block
	lookups   int // tables, with the spare ones
	word, col int // the corner, in a source vector and in an image
}

// maxBlockRows keeps a block of rows of Bytes in the first-level cache.
const maxBlockRows = 256

// isWord reports whether a map takes one word of Bits or Trits to another.
func (f *Prime) isWord(s Shape) bool { return s.In == 1 && s.Out == 1 && f.kind <= Trits }

// NeedsNoTables reports whether AddProduct is as quick as tables on this machine.
func (f *Prime) NeedsNoTables(s Shape) bool { return useAVX2 && f.isWord(s) }

// AddProduct adds to each of count vectors of z the combination of rows that the
// matching vector of x gives. It needs no preparation and no storage.
func (f *Prime) AddProduct(z, x, rows []uint64, s Shape, count int) {
	if count == 0 || s.Digits == 0 {
		return
	}
	z, x, rows = z[:count*s.Out], x[:count*s.In], rows[:s.Digits*s.Out]
	noteAccess(z, x, rows)
	if f.NeedsNoTables(s) {
		combineWordsAVX2(f, z, x, rows)
		return
	} else if f.kind == Wide {
		f.addWideProduct(z, x, rows, s)
		return
	}
	block := s.Digits
	if f.kind == Bytes {
		block = min(f.terms&^1, maxBlockRows)
	}
	var p pass
	p.f, p.in, p.out = f, s.In, s.Out
	for col := 0; col < s.Out; col += stripWords {
		p.rows, p.width = rows[col:], min(stripWords, s.Out-col)
		for first := 0; first < s.Digits; first += block {
			if end := min(first+block, s.Digits); useAVX2 {
				combineAVX2(&p, z[col:], x, count, first, end)
			} else {
				combineGeneric(&p, z[col:], x, count, first, end)
			}
		}
	}
}

// combineGeneric does a pass over the rows from first up to end. For Bits and
// Trits these are all the rows.
func combineGeneric(p *pass, z, x []uint64, count, first, end int) {
	f := p.f
	for i := range count {
		z, x := z[i*p.out:][:p.width], x[i*p.in:][:p.in]
		for k, sum := range z {
			rows := p.rows[k:]
			switch f.kind {
			case Bits:
				for j, w := range x {
					for ; w != 0; w &= w - 1 {
						sum ^= rows[(64*j+bits.TrailingZeros64(w))*p.out]
					}
				}
			case Trits:
				for j, w := range x {
					for ; w != 0; w &= w - 1 {
						bit := bits.TrailingZeros64(w)
						sum = Add3(sum, bits.RotateLeft64(rows[(32*j+bit&31)*p.out], bit&32))
					}
				}
			default:
				sum = f.combineBytes(sum, x, rows, p.out, first, end)
			}
			z[k] = sum
		}
	}
}

// combineBytes adds to one word the combination of the rows from first up to end.
func (f *Prime) combineBytes(sum uint64, x, rows []uint64, stride, first, end int) uint64 {
	even, odd := sum&evenBytes, sum>>8&evenBytes
	for j := first; j < end; j++ {
		a, w := x[j>>3]>>(j&7*8)&0xff, rows[j*stride]
		even += w & evenBytes * a
		odd += w >> 8 & evenBytes * a
	}
	return f.reduceShorts(even) | f.reduceShorts(odd)<<8
}

// wideWords is the width of a strip of Wide digits.
const wideWords = 4

// wideSums holds sums of products for the low and the high digit of each word
// of a strip: modulo 2^64, and of the products' upper halves. Together these
// determine the true sum.
type wideSums struct{ wrapped, upper [2][wideWords]uint64 }

func (f *Prime) addWideProduct(z, x, rows []uint64, s Shape) {
	exact := s.Digits <= f.terms
	if exact && s.In == 1 && s.Out == 1 { // too short for loops to pay
		first, last := rows[0], rows[s.Digits-1]
		for i, w := range x {
			a, b := w&lowHalf, w>>32
			lo, hi := z[i]&lowHalf+first&lowHalf*a+last&lowHalf*b, z[i]>>32+first>>32*a+last>>32*b
			z[i] = f.reduceWord(lo) | f.reduceWord(hi)<<32
		}
		return
	}
	var sums wideSums
	for ; len(z) > 0; z, x = z[s.Out:], x[s.In:] {
		for done := 0; done < s.Out; {
			col, n := done, 1
			if useAVX2 && s.Out >= wideWords { // the last strip may overlap the one before
				col, n = min(done, s.Out-wideWords), wideWords
				sumWideAVX2(&sums, x, rows[col:], s.Digits, s.Out)
			} else {
				sumWideGeneric(&sums, x, rows[col:], s.Digits, s.Out)
			}
			for ; done < col+n; done++ {
				k := (done - col) % wideWords
				lo, hi := sums.wrapped[0][k]+z[done]&lowHalf, sums.wrapped[1][k]+z[done]>>32
				if !exact {
					lo, hi = f.unwrap(lo, sums.upper[0][k]), f.unwrap(hi, sums.upper[1][k])
				}
				z[done] = f.reduceWord(lo) | f.reduceWord(hi)<<32
			}
		}
	}
}

// unwrap returns a number congruent to the true sum.
func (f *Prime) unwrap(wrapped, upper uint64) uint64 {
	lower := wrapped - upper<<32
	return f.reduceWord(upper+lower>>32)<<32 | lower&lowHalf
}

// sumWideGeneric fills in the sums for the first word of a strip.
func sumWideGeneric(sums *wideSums, x, rows []uint64, digits, stride int) {
	var lo, hi, loUpper, hiUpper uint64
	for j := range digits {
		a, w := x[j>>1]>>(j&1*32)&lowHalf, rows[j*stride]
		b, c := w&lowHalf*a, w>>32*a
		lo, hi, loUpper, hiUpper = lo+b, hi+c, loUpper+b>>32, hiUpper+c>>32
	}
	sums.wrapped[0][0], sums.wrapped[1][0], sums.upper[0][0], sums.upper[1][0] = lo, hi, loUpper, hiUpper
}
