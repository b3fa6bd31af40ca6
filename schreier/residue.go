package schreier

import (
	"context"
	"slices"

	"github.com/matbsgs/matbsgs/action"
)

// A Residue is an element on its way down a chain: the element that it started
// as, times a word in stored elements.
//
// Sifting needs only images of base points, which cost far less than products.
// So the word is multiplied out only on demand, or once pushing points through
// it has cost as much as the products would.
type Residue[E any] struct {
	chain *Chain[E]
	start *Element[E]
	word  []letter[E]
	level int

	head   E   // start times word[:done]
	done   int // letters that are multiplied out
	owned  bool
	spare  E
	rent   float64 // work spent on word[done:]
	points []uint64
}

// Residue starts to sift g, which fixes the base points before the given level.
func (c *Chain[E]) Residue(g *Element[E], level int) *Residue[E] {
	return &Residue[E]{chain: c, start: g, head: g.value, level: level}
}

// Level returns the first level that the residue has not passed.
func (r *Residue[E]) Level() int { return r.level }

// Sift takes the residue through the levels before end. It returns false at a
// level whose orbit lacks the image of the base point; it can go on from there
// once that orbit has grown.
func (r *Residue[E]) Sift(ctx context.Context, end int) (bool, error) {
	for ; r.level < end; r.level++ {
		l := r.chain.levels[r.level]
		if err := r.settle(ctx, l.point.Action, 1); err != nil {
			return false, err
		}
		var ok bool
		var err error
		r.word, ok, err = l.unwind(ctx, r.word, r.images(l.point.Action, l.point.Data))
		if !ok {
			return false, err
		}
	}
	return true, nil
}

// Fixes reports whether the residue fixes every point of a batch.
func (r *Residue[E]) Fixes(ctx context.Context, a action.Action[E], batch []uint64) (bool, error) {
	if err := r.settle(ctx, a, len(batch)/a.Width()); err != nil {
		return false, err
	}
	return slices.Equal(r.images(a, batch), batch), nil
}

// IsIdentity multiplies the residue out and reports whether it is the identity.
func (r *Residue[E]) IsIdentity(ctx context.Context) (bool, error) {
	if err := r.MultiplyOut(ctx); err != nil {
		return false, err
	}
	return r.chain.universe.IsIdentity(r.head), nil
}

// Debt models the work of multiplying the residue out.
func (r *Residue[E]) Debt() float64 {
	return float64(len(r.word)-r.done) * r.chain.universe.Cost()
}

// MultiplyOut does the products that Value and Element need, and unlike them
// can be cancelled.
func (r *Residue[E]) MultiplyOut(ctx context.Context) error {
	c := r.chain
	c.Charge(r.Debt())
	slow := c.universe.Cost() > slowProduct
	for ; r.done < len(r.word); r.done++ {
		if slow && ctx.Err() != nil {
			return ctx.Err()
		}
		product := c.universe.Mul(r.spare, r.head, c.valueOf(r.word[r.done]))
		var none E
		if r.spare = none; r.owned {
			r.spare = r.head
		}
		r.head, r.owned = product, true
	}
	r.rent = 0
	return nil
}

// slowProduct is the cost from which cancellation is checked at every product.
const slowProduct = 1e4

// Value returns the residue as one element, which the caller must not change.
func (r *Residue[E]) Value() E {
	_ = r.MultiplyOut(context.Background()) // only cancellation can fail it
	r.owned = false
	return r.head
}

// Element returns the residue as one element, and records it in the chain's
// program, which counts as a change to the chain.
func (r *Residue[E]) Element() *Element[E] {
	if len(r.word) > 0 {
		r.start = NewElement(r.Value(), r.chain.record(r.start.ref, r.word))
		r.word, r.done = r.word[:0], 0
	}
	return r.start
}

// settle multiplies out if that is cheaper than n more images under the word.
func (r *Residue[E]) settle(ctx context.Context, a action.Action[E], n int) error {
	if r.done == len(r.word) {
		return nil
	}
	rent := float64((len(r.word)-r.done)*n) * imageCost(a)
	if r.rent += rent; r.rent >= r.Debt() {
		return r.MultiplyOut(ctx)
	}
	r.chain.Charge(rent)
	return nil
}

// images returns the images of a batch, which last until the next call.
func (r *Residue[E]) images(a action.Action[E], batch []uint64) []uint64 {
	n := len(batch)
	r.points = slices.Grow(r.points[:0], 2*n)[:2*n]
	dst, src := r.points[:n], r.points[n:]
	last, inner := r.head, a
	if r.done < len(r.word) {
		if partial, ok := a.(action.Partial[E]); ok {
			inner = partial.Cover()
		}
	}
	for _, x := range r.word[r.done:] {
		inner.Apply(dst, batch, last)
		batch, last = dst, r.chain.valueOf(x)
		dst, src = src, dst
	}
	a.Apply(dst, batch, last)
	return dst
}
