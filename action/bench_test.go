package action

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/perm"
)

// affine is a cheap action that shows the cost of the engine itself. Its points
// are the numbers modulo a power of two, spread over some words.
type affine struct {
	width int
	mask  uint64
}

// An affineMap is x -> ax+b, for odd a.
type affineMap struct{ a, b uint64 }

// spread keeps points of one word out of the direct table.
const spread = 30

func (a affine) Width() int   { return a.width }
func (affine) Cost() float64  { return 1 }
func (affine) String() string { return "residues" }

func (a affine) Apply(dst, src []uint64, g affineMap) {
	if a.width > 2 {
		clear(dst[:len(src)])
	}
	for i := 0; i < len(src); i += a.width {
		x := (src[i+a.width-1]>>spread*g.a + g.b) & a.mask
		dst[i], dst[i+a.width-1] = x, x<<spread
	}
}

func (a affine) zero() Point[affineMap] {
	return Point[affineMap]{Action: a, Data: make([]uint64, a.width)}
}

var affineGens = []affineMap{{0x9e3779b5, 12345}, {0x85ebca6b, 0x2545f491}}

// benchOrbit times an orbit that has one of the given lengths.
func benchOrbit[E any](b *testing.B, p Point[E], gens []E, lengths ...int) {
	for _, threads := range []int{1, 2} {
		b.Run(fmt.Sprintf("threads=%d", threads), func(b *testing.B) {
			ctl := &job.Control{Threads: threads, MaxMemory: 1 << 40}
			held, n, best := int64(0), 0, time.Duration(math.MaxInt64)
			for b.Loop() {
				start := time.Now()
				o := NewOrbit(p, Options[E]{Control: ctl})
				for _, g := range gens {
					o.Add(g)
				}
				if err := o.Run(b.Context()); err != nil || !slices.Contains(lengths, o.Len()) {
					require.FailNow(b, "wrong orbit", "%d points, error %v", o.Len(), err)
				}
				held, n = ctl.MaxMemory-ctl.Available(), o.Len()
				o.Release()
				best = min(best, time.Since(start))
			}
			b.ReportMetric(float64(best)/float64(n*len(gens)), "best-ns/image")
			b.ReportMetric(float64(held)/float64(n), "B/point")
		})
	}
}

func BenchmarkEngine(b *testing.B) {
	for _, width := range []int{1, 2, 8} {
		for _, bits := range []int{3, 7, 10, 13, 17, 20, 23} {
			b.Run(fmt.Sprintf("words=%d/points=2^%d", width, bits), func(b *testing.B) {
				p := affine{width, 1<<bits - 1}.zero()
				p.Estimate = float64(int(1) << bits)
				benchOrbit(b, p, affineGens, 1<<bits)
			})
		}
	}
}

func BenchmarkPoints(b *testing.B) {
	for _, n := range []int{10, 100, 1e3, 1e4, 1e5, 1e6, 1e7} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			rng := rand.New(rand.NewPCG(1, 2))
			gens := []perm.Perm{perm.Random(n, rng), perm.Random(n, rng)}
			benchOrbit(b, Point[perm.Perm]{Action: Points(), Data: []uint64{0}}, gens, len(perm.Orbits(n, gens)[0]))
		})
	}
}

// BenchmarkRandomWrites is the machine's limit for one image: a write to a random
// place in a table, with the places known in advance so that the misses overlap.
func BenchmarkRandomWrites(b *testing.B) {
	for _, mib := range []int{8, 64, 1024} {
		b.Run(fmt.Sprintf("%dMiB", mib), func(b *testing.B) {
			s := new(supply)
			var a array[bucket]
			require.NoError(b, replace(&a, new(array[bucket]), s, mib<<20/32))
			defer a.free(s)
			a.touch(s)
			t, hashes, x := table(a.items), make([]uint32, chunk), uint64(1)
			homes := make([]int32, chunk)
			for b.Loop() {
				for i := range hashes {
					hashes[i] = goodHasher.finish(mix(x))
					x++
				}
				t.warm(hashes, homes)
				for _, h := range hashes {
					t[t.home(h)].tags++
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*chunk), "ns/write")
		})
	}
}
