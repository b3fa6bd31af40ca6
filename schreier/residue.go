package schreier

import (
	"context"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/slp"
)

// A Residue is an element on its way down a chain: the element that it started
// as, times a word in stored elements.
//
// Sifting needs only images of base points, which cost far less than products.
// So the word is multiplied out only on demand, or once pushing points through
// it has cost as much as the products would.
type Residue[E any] struct {
	chain *Chain[E]
	start *Element[E] // nil for the identity
	word  []letter[E]
	level int

	head   E   // start times word[:done]
	done   int // letters that are multiplied out
	owned  bool
	spares []E
	rent   float64 // work spent on word[done:]
	points []uint64

	eager   bool // it will be multiplied out in the end anyway
	phrased bool // it uses the chain's phrasebook
	quiet   bool // its work is not counted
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
		if ok, err := r.pass(ctx, r.chain.levels[r.level]); !ok {
			return false, err
		}
	}
	return true, nil
}

// pass takes the residue through one level, which need not be part of the chain.
func (r *Residue[E]) pass(ctx context.Context, l *Level[E]) (ok bool, err error) {
	if err := r.settle(ctx, l.point.Action, 1); err != nil {
		return false, err
	}
	r.word, ok, err = l.unwind(ctx, r.word, r.images(l.point.Action, l.point.Data))
	return ok, err
}

// passAll takes the residue through some levels, and returns how many it passed.
func (r *Residue[E]) passAll(ctx context.Context, levels []*Level[E]) (int, error) {
	for i, l := range levels {
		if ok, err := r.pass(ctx, l); !ok {
			return i, err
		}
	}
	return len(levels), nil
}

// reset keeps nothing of r but its storage.
func (r *Residue[E]) reset(level int) {
	if r.owned {
		r.spares = append(r.spares, r.head)
	}
	r.start, r.word, r.level = nil, r.word[:0], level
	r.done, r.owned, r.rent = 0, false, 0
}

// restart makes r the product of a word.
func (r *Residue[E]) restart(word []letter[E], level int) *Residue[E] {
	r.reset(level)
	if r.word = append(r.word, word...); len(word) == 0 {
		r.head = r.chain.universe.Identity()
	} else {
		r.head = r.factor()
	}
	return r
}

// factor returns the product of the next letters, and counts them as done.
func (r *Residue[E]) factor() E {
	if !r.phrased {
		r.done++
		return r.chain.valueOf(r.word[r.done-1])
	}
	value, n, products := r.chain.longest(r.word[r.done:])
	r.done += n
	r.chargeProducts(products)
	return value
}

func (r *Residue[E]) chargeProducts(n int) {
	if n > 0 && !r.quiet {
		r.chain.Charge(float64(n) * r.chain.universe.Cost())
	}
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
	slow := c.universe.Cost() > slowProduct
	products := 0
	for ; r.done < len(r.word); products++ {
		if slow && ctx.Err() != nil {
			return ctx.Err()
		}
		var product E
		if n := len(r.spares); n > 0 {
			product, r.spares = r.spares[n-1], r.spares[:n-1]
		}
		product = c.universe.Mul(product, r.head, r.factor())
		if r.owned {
			r.spares = append(r.spares, r.head)
		}
		r.head, r.owned = product, true
	}
	r.chargeProducts(products)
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
	if len(r.word) > 0 || r.start == nil {
		ref := slp.One
		if r.start != nil {
			ref = r.start.ref
		}
		r.start = NewElement(r.Value(), r.chain.record(ref, r.word))
		r.word, r.done = r.word[:0], 0
	}
	return r.start
}

// settle multiplies out if that is cheaper than n more images under the word.
func (r *Residue[E]) settle(ctx context.Context, a action.Action[E], n int) error {
	if r.done == len(r.word) {
		return nil
	}
	if r.eager {
		return r.MultiplyOut(ctx)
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
