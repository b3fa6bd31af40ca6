// Package birthday samples an orbit that is too long to list. Two samples of about the
// square root of its length meet, and the routes to a common point give a word from one
// start to the other.
package birthday

import (
	"cmp"
	"context"
	"math/bits"
	"slices"
	"sync"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/parallel"
	"github.com/matbsgs/matbsgs/job"
)

// A Route is a set of sides of a cube, and stands for their product.
type Route = uint32

// MaxSides bounds the sides of a cube.
const MaxSides = 26

// A Cube moves a point by the products of the subsets of some random elements, its sides.
// Each further point costs one image, and only a block of them is held at a time. It is
// safe for concurrent use while Side is.
type Cube[E any] struct {
	Action action.Action[E]
	// Side returns side i. They are asked for in order.
	Side    func(i int) E
	Control *job.Control
}

// blockBits returns the number of sides that a block of points goes through together.
// Large matrices need many vectors at once to repay their tables.
func (c *Cube[E]) blockBits() int {
	w := c.Action.Width()
	if w > 8 && w <= 128 {
		return 11
	}
	return min(max(16-bits.Len(uint(w)), 6), 9)
}

// Sides appends those of a route, in the order in which they are applied.
func (c *Cube[E]) Sides(dst []int, r Route) []int {
	low := c.blockBits()
	for _, part := range [2]Route{r >> low << low, r & (1<<low - 1)} {
		for ; part != 0; part &= part - 1 {
			dst = append(dst, bits.TrailingZeros32(part))
		}
	}
	return dst
}

// last returns the side that a route ends with, plus 1.
func (c *Cube[E]) last(r Route) int {
	return bits.Len32(cmp.Or(r&(1<<c.blockBits()-1), r))
}

// Follow returns the image of a point along a route.
func (c *Cube[E]) Follow(point []uint64, r Route) []uint64 {
	point, image := slices.Clone(point), make([]uint64, len(point))
	for _, i := range c.Sides(make([]int, 0, MaxSides), r) {
		c.Action.Apply(image, point, c.Side(i))
		point, image = image, point
	}
	return point
}

type block struct{ points, hashes []uint64 }

var blocks = sync.Pool{New: func() any { return new(block) }}

// sharedBlock is the work of a block, in model nanoseconds, that repays a thread.
const sharedBlock = 2e4

// Visit passes the hashes of the images of start along the routes from..to-1, in order and
// in runs, until visit returns false. From is zero or a power of two, and so is to.
func (c *Cube[E]) Visit(ctx context.Context, start []uint64, from, to Route, visit func(first Route, hashes []uint64) bool) error {
	size := Route(1) << c.blockBits()
	b := blocks.Get().(*block)
	defer blocks.Put(b)
	if from < size {
		// The first block comes in runs that double, as a short orbit needs little of it.
		for n := Route(0); n < min(to, size); n = max(2*n, 1) {
			c.double(b, start, int(n))
			if n >= from && !visit(n, b.hashes[n:]) {
				return nil
			}
		}
		from = size
	}
	parts := []*block{b}
	if float64(size)*action.StepCost(c.Action) > sharedBlock && to > from+size {
		for range c.Control.Workers() - 1 {
			parts = append(parts, blocks.Get().(*block))
			defer blocks.Put(parts[len(parts)-1])
		}
	}
	for from < to {
		if err := ctx.Err(); err != nil {
			return err
		}
		// No side is asked for sooner than on one thread.
		top := bits.Len32(from)
		n := min(len(parts), int((1<<top-from)/size))
		c.Side(top - 1)
		parallel.Do(n, func(part int) {
			corner := c.Follow(start, from+Route(part)*size)
			for k := 0; k < int(size); k = max(2*k, 1) {
				c.double(parts[part], corner, k)
			}
		})
		for _, b := range parts[:n] {
			if !visit(from, b.hashes) {
				return nil
			}
			from += size
		}
	}
	return nil
}

// double adds to the n points of b their images under the next side. If there are none, it
// adds start.
func (c *Cube[E]) double(b *block, start []uint64, n int) {
	w := len(start)
	if n == 0 {
		b.points, b.hashes = append(b.points[:0], start...), b.hashes[:0]
	} else {
		b.points = slices.Grow(b.points, n*w)[:2*n*w]
		c.Action.Apply(b.points[n*w:], b.points[:n*w], c.Side(bits.TrailingZeros(uint(n))))
	}
	for points := b.points[n*w:]; len(points) > 0; points = points[w:] {
		b.hashes = append(b.hashes, Hash(points[:w]))
	}
}

// Hash stands for a point. Equal hashes only suggest equal points.
func Hash(point []uint64) uint64 {
	h := uint64(0x9e3779b97f4a7c15)
	for _, w := range point {
		hi, lo := bits.Mul64(h^w, 0xd6e8feb86659fd93)
		h = hi ^ lo + 0xa0761d6478bd642f
	}
	hi, lo := bits.Mul64(h, 0xe7037ed1a0b428db)
	return hi ^ lo
}
