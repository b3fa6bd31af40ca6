package walk

import (
	"context"
	"math"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/internal/birthday"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/method"
	"github.com/matbsgs/matbsgs/internal/torsion"
)

// Method offers a level for a point whose stabiliser has few orbits.
var Method = method.Entry[mat]{
	New:  func(site *method.Site[mat]) method.Method[mat] { return scout{site} },
	Kind: method.Walk, Restore: restore,
}

type scout struct{ *method.Site[mat] }

func (scout) Release() {}

// Offer makes the short suborbit the level after a walk, if it is cheap. The proof needs it
// listed anyway, and then needs no other chain for its stabiliser.
func (s scout) Offer(_ context.Context, req *basepoints.Request[mat], _ float64) (*method.Offer[mat], error) {
	levels := s.Chain.Levels()
	if req == nil || len(levels) == 0 {
		return nil, nil
	}
	l, ok := levels[len(levels)-1].Cosets.(*Level)
	if !ok || l.next.Action == nil || !req.Moves(l.next) {
		return nil, nil
	}
	offer := new(method.Offer[mat])
	offer.Point, l.next = l.next, action.Point[mat]{}
	return offer, nil
}

// Reach is the length up to which the sample of an orbit takes at most a quarter of the memory.
func (s scout) Reach() float64 {
	const bytesPerRoot = 16 * 2 * 2 * 16 // with room for the suborbits, and for tables to double
	root := float64(s.Chain.Control().Available()) / 4 / bytesPerRoot
	return min(root*root, 1e12)
}

// The products of a check, and of a whole level at the least.
const (
	checkProducts = 80
	leastProducts = 2500
)

// searchShare is the part of the best offer so far that the search for a neighbour may cost.
const searchShare = 0.25

// OfferFor looks at the stabiliser of p, unless listing the orbit is surely cheaper.
func (s scout) OfferFor(ctx context.Context, req *basepoints.Request[mat], p action.Point[mat], best float64) (*method.Offer[mat], error) {
	if _, linear := p.Action.(*action.Linear); !linear || s.Construction != method.Random {
		return nil, nil
	}
	space := req.Elements[0].Space()
	step, product := birthday.StepCost(p.Action, math.Sqrt(p.Estimate)), torsion.ProductCost(space)
	least := 30*math.Sqrt(p.Estimate)*step + leastProducts*product
	offer := new(method.Offer[mat])
	if len(req.Base) > 0 {
		// The provers of stored levels need stored ones after them, so the walks start sooner.
		if best < 20*least+s.Chain.Work() {
			return nil, nil
		}
		offer.Kind, offer.Replace = Kind(s.Site, req.Base[0]), true
		if _, linear := req.Base[0].Action.(*action.Linear); !linear {
			offer.Kind, offer.Replace = Kind(s.Site, p), false
		}
		return offer, nil
	} else if best < least {
		return nil, nil
	}

	t := torsion.Tools{Rand: req.Rand, Work: &req.Work}
	group := newSource(t, space, req.Elements)
	cube := &birthday.Cube[mat]{Action: p.Action, Side: group.side, Control: req.Control}
	stabiliser, length, err := meetings(ctx, cube, p, t)
	if len(stabiliser) == 0 || err != nil {
		return nil, err
	}
	search := newSearch(ctx, p, length, group.sides, stabiliser, req.Rand, &req.Work, req.Control)
	far := p
	far.Data = cube.Follow(p.Data, 1<<len(group.sides)-1)
	fixers, typical, err := meetings(ctx, &search.cube, far, t)
	rank := length / typical
	if rank > maxStates/4 || err != nil {
		return nil, err
	}
	// A check serves an orbit of the fixers of a point.
	served := 1.0
	if len(fixers) > 0 {
		other := cube.Follow(p.Data, 1<<len(group.sides)-2)
		cube.Side = newSource(t, space, fixers).side
		sample, err := estimate(ctx, cube, other, max(1e4, length/1000), 4, &req.Work)
		if err != nil {
			return nil, err
		}
		served = sample.Length()
	}
	// A very short suborbit mostly generates a proper subgroup, and then a longer one is needed too.
	shortest := math.Cbrt(typical)
	if least+rank*shortest/served*checkProducts*product > best {
		return nil, nil
	}
	search.limit = best * searchShare
	search.check = rank / served * checkProducts * product
	w, err := search.run(far.Data, typical)
	valency := w.proxy.Estimate
	if p.Estimate = length; w.factor != nil {
		offer.Kind, offer.Cost = Kind(s.Site, p, w), least+linearCost
		return offer, err
	}
	if err != nil || valency > action.Capacity(w.proxy.Action, req.Control) {
		return nil, err
	}
	checks := rank * max(max(valency, shortest)/served, 1)
	offer.Cost = least + w.cost()*(4+2*rank) + checks*checkProducts*product + 2*math.Sqrt(checks*length)*step
	offer.Kind = func(l *chain.Level[mat]) chain.Cosets[mat] {
		level := Kind(s.Site, p, w)(l).(*Level)
		if w.proxy.Action == p.Action && 6*w.cost() < 3000*product+2e6 {
			level.next = action.Point[mat]{Action: p.Action, Data: w.point, Origin: "short suborbit", Estimate: valency}
		}
		return level
	}
	return offer, nil
}

// meetings returns elements that fix p, from routes that meet, and estimates its orbit.
func meetings(ctx context.Context, cube *birthday.Cube[mat], p action.Point[mat], t torsion.Tools) (stabiliser []mat, length float64, err error) {
	sample, err := estimate(ctx, cube, p.Data, 16*p.Estimate, stateRepeats, t.Work)
	if !sample.Settled(stateRepeats) || err != nil {
		return nil, sample.Length(), err
	}
	product := func(x mat, r birthday.Route) mat {
		for _, i := range cube.Sides(nil, r) {
			x = t.Mul(x, cube.Side(i))
		}
		return x
	}
	one := action.GL(cube.Side(0).Space()).Identity()
	for _, routes := range sample.Meetings {
		back, _ := product(one, routes[1]).Inverse() // it lies in a group
		if x := t.Mul(product(one, routes[0]), back); !x.IsIdentity() && !p.MovedBy(x) {
			stabiliser = append(stabiliser, x)
		}
	}
	return stabiliser, sample.Length(), nil
}
