package chain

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
	word  []Letter[E]
	level int
	from  int // the level at which it started

	head   E   // start times word[:done]
	done   int // letters that are multiplied out
	owned  bool
	spares []E
	rent   float64 // work spent on word[done:]
	points []uint64
	// trivial is 1 more than the length of a word that is known to give the identity.
	trivial int

	eager   bool // it will be multiplied out in the end anyway
	phrased bool // it uses the chain's phrasebook
	quiet   bool // its work is not counted
}

// Residue starts to sift g, which fixes the base points before the given level.
func (c *Chain[E]) Residue(g *Element[E], level int) *Residue[E] {
	return &Residue[E]{chain: c, start: g, head: g.value, level: level, from: level}
}

// Checker returns storage for sifting many words, each begun by [Residue.Restart]. It
// multiplies out at once if eager, and then may use the chain's phrases.
func (c *Chain[E]) Checker(eager bool) *Residue[E] { return &Residue[E]{chain: c, eager: eager} }

// UsePhrases lets r take recurring subwords from the chain's phrasebook, if that pays.
func (r *Residue[E]) UsePhrases() { r.phrased = r.chain.wantsPhrases() }

// ForgetPhrases empties the phrasebook, so that work does not depend on earlier queries.
func (c *Chain[E]) ForgetPhrases() { c.book.clear() }

// From returns the level at which the residue started.
func (r *Residue[E]) From() int { return r.from }

// Word returns the letters that have been appended.
func (r *Residue[E]) Word() []Letter[E] { return r.word }

// Append multiplies the residue by a word.
func (r *Residue[E]) Append(word ...Letter[E]) { r.word = append(r.word, word...) }

// Cancel divides the residue by itself, as a deferred letter with the given recipe.
func (r *Residue[E]) Cancel(recipe Recipe) {
	x := Deferred(r.Value(), recipe)
	r.word = append(r.word, Inverse(x.Element))
	r.head, r.done = r.chain.universe.Identity(), len(r.word)
}

// Level returns the first level that the residue has not passed.
func (r *Residue[E]) Level() int { return r.level }

// Sift takes the residue through the levels before end. It returns false at a
// level whose orbit lacks the image of the base point; it can go on from there
// once that orbit has grown.
func (r *Residue[E]) Sift(ctx context.Context, end int) (bool, error) {
	for ; r.level < end; r.level++ {
		if ok, err := r.chain.levels[r.level].Strip(ctx, r); !ok {
			return false, err
		}
	}
	return true, nil
}

// PassAll takes the residue through some levels, and returns how many it passed.
func (r *Residue[E]) PassAll(ctx context.Context, levels []*Level[E]) (int, error) {
	for i, l := range levels {
		if ok, err := l.Strip(ctx, r); !ok {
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
	r.start, r.word, r.level, r.from = nil, r.word[:0], level, level
	r.done, r.owned, r.rent, r.trivial = 0, false, 0, 0
}

// Restart makes r the product of a word.
func (r *Residue[E]) Restart(word []Letter[E], level int) *Residue[E] {
	r.reset(level)
	if r.word = append(r.word, word...); len(word) == 0 {
		r.head = r.chain.universe.Identity()
	} else {
		r.head = r.factor()
	}
	return r
}

// Fixes reports whether the residue fixes every point of a batch.
func (r *Residue[E]) Fixes(ctx context.Context, a action.Action[E], batch []uint64) (bool, error) {
	if err := r.settle(ctx, a, len(batch)/a.Width()); err != nil {
		return false, err
	}
	return slices.Equal(r.Images(a, batch), batch), nil
}

// IsIdentity multiplies the residue out and reports whether it is the identity.
func (r *Residue[E]) IsIdentity(ctx context.Context) (bool, error) {
	if err := r.MultiplyOut(ctx); err != nil {
		return false, err
	}
	if r.trivial != len(r.word)+1 && r.chain.universe.IsIdentity(r.head) {
		r.trivial = len(r.word) + 1
	}
	return r.trivial == len(r.word)+1, nil
}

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
		r.start = NewElement(r.Value(), r.Line())
		r.word, r.done, r.trivial = r.word[:0], 0, 0
	}
	return r.start
}

// Line records the residue in the chain's program.
func (r *Residue[E]) Line() slp.Ref {
	if r.start == nil {
		return r.chain.record(slp.One, r.word)
	}
	return r.chain.record(r.start.ref, r.word)
}

// Image returns the image of p, which lasts until the next call.
func (r *Residue[E]) Image(ctx context.Context, p action.Point[E]) ([]uint64, error) {
	if err := r.settle(ctx, p.Action, 1); err != nil {
		return nil, err
	}
	return r.Images(p.Action, p.Data), nil
}

// settle multiplies out if that is cheaper than n more images under the word.
func (r *Residue[E]) settle(ctx context.Context, a action.Action[E], n int) error {
	if r.done == len(r.word) {
		return nil
	}
	if r.eager {
		return r.MultiplyOut(ctx)
	}
	rent := float64(len(r.word)-r.done) * (ImageCost(a) + float64(n-1)*a.Cost())
	if r.rent += rent; r.rent >= r.Debt() {
		return r.MultiplyOut(ctx)
	}
	r.chain.Charge(rent)
	return nil
}

// Images returns the images of a batch, which last until the next call.
func (r *Residue[E]) Images(a action.Action[E], batch []uint64) []uint64 {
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
