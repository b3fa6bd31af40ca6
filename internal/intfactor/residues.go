package intfactor

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/matbsgs/matbsgs/job"
)

// A residue is the words of xR modulo n, lowest first, where R is the power of
// two with as many words as n (Montgomery's form).
type residue []big.Word

// residues computes modulo an odd n without allocating, and counts the work.
// Results may overlap operands.
type residues struct {
	n       *big.Int
	words   []big.Word
	inverse uint // -1/n modulo the word size
	scratch []big.Word

	ctx      context.Context
	products int64 // how many more are allowed
	err      error // why the search must end
}

func newResidues(ctx context.Context, n *big.Int, work int64) *residues {
	words := n.Bits()
	low := uint(words[0])
	inverse := low
	for range 5 { // each Newton step doubles the correct bits
		inverse *= 2 - low*inverse
	}
	const overhead = 2 // words' worth of loop control
	size := int64(n.BitLen()+63)/64 + overhead
	return &residues{
		n: n, words: words, inverse: -inverse, scratch: make([]big.Word, len(words)),
		ctx: ctx, products: work / (size * size),
	}
}

func (z *residues) zero() residue { return make(residue, len(z.words)) }

func (z *residues) from(x *big.Int) residue {
	y := new(big.Int).Lsh(x, uint(len(z.words)*bits.UintSize))
	r := z.zero()
	copy(r, y.Mod(y, z.n).Bits())
	return r
}

func (z *residues) fromInt64(x int64) residue { return z.from(big.NewInt(x)) }

// properDivisor returns the gcd of x and n, or nil if that is 1 or n.
func (z *residues) properDivisor(x residue) *big.Int {
	d := new(big.Int).SetBits(slices.Clone(x))
	if d.GCD(nil, nil, d, z.n); d.Cmp(one) == 0 || d.Cmp(z.n) == 0 {
		return nil
	}
	return d
}

func addWords(r, x, y []big.Word) (carry uint) {
	for i := range r {
		var s uint
		s, carry = bits.Add(uint(x[i]), uint(y[i]), carry)
		r[i] = big.Word(s)
	}
	return carry
}

func subWords(r, x, y []big.Word) (borrow uint) {
	for i := range r {
		var s uint
		s, borrow = bits.Sub(uint(x[i]), uint(y[i]), borrow)
		r[i] = big.Word(s)
	}
	return borrow
}

// settle sets r to the residue of x + carry R, which is less than 2n.
func (z *residues) settle(r, x residue, carry uint) {
	if subWords(r, x, z.words) > carry {
		copy(r, x)
	}
}

func (z *residues) add(r, x, y residue) { z.settle(r, z.scratch, addWords(z.scratch, x, y)) }

func (z *residues) sub(r, x, y residue) {
	if subWords(r, x, y) != 0 {
		addWords(r, r, z.words)
	}
}

// mulAdd returns ab+c+d.
func mulAdd(a, b, c, d uint) (hi, lo uint) {
	hi, lo = bits.Mul(a, b)
	lo, carry := bits.Add(lo, c, 0)
	hi, _ = bits.Add(hi, 0, carry)
	lo, carry = bits.Add(lo, d, 0)
	hi, _ = bits.Add(hi, 0, carry)
	return hi, lo
}

func (z *residues) mul(r, x, y residue) {
	if z.products--; z.products < 0 {
		z.err = job.ErrTooLarge
	} else if z.products%1024 == 0 {
		z.err = z.ctx.Err()
	}
	n := z.words
	t, y := z.scratch[:len(n)], y[:len(n)]
	clear(t)
	var top uint
	for _, a := range x { // t = (t + ay + mn) / word size, with m to make it exact
		c, low := mulAdd(uint(a), uint(y[0]), uint(t[0]), 0)
		m := low * z.inverse
		d, _ := mulAdd(m, uint(n[0]), low, 0)
		for j := 1; j < len(n); j++ {
			c, low = mulAdd(uint(a), uint(y[j]), uint(t[j]), c)
			d, low = mulAdd(m, uint(n[j]), low, d)
			t[j-1] = big.Word(low)
		}
		low, top = bits.Add(c, d, top)
		t[len(n)-1] = big.Word(low)
	}
	z.settle(r, t, top)
}
