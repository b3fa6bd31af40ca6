package schreier

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/job"
)

// ErrNotAdmitted reports a generator for which a level's action, an
// [action.Partial], is not defined.
var ErrNotAdmitted = errors.New("a generator does not act on the points of its level")

// A Level is a base point with generators and its orbit under them.
type Level[E any] struct {
	chain *Chain[E]
	point action.Point[E]
	gens  []*Element[E]
	transversal[E]
}

// A transversal holds an orbit, with a word from the base point to each point.
type transversal[E any] interface {
	// extend closes the orbit under further generators.
	extend(ctx context.Context, gens []*Element[E]) error
	length() *big.Int
	// depth is about the length of a typical word.
	depth() int
	// unwind appends a word that takes point to the base point, if the point
	// lies in the orbit.
	unwind(ctx context.Context, word []letter[E], point []uint64) ([]letter[E], bool, error)
	// period returns the least m > 0 for which g^m takes the base point into the
	// orbit, or nil if that is more than most. The action admits g.
	period(ctx context.Context, g *Element[E], most *big.Int) (*big.Int, error)
	// random appends the word from the base point to a uniformly random point.
	random(word []letter[E], rng *rand.Rand) []letter[E]
	free()
}

// AddLevel appends a level with the base point p and no generators.
func (c *Chain[E]) AddLevel(p action.Point[E]) *Level[E] {
	l := c.newLevel(p)
	c.levels = append(c.levels, l)
	c.certainty = Incomplete
	return l
}

func (c *Chain[E]) newLevel(p action.Point[E]) *Level[E] {
	l := &Level[E]{chain: c, point: p}
	if group, ok := p.Action.(action.Cyclic); ok {
		l.transversal = newCycle(c, p, group)
	} else {
		l.transversal = newTree(c, p)
	}
	return l
}

// Point returns the base point.
func (l *Level[E]) Point() action.Point[E] { return l.point }

// Generators returns the generators, in a slice that the caller must not change.
func (l *Level[E]) Generators() []*Element[E] { return l.gens }

// Length returns the length of the orbit, which the caller must not change.
func (l *Level[E]) Length() *big.Int { return l.length() }

// Orbit returns the orbit, or nil if its points are not listed, as for an
// [action.Cyclic]. The caller must add no generators to it.
func (l *Level[E]) Orbit() *action.Orbit[E] {
	if t, ok := l.transversal.(*tree[E]); ok {
		return t.orbit
	}
	return nil
}

// Add extends the orbit by generators, which must fix the earlier base points
// and lie in the group of the level before. If it fails for a limit, a call
// with no generators goes on from where it stopped.
func (l *Level[E]) Add(ctx context.Context, gens ...*Element[E]) error {
	c := l.chain
	if partial, ok := l.point.Action.(action.Partial[E]); ok {
		for _, g := range gens {
			if !partial.Admits(g.value) {
				return ErrNotAdmitted
			}
		}
	}
	for i, g := range gens {
		if err := c.hold(g); err != nil {
			c.drop(gens[:i])
			return job.Stopped(err, "storing strong generators")
		}
	}
	c.certainty = Incomplete
	l.gens = append(l.gens, gens...)
	return l.extend(ctx, gens)
}

// AddCost models the work of adding a generator that leaves the orbit as it is.
func (l *Level[E]) AddCost() float64 {
	const overhead = 150
	if orbit := l.Orbit(); orbit != nil {
		return overhead + float64(orbit.Len())*(l.point.Action.Cost()+lookupCost)
	}
	return overhead + 4*l.chain.universe.Cost()
}

// SiftCost models the work of sifting through the level and multiplying out.
func (l *Level[E]) SiftCost() float64 {
	return imageCost(l.point.Action) + float64(l.depth())*l.chain.universe.Cost()
}

func (l *Level[E]) release() {
	l.free()
	l.chain.drop(l.gens)
}

func release[E any](levels []*Level[E]) {
	for _, l := range levels {
		l.release()
	}
}

// lookupCost models finding or storing one point of an orbit.
const lookupCost = 8

// imageCost models the image of a single point, which has no batch to share
// the call and no table to help it.
func imageCost[E any](a action.Action[E]) float64 { return 8 + 3*a.Cost() }
