package slp

import (
	"iter"
	"math/big"
	"strconv"
)

// Word is a product of generators and their inverses. The letter i > 0 is
// generator i, counting from 1, and -i is its inverse; 0 is not a letter.
// The nil Word is the identity. No method changes its receiver.
type Word []int32

// Reduce returns w with all adjacent inverse pairs cancelled.
func (w Word) Reduce() Word { return w.Mul(nil) }

// Mul returns the product w*v, freely reduced.
func (w Word) Mul(v Word) Word {
	z := make(Word, 0, len(w)+len(v))
	for _, factor := range [2]Word{w, v} {
		for _, x := range factor {
			if n := len(z); n > 0 && z[n-1] == -x {
				z = z[:n-1]
			} else {
				z = append(z, x)
			}
		}
	}
	return z
}

// Inverse returns the inverse of w.
func (w Word) Inverse() Word {
	z := make(Word, len(w))
	for i, x := range w {
		z[len(w)-1-i] = -x
	}
	return z
}

// Program returns a program whose one output is w. Its number of inputs must
// be at least the number of every generator in w.
func (w Word) Program(inputs int) *Program {
	p := New(inputs)
	inverses := make([]Ref, inputs)
	z := One
	for g, e := range w.syllables() {
		x := p.Input(g - 1)
		if e < 0 {
			if inverses[g-1] == One {
				inverses[g-1] = p.Inverse(x)
			}
			x, e = inverses[g-1], -e
		}
		z = p.Mul(z, p.Power(x, big.NewInt(e)))
	}
	p.SetOutputs(z)
	return p
}

// String writes w like "g1*g2^-1*g1^3", and the empty word as "1".
func (w Word) String() string {
	if len(w) == 0 {
		return "1"
	}
	var s []byte
	for g, e := range w.syllables() {
		s = strconv.AppendInt(append(s, "*g"...), int64(g), 10)
		if e != 1 {
			s = strconv.AppendInt(append(s, '^'), e, 10)
		}
	}
	return string(s[1:])
}

// syllables yields each run of equal letters as a generator and an exponent.
func (w Word) syllables() iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		for i := 0; i < len(w); {
			start := i
			for i < len(w) && w[i] == w[start] {
				i++
			}
			g, e := int(w[start]), int64(i-start)
			if g < 0 {
				g, e = -g, -e
			}
			if !yield(g, e) {
				return
			}
		}
	}
}
