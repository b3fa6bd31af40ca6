package schreier_test

import (
	"context"
	"testing"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/schreier"
	"github.com/stretchr/testify/require"
)

func changesBase[E any](t *testing.T, g stcsGroup[E]) {
	ctl := &job.Control{MaxMemory: 1 << 30}
	c := g.random(t, 1, ctl)
	for seed := range 3 {
		points := append(c.Base()[:min(seed, 1)], g.random(t, seed+2, nil).Base()...)
		points = points[:min(len(points), 3)]
		certainty := c.Certainty()
		require.NoError(t, c.ChangeBase(t.Context(), points, stcsRand(seed)))
		require.Equal(t, certainty, c.Certainty())
		for i, p := range points {
			require.Equal(t, p.Data, c.Base()[i].Data)
		}
		require.NoError(t, c.Prove(t.Context(), schreier.ProveOptions{Strict: true}))
		requireProved(t, g, c)
	}
	requireReleases(t, c)
}

func TestChangeBase(t *testing.T) { eachGroup(t, changesBase, changesBase) }

func TestChangeBaseGivesThePointwiseStabiliser(t *testing.T) {
	for seed := range 30 {
		rng := stcsRand(seed)
		g := randomPermGroup(rng)
		x, y := rng.IntN(6), rng.IntN(6)
		var fixing int64
		for _, p := range elementsOf(g.gens) {
			if int(p[x]) == x && int(p[y]) == y {
				fixing++
			}
		}
		c := g.random(t, seed, nil)
		require.NoError(t, c.ChangeBase(t.Context(), []action.Point[perm.Perm]{point(x), point(y)}, rng))
		require.Equal(t, fixing, c.OrderFrom(2).Int64())
		if fixing > 1 {
			gens, _ := schreier.Split(c.Levels()[2].Generators())
			require.Len(t, elementsOf(gens), int(fixing))
		}
	}
}

func TestAFailedChangeOfBaseChangesNothing(t *testing.T) {
	g := stcsMatrices(families.GL(3, 3))
	s := g.gens[0].Space()
	unit := matrix.Identity(s.Field(), 3)
	vector := []action.Point[*matrix.Matrix]{{Action: action.Vectors(s), Data: unit.Row(0)}}
	require.Error(t, schreier.New(g.universe, g.gens, nil).ChangeBase(t.Context(), vector, nil))

	c := g.random(t, 1, nil)
	base := c.Base()
	coset := []action.Point[*matrix.Matrix]{{Action: action.Vectors(s).Modulo(matrix.Span(s, unit.Row(1))), Data: unit.Row(0)}}
	require.ErrorIs(t, c.ChangeBase(t.Context(), coset, nil), schreier.ErrNotAdmitted)
	require.Error(t, c.ChangeBase(t.Context(), []action.Point[*matrix.Matrix]{{Action: action.Vectors(s)}}, nil))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	require.ErrorIs(t, c.ChangeBase(ctx, vector, nil), context.Canceled)
	require.Equal(t, base, c.Base())
	require.Equal(t, schreier.Assumed, c.Certainty())
}
