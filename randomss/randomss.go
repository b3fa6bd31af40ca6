// Package randomss completes a stabiliser chain by the random Schreier-Sims
// method (Leon, "On an algorithm for finding a base and a strong generating set
// for a group given by generating permutations", section 7).
//
// The groups of the levels are kept nested, so the order of the chain divides
// that of the group, and a uniformly random element fails to sift through an
// incomplete chain at least half of the time. The construction ends when so
// many sift in a row that the error bound is met, or at a known order.
//
// The price of a generator is a pass over the orbit of its level. So a new
// level takes two or three generators from the level before it, and an element
// from higher up is added to the long orbits only when nothing cheaper helps.
package randomss

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/schreier"
)

// Options guide [Complete]. The zero value is valid.
type Options[E any] struct {
	// Base prescribes the first base points, which are kept even if they are
	// fixed. Those for which the chain already has a level are skipped.
	Base []action.Point[E]
	// Strategy chooses the others. Nil takes points of the natural action.
	Strategy basepoints.Strategy[E]
	// Bound is a proved upper bound for the order. A chain that reaches it is proved.
	Bound *big.Int
	// Maximal, if set, reports whether the order that the chain has reached is a
	// proved upper bound. It suits a bound that is seldom worth computing.
	Maximal func(order *big.Int) bool
	// Order is the order according to the caller. A chain that reaches it is
	// assumed to be complete; one that passes it, or stalls below it, gives an
	// [*OrderError].
	Order *big.Int
	// ErrorBits asks for an error bound of at most 2^-ErrorBits. Zero means 30.
	ErrorBits int
	// Rand is the source of randomness. Nil means a fixed seed.
	Rand *rand.Rand
}

// OrderError reports that the group does not have the order that was given.
type OrderError struct {
	Given *big.Int
	// Reached is the order of the chain. It certainly divides that of the
	// group, and if it is less than Given, then it probably is that order.
	Reached *big.Int
}

func (e *OrderError) Error() string {
	if e.Reached.Cmp(e.Given) > 0 {
		return fmt.Sprintf("the given order %v is wrong: the order is a multiple of %v", e.Given, e.Reached)
	}
	return fmt.Sprintf("the given order %v was not reached: the order is probably %v", e.Given, e.Reached)
}

// Complete extends c until it is probably complete, and sets its certainty. It
// keeps the levels that c already has, unless their actions do not admit the
// whole stabiliser. A limit or a cancellation gives a [*job.LimitError].
func Complete[E any](ctx context.Context, c *schreier.Chain[E], opt Options[E]) error {
	if opt.Strategy == nil {
		opt.Strategy = basepoints.Preferred[E](nil, nil)
	}
	if opt.ErrorBits <= 0 {
		opt.ErrorBits = 30
	}
	if opt.Rand == nil {
		opt.Rand = rand.New(rand.NewPCG(1, 1))
	}
	err := newBuilder(ctx, c, opt).run()
	if _, limit := errors.AsType[*job.LimitError](err); limit || (err != nil && errors.Is(err, ctx.Err())) {
		stopped := job.Stopped(err, fmt.Sprintf("building level %d of the chain", max(len(c.Levels()), 1)))
		stopped.OrderAtLeast = c.Order()
		return stopped
	}
	return err
}
