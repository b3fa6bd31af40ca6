package linalg

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

// Permutation matrices fix a vector for each orbit, in any basis.
func TestFixedHasADimensionForEachOrbit(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 1))
		perms, f := families.Permutations(rng), families.Field([]uint64{2, 3, 4, 11}[seed%4])
		n := len(perms[0])
		change := matrix.RandomInvertible(f, n, rng)
		back, err := change.Inverse()
		require.NoError(t, err)
		var gens []*matrix.Matrix
		for _, p := range perms {
			x := matrix.New(f, n, n)
			for i, j := range p {
				x.Set(i, int(j), 1)
			}
			gens = append(gens, Mul(back, x, change))
		}
		fixed := Basis(Fixed(gens))
		dim, _ := fixed.Dims()
		require.Len(t, perm.Orbits(n, perms), dim)
		for _, g := range gens {
			require.True(t, Mul(fixed, g).Equal(fixed))
		}
	}
}

func TestNothingIsFixedByAScalar(t *testing.T) {
	one := matrix.Identity(families.Field(5), 3)
	two := new(matrix.Matrix).Scale(one, 2)
	require.True(t, IsScalar(two))
	require.False(t, IsScalar(Stack([]*matrix.Matrix{one, two})))
	require.Zero(t, Fixed([]*matrix.Matrix{one, two, one}).Dim())
}
