package action

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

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
	// Shortcut, if set, returns the product of the elements with these labels.
	// That element takes the next label.
	Shortcut func(path []int) E
}

type generator[E any] struct {
	g           E
	label, done int
}

type edge struct{ parent, label, depth int32 }

// An Orbit lists the images of a point under a group, with a Schreier tree.
type Orbit[E any] struct {
	start    Point[E]
	opt      Options[E]
	w        int
	gens     []generator[E]
	labels   int
	points   []uint64
	edges    []edge
	slots    []int32
	depth    int
	allowed  int
	reserved int64
}

// NewOrbit returns the orbit of p under no generators.
func NewOrbit[E any](p Point[E], opt Options[E]) *Orbit[E] {
	o := &Orbit[E]{start: p, opt: opt, w: len(p.Data), slots: make([]int32, 8)}
	o.points, o.edges = slices.Clone(p.Data), []edge{{-1, -1, 0}}
	o.slots[o.slot(p.Data)] = 1
	return o
}

func (o *Orbit[E]) slot(p []uint64) int {
	var h uint64
	for _, x := range p {
		hi, lo := bits.Mul64(h^x^0x243f6a8885a308d3, 0x9e3779b97f4a7c15)
		h = hi ^ lo
	}
	for s := int(h>>1) & (len(o.slots) - 1); ; s = (s + 1) & (len(o.slots) - 1) {
		if i := int(o.slots[s]); i == 0 || slices.Equal(p, o.points[(i-1)*o.w:i*o.w]) {
			return s
		}
	}
}

// Add adds a generator, which takes the next label.
func (o *Orbit[E]) Add(g E) {
	o.gens = append(o.gens, generator[E]{g: g, label: o.labels})
	o.labels++
}

// SetLimit replaces Options.Limit.
func (o *Orbit[E]) SetLimit(n int) { o.opt.Limit = n }

// Run closes the orbit under its generators.
func (o *Orbit[E]) Run(ctx context.Context) error {
	for busy := true; busy; {
		busy = false
		end := o.Len()
		for i := range o.gens {
			g := &o.gens[i]
			busy = busy || g.done < end
			if err := o.extend(ctx, g, end); err != nil {
				return err
			}
		}
		if o.opt.Shortcut != nil && o.Len() > end && o.depth > max(o.allowed, 2*bits.Len(uint(o.Len()))+4) {
			g := generator[E]{g: o.opt.Shortcut(o.Path(nil, o.Len()-1)), label: o.labels}
			o.labels++
			if err := o.extend(ctx, &g, o.Len()); err != nil {
				return err
			}
			o.allowed = o.depth
		}
	}
	return nil
}

func (o *Orbit[E]) extend(ctx context.Context, g *generator[E], end int) error {
	for {
		err := ctx.Err()
		if o.opt.Limit > 0 && o.Len() > o.opt.Limit || o.Len() > MaxLen {
			err = ErrTooLong
		}
		hi := min(end, g.done+4096)
		if need := int64(o.Len()+hi-g.done)*int64(8*o.w+24) - o.reserved; err == nil && need > 0 {
			if err = o.opt.Control.Reserve(need); err == nil {
				o.reserved += need
			}
		}
		if err != nil {
			return &job.LimitError{Cause: err, Detail: fmt.Sprintf("an orbit has at least %d %v", o.Len(), o.start.Action), OrbitEstimate: o.start.Estimate}
		}
		if g.done == end {
			return nil
		}
		images := make([]uint64, (hi-g.done)*o.w)
		o.start.Action.Apply(images, o.points[g.done*o.w:hi*o.w], g.g)
		for p := range slices.Chunk(images, o.w) {
			if s := o.slot(p); o.slots[s] == 0 {
				e := edge{int32(g.done), int32(g.label), o.edges[g.done].depth + 1}
				o.points, o.edges = append(o.points, p...), append(o.edges, e)
				o.depth = max(o.depth, int(e.depth))
				o.slots[s] = int32(o.Len())
				if 2*o.Len() > len(o.slots) {
					o.slots = make([]int32, 2*len(o.slots))
					for i := range o.Len() {
						o.slots[o.slot(o.points[i*o.w:(i+1)*o.w])] = int32(i + 1)
					}
				}
			}
			g.done++
		}
		o.opt.Control.Report("orbit", int64(o.Len()), int64(o.start.Estimate))
	}
}

// Len returns the number of points found so far.
func (o *Orbit[E]) Len() int { return len(o.edges) }

// Find returns the index of point, or -1. The start has index 0.
func (o *Orbit[E]) Find(point []uint64) int { return int(o.slots[o.slot(point)]) - 1 }

// FindAll sets index[i] to the index of point i of the batch, or to -1.
func (o *Orbit[E]) FindAll(index []int32, batch []uint64) {
	for i := range len(batch) / o.w {
		index[i] = int32(o.Find(batch[i*o.w : (i+1)*o.w]))
	}
}

// Point sets dst to point i.
func (o *Orbit[E]) Point(dst []uint64, i int) { copy(dst, o.points[i*o.w:(i+1)*o.w]) }

// Edge returns the parent of point i in the tree and the label of the element
// that maps it to point i. Both are -1 for the start.
func (o *Orbit[E]) Edge(i int) (parent, label int) {
	return int(o.edges[i].parent), int(o.edges[i].label)
}

// Path appends to dst the labels that lead from the start to point i.
func (o *Orbit[E]) Path(dst []int, i int) []int {
	from := len(dst)
	for ; i > 0; i = int(o.edges[i].parent) {
		dst = append(dst, int(o.edges[i].label))
	}
	slices.Reverse(dst[from:])
	return dst
}

// Depth returns the length of the longest path.
func (o *Orbit[E]) Depth() int { return o.depth }

// Permutation returns the permutation that g induces on the indices.
func (o *Orbit[E]) Permutation(ctx context.Context, g E) (perm.Perm, error) {
	p, image := make(perm.Perm, o.Len()), make([]uint64, o.w)
	for i := range p {
		o.start.Action.Apply(image, o.points[i*o.w:(i+1)*o.w], g)
		j := o.Find(image)
		if j < 0 {
			return nil, ErrNotInvariant
		}
		p[i] = uint32(j)
	}
	return p, ctx.Err()
}

// Release gives back the memory of the orbit, which must not be used again.
func (o *Orbit[E]) Release() {
	o.opt.Control.Release(o.reserved)
	*o = Orbit[E]{}
}

// Capacity returns the length of the longest orbit of a that would fit now.
func Capacity[E any](a Action[E], ctl *job.Control) float64 {
	return min(MaxLen, float64(ctl.Available())/float64(8*a.Width()+24))
}
