package matrix

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/gf"
)

func TestMul(t *testing.T) {
	forEachLayout(t, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		z := new(Matrix)
		for range 25 {
			inner := testSize(f, rng)
			a, b := randomNaive(f, testSize(f, rng), inner, rng), randomNaive(f, inner, testSize(f, rng), rng)
			want, x, y := a.mul(b).packed(), a.packed(), b.packed()
			require.True(t, z.Mul(x, y).Equal(want))
			left := x.Clone()
			require.True(t, left.Mul(left, y).Equal(want))
			require.True(t, y.Mul(x, y).Equal(want))
		}
	})
}

func TestPower(t *testing.T) {
	forEachLayout(t, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		x, want := randomNaive(f, 5, 5, rng), zeroNaive(f, 5, 5)
		for i := range want.rows {
			want.rows[i][i] = 1
		}
		m := x.packed()
		for e := range int64(20) {
			requireWords(t, want, m.Power(big.NewInt(e)).Data(), "Power")
			want = want.mul(x)
		}
	})
}

// Echelon bases begin with sparse columns, which the kernels treat apart.
func TestImageOfALargeEchelonBasis(t *testing.T) {
	f, err := gf.New(2)
	require.NoError(t, err)
	rng := rand.New(rand.NewPCG(1, 2))
	g := Random(f, 1300, 1300, rng)
	for _, k := range []int{100, 600, 1300} {
		basis := Random(f, k, 1300, rng).RowSpace().Basis()
		together, one := make([]uint64, len(basis)), make([]uint64, g.Space().Words())
		g.Clone().Apply(together, basis)
		for at := 0; at < len(basis); at += len(one) {
			g.Apply(one, basis[at:at+len(one)])
			require.Equal(t, one, together[at:at+len(one)])
		}
	}
}
