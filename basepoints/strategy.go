// Package basepoints chooses base points with short orbits.
//
// A [Strategy] is asked for one point at a time, and is shown random elements
// of the stabiliser of the points so far. It decides only how long the work
// takes: a poor choice is replaced, and never changes an answer.
package basepoints

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/job"
)

// A Strategy proposes base points. One may keep state, and so serves one
// construction at a time.
type Strategy[E any] interface {
	// Samples returns the number of random elements that Next would like.
	Samples() int
	// Next returns a point that one of req.Elements moves. If it is fixed, or
	// has no action, a point of the natural action is taken in its place.
	Next(ctx context.Context, req *Request[E]) (action.Point[E], error)
}

// A Request asks for the next base point. A level can be asked for again, with
// more elements, if its point turned out badly; the later levels are then void.
type Request[E any] struct {
	Universe action.Universe[E]
	// Generators generate the whole group.
	Generators []E
	// Base holds the points so far, and Orbits their orbits, or nil for those
	// that are not listed.
	Base   []action.Point[E]
	Orbits []*action.Orbit[E]
	// Elements lie in the stabiliser of Base, and most are random there. There
	// is at least one, and none is the identity. They generate the stabiliser
	// if Base is empty, and otherwise probably do.
	Elements []E

	// Patience, if set, is the work that the point is worth, for its search and for its
	// orbit each. A strategy may then fail with [ErrNoShortOrbit].
	Patience float64
	// Worth, if set, is work that a search may spend on a long orbit, however cheap that is to list.
	Worth float64
	// Poll, if set, may be called during a long search, which ends with its error.
	Poll func() error
	// Reach, if set, is a length up to which an orbit need not be listed, but costs a few
	// dozen times its square root.
	Reach float64

	Rand    *rand.Rand
	Control *job.Control
	// Work is increased by what the search costs, in the model nanoseconds of
	// [action.Action.Cost].
	Work float64
}

// ErrNoShortOrbit reports that a search has used up [Request].Patience.
var ErrNoShortOrbit = errors.New("no short orbit was found")

// Moves reports whether one of the elements moves p.
func (req *Request[E]) Moves(p action.Point[E]) bool {
	for _, g := range req.Elements {
		if p.MovedBy(g) {
			return true
		}
	}
	return false
}

// Preferred returns a strategy that takes the first of the points that is
// moved, and turns to next once all are fixed. With next nil it takes points of
// the natural action, which is all that most permutation groups need.
func Preferred[E any](points []action.Point[E], next Strategy[E]) Strategy[E] {
	return preferred[E]{points, next}
}

type preferred[E any] struct {
	points []action.Point[E]
	next   Strategy[E]
}

func (s preferred[E]) Samples() int {
	if s.next == nil {
		return 1
	}
	return s.next.Samples()
}

func (s preferred[E]) Next(ctx context.Context, req *Request[E]) (action.Point[E], error) {
	for _, p := range s.points {
		if req.Moves(p) {
			return p, nil
		}
	}
	if s.next == nil {
		return req.Universe.Witness(req.Elements[0]), nil
	}
	return s.next.Next(ctx, req)
}
