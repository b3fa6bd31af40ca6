package matrix

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/gf"
)

// Every method must be right, whether or not the cost model would choose it.
func TestApplyByEveryMethod(t *testing.T) {
	forEachLayout(t, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		for range 8 {
			count, inner := 1+rng.IntN(5), 1+testSize(f, rng)
			a, b := randomNaive(f, count, inner, rng), randomNaive(f, inner, 1+testSize(f, rng), rng)
			want, src, m := a.mul(b).packed().data, a.packed().data, b.packed()
			var p plan
			p.init(m.domain, m.space)
			for how := p.first; how <= p.last; how++ {
				dst := make([]uint64, len(want))
				p.addProduct(how, dst, src, count, m.domain, m.space, m.data)
				require.Equal(t, want, dst, "method %d in scratch", how)
				if how > p.first {
					m.cache.kept.Store(m.prepare(&p, how))
					m.space.Random(dst, rng)
					m.Apply(dst, src)
					require.Equal(t, want, dst, "method %d kept", how)
				}
			}
		}
	})
}

// useUntilSettled applies m to single vectors until it keeps all that it may.
func useUntilSettled(t *testing.T, m *Matrix, rng *rand.Rand) {
	t.Helper()
	if _, ok := wordShape(m.domain, m.space); ok {
		return
	}
	var p plan
	p.init(m.domain, m.space)
	src, dst := randomBatch(m.domain, 1, rng), randomBatch(m.space, 1, rng)
	for range 100_000 {
		if k := m.cache.kept.Load(); p.kept == p.first || k != nil && k.method == p.kept {
			return
		}
		m.Apply(dst, src)
	}
	t.Fatal("the tables were never built")
}

func TestTablesAreBuiltLateAndForgottenOnChange(t *testing.T) {
	forEachLayout(t, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		const n = 18
		m, identity := Random(f, n, n, rng), Identity(f, n)
		dst := make([]uint64, len(m.data))
		m.Apply(dst, identity.Row(0))
		require.Nil(t, m.cache.kept.Load(), "one vector cannot pay for tables")
		for _, change := range []func(){
			func() { m.Set(1, 2, f.Add(m.At(1, 2), 1)) },
			func() { m.Add(m, identity) },
			func() { m.Mul(m, m) },
		} {
			useUntilSettled(t, m, rng)
			change()
			m.Apply(dst, identity.data)
			require.Equal(t, m.data, dst)
		}
	})
}

func TestApplyConcurrently(t *testing.T) {
	for _, q := range []uint64{2, 3, 5, 9, 11, 256} {
		f, rng := fieldOfOrder(t, q), rand.New(rand.NewPCG(q, 2))
		a, b := randomNaive(f, 7, 70, rng), randomNaive(f, 70, 30, rng)
		want, src, m := a.mul(b).packed().data, a.packed().data, b.packed()
		var wg sync.WaitGroup
		for range 4 {
			wg.Go(func() {
				dst := make([]uint64, len(want))
				for range 300 {
					if m.Apply(dst, src); !slices.Equal(want, dst) {
						t.Errorf("wrong images over GF(%d)", q)
						return
					}
				}
			})
		}
		wg.Wait()
		assert.NotNil(t, m.cache.kept.Load(), "GF(%d)", q)
	}
}

func TestBytesBoundsTheHeap(t *testing.T) {
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // the second empties the pool of scratch
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	for _, c := range []struct {
		q uint64
		n int
	}{{2, 112}, {2, 900}, {3, 200}, {5, 111}, {53, 171}, {256, 60}, {65521, 150}} {
		f, rng := fieldOfOrder(t, c.q), rand.New(rand.NewPCG(c.q, 3))
		NewSpace(f, c.n)
		before := heap()
		list := make([]*Matrix, 8)
		for i := range list {
			list[i] = Random(f, c.n, c.n, rng)
			useUntilSettled(t, list[i], rng)
		}
		each := (heap() - before) / int64(len(list))
		assert.LessOrEqual(t, each, list[0].Bytes(), "GF(%d), dimension %d", c.q, c.n)
		assert.Greater(t, each, list[0].Bytes()*3/4, "GF(%d), dimension %d", c.q, c.n)
		runtime.KeepAlive(list)
	}
}

func TestApplyDoesNotAllocate(t *testing.T) {
	forEachLayout(t, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		m := Random(f, 20, 13, rng)
		src, dst := randomBatch(m.domain, 1, rng), randomBatch(m.space, 1, rng)
		if f.Degree() == 1 { // otherwise scratch is borrowed, which allocates under the race detector
			assert.Zero(t, testing.AllocsPerRun(5, func() { m.cache.drop(); m.Apply(dst, src) }))
		}
		useUntilSettled(t, m, rng)
		assert.Zero(t, testing.AllocsPerRun(5, func() { m.Apply(dst, src) }))
	})
}

func TestApplyRefusesWrongLengths(t *testing.T) {
	m := Identity(fieldOfOrder(t, 5), 20)
	assert.Panics(t, func() { m.Apply(make([]uint64, 2, 3), make([]uint64, 3)) })
	assert.Panics(t, func() { m.Apply(make([]uint64, 6), make([]uint64, 4)) })
	assert.Panics(t, func() { m.Space().Monic(make([]uint64, 4)) })
}

// A batch that outgrows the cache is packed into panels. Single vectors are not.
func TestLargeBatchesAgreeWithSingleVectors(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range [][3]int{{2, 2300, 1500}, {3, 1100, 1500}, {4, 700, 2300}, {5, 333, 1300}, {13, 270, 1500}} {
		f, err := gf.New(uint64(c[0]))
		require.NoError(t, err)
		x, y := Random(f, c[2], c[1]-71, rng), Random(f, c[1]-71, c[1], rng)
		z, image := new(Matrix).Mul(x, y), make([]uint64, y.Space().Words())
		for i := 0; i < c[2]; i += 37 {
			y.Apply(image, x.Row(i))
			require.Equal(t, image, z.Row(i), "%v, row %d", f, i)
		}
	}
}

// Each thread sets up for its own run of the vectors.
func TestSharedProductsEqualPlainOnes(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, c := range []struct {
		q uint64
		n int
	}{{2, 801}, {3, 403}, {9, 201}, {11, 202}, {65521, 99}} {
		f, rng := fieldOfOrder(t, c.q), rand.New(rand.NewPCG(c.q, 4))
		runtime.GOMAXPROCS(1)
		x, y := RandomInvertible(f, c.n, rng), Random(f, c.n, c.n, rng)
		want := new(Matrix).Mul(x, y.Clone())
		runtime.GOMAXPROCS(3)
		inverse, err := x.Inverse()
		require.NoError(t, err)
		for range 3 { // the later ones may use what y keeps
			require.True(t, want.Equal(new(Matrix).Mul(x, y)), "GF(%d)", c.q)
		}
		require.True(t, y.Equal(new(Matrix).Mul(inverse, want)), "GF(%d)", c.q)
	}
}
