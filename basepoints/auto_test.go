package basepoints_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/internal/testenv"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/randomss"
	"github.com/matbsgs/matbsgs/schreier"
)

// autoChain builds a chain for g in a random basis.
func autoChain(ctx context.Context, g families.Group, seed uint64) (*schreier.Chain[*matrix.Matrix], error) {
	rng := rand.New(rand.NewPCG(seed, 0))
	c := schreier.New(action.GL(g.Space()), g.Conjugated(rng).Gens, &job.Control{MaxMemory: 1 << 30})
	return c, randomss.Complete(ctx, c, randomss.Options[*matrix.Matrix]{Strategy: basepoints.Auto(), Rand: rng})
}

func ExampleAuto() {
	// Most vectors have orbits of 5^11 points under this group.
	chain, err := autoChain(context.Background(), families.Unitriangular(12, 5), 1)
	first := chain.Levels()[0]
	fmt.Println(len(chain.Levels()), first.Length(), first.Point().Origin, err)
	// Output: 66 5 unipotent layer <nil>
}

// Each bound is what the structure of the group allows, with some room. A random
// vector has an orbit that is longer by orders of magnitude.
func TestAutoFindsTheStructure(t *testing.T) {
	for _, tc := range []struct {
		group   families.Group
		longest int
	}{
		{families.Unitriangular(9, 7), 7},
		{families.Unitriangular(5, 1_000_003), 0},
		{families.Diagonal(6, 1_000_003), 0},
		{families.Parabolic(3, 4, 7), 2401},
		{families.GL(2, 10007), 10008},
		{families.OverPrimeField(families.Diagonal(2, 1<<30)), 0},
		{families.OverPrimeField(families.GL(2, 1<<12)), 4097},
		{families.Wreath(families.GL(4, 5), 5), 1000},
		{families.Wreath(families.GL(1, 1_000_003), 6), 30},
		{families.Tensor(3, 4, 11), 1464},
		{families.Symmetric(11, 13), 1000},
	} {
		t.Run(tc.group.Name, func(t *testing.T) {
			for seed := range uint64(2) {
				c, err := autoChain(t.Context(), tc.group, seed)
				require.NoError(t, err)
				assert.Equal(t, tc.group.Order.String(), c.Order().String())
				for _, l := range c.Levels() {
					assert.NotEmpty(t, l.Point().Origin)
					if l.Orbit() != nil {
						assert.LessOrEqual(t, l.Orbit().Len(), tc.longest, l.Point().Origin)
					}
				}
			}
		})
	}
}

func TestAutoGivesUpWithAnEstimate(t *testing.T) {
	testenv.Slow(t)
	_, err := autoChain(t.Context(), families.GL(50, 7), 1)
	limit, ok := errors.AsType[*job.LimitError](err)
	require.True(t, ok, "%v", err)
	assert.Greater(t, limit.OrbitEstimate, 1e10)
}

func TestEstimate(t *testing.T) {
	g := families.GL(9, 5)
	v := g.Gens[0].Row(1)
	for seed := range uint64(20) {
		req := &basepoints.Request[*matrix.Matrix]{Universe: action.GL(g.Space()), Rand: rand.New(rand.NewPCG(seed, 0))}
		for range 3 {
			req.Elements = append(req.Elements, matrix.RandomInvertible(g.Space().Field(), 9, req.Rand))
		}
		p := action.Point[*matrix.Matrix]{Action: action.Lines(g.Space()), Data: v}
		const lines = (1953125 - 1) / 4
		length, settled, err := basepoints.Estimate(t.Context(), req, p, 1e9)
		require.NoError(t, err)
		assert.True(t, settled)
		assert.InEpsilon(t, lines, length, 0.6)

		length, settled, err = basepoints.Estimate(t.Context(), req, p, 1000)
		require.NoError(t, err)
		assert.False(t, settled)
		assert.Greater(t, length, 1000.0)
		assert.Less(t, length, float64(lines))
	}
}
