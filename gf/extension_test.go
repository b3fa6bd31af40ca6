package gf

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/job"
)

func randomExtension(f *Field, degree int, rng *rand.Rand) *Extension {
	for {
		m := randomPoly(f, degree, rng)
		if len(f.Polys().SmallFactors(m, degree/2)) == 0 {
			return NewExtension(f, m)
		}
	}
}

func TestOrderAndLogByListingPowers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range [][2]int{{2, 1}, {2, 6}, {3, 4}, {4, 3}, {7, 2}, {17, 1}, {9, 2}, {5, 4}} {
		f := field(t, uint64(c[0]))
		e := randomExtension(f, c[1], rng)
		for range 2 * maxBases {
			base := randomPoly(f, rng.IntN(c[1]), rng)
			powers := []Poly{{1}}
			for x := base; !x.isOne(); x = e.Mul(x, base) {
				powers = append(powers, x)
			}
			order, err := e.Order(t.Context(), base)
			require.NoError(t, err)
			require.EqualValues(t, len(powers), order.Int64())
			requireSamePoly(t, powers[len(powers)-1], e.Pow(base, big.NewInt(-1)))
			for range 10 {
				a := randomPoly(f, rng.IntN(c[1]+1)-1, rng)
				want := slices.IndexFunc(powers, func(p Poly) bool { return slices.Equal(p, a) })
				n, ok, err := e.Log(t.Context(), nil, base, a)
				require.NoError(t, err)
				require.Equal(t, want >= 0, ok)
				require.True(t, !ok || n.Int64() == int64(want))
			}
		}
	}
}

func TestLargeLogsConcurrently(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range [][2]int{{2, 31}, {2, 100}, {3, 40}, {65537, 2}, {4294967291, 1}, {256, 8}} {
		f := field(t, uint64(c[0]))
		e, base := randomExtension(f, c[1], rng), randomPoly(f, c[1]-1, rng)
		order, err := e.Order(t.Context(), base)
		require.NoError(t, err)
		var wg sync.WaitGroup
		for range 3 {
			want := big.NewInt(rng.Int64())
			wg.Go(func() {
				n, _, err := e.Log(t.Context(), nil, base, e.Pow(base, want))
				assert.NoError(t, err)
				assert.Equal(t, want.Mod(want, order).String(), n.String())
			})
		}
		wg.Wait()
	}
}

func TestLogLimits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	f, x, far := field(t, 2), Poly{0, 1}, big.NewInt(987654321)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		degree int // of a Mersenne prime
		ctx    context.Context
		ctl    *job.Control
		cause  error
	}{
		{127, t.Context(), nil, job.ErrTooLarge},
		{31, t.Context(), &job.Control{MaxMemory: 1000}, job.ErrMemory},
		{31, cancelled, nil, context.Canceled},
	} {
		e := randomExtension(f, c.degree, rng)
		_, _, err := e.Log(c.ctx, c.ctl, x, e.Pow(x, far))
		require.ErrorIs(t, err, c.cause)
		require.IsType(t, &job.LimitError{}, err)

		n, ok, err := e.Log(t.Context(), c.ctl, x, e.Pow(x, big.NewInt(-1000)))
		require.NoError(t, err)
		require.True(t, ok)
		require.EqualValues(t, 1000, n.Sub(e.size, n).Int64())
	}
}

func TestOrderRejectsNonUnits(t *testing.T) {
	f := field(t, 3)
	_, err := NewExtension(f, Poly{1, 0, 1}).Order(t.Context(), Poly{1, 0, 1})
	require.ErrorIs(t, err, errNotUnit)
	_, err = NewExtension(f, Poly{1, 2, 1}).Order(t.Context(), Poly{0, 1}) // (x+1)^2
	require.ErrorIs(t, err, errNotUnit)
	_, _, err = f.Polys().Order(t.Context(), Poly{0, 1})
	require.Error(t, err)
}

// 2 is a primitive root modulo 1019, and 2^1018 - 1 is too hard to factorise.
func TestSmallOrderNeedsNoHardFactors(t *testing.T) {
	order, err := NewExtension(field(t, 2), slices.Repeat(Poly{1}, 1019)).Order(t.Context(), Poly{0, 1})
	require.NoError(t, err)
	require.EqualValues(t, 1019, order.Int64())
}

func TestPolyOrderByCounting(t *testing.T) {
	forFields(t, []uint64{2, 3, 4, 5, 9, 13}, func(t *testing.T, f *Field, rng *rand.Rand) {
		r := f.Polys()
		for range 40 {
			g := randomPoly(f, rng.IntN(2), rng)
			p := r.Mul(r.Mul(g, g), randomPoly(f, 1+rng.IntN(12/big.NewInt(int64(f.q-1)).BitLen()), rng))
			if p[0] == 0 {
				continue
			}
			var n, firstConstant int64
			for power := (Poly{1}); n == 0 || !power.isOne(); {
				power = r.Mod(append(Poly{0}, power...), p)
				if n++; len(power) == 1 && firstConstant == 0 {
					firstConstant = n
				}
			}
			order, projective, err := r.Order(t.Context(), p)
			require.NoError(t, err)
			require.Equal(t, []int64{n, firstConstant}, []int64{order.Int64(), projective.Int64()})
		}
	})
}

func BenchmarkPolyOrder(b *testing.B) {
	for _, c := range [][2]int{{256, 3}, {65521, 2}, {59049, 2}, {7, 8}, {9, 6}, {3, 12}, {2, 20}, {5, 20}, {2, 60}} {
		b.Run(fmt.Sprintf("q=%d/n=%d", c[0], c[1]), func(b *testing.B) {
			f, err := New(uint64(c[0]))
			require.NoError(b, err)
			rng := rand.New(rand.NewPCG(1, 1))
			p := make(Poly, c[1]+1)
			for b.Loop() {
				for i := range p {
					p[i] = rng.Uint32N(f.q)
				}
				p[0], p[c[1]] = max(p[0], 1), 1
				_, _, _ = f.Polys().Order(b.Context(), p)
			}
		})
	}
}
