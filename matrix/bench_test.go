package matrix

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// benchSpaces runs a benchmark on typical spaces. It reports the time for each
// of the units that one run does.
func benchSpaces(b *testing.B, setup func(b *testing.B, s *Space, rng *rand.Rand) (run func(), units int)) {
	for _, c := range []struct {
		q    uint64
		dims []int
	}{
		{2, []int{11, 24, 60, 112, 180, 1494}},
		{3, []int{5, 12, 24, 64, 248}},
		{5, []int{14, 24, 111, 253}},
		{7, []int{8, 21, 54, 154}},
		{11, []int{7, 81}},
		{53, []int{171}},
		{127, []int{100}},
		{4, []int{6, 100}},
		{9, []int{8, 100}},
		{25, []int{6, 100}},
		{27, []int{7}},
		{256, []int{3, 100}},
		{59049, []int{2, 50}},
		{65521, []int{2, 100}},
	} {
		for _, n := range c.dims {
			b.Run(fmt.Sprintf("q=%d/n=%d", c.q, n), func(b *testing.B) {
				run, units := setup(b, NewSpace(fieldOfOrder(b, c.q), n), rand.New(rand.NewPCG(1, 2)))
				b.ReportAllocs()
				runs := 0
				for ; b.Loop(); runs++ {
					run()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(runs*units), "ns/op")
			})
		}
	}
}

func randomBatch(s *Space, count int, rng *rand.Rand) []uint64 {
	batch := make([]uint64, count*s.words)
	s.Random(batch, rng)
	return batch
}

const benchBatch = 256

func BenchmarkApplyBatch(b *testing.B) {
	benchSpaces(b, func(_ *testing.B, s *Space, rng *rand.Rand) (func(), int) {
		m, src, dst := Random(s.field, s.dim, s.dim, rng), randomBatch(s, benchBatch, rng), randomBatch(s, benchBatch, rng)
		return func() { m.Apply(dst, src) }, benchBatch
	})
}

func BenchmarkApplyOne(b *testing.B) {
	for _, use := range []string{"fresh", "hot"} {
		b.Run(use, func(b *testing.B) {
			benchSpaces(b, func(_ *testing.B, s *Space, rng *rand.Rand) (func(), int) {
				m, src, dst := Random(s.field, s.dim, s.dim, rng), randomBatch(s, benchBatch, rng), randomBatch(s, 1, rng)
				return func() {
					for i := range benchBatch {
						if use == "fresh" {
							m.cache.drop()
						}
						m.Apply(dst, s.row(src, i))
					}
				}, benchBatch
			})
		})
	}
}

// BenchmarkMethods finds the constants of the cost model: it reports the time of
// each method for one vector and for a batch, beside the model's.
func BenchmarkMethods(b *testing.B) {
	for _, count := range []int{1, benchBatch} {
		for how := range methods {
			b.Run(fmt.Sprintf("count=%d/method=%d", count, how), func(b *testing.B) {
				benchSpaces(b, func(b *testing.B, s *Space, rng *rand.Rand) (func(), int) {
					p := &s.square
					if how < p.first || how > p.last {
						b.Skip("no such method")
					}
					const total = 16 * benchBatch // too many for the branch predictor to learn
					rows, src, dst, i := randomBatch(s, s.dim, rng), randomBatch(s, total, rng), randomBatch(s, count, rng), 0
					b.Cleanup(func() { b.ReportMetric(float64(int(p.setup[how])/count+int(p.each[how]))/1000, "model") })
					return func() {
						p.addProduct(how, dst, src[i*s.words:], count, s, s, rows)
						i = (i + count) % total
					}, count
				})
			})
		}
	}
}

func BenchmarkRowOperation(b *testing.B) {
	benchSpaces(b, func(b *testing.B, s *Space, rng *rand.Rand) (func(), int) {
		batch, x := randomBatch(s, benchBatch, rng), randomBatch(s, 1, rng)
		b.Cleanup(func() { b.ReportMetric(s.RowCost(), "model") })
		return func() {
			for i := range benchBatch {
				s.AddScaled(s.row(batch, i), x, s.field.Order()-1)
			}
		}, benchBatch
	})
}

func BenchmarkEchelonizeEach(b *testing.B) {
	for _, k := range []int{1, 2, 5} {
		b.Run(fmt.Sprintf("k=%d", k), func(b *testing.B) {
			benchSpaces(b, func(_ *testing.B, s *Space, rng *rand.Rand) (func(), int) {
				src, dst := randomBatch(s, k*benchBatch, rng), randomBatch(s, k*benchBatch, rng)
				return func() { copy(dst, src); s.EchelonizeEach(dst, k) }, benchBatch
			})
		})
	}
}

func BenchmarkReduce(b *testing.B) {
	for _, count := range []int{1, benchBatch} {
		b.Run(fmt.Sprintf("count=%d", count), func(b *testing.B) {
			benchSpaces(b, func(_ *testing.B, s *Space, rng *rand.Rand) (func(), int) {
				u, src, dst := Span(s, randomBatch(s, s.dim/2, rng)), randomBatch(s, count, rng), randomBatch(s, count, rng)
				return func() { copy(dst, src); u.Reduce(dst) }, count
			})
		})
	}
}

func BenchmarkMul(b *testing.B) {
	benchSpaces(b, func(_ *testing.B, s *Space, rng *rand.Rand) (func(), int) {
		x, y, z := Random(s.field, s.dim, s.dim, rng), Random(s.field, s.dim, s.dim, rng), new(Matrix)
		return func() { y.cache.drop(); z.Mul(x, y) }, 1
	})
}

func BenchmarkInverse(b *testing.B) {
	benchSpaces(b, func(b *testing.B, s *Space, rng *rand.Rand) (func(), int) {
		x := RandomInvertible(s.field, s.dim, rng)
		return func() {
			if _, err := x.Inverse(); err != nil {
				b.Fatal(err)
			}
		}, 1
	})
}
