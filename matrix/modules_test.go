package matrix_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/internal/testenv"
	"github.com/matbsgs/matbsgs/matrix"
)

// This file builds modules whose structure is known. A module is its generators.
type gens = []*matrix.Matrix

func galois(tb testing.TB, q uint64) *gf.Field {
	tb.Helper()
	f, err := gf.New(q)
	require.NoError(tb, err)
	return f
}

func overFields(t *testing.T, orders []uint64, test func(t *testing.T, f *gf.Field, rng *rand.Rand)) {
	for _, q := range orders {
		t.Run(fmt.Sprintf("GF(%d)", q), func(t *testing.T) {
			test(t, galois(t, q), rand.New(rand.NewPCG(q, 2)))
		})
	}
}

var assortedFields = []uint64{2, 3, 4, 5, 9, 25, 256, 65521, 4294967291}

func times(x *matrix.Matrix, ys ...*matrix.Matrix) *matrix.Matrix {
	for _, y := range ys {
		x = new(matrix.Matrix).Mul(x, y)
	}
	return x
}

func dimOf(m *matrix.Matrix) int { return m.Space().Dim() }

func inRandomBasis(g gens, rng *rand.Rand) gens {
	c := matrix.RandomInvertible(g[0].Field(), dimOf(g[0]), rng)
	inverse, _ := c.Inverse()
	var h gens
	for _, x := range g {
		h = append(h, times(inverse, x, c))
	}
	return h
}

func placeBlock(m, block *matrix.Matrix, row, col int) {
	rows, cols := block.Dims()
	for i := range rows {
		for j := range cols {
			m.Set(row+i, col+j, block.At(i, j))
		}
	}
}

// stacked returns a module with the given factors from the bottom up. It is their
// direct sum if glue is nil, and otherwise has random entries below the diagonal.
func stacked(glue *rand.Rand, factors ...gens) gens {
	f, n := factors[0][0].Field(), 0
	for _, factor := range factors {
		n += dimOf(factor[0])
	}
	var g gens
	for i := range factors[0] {
		m, at := matrix.New(f, n, n), 0
		for _, factor := range factors {
			placeBlock(m, factor[i], at, at)
			if glue != nil {
				placeBlock(m, matrix.Random(f, dimOf(factor[i]), at, glue), at, 0)
			}
			at += dimOf(factor[i])
		}
		g = append(g, m)
	}
	return g
}

func companionOf(f *gf.Field, p gf.Poly) *matrix.Matrix {
	n := p.Degree()
	m := matrix.New(f, n, n)
	for i := range n {
		if i > 0 {
			m.Set(i-1, i, 1)
		}
		m.Set(n-1, i, f.Neg(p[i]))
	}
	return m
}

func randomMonic(f *gf.Field, degree int, rng *rand.Rand) gf.Poly {
	p := make(gf.Poly, degree+1)
	for i := range p {
		p[i] = rng.Uint32N(f.Order())
	}
	p[degree] = 1
	return p
}

func randomIrreducible(f *gf.Field, degree int, rng *rand.Rand) gf.Poly {
	for {
		if p := randomMonic(f, degree, rng); p[0] != 0 && len(f.Polys().SmallFactors(p, degree/2)) == 0 {
			return p
		}
	}
}

// simpleModule returns two generators, of which the first alone is irreducible.
func simpleModule(f *gf.Field, n int, rng *rand.Rand) gens {
	return gens{companionOf(f, randomIrreducible(f, n, rng)), matrix.RandomInvertible(f, n, rng)}
}

// overSubfield writes over f a module over its extension of degree e. The module
// is block triangular with equal factors of dimension d, and is random otherwise.
func overSubfield(f *gf.Field, e, d, copies int, rng *rand.Rand) gens {
	root := companionOf(f, randomIrreducible(f, e, rng))
	entry := func() *matrix.Matrix { return root.Eval(randomMonic(f, e, rng)) }
	var g gens
	for range 3 {
		factor := matrix.New(f, d*e, d*e)
		for i := range d * d {
			placeBlock(factor, entry(), i/d*e, i%d*e)
		}
		m := matrix.New(f, copies*d*e, copies*d*e)
		for i := range copies * d {
			for j := range i / d * d {
				placeBlock(m, entry(), i*e, j*e)
			}
		}
		for i := range copies {
			placeBlock(m, factor, i*d*e, i*d*e)
		}
		g = append(g, m)
	}
	return g
}

// tangledModule returns a random module of dimension at most n with many equal factors.
func tangledModule(f *gf.Field, n int, rng *rand.Rand) gens {
	var kinds, parts []gens
	for range 1 + rng.IntN(3) {
		kind := simpleModule(f, 1+rng.IntN(1+rng.IntN(min(n, 5))), rng)
		if rng.IntN(3) == 0 {
			kind[1] = times(kind[0], kind[0])
		}
		kinds = append(kinds, kind)
	}
	for {
		kind := kinds[rng.IntN(len(kinds))]
		if n -= dimOf(kind[0]); n < 0 {
			return inRandomBasis(stacked(nil, parts...), rng)
		}
		if last := len(parts) - 1; last >= 0 && rng.IntN(2) == 0 {
			parts[last] = stacked(rng, parts[last], kind)
		} else {
			parts = append(parts, kind)
		}
	}
}

// everyVector lists a small space.
func everyVector(s *matrix.Space) [][]uint64 {
	vectors := [][]uint64{make([]uint64, s.Words())}
	for j := range s.Dim() {
		for _, v := range vectors {
			for a := gf.Elem(1); a < s.Field().Order(); a++ {
				w := append([]uint64(nil), v...)
				s.Set(w, j, a)
				vectors = append(vectors, w)
			}
		}
	}
	return vectors
}

// closure is Spin by its definition.
func closure(s *matrix.Space, seeds []uint64, g gens) *matrix.Subspace {
	for u := matrix.Span(s, seeds); ; {
		dim := u.Dim()
		for _, x := range g {
			u = u.Sum(u.Image(x))
		}
		if u.Dim() == dim {
			return u
		}
	}
}

func sharedModule(tb testing.TB, name string) gens {
	tb.Helper()
	e, err := groupio.Load(tb.Context(), []string{testenv.Shared(tb, "groups", name)}, groupio.Options{})
	require.NoError(tb, err)
	return e.Matrices
}

// inGAP writes a matrix over a prime field.
func inGAP(m *matrix.Matrix) string {
	rows := make([][]gf.Elem, dimOf(m))
	for i := range rows {
		rows[i] = make([]gf.Elem, dimOf(m))
		m.Space().Unpack(rows[i], m.Row(i))
	}
	return fmt.Sprintf("ImmutableMatrix(%v, %s*Z(%d)^0)", m.Field(), gapList(rows), m.Field().Order())
}

func gapList[T gf.Elem | int | []gf.Elem](list []T) string {
	return strings.ReplaceAll(fmt.Sprint(list), " ", ",")
}
