package matrix

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/gf"
)

func TestEchelonize(t *testing.T) {
	forEachLayout(t, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		for range 25 {
			x := randomNaive(f, testSize(f, rng), testSize(f, rng), rng)
			want, pivots := x.echelon()
			m := x.packed()
			require.Equal(t, len(pivots), m.Rank())
			require.Equal(t, pivots, append([]int{}, m.RowSpace().Pivots()...))

			null := m.NullSpace()
			require.Equal(t, len(x.rows)-len(pivots), null.Dim())
			require.Zero(t, null.Image(m).Dim())
			requireCanonical(t, null)

			batch := m.Clone().Data()
			require.Equal(t, len(pivots), m.Space().Echelonize(batch))
			requireWords(t, want, batch, "Echelonize")
		}
	})
}

func TestInverse(t *testing.T) {
	forEachLayout(t, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		for range 12 {
			n := testSize(f, rng)
			for _, m := range []*Matrix{randomNaive(f, n, n, rng).packed(), RandomInvertible(f, n, rng)} {
				inverse, err := m.Inverse()
				if m.Rank() < n {
					require.ErrorIs(t, err, ErrSingular)
					continue
				}
				require.NoError(t, err)
				require.True(t, inverse.Mul(inverse, m).IsIdentity())
			}
		}
		_, err := Random(f, 2, 3, rng).Inverse()
		require.ErrorIs(t, err, ErrSingular)
	})
}

// requireCanonical checks that the basis of u is in reduced echelon form, with the pivots u reports.
func requireCanonical(t *testing.T, u *Subspace) {
	t.Helper()
	again := Span(u.Space(), u.Basis())
	require.True(t, u.Equal(again))
	require.Equal(t, append([]int{}, again.Pivots()...), append([]int{}, u.Pivots()...))
}

func TestSubspaceLattice(t *testing.T) {
	forEachLayout(t, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		for range 12 {
			n := testSize(f, rng)
			u := randomNaive(f, rng.IntN(n+1), n, rng).packed().RowSpace()
			w := randomNaive(f, rng.IntN(n+1), n, rng).packed().RowSpace()
			sum, meet := u.Sum(w), u.Intersect(w)
			require.Equal(t, u.Dim()+w.Dim(), sum.Dim()+meet.Dim())
			requireCanonical(t, meet)
			for _, v := range []*Subspace{u, w} {
				require.True(t, sum.Contains(v.Basis()))
				require.True(t, v.Contains(meet.Basis()))
				require.Equal(t, v.Dim() == sum.Dim(), v.Contains(sum.Basis()))
			}
			g := RandomInvertible(f, n, rng)
			require.True(t, meet.Image(g).Equal(u.Image(g).Intersect(w.Image(g))))
		}
	})
}

func TestSubspaceReduce(t *testing.T) {
	forEachLayout(t, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		for range 8 {
			n := testSize(f, rng)
			x := randomNaive(f, rng.IntN(n+1), n, rng)
			basis, pivots := x.echelon()
			u := x.packed().RowSpace()
			for _, count := range []int{1, 0, 20, 1, 2, 3, 1, 20} { // enough calls to be cached
				vectors := randomNaive(f, count, n, rng)
				batch := vectors.packed().Data()
				for _, v := range vectors.rows {
					for i, col := range pivots {
						x.addScaled(v, basis.rows[i], f.Neg(v[col]))
					}
				}
				u.Reduce(batch)
				requireWords(t, vectors, batch, "Reduce")
			}
		}
	})
}
