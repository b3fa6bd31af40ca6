package schreier_test

import (
	"testing"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/schreier"
	"github.com/stretchr/testify/require"
)

func TestDeterministicOnTextbookGroups(t *testing.T) {
	for _, g := range append(stcsPermGroups(),
		stcsPerms("trivial", 1, false, "()"),
		stcsPerms("L3(2)", 168, false, "(1,2,4,5,7,3,6)", "(2,4)(3,5)"),
		stcsPerms("Kocay's S6", 720, false, "(1,2,3,4,5,6)", "(1,3,5)", "(1,4)"),
	) {
		c := schreier.New(g.universe, g.gens, nil)
		require.NoError(t, c.Deterministic(t.Context()))
		requireProved(t, g, c)
	}
}

func deterministicKeepsTheBase[E any](t *testing.T, g stcsGroup[E]) {
	base := g.random(t, 1, nil).Base()
	for _, known := range []bool{false, true} {
		c := schreier.New(g.universe, g.gens, nil)
		for _, p := range base {
			c.AddLevel(p)
		}
		require.NoError(t, c.Prove(t.Context(), schreier.ProveOptions{Prover: schreier.SchreierGenerators, KnownBase: known}))
		require.Equal(t, g.order, c.Order())
		require.Len(t, c.Levels(), len(base))
		require.Equal(t, known, c.Certainty() == schreier.Assumed)
	}
}

func TestDeterministicKeepsTheBase(t *testing.T) {
	eachGroup(t, deterministicKeepsTheBase, deterministicKeepsTheBase)
}

func TestAKnownBaseSavesWork(t *testing.T) {
	g := onPairs(projectiveLine(23))
	var work []float64
	for _, known := range []bool{false, true} {
		c := g.random(t, 1, nil)
		before := c.Work()
		require.NoError(t, c.Prove(t.Context(), schreier.ProveOptions{Prover: schreier.SchreierGenerators, KnownBase: known}))
		work = append(work, c.Work()-before)
	}
	require.Less(t, 2*work[1], work[0])
}

func extendsByOneGenerator[E any](t *testing.T, g stcsGroup[E]) {
	for name, prover := range provers {
		c := schreier.New(g.universe, nil, nil)
		for _, x := range g.gens {
			c.AddInput(x)
			require.Equal(t, schreier.Incomplete, c.Certainty())
			require.NoError(t, c.Prove(t.Context(), schreier.ProveOptions{Prover: prover}), name)
		}
		requireProved(t, g, c)
	}
}

func TestExtendingByOneGenerator(t *testing.T) {
	eachGroup(t, extendsByOneGenerator, extendsByOneGenerator)
}

func TestExtendingRepeatsNoWork(t *testing.T) {
	g := projectiveLine(101)
	c := schreier.New(g.universe, g.gens, nil)
	require.NoError(t, c.Deterministic(t.Context()))
	work := c.Work()
	c.AddInput(c.Random(stcsRand(1)))
	require.NoError(t, c.Deterministic(t.Context()))
	require.Less(t, c.Work()-work, work/20)

	// Any other change voids the earlier proof.
	c.AddInput(g.gens[0])
	c.Truncate(2)
	require.NoError(t, c.Deterministic(t.Context()))
	requireProved(t, g, c)
}

func TestDeterministicWithLittleMemory(t *testing.T) {
	g := projectiveLine(503)
	var work []float64
	for _, memory := range []int64{1 << 30, 150 << 10} {
		c := schreier.New(g.universe, g.gens, &job.Control{MaxMemory: memory})
		require.NoError(t, c.Deterministic(t.Context()))
		requireProved(t, g, c)
		work = append(work, c.Work())
	}
	require.Less(t, 1.5*work[0], work[1], "stored transversal elements save products")
}

func TestDeterministicDropsLevelsThatDoNotAdmitTheStabiliser(t *testing.T) {
	g := stcsMatrices(families.GL(3, 3))
	s := g.gens[0].Space()
	unit := matrix.Identity(s.Field(), 3)
	for name, prover := range provers {
		c := schreier.New(g.universe, g.gens, nil)
		c.AddLevel(action.Point[*matrix.Matrix]{Action: action.Lines(s), Data: unit.Row(0)})
		c.AddLevel(action.Point[*matrix.Matrix]{Action: action.Vectors(s).Modulo(matrix.Span(s, unit.Row(1))), Data: unit.Row(2)})
		c.AddLevel(action.Point[*matrix.Matrix]{Action: action.Vectors(s), Data: unit.Row(1)})
		require.NoError(t, c.Prove(t.Context(), schreier.ProveOptions{Prover: prover}), name)
		requireProved(t, g, c)
	}
}
