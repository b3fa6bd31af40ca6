package aschbacher_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/aschbacher"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

func fromList(t *testing.T, s *matrix.Space, list []uint32) *matrix.Matrix {
	x, err := matrix.FromEntries(s.Field(), slices.Collect(slices.Chunk(list, s.Dim())))
	require.NoError(t, err)
	return x
}

func monic(x *matrix.Matrix) *matrix.Matrix {
	_, c := x.Space().Leading(x.Row(0))
	return new(matrix.Matrix).Scale(x, x.Field().Inv(c))
}

// requireProduct checks that x and y are in the domain and that m respects their
// product. It reports whether the image of x is trivial.
func requireProduct(t *testing.T, m aschbacher.Map, x, y *matrix.Matrix) (trivial bool) {
	t.Helper()
	switch m := m.(type) {
	case aschbacher.PermMap:
		a, okA := m.Image(x)
		b, okB := m.Image(y)
		ab, _ := m.Image(linalg.Mul(x, y))
		require.True(t, okA && okB && len(a) == m.Degree(), m.String())
		require.Equal(t, perm.Mul(nil, a, b), ab, m.String())
		return a.IsIdentity()
	case aschbacher.MatrixMap:
		a, okA := m.Image(x)
		b, okB := m.Image(y)
		ab, okAB := m.Image(linalg.Mul(x, y))
		require.True(t, okA && okB && okAB && a.Space() == m.Target(), m.String())
		want := linalg.Mul(a, b)
		if m.Projective() {
			want = monic(want)
		}
		require.True(t, want.Equal(ab), m.String())
		if m, ok := m.(aschbacher.Isomorphism); ok {
			require.True(t, !m.Projective() && m.Preimage(a).Equal(x), m.String())
		}
		return a.IsIdentity()
	}
	require.Fail(t, "a map of no known type")
	return false
}

// requireReduction checks that m is a homomorphism on the group that makes
// progress, and that so is its decoded copy, which it returns.
func requireReduction(t *testing.T, m aschbacher.Map, g gens, rng *rand.Rand) aschbacher.Map {
	t.Helper()
	code, lists := m.Encode()
	decoded, err := aschbacher.Decode(m.Space(), code, lists)
	require.NoError(t, err)
	require.Equal(t, m.String(), decoded.String())
	requireProduct(t, m, g[0], g[len(g)-1])
	require.False(t, slices.ContainsFunc(g, func(x *matrix.Matrix) bool { return !decoded.Admits(x) }), m.String())
	require.True(t, slices.ContainsFunc(g, func(x *matrix.Matrix) bool {
		return !requireProduct(t, decoded, x, g[rng.IntN(len(g))])
	}), "%v is trivial", m)
	return decoded
}

func requireField(t *testing.T, g gens, e *aschbacher.FieldError) {
	t.Helper()
	z := e.Generator
	require.Equal(t, []gf.Factor{{Poly: e.MinPoly, Mult: 1}}, z.Field().Polys().Factor(z.MinPoly()))
	for _, x := range g {
		require.True(t, linalg.Mul(x, z).Equal(linalg.Mul(z, x)))
	}
}
