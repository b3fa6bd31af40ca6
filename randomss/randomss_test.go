package randomss_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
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
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/randomss"
	"github.com/matbsgs/matbsgs/schreier"
	"github.com/matbsgs/matbsgs/slp"
)

type (
	mat     = *matrix.Matrix
	options = randomss.Options[mat]
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

func newChain(g families.Group, ctl *job.Control) *schreier.Chain[mat] {
	return schreier.New(action.GL(g.Space()), g.Gens, ctl)
}

// complete builds a chain, by Auto unless opt has a strategy, and checks its order.
func complete(t *testing.T, g families.Group, seed int, opt options) *schreier.Chain[mat] {
	t.Helper()
	if opt.Rand = seeded(seed); opt.Strategy == nil {
		opt.Strategy = basepoints.Auto()
	}
	c := newChain(g, nil)
	require.NoError(t, randomss.Complete(t.Context(), c, opt), "%s, seed %d", g.Name, seed)
	require.Equal(t, g.Order.String(), c.Order().String(), "%s, seed %d", g.Name, seed)
	return c
}

func Example() {
	a, _ := perm.Parse("(1,2,3,4,5,6,7,8,9,10,11)")
	b, _ := perm.Parse("(3,7,11,8)(4,10,5,6)")
	chain := schreier.New(action.Sym(11), []perm.Perm{a, b.Extend(11)}, nil)
	if err := randomss.Complete(context.Background(), chain, randomss.Options[perm.Perm]{}); err != nil {
		fmt.Println(err)
	}
	fmt.Println(chain.Order(), chain.Certainty())
	// Output: 7920 probable
}

func smallGroups(t *testing.T, from, to int) {
	for seed := from; seed < to; seed++ {
		g := families.Small(seeded(seed), 2000)
		complete(t, g, seed, options{})
		complete(t, g, seed, options{Strategy: basepoints.Preferred[mat](nil, nil)})
	}
}

func TestSmallGroupsAgreeWithBruteForce(t *testing.T) { smallGroups(t, 0, 150) }

func TestManySmallGroupsAgreeWithBruteForce(t *testing.T) {
	testenv.Slow(t)
	smallGroups(t, 150, 3000)
}

func TestGroupsThatNeedManyGenerators(t *testing.T) {
	for seed := range 20 {
		complete(t, families.Diagonal(20, 3), seed, options{})
		complete(t, families.Diagonal(7, 9).Conjugated(seeded(seed)), seed, options{})
		complete(t, families.Unitriangular(7, 4).Conjugated(seeded(seed)), seed, options{})
	}
}

func TestStrongGeneratorsMatchTheirPrograms(t *testing.T) {
	g := families.Parabolic(2, 2, 263).Conjugated(seeded(1))
	c := complete(t, g, 1, options{})
	for _, l := range c.Levels() {
		values, refs := schreier.Split(l.Generators())
		computed, err := slp.Eval(t.Context(), c.Program().Extract(refs...), c.Universe(), g.Gens)
		require.NoError(t, err)
		for i, x := range values {
			assert.True(t, x.Equal(computed[i]))
		}
	}
}

func TestCertainty(t *testing.T) {
	g := families.GL(4, 3)
	c := complete(t, g, 1, options{ErrorBits: 50})
	assert.Equal(t, schreier.Probable, c.Certainty())
	assert.Equal(t, math.Ldexp(1, -50), c.ErrorBound())
	assert.Equal(t, schreier.Assumed, complete(t, g, 1, options{Order: g.Order}).Certainty())
	assert.Equal(t, schreier.Proved, complete(t, g, 1, options{Bound: g.Order}).Certainty())
	assert.Equal(t, schreier.Probable, complete(t, g, 1, options{Bound: families.GL(5, 3).Order}).Certainty())

	singer := families.OverPrimeField(families.GL(1, 1<<31))
	assert.Equal(t, schreier.Proved, complete(t, singer, 1, options{}).Certainty())
}

func TestWrongOrderIsReported(t *testing.T) {
	g := families.GL(4, 3)
	for _, given := range []*big.Int{big.NewInt(80), new(big.Int).Lsh(g.Order, 1)} {
		err := randomss.Complete(t.Context(), newChain(g, nil), options{Order: given})
		wrong, ok := errors.AsType[*randomss.OrderError](err)
		require.True(t, ok, "%v", err)
		assert.Zero(t, new(big.Int).Rem(g.Order, wrong.Reached).Sign())
		assert.NotZero(t, wrong.Reached.Cmp(given))
	}
}

func TestPrescribedBaseIsKept(t *testing.T) {
	g := families.Diagonal(3, 7)
	one := matrix.Identity(g.Space().Field(), 3)
	base := []action.Point[mat]{
		{Action: action.Lines(g.Space()), Data: one.Row(2)},
		{Action: action.Vectors(g.Space()), Data: one.Row(1)},
	}
	c := complete(t, g, 1, options{Base: base})
	assert.Equal(t, base, c.Base()[:2])
	assert.EqualValues(t, 1, c.Levels()[0].Length().Int64())
	assert.EqualValues(t, 6, c.Levels()[1].Length().Int64())
}

func TestAChainGrowsWithItsGroup(t *testing.T) {
	for seed := range 10 {
		// The new generator breaks the flag on which the first chain stands.
		g := families.Parabolic(2, 2, 5)
		c := complete(t, g, seed, options{})
		c.AddInput(g.Gens[len(g.Gens)-1].Transpose())
		require.NoError(t, randomss.Complete(t.Context(), c, options{Strategy: basepoints.Auto()}))
		assert.Equal(t, families.GL(4, 5).Order, c.Order())
	}
}

// misleading proposes points that are fixed, misshapen, modulo subspaces that
// are not invariant, or far longer than it says.
type misleading struct{}

func (misleading) Samples() int { return 1 }

func (misleading) Next(_ context.Context, req *basepoints.Request[mat]) (action.Point[mat], error) {
	s := req.Elements[0].Space()
	v := make([]uint64, 2*s.Words())
	s.Random(v, req.Rand)
	v, w := v[:s.Words()], v[s.Words():]
	a := action.Vectors(s)
	switch req.Rand.IntN(5) {
	case 0:
		clear(v)
	case 1:
		v = nil
	case 2, 3:
		a = a.Modulo(matrix.Span(s, w))
		a.Normalize(v)
	}
	return action.Point[mat]{Action: a, Data: v, Estimate: 1}, nil
}

func TestAStrategyCannotChangeTheAnswer(t *testing.T) {
	for seed := range 100 {
		complete(t, families.Small(seeded(seed), 1000), seed, options{Strategy: misleading{}})
	}
}

func TestAnInterruptedOrbitIsFinishedFirst(t *testing.T) {
	const p = 31 // of which 3 is a primitive root
	shift, scale := make(perm.Perm, p), make(perm.Perm, p)
	for x := range uint32(p) {
		shift[x], scale[x] = (x+1)%p, 3*x%p
	}
	for seed := range 40 {
		c := schreier.New(action.Sym(p), []perm.Perm{shift, scale}, nil)
		l := c.AddLevel(action.Point[perm.Perm]{Action: action.Points(), Data: []uint64{0}})
		l.Orbit().SetLimit(20)
		require.ErrorIs(t, l.Add(t.Context(), c.Inputs()...), action.ErrTooLong)
		require.NoError(t, randomss.Complete(t.Context(), c, randomss.Options[perm.Perm]{Rand: seeded(seed)}))
		require.EqualValues(t, p*(p-1), c.Order().Int64(), "seed %d", seed)
	}
}

func TestLimits(t *testing.T) {
	ctl := &job.Control{MaxMemory: 64 << 20}
	c := newChain(families.GL(12, 5), ctl)
	limit, ok := errors.AsType[*job.LimitError](randomss.Complete(t.Context(), c, options{}))
	require.True(t, ok)
	assert.ErrorIs(t, limit, job.ErrMemory)
	assert.InEpsilon(t, math.Pow(5, 12), limit.OrbitEstimate, 0.7)
	assert.Equal(t, schreier.Incomplete, c.Certainty())
	c.Release()
	assert.Equal(t, ctl.MaxMemory, ctl.Available())

	ctx, cancel := context.WithCancel(t.Context())
	ctl.Progress = func(p job.Progress) {
		if p.Phase == "levels" && p.Done == 2 {
			cancel()
		}
	}
	g := families.GL(6, 2)
	limit, ok = errors.AsType[*job.LimitError](randomss.Complete(ctx, newChain(g, ctl), options{}))
	require.True(t, ok)
	assert.ErrorIs(t, limit, context.Canceled)
	assert.Equal(t, 1, limit.OrderAtLeast.Cmp(big.NewInt(62)))
	assert.Equal(t, -1, limit.OrderAtLeast.Cmp(g.Order))
}
