package matrix

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/gf"
)

func TestFromEntries(t *testing.T) {
	f := fieldOfOrder(t, 11)
	m, err := FromEntries(f, [][]gf.Elem{{1, 10, 0}, {4, 5, 6}})
	require.NoError(t, err)
	require.Equal(t, " 1 10  0\n 4  5  6", m.String())

	_, err = FromEntries(f, [][]gf.Elem{{1, 2}, {3}})
	require.ErrorContains(t, err, "row 2 has 1 entries")
	_, err = FromEntries(f, [][]gf.Elem{{1, 2}, {11, 3}})
	require.ErrorContains(t, err, "row 2, column 1 is not in GF(11)")
}

func TestMatrixSlipsPanic(t *testing.T) {
	f := fieldOfOrder(t, 5)
	m := New(f, 2, 3)
	for name, slip := range map[string]func(){
		"shape":    func() { new(Matrix).Mul(m, m) },
		"field":    func() { new(Matrix).Add(m, New(fieldOfOrder(t, 7), 2, 3)) },
		"column":   func() { m.At(0, 3) },
		"row":      func() { m.At(2, 0) },
		"entry":    func() { m.Set(0, 0, 5) },
		"power":    func() { m.Power(big.NewInt(2)) },
		"exponent": func() { Identity(f, 2).Power(big.NewInt(-1)) },
		"batch":    func() { NewSpace(f, 9).Echelonize(make([]uint64, 3)) },
		"image":    func() { m.Apply(make([]uint64, 1), make([]uint64, 2)) },
	} {
		require.Panics(t, slip, name)
	}
}

func TestMatrixEntrywise(t *testing.T) {
	forEachLayout(t, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		for range 8 {
			rows, cols, a := testSize(f, rng), testSize(f, rng), rng.Uint32N(f.Order())
			x, y := Random(f, rows, cols, rng), Random(f, rows, cols, rng)
			transpose, sum, scaled := zeroNaive(f, cols, rows), zeroNaive(f, rows, cols), zeroNaive(f, rows, cols)
			for i := range rows {
				for j := range cols {
					transpose.rows[j][i] = x.At(i, j)
					sum.rows[i][j] = f.Add(x.At(i, j), y.At(i, j))
					scaled.rows[i][j] = f.Mul(a, x.At(i, j))
				}
			}
			requireWords(t, transpose, x.Transpose().Data(), "Transpose")
			z := new(Matrix).Add(x, y)
			requireWords(t, sum, z.Data(), "Add")
			require.True(t, z.Sub(z, y).Equal(x))
			requireWords(t, scaled, z.Scale(z, a).Data(), "Scale")
			require.True(t, z.Sub(z, z).IsZero())
		}
	})
}

func TestMatrixScalar(t *testing.T) {
	forEachLayout(t, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		for range 20 {
			n, a := 2+testSize(f, rng), rng.Uint32N(f.Order())
			m := new(Matrix).Scale(Identity(f, n), a)
			got, ok := m.Scalar()
			require.True(t, ok)
			require.Equal(t, a, got)
			require.Equal(t, a == 1, m.IsIdentity())
			require.Equal(t, a == 0, m.IsZero())

			i := rng.IntN(n)
			j := []int{i, rng.IntN(n)}[rng.IntN(2)]
			m.Set(i, j, f.Add(m.At(i, j), 1+rng.Uint32N(f.Order()-1)))
			_, ok = m.Scalar()
			require.False(t, ok)
		}
		_, ok := New(f, 2, 3).Scalar()
		require.False(t, ok)
	})
}
