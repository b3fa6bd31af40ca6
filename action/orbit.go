package action

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/matbsgs/matbsgs/internal/parallel"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/perm"
)

// ErrTooLong is the cause of the [job.LimitError] for an orbit that passes its
// limit. It wraps [job.ErrTooLarge].
var ErrTooLong = fmt.Errorf("orbit %w", job.ErrTooLarge)

// ErrNotInvariant is returned for an element that does not preserve an orbit.
var ErrNotInvariant = errors.New("the element does not preserve the orbit")

// MaxLen is the length of the longest orbit that can be listed.
const MaxLen = math.MaxInt32 - 1<<20

// Options tune an [Orbit]. The zero value is ready to use.
type Options[E any] struct {
	// Control gives the memory budget, the threads and the progress callback.
	Control *job.Control
	// Limit makes Run fail with [ErrTooLong] once the orbit is longer. Zero
	// means [MaxLen].
	Limit int
	// Shortcut, if set, keeps the tree shallow. It returns the product of the
	// elements with the labels in path, and that product takes the next label.
	// It must not call Add or Run.
	Shortcut func(path []int) E
}

// An Orbit lists the images of a point under a group, with a Schreier tree.
//
// Points are numbered from 0 as they are found, and keep their indices and their
// edges for good. Indices, edges and labels depend only on the calls to Add and
// Run: not on the threads, the budget, or a Run that failed and was repeated.
//
// Any number of goroutines may query an Orbit while none calls Add, Run, SetLimit
// or Release. Queries do not allocate, except for Permutation. The orbit keeps
// the elements that it is given, so they must not change.
type Orbit[E any] struct {
	store
	action   Action[E]
	estimate float64
	limit    int
	shortcut func(path []int) E

	elements []E // by label
	search   search

	// The shortest orbits need no arrays but these.
	firstLinks   [firstLen]link
	firstBuckets [2]bucket
}

const firstLen = 8

// NewOrbit returns the orbit of p under no generators. It copies p.Data.
func NewOrbit[E any](p Point[E], opt Options[E]) *Orbit[E] {
	o := &Orbit[E]{action: p.Action, shortcut: opt.Shortcut}
	if a, ok := p.Action.(spreading[E]); ok {
		share, inner := a.Share()
		o.router, o.action, p.Action = newRouter(share, p.Data), inner, inner
	}
	if p.Estimate > 0 {
		o.estimate = p.Estimate
	}
	o.SetLimit(opt.Limit)
	o.control, o.mover, o.hasher, o.width = opt.Control, o, goodHasher, p.Action.Width()
	if len(p.Data) != o.width {
		panic("action: the point does not have the width of its action")
	}
	o.n, o.stride, o.prefix, o.spillFrom = 1, o.width, math.MaxInt, math.MaxInt
	o.links.items, o.buckets.items = o.firstLinks[:], o.firstBuckets[:]
	hash := [1]uint32{o.hasher.one(p.Data)}
	if o.wide() {
		if a, ok := p.Action.(foldable); ok && a.folds() {
			o.stride = (o.width + 1) / 2
		}
		o.points.items, o.hashes.items = make([]uint64, o.stride), []uint32{hash[0]}
	} else {
		o.points.items = make([]uint64, firstLen*o.width)
	}
	o.keep(0, p.Data)
	table(o.buckets.items).insert(0, hash[:])
	return o
}

func (o *Orbit[E]) move(dst, src []uint64, label int) { o.action.Apply(dst, src, o.elements[label]) }

// Add adds a generator, which takes the next label, and leaves the work to Run.
// It must be invertible, and admitted if the action is [Partial].
func (o *Orbit[E]) Add(g E) {
	o.search.generators = append(o.search.generators, sweep{label: len(o.elements)})
	o.elements = append(o.elements, g)
	if a, ok := o.action.(finite[E]); ok && !o.folded() {
		o.search.full = max(o.search.full, a.count(o.kept(0), g))
	}
}

// SetLimit replaces Options.Limit.
func (o *Orbit[E]) SetLimit(n int) {
	if o.limit = min(n, MaxLen); n <= 0 {
		o.limit = MaxLen
	}
}

// Len returns the number of points found so far.
func (o *Orbit[E]) Len() int { return o.n }

// Depth returns the length of the longest path.
func (o *Orbit[E]) Depth() int { return o.depth }

// Find returns the index of point, or -1. The start has index 0.
func (o *Orbit[E]) Find(point []uint64) int {
	i := o.find(point[:o.width])
	runtime.KeepAlive(o)
	return i
}

// FindAll sets index[i] to the index of point i of the batch, or to -1. It is
// several times quicker than Find in a long orbit.
func (o *Orbit[E]) FindAll(index []int32, batch []uint64) {
	w := borrow()
	for part := range slices.Chunk(index[:len(batch)/o.width], o.partLen()) {
		o.findAll(part, batch, w)
		batch = batch[len(part)*o.width:]
	}
	scratchPool.Put(w)
	runtime.KeepAlive(o)
}

func (o *Orbit[E]) check(i int) {
	if uint(i) >= uint(o.n) {
		panic("action: index beyond the orbit")
	}
}

// Point sets dst to point i.
func (o *Orbit[E]) Point(dst []uint64, i int) {
	if o.check(i); i < o.prefix {
		o.load(dst, i)
	} else {
		w := borrow()
		copy(dst, o.run(i, i+1, w))
		scratchPool.Put(w)
	}
	runtime.KeepAlive(o)
}

// Edge returns the parent of point i in the tree, which is less than i, and the
// label of the element that maps it to point i. Both are -1 for the start.
func (o *Orbit[E]) Edge(i int) (parent, label int) {
	if o.check(i); i == 0 {
		return -1, -1
	}
	parent, label = o.parent(i), o.label(i)
	runtime.KeepAlive(o)
	return parent, label
}

// Path appends to dst the labels that lead from the start to point i, in order.
func (o *Orbit[E]) Path(dst []int, i int) []int {
	o.check(i)
	from, depth := len(dst), o.depthOf(i)
	dst = slices.Grow(dst, depth)[:from+depth]
	for k := len(dst) - 1; k >= from; k-- {
		dst[k], i = o.label(i), o.parent(i)
	}
	runtime.KeepAlive(o)
	return dst
}

// Permutation returns the permutation that the invertible g induces on the
// indices. It fails with [ErrNotInvariant], or with a [job.LimitError] if it is
// cancelled or the result does not fit. The result is not left on the budget.
func (o *Orbit[E]) Permutation(ctx context.Context, g E) (perm.Perm, error) {
	stopped := func(err error) error {
		return job.Stopped(err, fmt.Sprintf("permuting an orbit of %d %v", o.n, o.action))
	}
	if err := o.control.Reserve(4 * int64(o.n)); err != nil {
		return nil, stopped(err)
	}
	defer o.control.Release(4 * int64(o.n))
	c := crew{cost: StepCost(o.action), reads: true}
	defer c.dismiss()
	parts, _ := o.split(&c, o.n)

	p := make(perm.Perm, o.n)
	var left atomic.Bool
	parallel.Do(parts, func(part int) {
		w := c.parts[part]
		for from, end := parallel.Split(o.n, parts, part); from < end && !left.Load() && ctx.Err() == nil; from += o.partLen() {
			to := min(from+o.partLen(), end)
			images, index := sized(&w.images, (to-from)*o.width), sized(&w.index, to-from)
			o.action.Apply(images, o.run(from, to, w), g)
			o.findAll(index, images, w)
			for i, j := range index {
				if p[from+i] = uint32(j); j < 0 {
					left.Store(true)
					break
				}
			}
		}
	})
	runtime.KeepAlive(o)
	if left.Load() {
		return nil, ErrNotInvariant
	}
	if err := ctx.Err(); err != nil {
		return nil, stopped(err)
	}
	return p, nil
}

// Release gives the memory of the orbit back to its Control and to the system.
// The orbit must not be used afterwards, except to release it again.
func (o *Orbit[E]) Release() {
	o.free()
	o.elements, o.search = nil, search{}
}
