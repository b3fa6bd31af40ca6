package basepoints

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/birthday"
	"github.com/matbsgs/matbsgs/internal/parallel"
	"github.com/matbsgs/matbsgs/job"
)

// A racer estimates orbit lengths by the birthday paradox.
//
// A set X of points in an orbit of length n meets its image under a random
// element in |X|^2/n points on average. Starting from one point, each round
// counts those repeats and adds the image to X. So an estimate takes a few
// times sqrt(n) images, and only log n random elements.
type racer[E any] struct {
	ctx     context.Context
	control *job.Control

	// The points lie in runs: one for the early rounds, and then one for each round.
	points   [][]uint64
	runs     int
	entries  []entry
	slots    []int32 // open addressing; an index in entries, plus 1
	met      []int32 // the slot of each image of the round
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

// mostRepeats returns the upper end of a one-sided 90% interval for the mean of a
// Poisson count of repeats, of which k have been seen. That is a quantile of a gamma
// distribution. Wilson and Hilferty's cube is within 1% of it, and far cheaper.
func mostRepeats(k int) float64 {
	const normal = 1.2816
	n := float64(k + 1)
	root := 1 - 1/(9*n) + normal/(3*math.Sqrt(n))
	return n * root * root * root
}

// race estimates the orbit of point, and gives up once that is probably longer
// than target. It fails only if it is cancelled.
func (r *racer[E]) race(g *group[E], a action.Action[E], point []uint64, target float64) (result, error) {
	w := a.Width()
	r.runs = 0
	copy(r.newRun(w), point)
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

// firstRun is the most words in the first run. Later points are never copied.
const firstRun = 1 << 16

// double adds the images of the points under one side of the cube, and returns
// the number that were there already.
func (r *racer[E]) double(g *group[E], a action.Action[E], round int) (met int, err error) {
	n, w := len(r.entries), a.Width()
	size := 4 << bits.Len(uint(n))
	r.slots, r.met = slices.Grow(r.slots[:0], size)[:size], slices.Grow(r.met[:0], n)[:n]
	clear(r.slots)
	for i, e := range r.entries {
		r.slots[r.find(e.hash)] = int32(i + 1)
	}
	r.entries = slices.Grow(r.entries, n)
	var images []uint64
	if r.runs == 1 && 2*n*w <= firstRun {
		r.points[0] = slices.Grow(r.points[0], n*w)[:2*n*w]
		images = r.points[0][n*w:]
	} else {
		images = r.newRun(n * w)
	}
	// A large matrix keeps no tables, and needs a large batch to repay them.
	words := g.universe.Natural().Width()
	side, block := g.side(round), max(1, max(4096, 64*words*words)/w)
	if shares := int(float64(n) * (a.Cost() + sampleOverhead) / sharedRound); shares < 2 {
		r.move(a, side, images, 0, n, block)
	} else {
		parts := parallel.Spare(min(shares, n, r.control.Workers()))
		parallel.Do(parts, func(part int) {
			from, to := parallel.Split(n, parts, part)
			r.move(a, side, images, from, to, block)
		})
	}
	if n > block && r.ctx.Err() != nil {
		return 0, r.ctx.Err()
	}
	for i, e := range r.entries[n : 2*n] {
		e.route = r.entries[i].route | 1<<round
		if old := r.met[i]; old == 0 {
			if r.entries = append(r.entries, e); met > 0 {
				copy(images[(i-met)*w:], images[i*w:][:w])
			}
		} else if met++; met == 1 {
			r.repeats = append(r.repeats, [2]route{e.route, r.entries[old-1].route})
		}
	}
	last := &r.points[r.runs-1]
	*last = (*last)[:len(*last)-met*w]
	return met, nil
}

// sharedRound is the work of a round that repays a thread.
const sharedRound = 3e4

// move makes the images of the points from..to-1, and leaves their hashes beyond the entries.
// The images differ from each other, so they need not be entered yet.
func (r *racer[E]) move(a action.Action[E], side E, images []uint64, from, to, block int) {
	n, w, first := len(r.entries), a.Width(), 0
	hashes := r.entries[n : 2*n]
	for _, run := range r.points[:r.runs] {
		for end := min(to, first+len(run)/w); from < end; {
			count := min(block, end-from)
			if n > block && r.ctx.Err() != nil {
				return
			}
			a.Apply(images[from*w:][:count*w], run[(from-first)*w:][:count*w], side)
			for i := from; i < from+count; i++ {
				hashes[i].hash = birthday.Hash(images[i*w:][:w])
			}
			// In a pass of their own, the cache misses overlap.
			for i := from; i < from+count; i++ {
				r.met[i] = r.slots[r.home(hashes[i].hash)]
			}
			for end := from + count; from < end; from++ {
				if r.met[from] != 0 {
					r.met[from] = r.slots[r.find(hashes[from].hash)]
				}
			}
		}
		first += len(run) / w
	}
}

// newRun adds one of n words, and returns it.
func (r *racer[E]) newRun(n int) []uint64 {
	if r.runs == len(r.points) {
		r.points = append(r.points, nil)
	}
	run := &r.points[r.runs]
	if r.runs++; cap(*run) < n {
		*run = make([]uint64, n)
	}
	*run = (*run)[:n]
	return *run
}

func (r *racer[E]) home(hash uint64) int { return int(hash>>32) & (len(r.slots) - 1) }

// find returns the slot that holds a hash, or the empty one where it belongs.
func (r *racer[E]) find(hash uint64) int {
	mask := len(r.slots) - 1
	i := r.home(hash)
	for r.slots[i] != 0 && r.entries[r.slots[i]-1].hash != hash {
		i = (i + 1) & mask
	}
	return i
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
