package minkwitz

import (
	"math"

	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/slp"
)

// An entry is a word together with its inverse. It never changes.
type entry struct {
	word    slp.Word
	perm    perm.Perm // nil in a table of large degree, but for a letter
	inverse *entry
}

func newEntry(w slp.Word, p perm.Perm) *entry {
	e := &entry{word: w, perm: p}
	e.inverse = &entry{word: w.Inverse(), inverse: e}
	if p != nil {
		e.inverse.perm = p.Inverse()
	}
	return e
}

// An alphabet is the generators.
type alphabet struct {
	generators []*entry
	orders     []int    // or MaxInt32
	letters    []*entry // the generators and their inverses, without the identity
}

func newAlphabet(gens []perm.Perm) alphabet {
	var a alphabet
	for i, g := range gens {
		e, order := newEntry(slp.Word{int32(i + 1)}, g), math.MaxInt32
		if n := g.Order(); n.BitLen() < 31 {
			order = int(n.Int64())
		}
		a.generators, a.orders = append(a.generators, e), append(a.orders, order)
		if order > 1 {
			a.letters = append(a.letters, e)
		}
		if order > 2 {
			a.letters = append(a.letters, e.inverse)
		}
	}
	return a
}

// move replaces the points by their images under e, and returns the steps taken.
func (a *alphabet) move(points []uint32, e *entry) int {
	if p := e.perm; p != nil {
		for i, x := range points {
			points[i] = p[x]
		}
		return len(points) + callSteps
	}
	for _, letter := range e.word {
		g := a.generators[max(letter, -letter)-1]
		if letter < 0 {
			g = g.inverse
		}
		a.move(points, g)
	}
	return len(e.word) * (len(points) + callSteps)
}

// callSteps is the cost of reaching a permutation, beside that of one image.
const callSteps = 8

// spell returns the product of the words, with each power of a generator reduced
// by its order.
func (a *alphabet) spell(factors []*entry) slp.Word {
	type power struct{ generator, exponent int32 }
	var powers []power
	for _, e := range factors {
		for _, letter := range e.word {
			p := power{max(letter, -letter), max(-1, min(letter, 1))}
			if last := len(powers) - 1; last >= 0 && powers[last].generator == p.generator {
				p.exponent, powers = p.exponent+powers[last].exponent, powers[:last]
			}
			if n := int32(a.orders[p.generator-1]); 2*p.exponent > n {
				p.exponent -= n
			} else if 2*p.exponent <= -n {
				p.exponent += n
			}
			if p.exponent != 0 {
				powers = append(powers, p)
			}
		}
	}
	var w slp.Word
	for _, p := range powers {
		for range p.exponent {
			w = append(w, p.generator)
		}
		for range -p.exponent {
			w = append(w, -p.generator)
		}
	}
	return w
}

// A product is an element on its way through the table.
type product struct {
	factors []*entry
	length  int      // of all their words
	images  []uint32 // of the base
}

func (x *product) reset(base []uint32) {
	x.factors, x.length, x.images = x.factors[:0], 0, append(x.images[:0], base...)
}

// times multiplies x by e, where both fix the base points before the level.
func (a *alphabet) times(x *product, e *entry, level int) int {
	x.factors, x.length = append(x.factors, e), x.length+len(e.word)
	return a.move(x.images[level:], e)
}
