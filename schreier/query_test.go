package schreier_test

import (
	"sync"
	"testing"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/internal/testenv"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/randomss"
	"github.com/matbsgs/matbsgs/schreier"
	"github.com/matbsgs/matbsgs/slp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestContainsAgreesWithBruteForce(t *testing.T) {
	g := projectiveLine(5)
	members := elementsOf(g.gens)
	const degree = 200 // so that products are slow enough to be cached
	for i, x := range g.gens {
		g.gens[i] = x.Extend(degree)
	}
	g.universe = action.Sym(degree)
	c := g.random(t, 1, nil)
	var wg sync.WaitGroup
	for range 3 {
		wg.Go(func() {
			for _, x := range elementsOf(stcsPerms("S6", 720, false, stcsCycle(6), "(1,2)").gens) {
				want := false
				for _, y := range members {
					want = want || x.Equal(y)
				}
				got, err := c.Contains(t.Context(), x.Extend(degree))
				assert.NoError(t, err)
				assert.Equal(t, want, got, x)
			}
		})
	}
	wg.Wait()
}

func queriesLeaveNoTrace[E any](t *testing.T, g stcsGroup[E]) {
	ctl := &job.Control{MaxMemory: 1 << 30}
	c := g.random(t, 1, ctl)
	rng, work := stcsRand(2), c.Work()
	x := c.Random(rng)
	first, err := c.Word(t.Context(), x)
	require.NoError(t, err)
	for range 200 {
		ok, err := c.Contains(t.Context(), c.Random(rng))
		require.NoError(t, err)
		require.True(t, ok)
	}
	again, err := c.Word(t.Context(), x)
	require.NoError(t, err)
	require.Equal(t, first, again)
	require.Equal(t, work, c.Work())

	values, err := slp.Eval(t.Context(), again, g.universe, g.gens)
	require.NoError(t, err)
	var fresh E
	require.True(t, g.universe.IsIdentity(g.universe.Mul(fresh, values[0], g.universe.Inverse(x))))
	requireReleases(t, c)
}

func TestQueriesLeaveNoTrace(t *testing.T) { eachGroup(t, queriesLeaveNoTrace, queriesLeaveNoTrace) }

func TestANonMemberHasNoWord(t *testing.T) {
	c := stcsPerms("A4", 12, false, "(1,2,3)", "(2,3,4)").random(t, 1, nil)
	_, err := c.Word(t.Context(), perm.Perm{1, 0, 2, 3})
	require.ErrorIs(t, err, schreier.ErrNotMember)
}

// benchmarkChains runs a benchmark on the random chains of some large matrix groups.
func benchmarkChains(b *testing.B, run func(*testing.B, *schreier.Chain[*matrix.Matrix])) {
	for _, name := range []string{"Co1-f2r24", "2.Co1-f5r24", "M22-f7r154"} {
		b.Run(name, func(b *testing.B) {
			e, err := groupio.Load(b.Context(), []string{testenv.Shared(b, "groups", "own", name)}, groupio.Options{})
			require.NoError(b, err)
			c := schreier.New(action.GL(e.Matrices[0].Space()), e.Matrices, nil)
			defer c.Release()
			require.NoError(b, randomss.Complete(b.Context(), c, randomss.Options[*matrix.Matrix]{Strategy: basepoints.Auto()}))
			run(b, c)
		})
	}
}

func BenchmarkContains(b *testing.B) {
	benchmarkChains(b, func(b *testing.B, c *schreier.Chain[*matrix.Matrix]) {
		rng, members := stcsRand(1), make([]*matrix.Matrix, 1000)
		for i := range members {
			members[i] = c.Random(rng)
		}
		for i := 0; b.Loop(); i++ {
			if ok, err := c.Contains(b.Context(), members[i%len(members)]); !ok {
				b.Fatal("a member was refused: ", err)
			}
		}
	})
}

func BenchmarkProve(b *testing.B) {
	benchmarkChains(b, func(b *testing.B, c *schreier.Chain[*matrix.Matrix]) {
		for b.Loop() {
			require.NoError(b, c.Prove(b.Context(), schreier.ProveOptions{}))
		}
	})
}
