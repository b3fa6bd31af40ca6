package matrix

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/gf"
)

// layoutOrders has fields of every digit kind and lane width, and those on
// either side of each boundary between them.
var layoutOrders = []uint64{
	2, 4, 8, 32, 256, 512, 1 << 17, 1 << 31,
	3, 9, 27, 243, 729, 59049, 3486784401,
	5, 7, 13, 53, 127, 25, 125, 127 * 127, 1220703125,
	131, 65521, 65537, 2147483659, 4294967291, 131 * 131 * 131, 65521 * 65521,
}

func fieldOfOrder(tb testing.TB, q uint64) *gf.Field {
	tb.Helper()
	f, err := gf.New(q)
	require.NoError(tb, err)
	return f
}

func forEachLayout(t *testing.T, test func(t *testing.T, f *gf.Field, rng *rand.Rand)) {
	for _, q := range layoutOrders {
		t.Run(fmt.Sprintf("GF(%d)", q), func(t *testing.T) {
			test(t, fieldOfOrder(t, q), rand.New(rand.NewPCG(q, 1)))
		})
	}
}

// testSize draws a dimension, often a tiny one, and smaller in fields whose
// naive arithmetic is slow.
func testSize(f *gf.Field, rng *rand.Rand) int {
	limit := []int{4, 12, 40, 140}[rng.IntN(4)]
	if f.Degree() > 1 && f.Order() > 256 {
		limit = min(limit, 20)
	}
	return rng.IntN(limit)
}

// A naive matrix is the reference: a field element for each entry.
type naive struct {
	f    *gf.Field
	cols int
	rows [][]gf.Elem
}

func zeroNaive(f *gf.Field, rows, cols int) naive {
	x := naive{f, cols, make([][]gf.Elem, rows)}
	for i := range x.rows {
		x.rows[i] = make([]gf.Elem, cols)
	}
	return x
}

// randomNaive returns a dense or sparse matrix, often of deficient rank.
func randomNaive(f *gf.Field, rows, cols int, rng *rand.Rand) naive {
	if rng.IntN(4) == 0 {
		inner := rng.IntN(min(rows, cols) + 1)
		return randomNaive(f, rows, inner, rng).mul(randomNaive(f, inner, cols, rng))
	}
	x := zeroNaive(f, rows, cols)
	sparsity := []int{1, 1, 1 + cols/2}[rng.IntN(3)]
	for _, row := range x.rows {
		for j := range row {
			if rng.IntN(sparsity) == 0 {
				row[j] = rng.Uint32N(f.Order())
			}
		}
	}
	return x
}

func (x naive) addScaled(z, v []gf.Elem, a gf.Elem) {
	for j := 0; j < len(z) && a != 0; j++ {
		z[j] = x.f.Add(z[j], x.f.Mul(a, v[j]))
	}
}

func (x naive) mul(y naive) naive {
	z := zeroNaive(x.f, len(x.rows), y.cols)
	for i, row := range x.rows {
		for k, a := range row {
			x.addScaled(z.rows[i], y.rows[k], a)
		}
	}
	return z
}

// echelon returns the reduced row echelon form and its pivot columns.
func (x naive) echelon() (naive, []int) {
	z, pivots := zeroNaive(x.f, len(x.rows), x.cols), []int{}
	for i, row := range x.rows {
		copy(z.rows[i], row)
	}
	for col := range x.cols {
		rank := len(pivots)
		i := slices.IndexFunc(z.rows[rank:], func(row []gf.Elem) bool { return row[col] != 0 })
		if i < 0 {
			continue
		}
		pivot := make([]gf.Elem, x.cols)
		x.addScaled(pivot, z.rows[rank+i], x.f.Inv(z.rows[rank+i][col]))
		z.rows[rank+i] = z.rows[rank]
		for j, row := range z.rows {
			if j != rank {
				x.addScaled(row, pivot, x.f.Neg(row[col]))
			}
		}
		z.rows[rank], pivots = pivot, append(pivots, col)
	}
	return z, pivots
}

func (x naive) packed() *Matrix {
	m := New(x.f, len(x.rows), x.cols)
	for i, row := range x.rows {
		for j, a := range row {
			m.Set(i, j, a)
		}
	}
	return m
}

// requireWords compares words, so it also checks that padding is zero.
func requireWords(t *testing.T, want naive, got []uint64, what string) {
	t.Helper()
	require.True(t, slices.Equal(want.packed().Data(), got), "%s of shape %d x %d", what, len(want.rows), want.cols)
}
