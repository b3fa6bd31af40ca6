package torsion

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
)

func TestPowersOfPrimeOrder(t *testing.T) {
	tools, found := Tools{Rand: rand.New(rand.NewPCG(1, 1)), Work: new(float64)}, 0
	for range 20 {
		g := matrix.RandomInvertible(families.Field(31), 5, tools.Rand)
		exponent := tools.Exponent(g)
		require.True(t, linalg.IsScalar(g.Power(exponent)))
		order, err := g.ProjectiveOrder(t.Context())
		require.NoError(t, err)
		for _, p := range []int64{2, 3, 5} {
			x := tools.OfOrder(g, exponent, int(p))
			if require.Equal(t, order.Int64()%p == 0, x != nil); x != nil {
				found++
				require.False(t, linalg.IsScalar(x))
				require.True(t, linalg.IsScalar(x.Power(big.NewInt(p))))
			}
		}
	}
	require.Greater(t, found, 10)
	require.Positive(t, *tools.Work)
}

func TestCentralising(t *testing.T) {
	tools, f := Tools{Rand: rand.New(rand.NewPCG(2, 1)), Work: new(float64)}, families.Field(31)
	z, kinds := matrix.Identity(f, 5), map[bool]int{}
	z.Set(0, 0, f.Neg(1))
	z.Set(1, 1, f.Neg(1))
	for range 100 {
		r := matrix.RandomInvertible(f, 5, tools.Rand)
		inverse, err := r.Inverse()
		require.NoError(t, err)
		x, uniform := tools.Centralising(z, r, inverse)
		require.True(t, tools.Mul(x, z).Equal(tools.Mul(z, x)))
		kinds[uniform]++
	}
	require.Len(t, kinds, 2)
}
