package schreier_test

import (
	"context"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/internal/testenv"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/randomss"
	"github.com/matbsgs/matbsgs/schreier"
	"github.com/matbsgs/matbsgs/slp"
	"github.com/stretchr/testify/require"
)

func proversAccept[E any](t *testing.T, g stcsGroup[E]) {
	for name, prover := range provers {
		ctl := &job.Control{MaxMemory: 1 << 30}
		c := g.random(t, 1, ctl)
		require.NoError(t, c.Prove(t.Context(), schreier.ProveOptions{Prover: prover, Strict: true}), name)
		requireProved(t, g, c)
		requireReleases(t, c)

		c = schreier.New(g.universe, g.gens, nil)
		require.NoError(t, c.Prove(t.Context(), schreier.ProveOptions{Prover: prover}), name)
		requireProved(t, g, c)
	}
}

func TestProversAcceptCompleteChainsAndBuildEmptyOnes(t *testing.T) {
	eachGroup(t, proversAccept, proversAccept)
}

func TestProversAgreeWithBruteForce(t *testing.T) {
	for seed := range 40 {
		proversAccept(t, randomPermGroup(stcsRand(seed)))
		proversAccept(t, stcsMatrices(families.Small(stcsRand(seed), 500)))
	}
}

// shrink replaces the levels from some one on by a complete chain for a random
// subgroup of their group. So only the proof of the level before can see a fault.
func shrink[E any](t *testing.T, g stcsGroup[E], seed int) ([]action.Point[E], [][]E) {
	rng := stcsRand(seed)
	c := g.random(t, seed, nil)
	base := c.Base()
	if len(base) < 2 {
		return nil, nil
	}
	from := 1 + rng.IntN(len(base)-1)
	values, _ := schreier.Split(c.Levels()[from].Generators())
	stabiliser := schreier.New(g.universe, values, nil)
	require.NoError(t, randomss.Complete(t.Context(), stabiliser, randomss.Options[E]{Base: base[from:], Rand: rng}))
	sub := schreier.New(g.universe, nil, nil)
	for range 1 + rng.IntN(3) {
		x := schreier.NewElement(stabiliser.Random(rng), slp.One)
		sub.AddInput(sub.Power(x, big.NewInt(1+rng.Int64N(4))).Value())
	}
	require.NoError(t, randomss.Complete(t.Context(), sub, randomss.Options[E]{Base: base[from:], Rand: rng}))
	gens := make([][]E, len(base))
	for i, l := range slices.Concat(c.Levels()[:from], sub.Levels()) {
		gens[i], _ = schreier.Split(l.Generators())
	}
	return base, gens
}

// proversReject gives each prover so many incomplete chains with each fault.
// All their inputs sift.
func proversReject[E any](t *testing.T, each int, group func(seed int) stcsGroup[E]) {
	for fault := range stcsFaults + 2 {
		for seed, count := 1000*fault, 0; count < each; seed++ {
			require.Less(t, seed, 1000*fault+1000*each, "too few chains have fault %d", fault)
			g := group(seed)
			if fault == stcsCutScalars && g.coarse == nil {
				continue
			}
			spoil := shrink[E]
			if fault < stcsFaults {
				spoil = func(t *testing.T, g stcsGroup[E], seed int) ([]action.Point[E], [][]E) {
					return stcsSpoil(t, g, fault, seed)
				}
			}
			base, gens := spoil(t, g, seed)
			c := stcsDisguise(t, g, base, gens, seed)
			if c == nil || c.Order().Cmp(g.order) == 0 {
				continue
			}
			count++
			order := c.Order()
			for name, prover := range provers {
				c.Certify(schreier.Probable, 0.5)
				err := c.Prove(t.Context(), schreier.ProveOptions{Prover: prover, Strict: true, Rand: stcsRand(seed)})
				require.ErrorAs(t, err, new(*schreier.IncompleteError), "%s: %s, fault %d, seed %d", name, g.name, fault, seed)
				require.Equal(t, schreier.Incomplete, c.Certainty())
				require.Equal(t, order, c.Order())
			}
			require.NoError(t, c.Prove(t.Context(), schreier.ProveOptions{Prover: schreier.Prover(count % len(provers))}))
			requireProved(t, g, c)
		}
	}
}

func proversRejectBothKinds(t *testing.T, each int) {
	perms, matrices := permGroups(), matrixGroups()
	proversReject(t, each, func(seed int) stcsGroup[perm.Perm] {
		if seed%4 == 0 {
			return randomPermGroup(stcsRand(seed))
		}
		return perms[seed%len(perms)]
	})
	proversReject(t, each, func(seed int) stcsGroup[*matrix.Matrix] {
		if seed%2 == 0 {
			return stcsMatrices(families.Small(stcsRand(seed), 300))
		}
		return matrices[seed/2%len(matrices)]
	})
}

func TestProversRejectIncompleteChains(t *testing.T) { proversRejectBothKinds(t, 12) }

func TestProversRejectAThousandIncompleteChainsOfEachKind(t *testing.T) {
	testenv.Slow(t)
	proversRejectBothKinds(t, 170)
}

// The stabiliser of two points is cyclic and acts regularly, so Verify has a check
// for each point. Only a soluble series stays far below that.
func TestAFrobeniusLevelIsProvedCheaply(t *testing.T) {
	g := projectiveLine(4001)
	c := g.random(t, 1, nil)
	limit := 2000 * g.universe.Cost()
	for _, prover := range []schreier.Prover{schreier.SchreierGenerators, schreier.Suborbits} {
		require.ErrorIs(t, c.Prove(t.Context(), schreier.ProveOptions{Prover: prover, MaxWork: limit}), schreier.ErrTooCostly)
		require.Equal(t, schreier.Assumed, c.Certainty())
	}
	require.NoError(t, c.Prove(t.Context(), schreier.ProveOptions{MaxWork: limit}))
	requireProved(t, g, c)
}

func TestAProofThatIsFarTooCostlyDoesNoWork(t *testing.T) {
	c := projectiveLine(1009).random(t, 1, nil)
	work := c.Work()
	require.ErrorIs(t, c.Prove(t.Context(), schreier.ProveOptions{MaxWork: 1000}), schreier.ErrTooCostly)
	require.Equal(t, work, c.Work())
}

func TestProveStopsAtLimits(t *testing.T) {
	g := onPairs(projectiveLine(23))
	ctl := &job.Control{MaxMemory: math.MaxInt32}
	c := g.random(t, 1, ctl)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	require.ErrorIs(t, c.Prove(ctx, schreier.ProveOptions{}), context.Canceled)

	used := ctl.MaxMemory - ctl.Available()
	for room := int64(0); c.Certainty() != schreier.Proved; room += 1000 {
		ctl.MaxMemory = used + room
		if err := c.Prove(t.Context(), schreier.ProveOptions{Prover: schreier.Suborbits}); err != nil {
			require.ErrorAs(t, err, new(*job.LimitError))
			require.ErrorIs(t, err, job.ErrMemory)
			require.Equal(t, schreier.Assumed, c.Certainty())
		}
		require.Equal(t, room, ctl.Available())
	}
	requireProved(t, g, c)
}

func TestProveTrustsNoStructure(t *testing.T) {
	s4 := stcsPerms("S4", 24, false, "(1,2,3,4)", "(1,2)", "(2,3)", "(3,4)")
	for _, test := range []struct {
		name   string
		levels [][]int // the inputs that generate each
		fails  int
	}{
		{"a generator moves an earlier point", [][]int{{0, 1}, {1, 2, 3}, {3}}, 1},
		{"a later generator enlarges an orbit", [][]int{{0, 1}, {2}, {3}}, 1},
		{"a level has no generators", [][]int{{}, {2, 3}, {3}}, 0},
		{"the levels are not nested, but complete", [][]int{{0}, {2, 3}, {3}}, -1},
	} {
		t.Run(test.name, func(t *testing.T) {
			c := schreier.New(s4.universe, s4.gens, nil)
			for i, gens := range test.levels {
				l := c.AddLevel(point(i))
				for _, j := range gens {
					require.NoError(t, l.Add(t.Context(), c.Inputs()[j]))
				}
			}
			err := c.Prove(t.Context(), schreier.ProveOptions{Strict: true})
			if test.fails >= 0 {
				var incomplete *schreier.IncompleteError
				require.ErrorAs(t, err, &incomplete)
				require.Equal(t, test.fails, incomplete.Level)
				err = c.Prove(t.Context(), schreier.ProveOptions{})
			}
			require.NoError(t, err)
			requireProved(t, s4, c)
		})
	}
}

// Level 0 alone is a complete chain for a cyclic group, and every input sifts.
func TestProveDoesNotTakeNestingForGranted(t *testing.T) {
	g := stcsPerms("S5", 120, false, "(1,2,3,4,5)", "(2,3)")
	for name, prover := range provers {
		c := schreier.New(g.universe, g.gens, nil)
		for i, x := range c.Inputs() {
			require.NoError(t, c.AddLevel(point(i)).Add(t.Context(), x))
		}
		require.NoError(t, c.Prove(t.Context(), schreier.ProveOptions{Prover: prover}), name)
		requireProved(t, g, c)
	}
}

// Each input is a generator of level 0, and only one relation of a cyclic extension fails.
func TestProveChecksBothRelationsOfACyclicExtension(t *testing.T) {
	cyclic := stcsPerms("4", 4, false, "(1,2)(3,4,5,6)")
	f := families.Field(4)
	scale, shear := matrix.Identity(f, 2), matrix.Identity(f, 2)
	scale.Set(1, 1, f.Primitive())
	shear.Set(0, 1, 1)
	affine := stcsMatrices(families.Group{Name: "AGL(1,4)", Gens: []*matrix.Matrix{scale, shear}, Order: big.NewInt(12)})
	s := scale.Space()
	character := action.NewCharacter(matrix.Span(s, nil), shear.Row(1), []uint32{1, 1})
	for name, prover := range provers {
		c := schreier.New(cyclic.universe, cyclic.gens, nil)
		require.NoError(t, c.AddLevel(point(0)).Add(t.Context(), c.Inputs()...))
		require.NoError(t, c.Prove(t.Context(), schreier.ProveOptions{Prover: prover}), name)
		requireProved(t, cyclic, c)

		d := schreier.New(affine.universe, affine.gens, nil)
		require.NoError(t, d.AddLevel(action.Point[*matrix.Matrix]{Action: character, Data: character.One()}).Add(t.Context(), d.Inputs()...))
		require.NoError(t, d.AddLevel(action.Point[*matrix.Matrix]{Action: action.Vectors(s), Data: scale.Row(0)}).Add(t.Context(), d.Inputs()[1]))
		require.NoError(t, d.Prove(t.Context(), schreier.ProveOptions{Prover: prover}), name)
		requireProved(t, affine, d)
	}
}

func TestProveRefusesAPointThatIsNotCanonical(t *testing.T) {
	g := stcsMatrices(families.GL(2, 5))
	s := g.gens[0].Space()
	v := make([]uint64, s.Words())
	s.Set(v, 0, 2)
	c := schreier.New(g.universe, g.gens, nil)
	require.NoError(t, c.AddLevel(action.Point[*matrix.Matrix]{Action: action.Lines(s), Data: v}).Add(t.Context(), c.Inputs()...))
	require.NoError(t, c.Deterministic(t.Context()))
	requireProved(t, g, c)
}

func TestCheckProgramFindsAGeneratorFromOutside(t *testing.T) {
	a4 := stcsPerms("A4", 12, false, "(1,2,3)", "(2,3,4)")
	c := a4.random(t, 1, nil, point(0), point(1), point(2))
	require.NoError(t, c.CheckProgram(t.Context()))
	require.NoError(t, c.Levels()[2].Add(t.Context(), schreier.NewElement(perm.Perm{0, 1, 3, 2}, c.Inputs()[0].Ref())))
	var incomplete *schreier.IncompleteError
	require.ErrorAs(t, c.CheckProgram(t.Context()), &incomplete)
	require.Equal(t, 2, incomplete.Level)
}
