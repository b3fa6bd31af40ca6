package basepoints_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/randomss"
	"github.com/matbsgs/matbsgs/schreier"
)

// chainBy builds a chain for g with a strategy, and checks its order.
func chainBy(t *testing.T, s basepoints.Strategy[*matrix.Matrix], g families.Group, seed uint64) *schreier.Chain[*matrix.Matrix] {
	t.Helper()
	c := schreier.New(action.GL(g.Space()), g.Gens, nil)
	require.NoError(t, randomss.Complete(t.Context(), c, randomss.Options[*matrix.Matrix]{Strategy: s, Rand: rand.New(rand.NewPCG(seed, 0))}))
	require.Equal(t, g.Order.String(), c.Order().String(), g.Name)
	return c
}

// levelsOf describes each level by its origin and length.
func levelsOf(c *schreier.Chain[*matrix.Matrix]) (levels []string) {
	for _, l := range c.Levels() {
		levels = append(levels, l.Point().Origin+" "+l.Length().String())
	}
	return levels
}

func TestButlerAlternatesLinesAndVectors(t *testing.T) {
	assert.Equal(t,
		[]string{"basis line 57", "basis vector 6", "basis line 56", "basis vector 6", "basis line 49", "basis vector 6"},
		levelsOf(chainBy(t, basepoints.Butler(), families.GL(3, 7), 1)))
	assert.Equal(t,
		[]string{"basis vector 7", "basis vector 6", "basis vector 4"},
		levelsOf(chainBy(t, basepoints.Butler(), families.GL(3, 2), 1)))
	assert.Equal(t,
		[]string{"basis vector 10", "basis vector 10"},
		levelsOf(chainBy(t, basepoints.Butler(), families.Diagonal(2, 11), 1)))
}

func TestClassicalStrategiesAgreeWithBruteForce(t *testing.T) {
	// Each serves one group after another.
	strategies := []basepoints.Strategy[*matrix.Matrix]{
		basepoints.Butler(),
		basepoints.MurrayOBrien(basepoints.MurrayOBrienOptions{}),
		basepoints.MurrayOBrien(basepoints.MurrayOBrienOptions{Elements: 3, SubspaceDim: 4, MaxSpaces: 2}),
	}
	for seed := range uint64(60) {
		g := families.Small(rand.New(rand.NewPCG(seed, 1)), 1000)
		for _, s := range strategies {
			chainBy(t, s, g, seed)
		}
	}
}
