package matbsgs

// Groups whose order follows from that of another need no test of their own: a
// chain that reaches the order is complete, as surely as the order is right.

import (
	"context"
	"errors"
	"fmt"
	"math/big"
)

// generated returns the subgroup from which sample draws uniformly. Its order is
// given, and is as certain as grounds.
func (g *Group[E]) generated(ctx context.Context, order *big.Int, grounds *Summary, sample func() (E, error)) (*Group[E], error) {
	var gens []E
	// A group of order n needs at most log2(n) generators, and 40 random ones
	// more are all but sure to do.
	for n := 3; ; n *= 2 {
		for len(gens) < n && order.BitLen() > 1 {
			x, err := sample()
			if err != nil {
				return nil, err
			}
			gens = append(gens, x)
		}
		h := g.subgroup(g.nontrivial(gens), nil)
		if ok, err := h.reach(ctx, order, grounds); err != nil {
			return nil, err
		} else if ok {
			return h, nil
		}
		if h.Release(); n > order.BitLen()+40 {
			return nil, fmt.Errorf("%w: a subgroup does not reach the order %v", errWrongOrder, order)
		}
	}
}

// reach builds the new group g, whose order is at most limit as surely as
// grounds is right, and reports whether it has that order. If not, g is fit for
// queries, but with no promise of certainty.
func (g *Group[E]) reach(ctx context.Context, limit *big.Int, grounds *Summary) (bool, error) {
	opt := g.opt
	defer func() { g.opt = opt }()
	g.opt.Method, g.opt.Verify = MethodRandom, VerifyNever
	if grounds.Certainty == Proved {
		g.bound = g.withScalars(limit)
	} else {
		g.opt.Order = limit
	}
	e, err := g.engine(ctx)
	if wrong, ok := errors.AsType[*OrderError](err); ok {
		if divide(limit, wrong.Reached) == nil {
			return false, fmt.Errorf("%w: a group of order %v turned up in place of %v", errWrongOrder, wrong.Reached, limit)
		}
		g.opt.Order = nil
		e, err = g.engine(ctx)
	}
	if err != nil || e.outline().order().Cmp(g.withScalars(limit)) != 0 {
		return false, err
	}
	if grounds.Certainty != Proved {
		g.built.set(&state[E]{&inferred[E]{e, grounds}, len(g.gens)})
	}
	return true, nil
}

// inferred is an engine with the certainty of the order that it was built from,
// until it is proved itself.
type inferred[E any] struct {
	engine[E]
	grounds *Summary
}

func (e *inferred[E]) outline() *outline[E] {
	o := *e.engine.outline()
	if e.grounds != nil {
		o.certainty, o.errorBound = e.grounds.Certainty, e.grounds.ErrorBound
	}
	return &o
}

func (e *inferred[E]) prove(ctx context.Context, strict bool) error {
	e.grounds = nil
	return e.engine.prove(ctx, strict)
}
