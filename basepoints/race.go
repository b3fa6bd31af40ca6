package basepoints

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/mathext"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/birthday"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/prodrepl"
)

// A group is a source of random elements that counts the work done with them.
type group[E any] struct {
	universe action.Universe[E]
	gens     []E
	rng      *rand.Rand
	work     *float64
	replacer *prodrepl.Replacer[E]
	// The cube holds independent random elements. Every race uses the same
	// ones, so that their tables for fast images are built once.
	cube []E
}

// newGroup returns the group of gens. If they are random, they start the cube.
func newGroup[E any](u action.Universe[E], gens []E, random bool, rng *rand.Rand, work *float64) *group[E] {
	g := &group[E]{universe: u, gens: gens, rng: rng, work: work}
	if random {
		g.cube = slices.Clip(gens)
	}
	return g
}

// productCost adds what a product costs beside its arithmetic.
func (g *group[E]) productCost() float64 { return 1.3*g.universe.Cost() + 100 }

// charge counts work worth so many products.
func (g *group[E]) charge(products float64) { *g.work += products * g.productCost() }

func (g *group[E]) mul(x, y E) E {
	var fresh E
	g.charge(1)
	return g.universe.Mul(fresh, x, y)
}

// eliminations counts the work of so many inverses or null spaces.
func (g *group[E]) eliminations(n float64) { *g.work += n * (4*g.productCost() + 1000) }

func (g *group[E]) inverse(x E) E {
	g.eliminations(1)
	return g.universe.Inverse(x)
}

func (g *group[E]) random() E {
	if g.replacer == nil {
		g.replacer = prodrepl.New(g.universe, g.gens, g.rng, prodrepl.Options{Mixed: true})
	}
	before := g.replacer.Products()
	x, _ := g.replacer.Next()
	g.charge(float64(g.replacer.Products() - before))
	return x
}

func (g *group[E]) side(i int) E {
	for len(g.cube) <= i {
		g.cube = append(g.cube, g.random())
	}
	return g.cube[i]
}

// draw returns the next element for a reader that has had *count of them: the
// sides of the cube while they last, since those are paid for, and then new ones.
func (g *group[E]) draw(count *int) E {
	if *count++; *count <= len(g.cube) {
		return g.cube[*count-1]
	}
	return g.random()
}

// A racer estimates orbit lengths by the birthday paradox.
//
// A set X of points in an orbit of length n meets its image under a random
// element in |X|^2/n points on average. Starting from one point, each round
// counts those repeats and adds the image to X. So an estimate takes a few
// times sqrt(n) images, and only log n random elements.
type racer[E any] struct {
	ctx     context.Context
	control *job.Control

	points   [][]uint64 // those that each round added, after the first point
	entries  []entry
	slots    []int32 // open addressing; an index in entries, plus 1
	reserved int64
	// repeats holds, for the latest race, the first pair of routes in each
	// round that met.
	repeats [][2]route
}

// A route is the set of sides of the cube, in order, that leads to a point.
type route uint64

type entry struct {
	hash  uint64 // stands for the point: a false repeat only blurs an estimate
	route route
}

// A result is the outcome of a race.
type result struct {
	// length estimates the orbit. Unless it is settled, the orbit is probably
	// at least that long.
	length  float64
	settled bool
}

const (
	// maxSample bounds the points of one race, which then sees to about 10^12.
	maxSample = 1 << 21
	// What a round, and a point, cost beside the images.
	roundCost, sampleOverhead = 250, 12
	// enoughRepeats settles a length to within about a quarter.
	enoughRepeats = 32
)

// intervals holds the bits of the values of mostRepeats, each from its first use:
// one costs as much as several small rounds, and a short run needs few.
var intervals [4 * enoughRepeats]atomic.Uint64

// mostRepeats returns the upper end of a one-sided 90% interval for the mean of a
// Poisson count of repeats, of which k have been seen. That is a quantile of a gamma
// distribution, which distuv would give too, but its imports slow every start.
func mostRepeats(k int) float64 {
	if k < len(intervals) && intervals[k].Load() != 0 {
		return math.Float64frombits(intervals[k].Load())
	}
	most := mathext.GammaIncRegInv(float64(k+1), 0.9)
	if k < len(intervals) {
		intervals[k].Store(math.Float64bits(most))
	}
	return most
}

// race estimates the orbit of point, and gives up once that is probably longer
// than target. It fails only if it is cancelled.
func (r *racer[E]) race(g *group[E], a action.Action[E], point []uint64, target float64) (result, error) {
	w := a.Width()
	copy(r.buffer(0, w), point)
	r.entries = append(r.entries[:0], entry{hash: birthday.Hash(point)})
	r.repeats = r.repeats[:0]
	var res result
	var pairs, repeats float64
	for round := 0; round < 64; round++ {
		n := len(r.entries)
		if 2*n > maxSample || !r.reserve(2*n, w) {
			break
		}
		met, err := r.double(g, a, round)
		if err != nil {
			return res, err
		}
		*g.work += roundCost + float64(n)*(a.Cost()+sampleOverhead)
		pairs += float64(n) * float64(n)
		repeats += float64(met)
		// The repeats of one round come in clumps, so several rounds must agree.
		if len(r.repeats) >= 3 && (repeats >= enoughRepeats || 2*met >= n) {
			res.length, res.settled = max(pairs/repeats, float64(len(r.entries))), true
			return res, nil
		}
		if res.length = max(pairs/mostRepeats(int(repeats)), float64(len(r.entries))); res.length > target {
			return res, nil
		}
	}
	if repeats >= 3 {
		res.length, res.settled = pairs/repeats, true
	}
	return res, nil
}

// double adds the images of the points under one side of the cube, and returns
// the number that were there already.
func (r *racer[E]) double(g *group[E], a action.Action[E], round int) (met int, err error) {
	n, w := len(r.entries), a.Width()
	size := 4 << bits.Len(uint(n))
	r.slots = slices.Grow(r.slots[:0], size)[:size]
	clear(r.slots)
	for i, e := range r.entries {
		r.slots[r.find(e.hash)] = int32(i + 1)
	}
	// A large matrix keeps no tables, and needs a large batch to repay them.
	words := g.universe.Natural().Width()
	side, block := g.side(round), max(1, max(4096, 64*words*words)/w)
	fresh, from := r.buffer(round+1, n*w)[:0], 0
	for _, points := range r.points[:round+1] {
		for src := range slices.Chunk(points, block*w) {
			if n > block && r.ctx.Err() != nil {
				return 0, r.ctx.Err()
			}
			images := fresh[len(fresh):][:len(src)]
			a.Apply(images, src, side)
			for ; len(images) > 0; images, from = images[w:], from+1 {
				e := entry{birthday.Hash(images[:w]), r.entries[from].route | 1<<round}
				// The images differ from each other, so they need not be entered yet.
				if old := r.slots[r.find(e.hash)]; old == 0 {
					r.entries, fresh = append(r.entries, e), append(fresh, images[:w]...)
				} else if met++; met == 1 {
					r.repeats = append(r.repeats, [2]route{e.route, r.entries[old-1].route})
				}
			}
		}
	}
	r.points[round+1] = fresh
	return met, nil
}

// buffer makes points[i] n words long, and returns it.
func (r *racer[E]) buffer(i, n int) []uint64 {
	if i == len(r.points) {
		r.points = append(r.points, nil)
	}
	if cap(r.points[i]) < n {
		r.points[i] = make([]uint64, n)
	}
	r.points[i] = r.points[i][:n]
	return r.points[i]
}

// find returns the slot that holds a hash, or the empty one where it belongs.
func (r *racer[E]) find(hash uint64) int {
	mask := len(r.slots) - 1
	i := int(hash>>32) & mask
	for r.slots[i] != 0 && r.entries[r.slots[i]-1].hash != hash {
		i = (i + 1) & mask
	}
	return i
}

// stabiliser returns elements that fix the point of a race, from its repeats:
// two routes to the same place differ by one.
func (g *group[E]) stabiliser(repeats [][2]route) []E {
	var elements []E
	for _, routes := range repeats[max(len(repeats)-4, 0):] {
		x := g.mul(g.follow(routes[0]), g.inverse(g.follow(routes[1])))
		if !g.universe.IsIdentity(x) {
			elements = append(elements, x)
		}
	}
	return elements
}

func (g *group[E]) follow(way route) E {
	if way == 0 {
		return g.universe.Identity()
	}
	x := g.side(bits.TrailingZeros64(uint64(way)))
	for way &= way - 1; way != 0; way &= way - 1 {
		x = g.mul(x, g.side(bits.TrailingZeros64(uint64(way))))
	}
	return x
}

// reserve makes sure that the budget covers n points of w words. It leaves half
// of what is available, as outgrown buffers linger until they are collected.
func (r *racer[E]) reserve(n, w int) bool {
	const most = 1 << 30
	need := int64(n) * int64(8*w+64)
	if need > r.reserved {
		if need > min(most, r.control.Available()/3) || r.control.Reserve(need-r.reserved) != nil {
			return false
		}
		r.reserved = need
	}
	return true
}

// release returns the memory to the budget, and keeps only small buffers.
func (r *racer[E]) release() {
	r.control.Release(r.reserved)
	if r.reserved > 1<<20 {
		*r = racer[E]{ctx: r.ctx, control: r.control}
	}
	r.reserved = 0
}
