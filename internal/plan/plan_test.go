package plan

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/internal/method"
	"github.com/matbsgs/matbsgs/internal/prove"
	"github.com/matbsgs/matbsgs/internal/sims"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

func built[E any](t *testing.T, p *Planner[E], gens []E, opt Options[E]) *chain.Chain[E] {
	c := chain.New(p.Universe(), gens, nil)
	t.Cleanup(c.Release)
	require.NoError(t, p.Complete(t.Context(), c, opt))
	return c
}

func top(degree int, order int64) []perm.Perm {
	tops := families.Tops(degree)
	return tops[slices.IndexFunc(tops, func(t families.Top) bool { return t.Order.Int64() == order })].Gens
}

func TestEveryGoalGivesTheOrder(t *testing.T) {
	for seed := range uint64(36) {
		rng := rand.New(rand.NewPCG(seed, 1))
		goal := method.Goal{Seed: seed, Verify: method.Verify(seed % 3), Construction: method.Construction(seed / 3 % 3), StoredOnly: seed/9%2 == 0}
		gens, order := families.SmallPermutations(rng, 2000)
		c := built(t, Perms(len(gens[0])), gens, Options[perm.Perm]{Goal: goal})
		require.Equal(t, order, c.Order(), "%+v", goal)
		g := families.Small(rng, 500)
		d := built(t, Matrices(g.Space()), g.Gens, Options[*matrix.Matrix]{Goal: goal})
		require.Equal(t, g.Order, d.Order(), "%+v", goal)
		if goal.Verify != method.Never || goal.Construction != method.Random {
			require.Equal(t, chain.Proved, min(c.Certainty(), d.Certainty()), "%+v", goal)
		}
	}
}

func TestCertaintyFollowsTheGoal(t *testing.T) {
	order := big.NewInt(95040)
	for _, tc := range []struct {
		goal method.Goal
		want chain.Certainty
	}{
		{method.Goal{Verify: method.Draft}, chain.Incomplete},
		{method.Goal{Verify: method.Never}, chain.Probable},
		{method.Goal{Verify: method.Never, Order: order}, chain.Assumed},
		{method.Goal{Verify: method.Never, Bound: order}, chain.Proved},
		{method.Goal{Verify: method.Always, Order: order}, chain.Proved},
	} {
		require.Equal(t, tc.want, built(t, Perms(12), top(12, 95040), Options[perm.Perm]{Goal: tc.goal}).Certainty(), "%+v", tc.goal)
	}
}

func TestChosenPointsAreStored(t *testing.T) {
	s8 := top(8, 40320)
	require.NotZero(t, built(t, Perms(8), s8, Options[perm.Perm]{}).StoredFrom())
	for _, opt := range []Options[perm.Perm]{
		{Goal: method.Goal{StoredOnly: true}},
		{Base: []action.Point[perm.Perm]{{Action: action.Points(), Data: []uint64{5}}}},
		{Strategy: func() basepoints.Strategy[perm.Perm] { return basepoints.Preferred[perm.Perm](nil, nil) }},
	} {
		require.Zero(t, built(t, Perms(8), s8, opt).StoredFrom())
	}
}

// A bidder offers one point as the first, at a price.
type bidder struct {
	point    uint64
	cost     float64
	released *int
}

func (b bidder) Offer(_ context.Context, req *basepoints.Request[perm.Perm], _ float64) (*method.Offer[perm.Perm], error) {
	if req == nil || len(req.Base) > 0 {
		return nil, nil
	}
	p := action.Point[perm.Perm]{Action: action.Points(), Data: []uint64{b.point}}
	return &method.Offer[perm.Perm]{Choice: sims.Choice[perm.Perm]{Point: p}, Cost: b.cost}, nil
}

func (b bidder) Release() { *b.released++ }

func TestTheCheapestOfferIsTaken(t *testing.T) {
	p, released := Perms(12), 0
	for _, b := range []bidder{{3, 20, &released}, {7, 10, &released}, {9, 30, &released}} {
		p.methods = append(p.methods, method.Entry[perm.Perm]{New: func(*method.Site[perm.Perm]) method.Method[perm.Perm] { return b }})
	}
	require.Equal(t, []uint64{7}, built(t, p, top(12, 95040), Options[perm.Perm]{}).Base()[0].Data)
	require.Equal(t, 3, released)
}

func TestAnUnknownKindIsAFault(t *testing.T) {
	p := Perms(3)
	_, err := p.Restore(t.Context(), chain.New(p.Universe(), nil, nil), chain.Saved[perm.Perm]{Kind: 999}, big.NewInt(1), 0)
	require.ErrorAs(t, err, new(*prove.IncompleteError))
}
