package prodrepl_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/prodrepl"
	"github.com/matbsgs/matbsgs/slp"
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

func perms(t *testing.T, n int, cycles ...string) []perm.Perm {
	gens := make([]perm.Perm, len(cycles))
	for i, text := range cycles {
		p, err := perm.Parse(text)
		require.NoError(t, err)
		gens[i] = p.Extend(n)
	}
	return gens
}

// tail returns the probability that samples drawn uniformly from so many values
// are spread as unevenly as these, by Pearson's chi-squared test.
func tail[K comparable](samples []K, values int) float64 {
	index, observed := map[K]int{}, make([]float64, values)
	for _, x := range samples {
		if _, ok := index[x]; !ok {
			index[x] = len(index)
		}
		observed[index[x]]++
	}
	expected := slices.Repeat([]float64{float64(len(samples)) / float64(values)}, values)
	return distuv.ChiSquared{K: float64(values - 1)}.Survival(stat.ChiSquare(observed, expected))
}

// unlikely is the tail below which a test fails.
const unlikely = 1e-4

// checkUniform tests both one long stream and the first elements of many.
func checkUniform[E any](t *testing.T, arith slp.Arithmetic[E], gens []E, order int) {
	t.Helper()
	var stream, firsts []string
	r := prodrepl.New(arith, gens, seeded(0), prodrepl.Options{})
	for seed := range max(20*order, 2000) {
		g, _ := r.Next()
		first, _ := prodrepl.New(arith, gens, seeded(seed), prodrepl.Options{}).Next()
		stream, firsts = append(stream, fmt.Sprint(g)), append(firsts, fmt.Sprint(first))
	}
	assert.Greater(t, tail(stream, order), unlikely, "one stream")
	assert.Greater(t, tail(firsts, order), unlikely, "first elements")
}

func TestUniformOnSmallGroups(t *testing.T) {
	for _, tc := range []struct {
		name  string
		order int
		gens  []string
	}{
		{"C2", 2, []string{"(1,2)"}},
		{"C15", 15, []string{"(1,2,3)(4,5,6,7,8)"}},
		{"S3", 6, []string{"(1,2)", "(2,3)"}},
		{"D20", 20, []string{"(1,2)(3,4)(5,6)(7,8)(9,10)", "(2,3)(4,5)(6,7)(8,9)"}},
		{"S5", 120, []string{"(1,2)", "(2,3)", "(3,4)", "(4,5)"}},
		{"L3(2)", 168, []string{"(1,2,3,4,5,6,7)", "(2,3)(4,7)"}},
		{"2^7", 128, []string{"(1,2)", "(3,4)", "(5,6)", "(7,8)", "(9,10)", "(11,12)", "(13,14)"}},
		{"3^4", 81, []string{"(1,2,3)", "(4,5,6)", "(7,8,9)", "(10,11,12)"}},
		{"S3 among identities", 6, append(slices.Repeat([]string{"()"}, 20), "(1,2)", "(1,2,3)")},
	} {
		t.Run(tc.name, func(t *testing.T) { checkUniform(t, action.Sym(14), perms(t, 14, tc.gens...), tc.order) })
	}
	t.Run("GL(2,3)", func(t *testing.T) {
		g := families.GL(2, 3)
		checkUniform(t, action.GL(g.Space()), g.Gens, 48)
	})
}

// bitGroup is the elementary abelian group of order 2^64.
type bitGroup struct{}

func (bitGroup) Identity() uint64          { return 0 }
func (bitGroup) Mul(_, x, y uint64) uint64 { return x ^ y }
func (bitGroup) Inverse(x uint64) uint64   { return x }
func (bitGroup) IsIdentity(x uint64) bool  { return x == 0 }

// Where every generator is needed, a slow mixer leaves some out of its first
// elements. So each byte of each early element is tested, over many streams.
func TestUniformWithManyGenerators(t *testing.T) {
	const streams, early = 3000, 3
	gens := make([]uint64, 64)
	for i := range gens {
		gens[i] = 1 << i
	}
	var samples [early][8][]byte
	for seed := range streams {
		r := prodrepl.New(bitGroup{}, gens, seeded(seed), prodrepl.Options{})
		for i := range early {
			g, _ := r.Next()
			for j := range 8 {
				samples[i][j] = append(samples[i][j], byte(g>>(8*j)))
			}
		}
	}
	for i := range early {
		for j := range 8 {
			assert.Greater(t, tail(samples[i][j], 256), unlikely, "element %d, byte %d", i, j)
		}
	}
}

func TestChiSquaredNoticesAShortWalk(t *testing.T) {
	rng, walks := seeded(1), make([]byte, 3000)
	for i := range walks {
		for range 8 + rng.IntN(2) {
			walks[i] ^= 1 << rng.IntN(8)
		}
	}
	assert.Less(t, tail(walks, 256), unlikely)
}

// The values are compared at the end, which also shows that none is overwritten.
func TestProgramsMultiplyBack(t *testing.T) {
	g := families.GL(4, 9)
	gl := action.GL(g.Space())
	for _, mixed := range []bool{false, true} {
		var gens, values []*matrix.Matrix
		opt := prodrepl.Options{Program: slp.New(len(g.Gens)), Mixed: mixed}
		for i, x := range g.Gens {
			gens, opt.Refs = append(gens, x.Clone()), append(opt.Refs, opt.Program.Input(i))
		}
		r := prodrepl.New(gl, gens, seeded(1), opt)
		var lines []slp.Ref
		for range 50 {
			x, line := r.Next()
			values, lines = append(values, x), append(lines, line)
		}
		again, err := slp.Eval(t.Context(), opt.Program.Extract(lines...), gl, g.Gens)
		require.NoError(t, err)
		assert.True(t, slices.EqualFunc(values, again, (*matrix.Matrix).Equal))
		assert.True(t, slices.EqualFunc(gens, g.Gens, (*matrix.Matrix).Equal))
		assert.Equal(t, opt.Program.Len(), r.Products())
	}
}

func TestWarmingInStepsChangesNothing(t *testing.T) {
	gens := perms(t, 20, "(1,2)", "(2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20)")
	whole := prodrepl.New(action.Sym(20), gens, seeded(1), prodrepl.Options{})
	stepped := prodrepl.New(action.Sym(20), gens, seeded(1), prodrepl.Options{})
	for steps := 1; !stepped.Warm(1); steps++ {
		require.Equal(t, steps, stepped.Products())
	}
	for range 10 {
		want, _ := whole.Next()
		got, _ := stepped.Next()
		require.Equal(t, want, got)
	}
}

func TestNoGeneratorsGiveTheIdentity(t *testing.T) {
	g, line := prodrepl.New(action.Sym(3), nil, seeded(1), prodrepl.Options{Program: slp.New(0)}).Next()
	assert.True(t, g.IsIdentity())
	assert.Equal(t, slp.One, line)
}
