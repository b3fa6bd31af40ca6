package schreier_test

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/coset"
	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/internal/testenv"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/schreier"
	"github.com/matbsgs/matbsgs/slp"
)

func ExampleChain_Present() {
	a, _ := perm.Parse("(1,2)(3,4)")
	b, _ := perm.Parse("(1,3,5)")
	chain := schreier.New(action.Sym(5), []perm.Perm{a.Extend(5), b}, nil)
	p, _ := chain.Present(context.Background(), schreier.PresentOptions{Original: true})
	fmt.Println("order", p.Order)
	for _, w := range p.Relators {
		fmt.Println(p.Format(w))
	}
	// Output:
	// order 60
	// a^2
	// b^3
	// (a*b)^5
}

func presentSame[E any](g stcsGroup[E], x, y E) bool {
	var fresh E
	return g.universe.IsIdentity(g.universe.Mul(fresh, x, g.universe.Inverse(y)))
}

func presentValue[E any](t *testing.T, g stcsGroup[E], p *schreier.Presentation[E], w slp.Word) E {
	value, err := slp.Eval(t.Context(), w.Program(p.Generators), g.universe, p.Values)
	require.NoError(t, err)
	return value[0]
}

// presentHolds checks that the relators hold for the values, and that these
// generate the same group as the generators of g.
func presentHolds[E any](t *testing.T, g stcsGroup[E], p *schreier.Presentation[E]) {
	t.Helper()
	require.NoError(t, p.Validate())
	require.Equal(t, g.order.String(), p.Order.String())
	require.Len(t, p.Values, p.Generators)
	values, err := slp.Eval(t.Context(), p.Program, g.universe, g.gens)
	require.NoError(t, err)
	require.Len(t, values, p.Generators)
	for i, x := range values {
		require.True(t, presentSame(g, x, p.Values[i]))
	}
	for _, w := range p.Relators {
		require.True(t, g.universe.IsIdentity(presentValue(t, g, p, w)), p.Format(w))
	}
	require.Len(t, p.Inputs, len(g.gens))
	for i, w := range p.Inputs {
		require.True(t, presentSame(g, g.gens[i], presentValue(t, g, p, w)))
	}
}

func presentIndex(t *testing.T, p *coset.Presentation) *big.Int {
	t.Helper()
	table, err := coset.Enumerate(t.Context(), p, coset.Options{MaxCosets: 4e6}, nil)
	require.NoError(t, err)
	return big.NewInt(int64(table.Len()))
}

// presentDefines also checks, level by level, that the relators suffice.
func presentDefines[E any](t *testing.T, g stcsGroup[E], p *schreier.Presentation[E]) {
	t.Helper()
	presentHolds(t, g, p)
	order := big.NewInt(1)
	for i, stage := range p.Stages {
		require.Equal(t, stage.Index, presentIndex(t, p.Stage(i)))
		order.Mul(order, stage.Index)
	}
	require.Equal(t, g.order.String(), order.String())
	if len(p.Stages) > 0 {
		require.Equal(t, p.Generators, p.Stages[0].Generators)
	}
}

func presentStrong[E any](t *testing.T, g stcsGroup[E]) {
	if g.order.Int64() > 1000 {
		testenv.Slow(t)
	}
	c := g.random(t, 1, nil)
	levels, lines, certainty := slices.Clone(c.Levels()), c.Program().Len(), c.Certainty()
	p, err := c.Present(t.Context(), schreier.PresentOptions{})
	require.NoError(t, err)
	presentDefines(t, g, p)
	assert.True(t, slices.Equal(levels, c.Levels()))
	assert.Equal(t, lines, c.Program().Len())
	assert.Equal(t, certainty, c.Certainty())

	empty := schreier.New(g.universe, g.gens, nil)
	p, err = empty.Present(t.Context(), schreier.PresentOptions{})
	require.NoError(t, err)
	presentDefines(t, g, p)
	assert.Empty(t, empty.Levels())
}

func TestPresentOnStrongGenerators(t *testing.T) {
	stcsEach(t, presentStrong, presentStrong)
	presentStrong(t, stcsPerms("no generator", 1, false))
	for seed := range 8 {
		presentStrong(t, stcsMatrices(families.Small(stcsRand(seed), 300)))
	}
}

func presentOriginal[E any](t *testing.T, g stcsGroup[E]) {
	if g.order.Int64() > 3000 {
		testenv.Slow(t)
	}
	p, err := g.random(t, 1, nil).Present(t.Context(), schreier.PresentOptions{Original: true})
	require.NoError(t, err)
	presentHolds(t, g, p)
	assert.True(t, slices.EqualFunc(g.gens, p.Values, func(x, y E) bool { return presentSame(g, x, y) }))
	assert.Equal(t, g.order.String(), presentIndex(t, &p.Presentation).String())
}

func TestPresentOnTheInputGenerators(t *testing.T) {
	stcsEach(t, presentOriginal, presentOriginal)
	presentOriginal(t, stcsPerms("no generator", 1, false))
	presentOriginal(t, stcsPerms("the identity", 1, false, "()", "()"))
	presentOriginal(t, stcsPerms("repeats", 6, false, "(1,2)", "()", "(1,2,3)", "(1,2)", "(1,3,2)"))
	presentOriginal(t, stcsPerms("C1009", 1009, false, stcsCycle(1009)))
	for seed := range 8 {
		presentOriginal(t, stcsMatrices(families.Small(stcsRand(seed), 300)))
	}
}

// With so many generators the Cayley graph is not listed, and the relators come
// from those on strong generators.
func TestPresentRewritesStrongRelators(t *testing.T) {
	presentOriginal(t, stcsPerms("A7", 2520, false, append(slices.Repeat([]string{"()"}, 220), stcsCycle(7), "(1,2,3)")...))
	testenv.Slow(t)
	g := stcsMatrices(families.Parabolic(2, 2, 2))
	g.gens = append(g.gens, slices.Repeat([]*matrix.Matrix{g.universe.Identity()}, 1000)...)
	presentOriginal(t, g)

	g = stcsMatrices(families.Wreath(families.GL(2, 3), 3))
	p, err := g.random(t, 1, nil).Present(t.Context(), schreier.PresentOptions{Original: true})
	require.NoError(t, err)
	presentHolds(t, g, p)
}

func TestPresentRefusesHugeExponents(t *testing.T) {
	testenv.Slow(t)
	g := stcsMatrices(families.GL(1, 1<<31-1))
	_, err := g.random(t, 1, nil).Present(t.Context(), schreier.PresentOptions{Original: true})
	require.ErrorIs(t, err, job.ErrTooLarge)
	require.ErrorAs(t, err, new(*job.LimitError))
}

func TestPresentLimitsTheLength(t *testing.T) {
	c := stcsPermGroups()[3].random(t, 1, nil)
	for _, original := range []bool{false, true} {
		_, err := c.Present(t.Context(), schreier.PresentOptions{Original: original, MaxLength: 20})
		require.ErrorIs(t, err, job.ErrTooLarge)
		require.ErrorContains(t, err, "more than 20 letters")
	}
	_, err := c.Present(t.Context(), schreier.PresentOptions{MaxLength: -1})
	require.ErrorContains(t, err, "negative")
}

// Leon's lengths are the least in his Table 1.
func TestPresentLeonsGroups(t *testing.T) {
	testenv.Slow(t)
	for _, tc := range []struct {
		name  string
		order int64
		leon  int
	}{
		{"J2-p315", 604_800, 96},
		{"He-p2058", 4_030_387_200, 294},
		{"M24-p2024", 244_823_040, 165},
		{"J3-p6156", 50_232_960, 175},
	} {
		t.Run(tc.name, func(t *testing.T) {
			in, err := groupio.Load(t.Context(), []string{testenv.Shared(t, "groups", "own") + "/" + tc.name}, groupio.Options{})
			require.NoError(t, err)
			g := stcsGroup[perm.Perm]{name: tc.name, universe: action.Sym(len(in.Perms[0])), gens: in.Perms, order: big.NewInt(tc.order)}
			p, err := g.random(t, 1, nil).Present(t.Context(), schreier.PresentOptions{})
			require.NoError(t, err)
			presentDefines(t, g, p)
			t.Logf("%d generators, %d relators, length %d", p.Generators, len(p.Relators), p.Length())
			assert.Less(t, p.Length(), tc.leon)
		})
	}
}

// presentForGAP adds to a script that prints the orders of presented groups.
func presentForGAP[E any](script *strings.Builder, want *[]string) func(*testing.T, stcsGroup[E]) {
	return func(t *testing.T, g stcsGroup[E]) {
		for _, original := range []bool{false, true} {
			if original && g.order.Int64() > 5000 {
				continue
			}
			p, err := g.random(t, 1, nil).Present(t.Context(), schreier.PresentOptions{Original: original})
			require.NoError(t, err)
			require.NoError(t, p.WriteGAP(script))
			script.WriteString("Print(Size(G), \"\\n\");\n")
			*want = append(*want, g.order.String())
		}
	}
}

func TestGAPFindsTheOrderFromThePresentation(t *testing.T) {
	testenv.Slow(t)
	var script strings.Builder
	var want []string
	stcsEach(t, presentForGAP[perm.Perm](&script, &want), presentForGAP[*matrix.Matrix](&script, &want))
	assert.Equal(t, want, strings.Fields(testenv.GAP(t, script.String())))
}
