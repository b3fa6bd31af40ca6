package matrix

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/gf"
)

func TestSpaceEntries(t *testing.T) {
	forEachLayout(t, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		for n := range 70 {
			s := NewSpace(f, n)
			require.Same(t, s, NewSpace(f, n))
			x := randomNaive(f, 1, n, rng)
			v, entries := make([]uint64, s.Words()), make([]gf.Elem, n)

			s.Random(v, rng)
			s.Unpack(entries, v)
			requireWords(t, naive{f, n, [][]gf.Elem{entries}}, v, "random vector")

			for j, a := range x.rows[0] {
				s.Set(v, j, a)
			}
			s.Unpack(entries, v)
			require.Equal(t, x.rows[0], entries)

			s.Random(v, rng)
			s.Pack(v, entries)
			requireWords(t, x, v, "packed vector")

			col, a := s.Leading(v)
			require.Equal(t, slices.IndexFunc(entries, func(a gf.Elem) bool { return a != 0 }), col)
			if col >= 0 {
				require.Equal(t, entries[col], a)
			}
		}
	})
}

func TestSpaceRandomIsUniform(t *testing.T) {
	const each = 400 // with a standard deviation of at most 20
	for _, q := range []uint64{2, 3, 5, 8, 9} {
		s := NewSpace(fieldOfOrder(t, q), 2)
		batch := make([]uint64, int(q*q)*each)
		s.Random(batch, rand.New(rand.NewPCG(q, 2)))
		counts := map[uint64]int{}
		for _, w := range batch {
			counts[w]++
		}
		require.Len(t, counts, int(q*q))
		for _, n := range counts {
			require.InDelta(t, each, n, 100)
		}
	}
}

func TestSpaceArithmetic(t *testing.T) {
	forEachLayout(t, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		for range 60 {
			n := 3 * testSize(f, rng) / 2
			s, xy := NewSpace(f, n), randomNaive(f, 2, n, rng)
			a := []gf.Elem{0, 1, f.Order() - 1, rng.Uint32N(f.Order()), rng.Uint32N(f.Order())}[rng.IntN(5)]
			for _, op := range []struct {
				name string
				a, b gf.Elem
				do   func(z, x, y []uint64)
			}{
				{"Add", 1, 1, s.Add},
				{"Sub", 1, f.Neg(1), s.Sub},
				{"Scale", a, 0, func(z, x, _ []uint64) { s.Scale(z, x, a) }},
			} {
				want := naive{f, 2, [][]gf.Elem{{op.a, op.b}}}.mul(xy)
				for alias := range 3 {
					m := xy.packed()
					z := [][]uint64{m.Row(0), m.Row(1), Random(f, 1, n, rng).Data()}[alias]
					op.do(z, m.Row(0), m.Row(1))
					requireWords(t, want, z, op.name)
				}
			}
			m := xy.packed()
			s.AddScaled(m.Row(0), m.Row(1), a)
			s.AddScaled(m.Row(1), m.Row(1), a)
			requireWords(t, naive{f, 2, [][]gf.Elem{{1, a}, {0, f.Add(a, 1)}}}.mul(xy), m.Data(), "AddScaled")
		}
	})
}

func TestSpaceEchelonizeEach(t *testing.T) {
	forEachLayout(t, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		for _, k := range []int{1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 3, 7, 10, 27} {
			const runs = 9
			n := testSize(f, rng)
			x, want := randomNaive(f, runs*k, n, rng), zeroNaive(f, 0, n)
			for run := range slices.Chunk(x.rows, k) {
				form, _ := naive{f, n, run}.echelon()
				want.rows = append(want.rows, form.rows...)
			}
			batch := x.packed().Data()
			NewSpace(f, n).EchelonizeEach(batch, k)
			requireWords(t, want, batch, "EchelonizeEach")
			if k == 1 {
				batch = x.packed().Data()
				NewSpace(f, n).Monic(batch)
				requireWords(t, want, batch, "Monic")
			}
		}
	})
}
