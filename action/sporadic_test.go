package action

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/internal/testenv"
	"github.com/matbsgs/matbsgs/matrix"
)

// A group has generators and a pool of random elements.
type group struct {
	*matrix.Space
	gens, pool []*matrix.Matrix
	rng        *rand.Rand
}

func loadGroup(tb testing.TB, name string) group {
	elements, err := groupio.Load(tb.Context(), []string{testenv.Shared(tb, "groups", "outside", name)}, groupio.Options{})
	require.NoError(tb, err)
	gens := elements.Matrices
	g := group{gens[0].Space(), gens, slices.Repeat(gens, 4), seeded(1)}
	for range 100 {
		g.random()
	}
	return g
}

func (g group) random() *matrix.Matrix {
	order := g.rng.Perm(len(g.pool))
	g.pool[order[0]] = new(matrix.Matrix).Mul(g.pool[order[0]], g.pool[order[1]])
	return g.pool[order[0]]
}

// ofOrder returns a random element of the given order.
func (g group) ofOrder(tb testing.TB, n int64) *matrix.Matrix {
	for {
		x := g.random()
		order, err := x.Order(tb.Context())
		require.NoError(tb, err)
		if order.Int64()%n == 0 {
			return x.Power(big.NewInt(order.Int64() / n))
		}
	}
}

// near reports whether random images of p suggest an orbit of not much more than n.
func (g group) near(p Point[*matrix.Matrix], n int) bool {
	seen, samples := map[string]bool{}, int(8*math.Sqrt(float64(n)))
	x := p.Data
	for range samples {
		for range 8 {
			x = image(p.Action, x, g.pool[g.rng.IntN(len(g.pool))])
		}
		seen[key(x)] = true
	}
	return samples-len(seen) > 16 // 32 are expected
}

// co1Vector returns a vector of type 4 in the Leech lattice modulo 2.
func co1Vector(tb testing.TB, g group) Point[*matrix.Matrix] {
	for {
		p := origin[*matrix.Matrix](Vectors(g.Space))
		g.Random(p.Data, g.rng)
		s := newSubject(p, nil, nil).add(g.gens...)
		require.NoError(tb, s.Run(tb.Context()))
		n := s.Len()
		s.Release()
		require.Contains(tb, []int{98280, 8386560, co1Frames}, n)
		if n == co1Frames {
			return p
		}
	}
}

const co1Frames = 8292375

func TestCo1(t *testing.T) {
	testenv.Slow(t)
	g := loadGroup(t, "Co1G1-f2r24B0")
	p := co1Vector(t, g)
	s := newSubject(p, GL(g.Space), nil).add(g.gens...)
	defer s.Release()
	require.NoError(t, s.Run(t.Context()))
	x := g.ofOrder(t, 23)
	induced, err := s.Permutation(t.Context(), x)
	require.NoError(t, err)
	require.Len(t, induced, co1Frames)
	require.True(t, induced.Power(big.NewInt(23)).IsIdentity())
	require.False(t, induced.IsIdentity())
}

func BenchmarkCo1(b *testing.B) {
	g := loadGroup(b, "Co1G1-f2r24B0")
	benchOrbit(b, co1Vector(b, g), g.gens, co1Frames)
}

// The shortest orbit of vectors of J4 meets the fixed space of an element of order 23.
func BenchmarkJ4(b *testing.B) {
	testenv.Slow(b)
	const n = 173067389
	g := loadGroup(b, "J4G1-f2r112B0")
	fixed := new(matrix.Matrix).Sub(g.ofOrder(b, 23), GL(g.Space).Identity()).NullSpace().Basis()
	v, w := slices.Clone(fixed[:g.Words()]), fixed[g.Words():]
	sum := slices.Clone(v)
	g.Add(sum, v, w)
	for _, data := range [][]uint64{v, w, sum} {
		if p := (Point[*matrix.Matrix]{Action: Vectors(g.Space), Data: data, Estimate: n}); g.near(p, n) {
			benchOrbit(b, p, g.gens, n)
			return
		}
	}
	b.Fatal("no fixed vector has a short orbit")
}

// Two of the largest subgroups of Ly each fix a 7-space, and many pairs of
// elements generate one of them.
func BenchmarkLy(b *testing.B) {
	testenv.Slow(b)
	g := loadGroup(b, "LyG1-f5r111B0")
	u, y := GL(g.Space), g.ofOrder(b, 3)
	for range 10_000 {
		x, z := g.ofOrder(b, 2+g.rng.Int64N(4)), g.random()
		pair := []*matrix.Matrix{x, product(u, u.Inverse(z), y, z)}
		for _, w := range matrix.SmallSubmodules(g.Space, pair, 7, g.rng) {
			p := Point[*matrix.Matrix]{Action: Subspaces(g.Space, 7), Data: w.Basis(), Estimate: 9e6}
			if w.Dim() == 7 && g.near(p, 9e6) {
				benchOrbit(b, p, g.gens, 8835156, 9606125)
				return
			}
		}
	}
	b.Fatal("no 7-space has a short orbit")
}
