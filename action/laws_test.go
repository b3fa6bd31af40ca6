package action

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

func space(t testing.TB, q uint64, d int) *matrix.Space {
	f, err := gf.New(q)
	require.NoError(t, err)
	return matrix.NewSpace(f, d)
}

func product[E any](u Universe[E], factors ...E) E {
	var zero E
	g := u.Identity()
	for _, x := range factors {
		g = u.Mul(zero, g, x)
	}
	return g
}

// checkLaws tests an action on a batch of its points, with random elements of a
// group that it admits.
func checkLaws[E any](t *testing.T, u Universe[E], a Action[E], batch []uint64, random func() E) {
	t.Helper()
	require.Positive(t, a.Cost())
	require.NotEmpty(t, a.String())
	original := slices.Clone(batch)
	require.Equal(t, batch, image(a, batch, u.Identity()))
	a.Apply(nil, nil, u.Identity())
	for range 3 {
		g, h := random(), random()
		if partial, ok := a.(Partial[E]); ok {
			require.True(t, partial.Admits(g))
		}
		images := slices.Repeat([]uint64{1<<64 - 1}, len(batch))
		a.Apply(images, batch, g)
		require.Equal(t, image(a, batch, product(u, g, h)), image(a, images, h))
		require.Equal(t, batch, image(a, images, u.Inverse(g)))
		for at := 0; at < len(batch); at += a.Width() {
			require.Equal(t, images[at:][:a.Width()], image(a, batch[at:][:a.Width()], g))
		}
	}
	require.Equal(t, original, batch)
}

// A frame is a random basis, in which tests write their matrices.
type frame struct {
	*matrix.Space
	basis *matrix.Matrix
	rng   *rand.Rand
}

func newFrame(t *testing.T, q uint64, d int) frame {
	s, rng := space(t, q, d), seeded(q)
	return frame{s, matrix.RandomInvertible(s.Field(), d, rng), rng}
}

func (f frame) rows(from, to int) []uint64 {
	return slices.Clone(f.basis.Data()[from*f.Words() : to*f.Words()])
}

func (f frame) first(k int) *matrix.Subspace { return matrix.Span(f.Space, f.rows(0, k)) }

// triangular returns a random matrix that has the given diagonal blocks in the
// frame, and so preserves the spans of its first vectors.
func (f frame) triangular(blocks ...*matrix.Matrix) *matrix.Matrix {
	m, at := matrix.Random(f.Field(), f.Dim(), f.Dim(), f.rng), 0
	for _, b := range blocks {
		k, _ := b.Dims()
		for i := range k {
			for j := range f.Dim() - at {
				if m.Set(at+i, at+j, 0); j < k {
					m.Set(at+i, at+j, b.At(i, j))
				}
			}
		}
		at += k
	}
	u := GL(f.Space)
	return product(u, u.Inverse(f.basis), m, f.basis)
}

func (f frame) block(k int) *matrix.Matrix {
	if k == 0 {
		return matrix.New(f.Field(), 0, 0)
	}
	return matrix.RandomInvertible(f.Field(), k, f.rng)
}

func TestLinearLaws(t *testing.T) {
	for _, q := range []uint64{2, 3, 4, 7, 9, 65521} {
		for _, d := range []int{6, 70} {
			f := newFrame(t, q, d)
			for k := range 4 {
				for _, m := range []int{0, 2} {
					a := Subspaces(f.Space, k).Modulo(f.first(m))
					t.Run(fmt.Sprintf("%v^%d %v", f.Field(), d, a), func(t *testing.T) {
						random := func() *matrix.Matrix { return f.triangular(f.block(m), f.block(d-m)) }
						var batch []uint64
						for range 5 {
							batch = append(batch, image(Vectors(f.Space), f.rows(m, m+max(k, 1)), random())...)
						}
						a.Normalize(batch)
						checkLaws(t, GL(f.Space), a, batch, random)
						require.Equal(t, m == 0, a.Modulus() == nil)
						swap := matrix.FromRows(f.Space, slices.Concat(f.rows(1, d), f.rows(0, 1)))
						require.Equal(t, m == 0, a.Admits(product(GL(f.Space), GL(f.Space).Inverse(f.basis), swap)))
					})
				}
			}
		}
	}
}

func TestPermutationLaws(t *testing.T) {
	rng := seeded(3)
	for _, n := range []int{1, 2, 64, 65, 256, 257, 1000} {
		random := func() perm.Perm { return perm.Random(n, rng) }
		checkLaws(t, Sym(n), Points(), []uint64{0, uint64(n - 1), uint64(n), 1 << 40}, random)
		for _, k := range []int{0, 1, min(n, 7), min(n, 9), n / 10, n / 2, n} {
			a, members, g := Sets(n, k), random()[:k], random()
			set, err := a.Pack(members)
			require.NoError(t, err)
			require.LessOrEqual(t, a.Width(), (n+63)/64)
			checkLaws(t, Sym(n), a, slices.Concat(set, image(a, set, g)), random)
			for i, x := range members {
				members[i] = g[x]
			}
			slices.Sort(members)
			require.Equal(t, []uint32(members), a.Unpack([]uint32{}, image(a, set, g)))
		}
	}
}

func TestBadSets(t *testing.T) {
	for want, members := range map[string][]uint32{"1 points, not 2": {0}, "point 6 is beyond": {0, 5}, "point 2 occurs twice": {1, 1}} {
		_, err := Sets(5, 2).Pack(members)
		require.ErrorContains(t, err, want)
	}
}

// Random matrices generate groups that are transitive on the points of each kind.
func TestLinearOrbitLengths(t *testing.T) {
	for _, c := range []struct {
		q                uint64
		d, k, m, lengths int
	}{
		{2, 10, 0, 0, 1023}, {3, 6, 0, 0, 728}, {3, 6, 1, 0, 364}, {4, 4, 2, 0, 17 * 21},
		{5, 5, 1, 2, 31}, {9, 4, 0, 2, 80}, {2, 200, 3, 194, 1395}, {3, 4, 4, 0, 1},
	} {
		f := newFrame(t, c.q, c.d)
		a := Subspaces(f.Space, c.k).Modulo(f.first(c.m))
		p := Point[*matrix.Matrix]{Action: a, Data: f.rows(c.m, c.m+max(c.k, 1))}
		a.Normalize(p.Data)
		s := newSubject(p, GL(f.Space), nil)
		for range 4 {
			require.NoError(t, s.add(f.triangular(f.block(c.m), f.block(c.d-c.m))).Run(t.Context()))
		}
		require.Equal(t, c.lengths, s.Len(), a)
		s.verify(t, p)
	}
}

// counted counts the images that a linear action makes.
type counted struct {
	*Linear
	images *int
}

func (a counted) Apply(dst, src []uint64, g *matrix.Matrix) {
	*a.images += len(src) / a.Width()
	a.Linear.Apply(dst, src, g)
}

func TestOnlyNewWork(t *testing.T) {
	f := newFrame(t, 3, 4)
	for k, want := range []int{0, 0, 130} { // the vectors and the lines are all there are
		a := counted{Subspaces(f.Space, k), new(int)}
		p := Point[*matrix.Matrix]{Action: a, Data: f.rows(0, max(k, 1))}
		a.Normalize(p.Data)
		s := newSubject(p, nil, nil).add(f.block(4), f.block(4), f.block(4))
		require.NoError(t, s.Run(t.Context()))
		*a.images = 0
		require.NoError(t, s.add(f.block(4)).Run(t.Context()))
		require.Equal(t, want, *a.images)
	}
}

func TestWitness(t *testing.T) {
	s := space(t, 5, 70)
	for _, i := range []int{0, 69} {
		g := GL(s).Identity()
		g.Set(i, 3, 2)
		require.True(t, GL(s).Witness(g).MovedBy(g))
	}
	g := perm.Perm{0, 1, 3, 2}
	require.True(t, Sym(4).Witness(g).MovedBy(g))
}

// detections counts the batches out of 2000 in which g moves a point.
func detections[E any](u Universe[E], probe func(*rand.Rand) []uint64, g E) (n int) {
	rng := seeded(4)
	for range 2000 {
		if batch := probe(rng); !slices.Equal(batch, image(u.Natural(), batch, g)) {
			n++
		}
	}
	return n
}

func TestProbers(t *testing.T) {
	const least = 2000*15/16 - 45 // four standard deviations
	for _, q := range []uint64{2, 3, 4, 13, 16, 257} {
		u := GL(space(t, q, 9))
		transvection := u.Identity()
		transvection.Set(4, 0, 1)
		require.Greater(t, detections(u, u.Prober(nil, nil), transvection), least)
	}

	const n = 600
	u, point := Sym(n), func(x uint64) Point[perm.Perm] { return Point[perm.Perm]{Action: Points(), Data: []uint64{x}} }
	// The stabiliser is normal, and moves only an orbit that the base misses.
	swap := u.Identity()
	swap[n-1], swap[n-2] = n-2, n-1
	gens := []perm.Perm{cycle(n - 2).Extend(n), swap}
	require.Equal(t, 2000, detections(u, u.Prober(gens, []Point[perm.Perm]{point(0)}), swap))

	// In a wreath product of a cycle by a 3-cycle, it moves only the last block.
	top := cycle(n).Power(big.NewInt(n / 3))
	gens = []perm.Perm{cycle(n / 3).Extend(n), top}
	probe := u.Prober(gens, []Point[perm.Perm]{point(0), point(n / 3)})
	require.Greater(t, detections(u, probe, product(u, top, gens[0], top.Inverse())), least)

	require.Nil(t, u.Prober(gens, slices.Repeat([]Point[perm.Perm]{point(0)}, 20)))
	require.Nil(t, u.Prober(gens, []Point[perm.Perm]{{Action: Sets(n, 1), Data: []uint64{0}}}))
}

func TestFoldedPoints(t *testing.T) {
	for _, c := range []struct {
		q       uint64
		d, k, n int
		folded  bool
	}{{5, 100, 2, 31, true}, {13, 200, 1, 183, true}, {25, 100, 1, 651, true}, {17, 200, 1, 307, false}, {3, 400, 2, 13, false}} {
		f := newFrame(t, c.q, c.d)
		a := Subspaces(f.Space, c.k)
		p := Point[*matrix.Matrix]{Action: a, Data: f.rows(0, c.k)}
		a.Normalize(p.Data)
		s := newSubject(p, nil, nil)
		s.prefix = c.n / 2
		require.Equal(t, c.folded, s.folded())
		for range 3 {
			s.add(f.triangular(f.block(3), f.block(c.d-3)))
		}
		require.NoError(t, s.Run(t.Context()))
		require.Equal(t, c.n, s.Len())
		s.verify(t, p)
		for k := range p.Data {
			other := slices.Clone(p.Data)
			other[k] ^= 1
			require.False(t, s.holds(0, other))
		}
	}
}
