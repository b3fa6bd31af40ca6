package schreier_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/schreier"
)

func pruneLeavesNothingRedundant[E any](t *testing.T, g stcsGroup[E]) {
	for seed := range 5 {
		c := g.random(t, seed, nil)
		c.Certify(schreier.Probable, 0.125)
		base, sample := c.Base(), c.Random(stcsRand(seed))
		require.NoError(t, c.Prune(t.Context()))
		assert.Equal(t, g.order, c.Order())
		assert.Equal(t, base, c.Base())
		assert.Equal(t, schreier.Probable, c.Certainty())
		assert.Equal(t, 0.125, c.ErrorBound())
		member, err := c.Contains(t.Context(), sample)
		require.NoError(t, err)
		assert.True(t, member)

		var below []*schreier.Element[E]
		for _, l := range slices.Backward(c.Levels()) {
			gens := l.Generators()
			require.True(t, slices.Equal(below, gens[:len(below)]))
			for i := len(below); i < len(gens); i++ {
				without := schreier.New(g.universe, nil, nil).AddLevel(l.Point())
				require.NoError(t, without.Add(t.Context(), slices.Concat(gens[:i], gens[i+1:])...))
				assert.Negative(t, without.Length().Cmp(l.Length()))
			}
			below = gens
		}
		require.NoError(t, c.Prove(t.Context(), schreier.ProveOptions{Prover: schreier.SchreierGenerators, Strict: true}))
	}
}

func TestPruneLeavesNothingRedundant(t *testing.T) {
	stcsEach(t, pruneLeavesNothingRedundant, pruneLeavesNothingRedundant)
}

func TestPruneKeepsTheOrbitsOfAnIncompleteChain(t *testing.T) {
	g := stcsPerms("S3", 6, false, "(1,2)", "(2,3)")
	c := schreier.New(g.universe, g.gens, nil)
	require.NoError(t, c.AddLevel(g.universe.Witness(g.gens[0])).Add(t.Context(), c.Inputs()[1], c.Inputs()[0]))
	require.NoError(t, c.Prune(t.Context()))
	assert.Equal(t, "3", c.Order().String())
	assert.Equal(t, schreier.Incomplete, c.Certainty())
}
