package action

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/perm"
)

// padded is Points with each point spread over several words. Its cost is a lie
// that decides how soon threads are used.
type padded struct {
	width int
	cost  float64
}

func (a padded) Width() int    { return a.width }
func (a padded) Cost() float64 { return a.cost }
func (padded) String() string  { return "padded points" }

// Only the last word tells points apart, and it is too large for a direct table.
func (a padded) Apply(dst, src []uint64, g perm.Perm) {
	copy(dst, src)
	for i := a.width - 1; i < len(src); i += a.width {
		dst[i] = uint64(g[src[i]>>32]) << 32
	}
}

func origin[E any](a Action[E]) Point[E] { return Point[E]{Action: a, Data: make([]uint64, a.Width())} }

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func cycle(n int) perm.Perm { return append(perm.Identity(n)[1:], 0) }

// A subject is an orbit with the elements of its labels.
type subject[E any] struct {
	*Orbit[E]
	labelled []E
}

// newSubject takes shortcuts in u, unless that is nil.
func newSubject[E any](p Point[E], u Universe[E], ctl *job.Control) *subject[E] {
	s, opt := new(subject[E]), Options[E]{Control: ctl}
	if u != nil {
		opt.Shortcut = func(path []int) E {
			var zero E
			g := u.Identity()
			for _, label := range path {
				g = u.Mul(zero, g, s.labelled[label])
			}
			s.labelled = append(s.labelled, g)
			return g
		}
	}
	s.Orbit = NewOrbit(p, opt)
	return s
}

func (s *subject[E]) add(gens ...E) *subject[E] {
	for _, g := range gens {
		s.labelled = append(s.labelled, g)
		s.Add(g)
	}
	return s
}

// weaken makes a fresh orbit use a hash of so many bits.
func (s *subject[E]) weaken(hashBits int) {
	s.hasher = hasher(1) << (64 - hashBits)
	clear(s.buckets.items)
	if s.wide() {
		s.hashes.items[0] = s.hasher.one(s.kept(0))
	}
	s.reenter()
}

func (s *subject[E]) edges() [][2]int {
	edges := make([][2]int, s.Len())
	for i := range edges {
		edges[i][0], edges[i][1] = s.Edge(i)
	}
	return edges
}

func image[E any](a Action[E], p []uint64, g E) []uint64 {
	q := make([]uint64, len(p))
	a.Apply(q, p, g)
	return q
}

func key(p []uint64) string {
	b := make([]byte, 0, 8*len(p))
	for _, x := range p {
		b = binary.LittleEndian.AppendUint64(b, x)
	}
	return string(b)
}

// naiveOrbit lists an orbit with a map.
func naiveOrbit[E any](p Point[E], gens []E) map[string]bool {
	seen := map[string]bool{key(p.Data): true}
	for queue := [][]uint64{p.Data}; len(queue) > 0; queue = queue[1:] {
		for _, g := range gens {
			if q := image(p.Action, queue[0], g); !seen[key(q)] {
				seen[key(q)], queue = true, append(queue, q)
			}
		}
	}
	return seen
}

// verify checks every query on a closed orbit of p.
func (s *subject[E]) verify(t *testing.T, p Point[E]) {
	t.Helper()
	want, w := naiveOrbit(p, s.labelled), p.Action.Width()
	require.Equal(t, len(want), s.Len())
	all, depths := make([]uint64, s.Len()*w), make([]int, s.Len())
	at := func(i int) []uint64 { return all[i*w:][:w] }
	var path []int
	for i := range s.Len() {
		s.Point(at(i), i)
		if !want[key(at(i))] || s.Find(at(i)) != i {
			t.Fatalf("point %d is %v, found at %d", i, at(i), s.Find(at(i)))
		}
		if i == 0 {
			continue
		}
		parent, label := s.Edge(i)
		depths[i], path = depths[parent]+1, s.Path(path[:0], parent)
		if parent >= i || !slices.Equal(at(i), image(p.Action, at(parent), s.labelled[label])) ||
			len(path) != depths[parent] || !slices.Equal(append(path, label), s.Path(nil, i)) {
			t.Fatalf("point %d has a wrong edge or path", i)
		}
	}
	require.Equal(t, p.Data, at(0))
	require.Equal(t, slices.Max(depths), s.Depth())

	g := s.labelled[len(s.labelled)-1]
	induced, err := s.Permutation(t.Context(), g)
	require.NoError(t, err)
	images, index := image(p.Action, all, g), make([]int32, s.Len())
	s.FindAll(index, images)
	for i, j := range induced {
		if !slices.Equal(at(int(j)), images[i*w:][:w]) || index[i] != int32(j) {
			t.Fatalf("point %d has a wrong image", i)
		}
	}
}

func withThreads(t *testing.T, n int) {
	cost, length := sharingCost, sharedLen
	sharingCost, sharedLen = 0, 1<<18
	t.Cleanup(func() { sharingCost, sharedLen = cost, length })
	old := runtime.GOMAXPROCS(n)
	t.Cleanup(func() { runtime.GOMAXPROCS(old) })
}

// Threads, collisions, estimates, a short prefix and interruptions leave no trace.
func TestSameOrbitEveryWay(t *testing.T) {
	withThreads(t, 5)
	const n = 1500
	rng := seeded(1)
	// The first generator gives a long thin orbit, and the last the rest.
	thin, order := perm.Identity(n), append([]int{0}, rng.Perm(n - 1)[:n/2]...)
	for i := 1; i < len(order); i++ {
		order[i]++
	}
	for i, x := range order {
		thin[x] = uint32(order[(i+1)%len(order)])
	}
	gens := []perm.Perm{thin, perm.Identity(n), perm.Random(n, rng)}

	actions := []Action[perm.Perm]{Points()}
	for _, width := range []int{1, 2, 3, 4, 5, 40} {
		actions = append(actions, padded{width, 2000})
	}
	var want [][2]int
	for _, a := range actions {
		for _, way := range []struct {
			name              string
			threads, hashBits int
			estimate          float64
			budget            int64
			interrupt         bool
		}{
			{name: "plain", threads: 1},
			{name: "threads", threads: 5},
			{name: "estimate", threads: 2, estimate: n},
			{name: "wild estimate", threads: 3, estimate: math.Inf(1)},
			{name: "collisions", threads: 2, hashBits: 7},
			{name: "small budget", threads: 2, budget: 150_000},
			{name: "small budget and collisions", threads: 1, budget: 150_000, hashBits: 9},
			{name: "interrupted", threads: 4, interrupt: true},
		} {
			t.Run(fmt.Sprintf("%v %d/%s", a, a.Width(), way.name), func(t *testing.T) {
				p, ctl := origin(a), &job.Control{Threads: way.threads, MaxMemory: cmp.Or(way.budget, 1<<40)}
				p.Estimate = way.estimate
				s := newSubject(p, Sym(n), ctl)
				if way.hashBits > 0 {
					s.weaken(way.hashBits)
				}
				for _, g := range gens {
					s.add(g)
					for limit := s.Len(); way.interrupt; limit += 1 + limit/5 {
						s.SetLimit(limit)
						err := s.Run(t.Context())
						if err == nil {
							break
						}
						require.ErrorIs(t, err, ErrTooLong)
						require.Equal(t, limit+1, s.Len())
					}
					require.NoError(t, s.Run(t.Context()))
				}
				if way.budget > 0 && a.Width() == 40 {
					require.Less(t, s.prefix, n/4)
				}
				s.verify(t, p)
				if want == nil {
					want = s.edges()
					require.Greater(t, len(s.labelled), len(gens), "no shortcut was tested")
				}
				require.True(t, slices.Equal(want, s.edges()))
				s.Release()
				s.Release()
				require.Equal(t, ctl.MaxMemory, ctl.Available())
			})
		}
	}
}

func TestEveryHashEqual(t *testing.T) {
	rng := seeded(2)
	for _, width := range []int{1, 2, 4, 9} {
		p := origin[perm.Perm](padded{width, 1})
		s := newSubject(p, nil, nil)
		s.weaken(0)
		if width > narrow {
			s.prefix = 3
		}
		require.NoError(t, s.add(perm.Random(60, rng), cycle(60)).Run(t.Context()))
		s.verify(t, p)
	}
}

// These orbits are long enough for mapped arrays and for rebuilding on threads.
func TestLongOrbit(t *testing.T) {
	withThreads(t, 3)
	for _, c := range []struct{ width, n, prefix int }{{1, 1 << 19, 1 << 19}, {6, 1 << 16, 1 << 15}} {
		n := c.n
		var want [][2]int
		for _, threads := range []int{1, 3} {
			a := affine{c.width, uint64(n - 1)}
			s := newSubject(a.zero(), nil, &job.Control{Threads: threads}).add(affineGens...)
			s.prefix = c.prefix
			require.NoError(t, s.Run(t.Context()))
			require.Equal(t, n, s.Len())
			point, parent := make([]uint64, c.width), make([]uint64, c.width)
			for i := 1; i < n; i += 97 {
				j, label := s.Edge(i)
				s.Point(point, i)
				s.Point(parent, j)
				if s.Find(point) != i || !slices.Equal(point, image(a, parent, affineGens[label])) {
					t.Fatalf("point %d is wrong", i)
				}
			}
			if want == nil {
				want = s.edges()
			}
			require.True(t, slices.Equal(want, s.edges()))
			s.Release()
		}
	}
}

func TestPointsOutside(t *testing.T) {
	for _, a := range []Action[perm.Perm]{Points(), padded{1, 1}, padded{2, 1}, padded{7, 1}} {
		s := newSubject(origin(a), nil, nil).add(cycle(40).Extend(5000))
		require.NoError(t, s.Run(t.Context()))
		var batch []uint64
		next := cycle(5000)
		for p := origin(a).Data; len(batch) < 5000*a.Width(); p = image(a, p, next) {
			batch = append(batch, p...)
		}
		index := make([]int32, 5000)
		s.FindAll(index, batch)
		for i, j := range index {
			want := i
			if i >= 40 {
				want = -1
			}
			if int(j) != want || s.Find(batch[i*a.Width():]) != want {
				t.Fatalf("%v: point %d is found at %d", a, i, j)
			}
		}
		_, err := s.Permutation(t.Context(), next)
		require.ErrorIs(t, err, ErrNotInvariant)
	}
}

func TestShallowTrees(t *testing.T) {
	const n = 30_000
	mirror := func(c int) perm.Perm {
		g := make(perm.Perm, n)
		for i := range g {
			g[i] = uint32((c + n - i) % n)
		}
		return g
	}
	// Steps along the two sides of a torus.
	along, across := make(perm.Perm, n), cycle(n).Power(big.NewInt(300))
	for i := range along {
		along[i] = uint32(i/300*300 + (i+1)%300)
	}
	for name, gens := range map[string][]perm.Perm{
		"cycle":     {cycle(n)},
		"dihedral":  {mirror(0), mirror(1)},
		"torus":     {along, across},
		"symmetric": {cycle(n), perm.Perm{1, 0}.Extend(n)},
	} {
		s := newSubject(origin(Points()), Sym(n), nil).add(gens...)
		require.NoError(t, s.Run(t.Context()))
		t.Logf("%s: depth %d with %d labels", name, s.Depth(), len(s.labelled))
		assert.Equal(t, n, s.Len(), name)
		assert.LessOrEqual(t, s.Depth(), 4*bits.Len(n), name)
		assert.LessOrEqual(t, len(s.labelled), 2*bits.Len(n), name)
	}
}

// Adjacent transpositions give more labels and a greater depth than a byte holds.
func TestManyLabels(t *testing.T) {
	const n = 400
	for _, u := range []Universe[perm.Perm]{nil, Sym(n)} {
		p := origin(Points())
		s := newSubject(p, u, nil)
		for i := range n - 1 {
			g := perm.Identity(n)
			g[i], g[i+1] = g[i+1], g[i]
			s.add(g)
		}
		require.NoError(t, s.Run(t.Context()))
		s.verify(t, p)
		require.Less(t, len(s.labelled), n+10, "useless shortcuts must stop")
	}
}

func TestDeepTreeWithoutShortcuts(t *testing.T) {
	p := origin[perm.Perm](padded{2, 1})
	s := newSubject(p, nil, nil).add(cycle(700))
	require.NoError(t, s.Run(t.Context()))
	require.Equal(t, 699, s.Depth())
	s.verify(t, p)
}

func TestGeneratorsOfGrowingDegree(t *testing.T) {
	p := origin(Points())
	s := newSubject(p, nil, nil)
	for _, n := range []int{3, 20, 10, 200} {
		require.NoError(t, s.add(cycle(n)).Run(t.Context()))
		s.verify(t, p)
	}
	// A point beyond the range of the direct table.
	far := perm.Identity(1 << 16)
	far[0], far[1<<16-1] = 1<<16-1, 0
	require.NoError(t, s.add(far).Run(t.Context()))
	s.verify(t, p)
}

func TestBudget(t *testing.T) {
	for _, width := range []int{1, 2, 30} {
		for _, budget := range []int64{20_000, 300_000, 3_000_000} {
			ctl := &job.Control{MaxMemory: budget}
			a := affine{width, 1<<18 - 1}
			promised := Capacity[affineMap](a, ctl)
			s := newSubject(a.zero(), nil, ctl).add(affineGens...)
			err := s.Run(t.Context())
			require.ErrorIs(t, err, job.ErrMemory)
			require.ErrorAs(t, err, new(*job.LimitError))
			t.Logf("width %d, budget %d: %d points, %.0f promised", width, budget, s.Len(), promised)

			// An orbit of the promised length fits.
			s.Release()
			require.Equal(t, budget, ctl.Available())
			s = newSubject(a.zero(), nil, ctl).add(affineGens...)
			s.SetLimit(int(promised) - 1)
			require.ErrorIs(t, s.Run(t.Context()), ErrTooLong, "width %d, budget %d", width, budget)

			// With more memory the work goes on.
			if width < 30 {
				s.SetLimit(0)
				require.ErrorIs(t, s.Run(t.Context()), job.ErrMemory)
				ctl.MaxMemory = 1 << 30
				require.NoError(t, s.Run(t.Context()))
				require.Equal(t, 1<<18, s.Len())
			}
			s.Release()
		}
	}
}

func TestWrongEstimateIsTrimmed(t *testing.T) {
	const n = 1 << 16
	p := affine{2, n - 1}.zero()
	s := newSubject(p, nil, nil).add(affineGens...)
	s.SetLimit(n / 2)
	require.ErrorIs(t, s.Run(t.Context()), ErrTooLong)
	require.NoError(t, s.rebuild(s.Len(), 16*n, 0)) // as for the wildest estimate that is believed
	before := s.buckets.charged
	s.SetLimit(0)
	require.NoError(t, s.Run(t.Context()))
	require.Less(t, s.buckets.charged, before/3)
	s.verify(t, p)
}

func TestCancelAndProgress(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var last job.Progress
	ctl := &job.Control{Progress: func(p job.Progress) { last = p; cancel() }}
	p := affine{1, 1<<17 - 1}.zero()
	p.Estimate = 100_000
	s := newSubject(p, nil, ctl).add(affineGens...)
	err := s.Run(ctx)
	require.ErrorIs(t, err, context.Canceled)
	limit, ok := errors.AsType[*job.LimitError](err)
	require.True(t, ok)
	require.Equal(t, p.Estimate, limit.OrbitEstimate)
	require.Equal(t, job.Progress{Phase: "orbit", Done: int64(s.Len()), Total: 100_000}, last)
	_, err = s.Permutation(ctx, affineGens[0])
	require.ErrorIs(t, err, context.Canceled)
	require.NoError(t, s.Run(t.Context()))
	require.Equal(t, 1<<17, s.Len())
}

func TestQueriesAreConcurrentAndDoNotAllocate(t *testing.T) {
	a := affine{6, 1<<10 - 1}
	s := newSubject(a.zero(), nil, nil).add(affineGens...)
	s.prefix = 100
	require.NoError(t, s.Run(t.Context()))
	queries := func() func() {
		point, index, path := make([]uint64, 6), make([]int32, 1), make([]int, 0, 64)
		return func() {
			for _, i := range []int{5, 900} {
				s.Point(point, i)
				if s.FindAll(index, point); s.Find(point) != i || int(index[0]) != i || len(s.Path(path, i)) == 0 {
					t.Errorf("point %d is lost", i)
				}
			}
		}
	}
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(queries())
	}
	wg.Wait()
	if !poolsLeak() {
		require.Zero(t, testing.AllocsPerRun(100, queries()))
	}
}

// poolsLeak reports whether a sync.Pool drops items, as under the race detector.
func poolsLeak() bool {
	var pool sync.Pool
	for range 100 {
		if pool.Put(new(int)); pool.Get() == nil {
			return true
		}
	}
	return false
}
