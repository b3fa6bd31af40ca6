package matrix_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
)

func TestSmallSubmoduleBelowCopiesOfItself(t *testing.T) {
	overFields(t, assortedFields, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		for _, dim := range []int{1, 2, 10} {
			// The copies are glued above a large factor, so only the lowest is a submodule.
			small, large := simpleModule(f, dim, rng), simpleModule(f, 35, rng)
			g := inRandomBasis(stacked(rng, small, large, small, small), rng)
			found := matrix.SmallSubmodules(g[0].Space(), g, 30, rng)
			require.Len(t, found, 1)
			require.Equal(t, dim, found[0].Dim())
			require.True(t, found[0].IsInvariant(g...))
			require.Empty(t, matrix.SmallSubmodules(g[0].Space(), g, dim-1, rng))
			require.Empty(t, matrix.SmallSubmodules(large[0].Space(), large, 30, rng))
		}
	})
}

func TestSmallSubmodulesOfTheTrivialGroup(t *testing.T) {
	s := matrix.NewSpace(galois(t, 2), 2)
	require.Len(t, matrix.SmallSubmodules(s, nil, 5, rand.New(rand.NewPCG(1, 2))), 3)
}

// primeOrderPairs returns a source of pairs of orders 2 and 3 in a group.
func primeOrderPairs(tb testing.TB, g gens, rng *rand.Rand) func() gens {
	elements := mixedElements(g, 40, rng)
	ofOrder := map[int64]gens{}
	for _, m := range elements {
		order, err := m.Order(tb.Context())
		require.NoError(tb, err)
		for _, p := range []int64{2, 3} {
			if n := order.Int64(); n%p == 0 && len(ofOrder[p]) < 4 {
				ofOrder[p] = append(ofOrder[p], m.Power(big.NewInt(n/p)))
			}
		}
	}
	c := elements[0]
	return func() gens {
		c = times(c, elements[rng.IntN(len(elements))])
		inverse, _ := c.Inverse()
		return gens{ofOrder[2][rng.IntN(len(ofOrder[2]))], times(inverse, ofOrder[3][rng.IntN(len(ofOrder[3]))], c)}
	}
}

// BenchmarkSmallSubmodules times the pairs that have none apart from those that have some.
func BenchmarkSmallSubmodules(b *testing.B) {
	benchmarkGroups(b, func(b *testing.B, g gens, rng *rand.Rand) {
		s := g[0].Space()
		if s.Dim() <= 30 {
			return
		}
		next, pairs := primeOrderPairs(b, g, rng), map[string][]gens{}
		for range 20000 / s.Dim() {
			pair, outcome := next(), "none"
			if len(matrix.SmallSubmodules(s, pair, 30, rng)) > 0 {
				outcome = "some"
			}
			pairs[outcome] = append(pairs[outcome], pair)
		}
		for outcome, pairs := range pairs {
			b.Run(outcome, func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					pair := pairs[i%len(pairs)]
					matrix.SmallSubmodules(s, gens{pair[0].Clone(), pair[1].Clone()}, 30, rng)
				}
				b.ReportMetric(float64(len(pairs)), "pairs")
			})
		}
	})
}
