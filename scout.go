package matbsgs

import (
	"context"
	"errors"
	"math/big"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/randomss"
)

// A scout watches a random construction for a shorter way. It spends little
// until the chain itself suggests that there is one.
type scout[E any] interface {
	// look reports whether the chain can be given up for a shortcut. It is called
	// before each new level, and once with no request before everything.
	look(ctx context.Context, req *basepoints.Request[E]) (bool, error)
	// shortcut returns the engine after look has found the way.
	shortcut(ctx context.Context, opt randomss.Options[E]) (engine[E], error)
	// maximal reports whether the order of the chain is a proved upper bound.
	maximal(ctx context.Context, order *big.Int) bool
	// release frees what the shortcut has not taken over.
	release()
}

// errShortcut ends a construction for which a scout has found a shorter way.
var errShortcut = errors.New("the chain is not needed")

// scouted is a strategy that asks a scout first.
type scouted[E any] struct {
	basepoints.Strategy[E]
	scout scout[E]
}

func (s scouted[E]) Next(ctx context.Context, req *basepoints.Request[E]) (action.Point[E], error) {
	if err := look(ctx, s.scout, req); err != nil {
		return action.Point[E]{}, err
	}
	return s.Strategy.Next(ctx, req)
}

func look[E any](ctx context.Context, s scout[E], req *basepoints.Request[E]) error {
	found, err := s.look(ctx, req)
	if found && err == nil {
		return errShortcut
	}
	return err
}

// divide returns n/d if n is set and a multiple of d, and otherwise nil.
func divide(n, d *big.Int) *big.Int {
	if n == nil {
		return nil
	}
	if q, r := new(big.Int).QuoRem(n, d, new(big.Int)); r.Sign() == 0 {
		return q
	}
	return nil
}
