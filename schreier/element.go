package schreier

import (
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/matbsgs/matbsgs/slp"
)

// An Element is a member of a chain's group, with its line in the chain's
// program. It never changes.
type Element[E any] struct {
	value E
	ref   slp.Ref

	once       sync.Once
	inverse    E       // made when a sift first needs it
	inverseRef slp.Ref // One until it is recorded
	uses       int     // how often levels store it

	phrases [2]atomic.Pointer[phrase[E]] // that start with it, and with its inverse
}

// NewElement pairs a value with the line of [Chain.Program] that computes it.
func NewElement[E any](value E, ref slp.Ref) *Element[E] {
	return &Element[E]{value: value, ref: ref}
}

// Value returns the element itself, which the caller must not change.
func (g *Element[E]) Value() E { return g.value }

// Ref returns its line in [Chain.Program].
func (g *Element[E]) Ref() slp.Ref { return g.ref }

// Split returns the values and the lines of some elements.
func Split[E any](elements []*Element[E]) ([]E, []slp.Ref) {
	values, refs := make([]E, len(elements)), make([]slp.Ref, len(elements))
	for i, g := range elements {
		values[i], refs[i] = g.value, g.ref
	}
	return values, refs
}

// A letter of a word is a stored element or its inverse.
type letter[E any] struct {
	*Element[E]
	inverted bool
}

// valueOf returns the element that a letter stands for.
func (c *Chain[E]) valueOf(x letter[E]) E {
	if !x.inverted {
		return x.value
	}
	x.once.Do(func() { x.inverse = c.universe.Inverse(x.value) })
	return x.inverse
}

// record adds the product of start and a word to the program.
func (c *Chain[E]) record(start slp.Ref, word []letter[E]) slp.Ref {
	for _, x := range word {
		ref := x.ref
		if x.inverted {
			if x.inverseRef == slp.One {
				x.inverseRef = c.program.Inverse(ref)
			}
			ref = x.inverseRef
		}
		start = c.program.Mul(start, ref)
	}
	return start
}

// Mul returns x*y, and records it in the program.
func (c *Chain[E]) Mul(x, y *Element[E]) *Element[E] {
	var fresh E
	c.Charge(c.universe.Cost())
	return NewElement(c.universe.Mul(fresh, x.value, y.value), c.program.Mul(x.ref, y.ref))
}

// Power returns x^n for n > 0, and records it in the program.
func (c *Chain[E]) Power(x *Element[E], n *big.Int) *Element[E] {
	z := x
	for i := n.BitLen() - 2; i >= 0; i-- {
		if z = c.Mul(z, z); n.Bit(i) == 1 {
			z = c.Mul(z, x)
		}
	}
	return z
}

// hold charges a stored element and its inverse to the memory budget.
func (c *Chain[E]) hold(g *Element[E]) error {
	if g.uses == 0 {
		if err := c.control.Reserve(2 * c.universe.Bytes()); err != nil {
			return err
		}
	}
	g.uses++
	return nil
}

// drop undoes one hold of each element.
func (c *Chain[E]) drop(elements []*Element[E]) {
	for _, g := range elements {
		if g.uses--; g.uses == 0 {
			c.control.Release(2 * c.universe.Bytes())
		}
	}
}
