package matrix_test

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
)

func requireOrders(t *testing.T, m *matrix.Matrix, order, projective int64) {
	t.Helper()
	got, err := m.Order(t.Context())
	require.NoError(t, err)
	require.Equal(t, big.NewInt(order).String(), got.String())
	got, err = m.ProjectiveOrder(t.Context())
	require.NoError(t, err)
	require.Equal(t, big.NewInt(projective).String(), got.String())
}

func TestOrderByListingPowers(t *testing.T) {
	for q, n := range map[uint64]int{2: 10, 3: 6, 4: 5, 5: 4, 9: 3, 31: 2, 257: 1} {
		overFields(t, []uint64{q}, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
			for range 20 {
				n := 1 + rng.IntN(n)
				for _, m := range append(tangledModule(f, n, rng), matrix.RandomInvertible(f, n, rng)) {
					var order, projective int64
					for power := matrix.Identity(f, dimOf(m)); order == 0 || !power.IsIdentity(); {
						order++
						if _, scalar := power.Mul(power, m).Scalar(); scalar && projective == 0 {
							projective = order
						}
					}
					requireOrders(t, m, order, projective)
				}
			}
		})
	}
}

func TestOrderOfScaledPermutation(t *testing.T) {
	f, rng := galois(t, 4294967291), rand.New(rand.NewPCG(1, 2))
	var cycles []gens
	for _, length := range []int{4, 6, 7, 11, 13} {
		p := make(gf.Poly, length+1)
		p[0], p[length] = f.Neg(1), 1
		cycles = append(cycles, gens{companionOf(f, p)})
	}
	m := inRandomBasis(stacked(nil, cycles...), rng)[0]
	const order = 12 * 7 * 11 * 13 // its gcd with q-1 is 2
	requireOrders(t, m, order, order)
	requireOrders(t, m.Scale(m, f.Primitive()), order/2*int64(f.Order()-1), order)
	requireOrders(t, matrix.New(f, 0, 0), 1, 1)
}

func TestOrderFails(t *testing.T) {
	f := galois(t, 2)
	projection := matrix.Identity(f, 5)
	projection.Set(4, 4, 0)
	for _, m := range (gens{projection, matrix.New(f, 3, 3), matrix.New(f, 2, 3)}) {
		_, err := m.Order(t.Context())
		require.ErrorIs(t, err, matrix.ErrSingular)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := matrix.Identity(f, 5).Order(ctx)
	require.ErrorIs(t, err, context.Canceled)
}
