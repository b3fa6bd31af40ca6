package plan

import (
	"context"
	"errors"
	"math"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/internal/method"
	"github.com/matbsgs/matbsgs/internal/sims"
)

// No shorter orbit is sought for one whose work is below searchRatio times that of the search,
// and storedPatience more.
const (
	searchRatio    = 6
	storedPatience = 2e6
)

// liftedProducts is what a shorter orbit may save in the group where the programs run.
const liftedProducts = 30

// listCost models the work of listing the orbit of p under two generators.
func listCost[E any](p action.Point[E]) float64 {
	if p.Action == nil {
		return 0
	}
	return 2 * p.Estimate * action.StepCost(p.Action)
}

// next chooses a level.
func (r *run[E]) next(ctx context.Context, req *basepoints.Request[E]) (choice sims.Choice[E], err error) {
	if offer, err := r.cheapest(r.methods, req); err != nil {
		return choice, err
	} else if offer != nil {
		return offer.Choice, nil
	}
	if len(r.structural) == 0 || r.Construction != method.Random {
		offer, err := r.orbit(ctx, req)
		return offer.Choice, err
	}
	choice, err = r.surveyed(ctx, req)
	if errors.Is(err, errOffered) {
		return sims.Choice[E]{Kind: r.survey.offer.Kind, Replace: true}, nil
	}
	return choice, err
}

// orbit chooses a point, and how to hold its orbit.
func (r *run[E]) orbit(ctx context.Context, req *basepoints.Request[E]) (method.Offer[E], error) {
	if r.lengthy != nil {
		req.Reach = r.lengthy.Reach()
	}
	req.Worth = liftedProducts * r.LiftCost
	p, err := r.strategy.Next(ctx, req)
	if err != nil {
		return method.Offer[E]{}, err
	}
	if len(req.Base) == 0 && r.Chain.StoredFrom() == 0 {
		r.FirstOrbit = p
	}
	return r.take(ctx, req, p)
}

// proofPasses is the work of listing and proving a stored orbit, over that of listing it.
const proofPasses = 3

// take chooses how to hold the orbit of p. Where that would cost far more than the search has,
// it spends a part of that on looking for a shorter orbit.
func (r *run[E]) take(ctx context.Context, req *basepoints.Request[E], p action.Point[E]) (method.Offer[E], error) {
	best := method.Offer[E]{Choice: sims.Choice[E]{Point: p}, Cost: math.Inf(1)}
	if r.lengthy == nil || p.Action == nil {
		best.Cost = listCost(p)
	}
	for searched := req.Work; r.lengthy != nil && p.Action != nil; {
		stored := method.Offer[E]{Choice: sims.Choice[E]{Point: p}, Cost: listCost(p)}
		if r.Verify != method.Never {
			stored.Cost *= proofPasses
		}
		if stored.Cost < best.Cost && p.Estimate <= action.Capacity(p.Action, req.Control) {
			best = stored
		}
		offer, err := r.lengthy.OfferFor(ctx, req, p, best.Cost)
		if err != nil {
			return best, err
		} else if offer != nil && offer.Cost < best.Cost {
			best = *offer
		}
		if req.Reach == 0 || best.Cost < searchRatio*searched+storedPatience {
			break
		}
		if req.Reach = p.Estimate / 2; !math.IsInf(best.Cost, 1) {
			req.Patience = min(best.Cost/4, 1e12)
		}
		searched -= req.Work
		q, err := r.strategy.Next(ctx, req)
		searched += req.Work
		if errors.Is(err, basepoints.ErrNoShortOrbit) || err == nil && q.Estimate > req.Reach {
			break
		} else if err != nil {
			return best, err
		}
		p = q
	}
	return best, nil
}
