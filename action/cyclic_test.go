package action

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
)

type cyclicAction interface {
	Action[*matrix.Matrix]
	Partial[*matrix.Matrix]
	Cyclic
}

// checkCyclic compares Order and Log with the listed powers of g, on the points
// given, which need not be powers or even points.
func checkCyclic(t *testing.T, a cyclicAction, g *matrix.Matrix, points []uint64) {
	t.Helper()
	logs := map[string]int64{}
	for p := a.One(); logs[key(p)] == 0; p = image(a, p, g) {
		logs[key(p)] = int64(len(logs) + 1)
		points = append(points, p...)
	}
	step := image(a, a.One(), g)
	order, err := a.Order(t.Context(), step)
	require.NoError(t, err)
	require.EqualValues(t, len(logs), order.Int64())
	for p := range slices.Chunk(points, a.Width()) {
		n, ok, err := a.Log(t.Context(), nil, step, p)
		require.NoError(t, err)
		require.Equal(t, logs[key(p)] > 0, ok)
		if ok {
			require.Equal(t, logs[key(p)]-1, n.Int64())
		}
	}
}

// junk returns zero and some random vectors.
func (f frame) junk() []uint64 {
	batch := make([]uint64, 8*f.Words())
	f.Random(batch[f.Words():], f.rng)
	return batch
}

// companion returns a random irreducible polynomial other than x, and its matrix.
func (f frame) companion(k int) (gf.Poly, *matrix.Matrix) {
	for {
		m := f.block(k).CharPoly()
		if factors := f.Field().Polys().Factor(m); factors[0].Poly.Degree() < k {
			continue
		}
		z := matrix.New(f.Field(), k, k)
		for i := range k {
			if z.Set(k-1, i, f.Field().Neg(m[i])); i > 0 {
				z.Set(i-1, i, 1)
			}
		}
		return m, z
	}
}

func TestCharacter(t *testing.T) {
	for _, c := range []struct {
		q        uint64
		below, k int
	}{{2, 0, 1}, {13, 0, 1}, {49, 2, 1}, {2, 3, 6}, {3, 0, 4}, {4, 1, 3}, {13, 2, 2}} {
		f := newFrame(t, c.q, c.below+c.k+2)
		m, z := f.companion(c.k)
		a := NewCharacter(f.first(c.below), f.rows(c.below, c.below+c.k), m)
		require.NoError(t, a.Check())
		with := func(x *matrix.Matrix) *matrix.Matrix { return f.triangular(f.block(c.below), x, f.block(2)) }
		random := func() *matrix.Matrix {
			for {
				if x := z.Eval(f.block(c.k).CharPoly()[:c.k].Trim()); !x.IsZero() {
					return with(x)
				}
			}
		}
		points := f.junk()
		for range 6 {
			points = append(points, image(a, a.One(), random())...)
		}
		checkLaws(t, GL(f.Space), a, points[8*f.Words():], random)
		for _, e := range []int64{0, 1, 2, 3, 6} {
			checkCyclic(t, a, random().Power(big.NewInt(e)), points)
		}
		for range 10 {
			x := f.block(c.k)
			require.Equal(t, new(matrix.Matrix).Mul(x, z).Equal(new(matrix.Matrix).Mul(z, x)), a.Admits(with(x)))
			g := f.block(f.Dim())
			if !f.first(c.below).IsInvariant(g) || !f.first(c.below+c.k).IsInvariant(g) {
				require.False(t, a.Admits(g))
			}
		}
		_, err := a.Order(t.Context(), make([]uint64, f.Words()))
		require.Error(t, err)
	}
}

func TestShear(t *testing.T) {
	for _, q := range []uint64{2, 7, 25, 101} {
		for _, below := range []int{0, 2} {
			f := newFrame(t, q, below+3)
			a := NewShear(f.first(below), f.rows(below+1, below+2), f.rows(below, below+1))
			require.NoError(t, a.Check())
			with := func(x, c, y gf.Elem) *matrix.Matrix {
				middle, err := matrix.FromEntries(f.Field(), [][]gf.Elem{{x, 0}, {c, y}})
				require.NoError(t, err)
				return f.triangular(f.block(below), middle, f.block(1))
			}
			p := f.Field().Char()
			checkLaws(t, GL(f.Space), a, a.One(), func() *matrix.Matrix { return with(1, f.rng.Uint32N(p), 1) })
			points := append(f.junk(), image(a, a.One(), with(1, gf.Elem(q-1), 1))...)
			for _, c := range []gf.Elem{0, 1, p / 2} {
				checkCyclic(t, a, with(1, c, 1), points)
			}
			require.Equal(t, q == uint64(p), a.Admits(with(1, gf.Elem(q-1), 1)))
			require.Equal(t, q == 2, a.Admits(with(p-1, 1, 1)))
			require.Equal(t, q == 2, a.Admits(with(1, 1, p-1)))
		}
	}
}

// An element may act well on the vectors and yet move the bottom.
func TestCyclicActionsNeedTheirBottom(t *testing.T) {
	s := space(t, 5, 3)
	one, g := GL(s).Identity(), GL(s).Identity()
	g.Set(0, 1, 1)
	bottom := matrix.Span(s, one.Row(0))
	require.False(t, NewCharacter(bottom, one.Row(1), gf.Poly{3, 1}).Admits(g))
	require.False(t, NewShear(bottom, one.Row(2), one.Row(1)).Admits(g))
}

func TestLogsInTheLargestField(t *testing.T) {
	const p, n = 1<<32 - 5, 4_000_000_123
	s := space(t, p, 2)
	one, zero := GL(s).Identity(), matrix.Span(s, nil)
	shear := one.Clone()
	shear.Set(0, 1, p-77)
	for a, g := range map[cyclicAction]*matrix.Matrix{
		NewCharacter(zero, one.Row(0), gf.Poly{1, 1}): new(matrix.Matrix).Scale(one, s.Field().Pow(s.Field().Primitive(), p-4)),
		NewShear(zero, one.Row(0), one.Row(1)):        shear,
	} {
		log, ok, err := a.Log(t.Context(), nil, image(a, a.One(), g), image(a, a.One(), g.Power(big.NewInt(n))))
		require.NoError(t, err)
		require.True(t, ok)
		require.EqualValues(t, n, log.Int64())
	}
}

func TestInvalidCyclicActions(t *testing.T) {
	f := newFrame(t, 3, 4)
	irreducible, one := gf.Poly{1, 0, 1}, GL(f.Space).Identity()
	require.ErrorContains(t, NewCharacter(f.first(0), f.rows(0, 2), gf.Poly{2, 0, 1}).Check(), "reducible")
	for _, a := range []interface {
		Check() error
		Partial[*matrix.Matrix]
	}{
		NewCharacter(f.first(1), f.rows(0, 2), irreducible),
		NewCharacter(f.first(0), f.rows(0, 3), irreducible),
		NewCharacter(f.first(0), nil, nil),
		NewShear(f.first(1), f.rows(1, 2), f.rows(0, 1)),
		NewShear(f.first(0), nil, f.rows(0, 1)),
	} {
		require.Error(t, a.Check())
		require.False(t, a.Admits(one))
	}
}
