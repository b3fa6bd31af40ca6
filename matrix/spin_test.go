package matrix_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
)

func TestSpinIsTheClosure(t *testing.T) {
	overFields(t, assortedFields, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		for range 20 {
			g := tangledModule(f, 1+rng.IntN(70), rng)
			s := g[0].Space()
			g = slices.Repeat(g, 5)[:rng.IntN(1+rng.IntN(11))]
			seeds := matrix.Random(f, rng.IntN(1+rng.IntN(7)), s.Dim(), rng).Data()
			want := closure(s, seeds, g)
			for _, maxDim := range []int{want.Dim(), s.Dim(), 1 << 40} {
				require.True(t, want.Equal(matrix.Spin(s, seeds, g, maxDim)))
			}
			require.Nil(t, matrix.Spin(s, seeds, g, want.Dim()-1))
			require.True(t, want.IsInvariant(g...))
			span := matrix.Span(s, seeds)
			require.Equal(t, span.Equal(want), span.IsInvariant(g...))
		}
	})
}

func TestSectionCommutesWithTheAction(t *testing.T) {
	overFields(t, assortedFields, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		for range 20 {
			g := tangledModule(f, 1+rng.IntN(50), rng)
			s := g[0].Space()
			bottom := closure(s, matrix.Random(f, rng.IntN(2), s.Dim(), rng).Data(), g)
			top := bottom.Sum(closure(s, matrix.Random(f, rng.IntN(3), s.Dim(), rng).Data(), g))
			c := matrix.NewSection(top, bottom)
			require.True(t, c.Top().Equal(top) && c.Bottom().Equal(bottom))
			require.Equal(t, top.Dim()-bottom.Dim(), c.Space().Dim())
			project := func(batch []uint64) *matrix.Matrix {
				dst := slices.Repeat([]uint64{1}, len(batch)/s.Words()*c.Space().Words())
				c.Project(dst, batch)
				return matrix.FromRows(c.Space(), dst)
			}
			require.True(t, project(bottom.Basis()).IsZero())
			basis := matrix.FromRows(s, slices.Clone(top.Basis()))
			require.True(t, project(times(basis, g[1]).Data()).Equal(times(project(basis.Data()), c.Induce(g[1]))))
			lifted := make([]uint64, c.Space().Dim()*s.Words())
			c.Lift(lifted, matrix.Identity(f, c.Space().Dim()).Data())
			require.True(t, bottom.Sum(matrix.Span(s, lifted)).Equal(top))
			require.True(t, project(lifted).IsIdentity())
			if !top.Equal(bottom) {
				require.Panics(t, func() { matrix.NewSection(bottom, top) })
			}
		}
	})
}

func BenchmarkSpin(b *testing.B) {
	benchmarkGroups(b, func(b *testing.B, g gens, rng *rand.Rand) {
		s := g[0].Space()
		v := matrix.Random(s.Field(), 1, s.Dim(), rng).Data()
		for b.Loop() {
			matrix.Spin(s, v, g, s.Dim()-1)
		}
	})
}
