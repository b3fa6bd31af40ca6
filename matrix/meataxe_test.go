package matrix_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/testenv"
	"github.com/matbsgs/matbsgs/matrix"
)

// factorDims checks that CompositionSeries gives a series of invariant
// subspaces, and returns the sorted dimensions of its factors.
func factorDims(t *testing.T, s *matrix.Space, g gens, rng *rand.Rand) []int {
	t.Helper()
	series, err := matrix.CompositionSeries(t.Context(), s, g, rng)
	require.NoError(t, err)
	require.Zero(t, series[0].Dim())
	require.Equal(t, s.Dim(), series[len(series)-1].Dim())
	dims := []int{}
	for i, u := range series[1:] {
		require.True(t, u.IsInvariant(g...) && u.Contains(series[i].Basis()))
		dims = append(dims, u.Dim()-series[i].Dim())
	}
	slices.Sort(dims)
	return dims
}

// minimalSubmodules spins every vector.
func minimalSubmodules(g gens) []*matrix.Subspace {
	s := g[0].Space()
	var cyclic []*matrix.Subspace
	for _, v := range everyVector(s)[1:] {
		cyclic = append(cyclic, closure(s, v, g))
	}
	slices.SortStableFunc(cyclic, func(u, w *matrix.Subspace) int { return u.Dim() - w.Dim() })
	var minimal []*matrix.Subspace
	for _, u := range cyclic {
		if !slices.ContainsFunc(minimal, func(w *matrix.Subspace) bool { return u.Contains(w.Basis()) }) {
			minimal = append(minimal, u)
		}
	}
	return minimal
}

func TestMeatAxeBySpinningEveryVector(t *testing.T) {
	for q, n := range map[uint64]int{2: 7, 3: 5, 4: 4, 5: 3} {
		overFields(t, []uint64{q}, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
			for i := range 40 {
				n := 1 + rng.IntN(n)
				g := gens{matrix.Random(f, n, n, rng), matrix.Random(f, n, n, rng)}[:1+rng.IntN(2)]
				if i%3 > 0 {
					g = tangledModule(f, n, rng)
				}
				s, minimal := g[0].Space(), minimalSubmodules(g)
				u, err := matrix.InvariantSubspace(t.Context(), s, g, rng)
				require.NoError(t, err)
				require.Equal(t, minimal[0].Dim() == s.Dim(), u == nil)
				require.True(t, u == nil || u.Dim() > 0 && u.Dim() < s.Dim() && u.IsInvariant(g...))

				maxDim := 1 + rng.IntN(n)
				minimal = slices.DeleteFunc(minimal, func(u *matrix.Subspace) bool { return u.Dim() > maxDim })
				found := matrix.SmallSubmodules(s, g, maxDim, rng)
				socle := matrix.Span(s, nil)
				for i, u := range found {
					require.True(t, slices.ContainsFunc(minimal, u.Equal))
					require.Equal(t, i, slices.IndexFunc(found, u.Equal))
					require.LessOrEqual(t, found[max(0, i-1)].Dim(), u.Dim())
					socle = socle.Sum(u)
				}
				for _, u := range minimal {
					require.True(t, socle.Contains(u.Basis()))
				}
			}
		})
	}
}

func TestCompositionFactorsOfAwkwardModules(t *testing.T) {
	overFields(t, assortedFields, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		check := func(name string, g gens, want ...int) {
			g = inRandomBasis(g, rng)
			require.Equal(t, want, factorDims(t, g[0].Space(), g, rng), name)
		}
		one, three := matrix.Identity(f, 1), simpleModule(f, 3, rng)
		ones := slices.Repeat([]int{1}, 30)
		require.Equal(t, ones, factorDims(t, matrix.NewSpace(f, 30), nil, rng))
		require.Empty(t, factorDims(t, matrix.NewSpace(f, 0), gens{matrix.New(f, 0, 0)}, rng))
		check("scalars", gens{new(matrix.Matrix).Scale(matrix.Identity(f, 30), f.Primitive())}, ones...)
		check("unipotent", stacked(rng, slices.Repeat([]gens{{one, one}}, 30)...), ones...)
		check("transvections", stacked(nil, slices.Repeat([]gens{stacked(rng, gens{one, one}, gens{one, one})}, 15)...), ones...)
		check("homogeneous", stacked(nil, slices.Repeat([]gens{three}, 12)...), slices.Repeat([]int{3}, 12)...)
		check("glued", stacked(rng, slices.Repeat([]gens{three}, 12)...), slices.Repeat([]int{3}, 12)...)
		field := simpleModule(f, 12, rng)[:1]
		check("field", field, 12)
		check("field thrice", stacked(nil, field, field, field), 12, 12, 12)
		check("mixed", stacked(rng, simpleModule(f, 9, rng), three, simpleModule(f, 17, rng), three), 3, 3, 9, 17)
		check("not absolutely irreducible", overSubfield(f, 5, 4, 1, rng), 20)
		check("exceptional", overSubfield(f, 8, 3, 2, rng), 24, 24)
		check("exceptional and long", overSubfield(f, 3, 2, 4, rng), 6, 6, 6, 6)
	})
}

func TestMeatAxeHeedsCancellation(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	g := simpleModule(galois(t, 3), 6, rng)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := matrix.InvariantSubspace(ctx, g[0].Space(), g, rng)
	require.ErrorIs(t, err, context.Canceled)
	_, err = matrix.CompositionSeries(ctx, g[0].Space(), g, rng)
	require.ErrorIs(t, err, context.Canceled)
}

// The pairs are in real groups, where modules in the defining characteristic do not split.
func TestMeatAxeAgreesWithGAP(t *testing.T) {
	testenv.Slow(t)
	rng := rand.New(rand.NewPCG(1, 2))
	var script, want strings.Builder
	for _, name := range []string{"own/Suz-f3r64", "own/Fi22-f2r78", "own/M24-f2r120", "own/He.2-f7r50", "own/G2_5-f5r14"} {
		next := primeOrderPairs(t, sharedModule(t, name), rng)
		for reducible := 0; reducible < 8; {
			g := next()
			s := g[0].Space()
			dims := factorDims(t, s, g, rng)
			if len(dims) == 1 && rng.IntN(50) > 0 {
				continue
			}
			reducible++
			small := []int{}
			for _, u := range matrix.SmallSubmodules(s, g, 30, rng) {
				require.True(t, u.IsInvariant(g...))
				small = append(small, u.Dim())
			}
			fmt.Fprintf(&script, "m := GModuleByMats([%s, %s], %v);;\n", inGAP(g[0]), inGAP(g[1]), s.Field())
			script.WriteString(`f := MTX.CollectedFactors(m);;
Print(SortedList(Concatenation(List(f, x -> ListWithIdenticalEntries(x[2], x[1].dimension)))));
Print(Set(Filtered(f, x -> x[1].dimension <= 30 and MTX.Homomorphisms(x[1], m) <> []), x -> x[1].dimension), "\n");
`)
			fmt.Fprintf(&want, "%s%s\n", gapList(dims), gapList(slices.Compact(small)))
		}
	}
	require.Equal(t, want.String(), strings.ReplaceAll(testenv.GAP(t, script.String()), " ", ""))
}

func BenchmarkInvariantSubspace(b *testing.B) {
	benchmarkGroups(b, func(b *testing.B, g gens, rng *rand.Rand) {
		for b.Loop() {
			_, _ = matrix.InvariantSubspace(b.Context(), g[0].Space(), g, rng)
		}
	})
}

func BenchmarkCompositionSeries(b *testing.B) {
	for _, q := range []uint64{2, 5, 65521} {
		f, rng := galois(b, q), rand.New(rand.NewPCG(1, 2))
		one := gens{matrix.Identity(f, 1), matrix.Identity(f, 1)}
		for _, n := range []int{24, 240} {
			var lines []gens
			for range n {
				lines = append(lines, simpleModule(f, 1, rng))
			}
			for name, g := range map[string]gens{
				"unipotent":   stacked(rng, slices.Repeat([]gens{one}, n)...),
				"diagonal":    stacked(nil, lines...),
				"homogeneous": stacked(nil, slices.Repeat([]gens{simpleModule(f, 2, rng)}, n/2)...),
				"exceptional": overSubfield(f, n/6, 3, 2, rng),
			} {
				g = inRandomBasis(g, rng)
				b.Run(fmt.Sprintf("%s/q=%d/n=%d", name, q, n), func(b *testing.B) {
					for b.Loop() {
						_, _ = matrix.CompositionSeries(b.Context(), g[0].Space(), g, rng)
					}
				})
			}
		}
	}
}
