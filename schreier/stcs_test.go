package schreier_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/internal/testenv"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/randomss"
	"github.com/matbsgs/matbsgs/schreier"
)

// stcsProves checks that STCS brings c to the order of g.
func stcsProves[E any](t *testing.T, g stcsGroup[E], c *schreier.Chain[E]) {
	t.Helper()
	require.NoError(t, c.STCS(t.Context()), g.name)
	require.Equal(t, g.order.String(), c.Order().String(), g.name)
	require.Equal(t, schreier.Proved, c.Certainty())
	require.NoError(t, c.CheckProgram(t.Context()))
}

func stcsEveryWay[E any](t *testing.T, g stcsGroup[E]) {
	random := g.random(t, 1, nil)
	levels := slices.Clone(random.Levels())
	stcsProves(t, g, random)
	assert.True(t, slices.Equal(levels, random.Levels()), "a complete chain keeps its levels")
	require.NoError(t, random.Prune(t.Context()))
	stcsProves(t, g, random)

	for _, base := range [][]action.Point[E]{nil, g.coarse, random.Base()} {
		c := schreier.New(g.universe, g.gens, nil)
		for _, p := range base {
			c.AddLevel(p)
		}
		stcsProves(t, g, c)
	}
}

func TestSTCSBuildsAndProves(t *testing.T) { stcsEach(t, stcsEveryWay, stcsEveryWay) }

func TestSTCSAgreesWithBruteForce(t *testing.T) {
	for seed := range 50 {
		stcsEveryWay(t, stcsMatrices(families.Small(stcsRand(seed), 2000)))
	}
}

func TestSTCSOnTrivialGroups(t *testing.T) {
	stcsEveryWay(t, stcsPerms("no generator", 1, false))
	stcsEveryWay(t, stcsPerms("the identity", 1, false, "()", "()"))
}

// Without auxiliary generators these would have relators of up to 2^60 letters.
func TestSTCSOnLongCycles(t *testing.T) {
	stcsEveryWay(t, stcsPerms("C5003", 5003, false, stcsCycle(5003)))
	for _, family := range []families.Group{
		families.Diagonal(3, 1_000_003),
		families.Unitriangular(4, 1_000_003),
		families.OverPrimeField(families.Diagonal(2, 1<<30)),
		families.Wreath(families.GL(1, 1_000_003), 3),
		families.GL(2, 37),
	} {
		g := stcsMatrices(family)
		c := g.random(t, 1, nil)
		stcsProves(t, g, c)
		p, err := c.Present(t.Context(), schreier.PresentOptions{MaxLength: 5000})
		require.NoError(t, err, g.name)
		presentHolds(t, g, p)
	}
}

func TestSTCSDropsALevelThatTheGroupDoesNotAdmit(t *testing.T) {
	g := stcsMatrices(families.GL(3, 3))
	s := g.gens[0].Space()
	e1, e2 := g.coarse[0], g.coarse[1]
	quotient := action.Point[*matrix.Matrix]{Action: action.Vectors(s).Modulo(matrix.Span(s, e2.Data)), Data: g.coarse[2].Data}
	for _, base := range [][]action.Point[*matrix.Matrix]{{quotient, e1}, {e1, quotient, e2}} {
		c := schreier.New(g.universe, g.gens, nil)
		for _, p := range base {
			c.AddLevel(p)
		}
		stcsProves(t, g, c)
		for _, p := range c.Base() {
			assert.NotSame(t, quotient.Action, p.Action)
		}
	}
}

func TestSTCSLimits(t *testing.T) {
	g := stcsPermGroups()[1]
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	present := func(opt schreier.PresentOptions) func(*schreier.Chain[perm.Perm], context.Context) error {
		return func(c *schreier.Chain[perm.Perm], ctx context.Context) error {
			_, err := c.Present(ctx, opt)
			return err
		}
	}
	for name, run := range map[string]func(*schreier.Chain[perm.Perm], context.Context) error{
		"STCS":     (*schreier.Chain[perm.Perm]).STCS,
		"Prune":    (*schreier.Chain[perm.Perm]).Prune,
		"Present":  present(schreier.PresentOptions{}),
		"Original": present(schreier.PresentOptions{Original: true}),
	} {
		t.Run(name, func(t *testing.T) {
			err := run(g.random(t, 1, nil), cancelled)
			require.ErrorIs(t, err, context.Canceled)
			// Wherever the budget runs out, the chain stands and all of it comes back.
			for room := int64(100); err != nil; room += room / 4 {
				require.ErrorAs(t, err, new(*job.LimitError))
				ctl := &job.Control{MaxMemory: 1 << 30}
				c := g.random(t, 1, ctl)
				ctl.MaxMemory += room - ctl.Available()
				if err = run(c, t.Context()); err != nil {
					require.ErrorIs(t, err, job.ErrMemory)
				}
				require.Equal(t, g.order, c.Order())
				require.NotEqual(t, schreier.Incomplete, c.Certainty())
				c.Release()
				require.Equal(t, ctl.MaxMemory, ctl.Available())
			}
		})
	}
}

// The ways to spoil a chain.
const (
	stcsDropGenerator = iota
	stcsCutLastLevel
	stcsCutScalars
	stcsHalveStabiliser
	stcsFaults
)

// stcsSpoil returns the base and the generators of each level of a chain for g
// that probably has the given fault. Level 0 always generates the group.
func stcsSpoil[E any](t *testing.T, g stcsGroup[E], fault, seed int) ([]action.Point[E], [][]E) {
	rng := stcsRand(seed)
	var start []action.Point[E]
	if fault == stcsCutScalars {
		start = g.coarse
	}
	c := g.random(t, seed, nil, start...)
	base := c.Base()
	if len(base) < 2 {
		return nil, nil
	}
	require.NoError(t, c.Prune(t.Context()))
	levels := slices.Clone(c.Levels())
	from := 1 + rng.IntN(len(base)-1)
	if fault == stcsHalveStabiliser {
		half := schreier.New(g.universe, nil, nil)
		for range 12 {
			if x := c.Random(rng); g.even(x) {
				half.AddInput(x)
			}
		}
		require.NoError(t, randomss.Complete(t.Context(), half, randomss.Options[E]{Base: base, Rand: rng}))
		copy(levels[from:], half.Levels()[from:])
	}
	gens := make([][]E, len(base))
	for i, l := range levels {
		gens[i], _ = schreier.Split(l.Generators())
	}
	switch fault {
	case stcsDropGenerator:
		if n := len(gens[from]); n > 0 {
			gens[from] = gens[from][:n-1]
		}
	case stcsCutLastLevel:
		base = base[:len(base)-1]
	case stcsCutScalars:
		base = base[:min(len(start), len(base))]
	}
	return base, gens[:len(base)]
}

// stcsDisguise assembles a chain whose inputs all sift, so that only the proof of
// a level can show a fault. It returns nil if it finds no way.
func stcsDisguise[E any](t *testing.T, g stcsGroup[E], base []action.Point[E], gens [][]E, seed int) *schreier.Chain[E] {
	if len(base) == 0 {
		return nil
	}
	// Nielsen moves keep the group, and make its generators move the first point.
	rng, top := stcsRand(seed), slices.Clone(gens[0])
	for k := len(top); k > 1 && rng.IntN(10*k) > 0; {
		var fresh E
		i := rng.IntN(k)
		top[i] = g.universe.Mul(fresh, top[i], top[(i+1+rng.IntN(k-1))%k])
	}
	c := schreier.New(g.universe, top, nil)
	for i, p := range base {
		level := c.Inputs()
		if i > 0 {
			// The complete chain of the level before writes them in its generators.
			above := c.Levels()[i-1].Generators()
			values, refs := schreier.Split(above)
			full := schreier.New(g.universe, values, nil)
			require.NoError(t, randomss.Complete(t.Context(), full, randomss.Options[E]{Rand: rng, ErrorBits: 4}))
			level = nil
			for _, x := range gens[i] {
				word, err := full.Word(t.Context(), x)
				if errors.Is(err, schreier.ErrNotMember) {
					continue
				}
				require.NoError(t, err)
				level = append(level, schreier.NewElement(x, c.Program().Append(word, refs)[0]))
			}
		}
		require.NoError(t, c.AddLevel(p).Add(t.Context(), level...))
	}
	for _, x := range top {
		if ok, err := c.Contains(t.Context(), x); !ok || err != nil {
			return nil
		}
	}
	return c
}

// stcsRejects tries so many incomplete chains with each fault.
func stcsRejects[E any](t *testing.T, each int, groups []stcsGroup[E]) {
	for fault := range stcsFaults {
		for seed, count := 0, 0; count < each; seed++ {
			require.Less(t, seed, 100*each, "too few chains have fault %d", fault)
			g := groups[seed%len(groups)]
			base, gens := stcsSpoil(t, g, fault, seed)
			c := stcsDisguise(t, g, base, gens, seed)
			if c == nil || c.Order().Cmp(g.order) == 0 {
				continue
			}
			count++
			err := c.Prove(t.Context(), schreier.ProveOptions{Prover: schreier.ToddCoxeter, Strict: true, Rand: stcsRand(seed)})
			require.ErrorAs(t, err, new(*schreier.IncompleteError), "%s, fault %d, seed %d", g.name, fault, seed)
			require.Equal(t, schreier.Incomplete, c.Certainty())
			stcsProves(t, g, c)
		}
	}
}

func stcsRejectsBothKinds(t *testing.T, each int) {
	perms, matrices := stcsPermGroups(), stcsMatrixGroups()
	for seed := range each / 5 {
		matrices = append(matrices, stcsMatrices(families.Small(stcsRand(seed), 300)))
	}
	stcsRejects(t, each, perms)
	stcsRejects(t, each, matrices)
}

func TestSTCSRejectsIncompleteChains(t *testing.T) { stcsRejectsBothKinds(t, 10) }

func TestSTCSRejectsAThousandIncompleteChainsOfEachKind(t *testing.T) {
	testenv.Slow(t)
	stcsRejectsBothKinds(t, 1000/stcsFaults)
}
