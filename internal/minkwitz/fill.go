package minkwitz

import (
	"context"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/perm"
)

// A filler fills a table and shortens its words.
type filler struct {
	*Table
	degree int
	rng    *rand.Rand
	x      product

	size, holes int   // entries in a full table, and those that are missing
	total       int   // letters in all entries
	tabulate    bool  // entries hold their permutations
	limit       int   // for the length of a word that fills a hole
	useful      []int // by level: no word so long can improve it or a later one
	steps       int
}

// A step is about a nanosecond. A full table is improved for at most polishSteps,
// and one with holes is given up at fillSteps.
var (
	polishSteps = 1 << 28
	fillSteps   = 1 << 31
	// Entries hold permutations if those have at most so many points in all.
	maxTabulated = 1 << 24
	// No entry has more letters.
	maxEntry = 1 << 16
	Rounds   = 16
)

func newFiller(t *Table, degree int, rng *rand.Rand) *filler {
	f := &filler{Table: t, degree: degree, rng: rng, limit: 16, useful: make([]int, len(t.levels)+1)}
	for _, l := range t.levels {
		f.size += l.holes
	}
	f.holes, f.tabulate = f.size, 2*f.size*degree <= maxTabulated
	return f
}

func (f *filler) run(ctx context.Context) error {
	var held int64
	next, idle := 1, 0
	for f.size > 0 && f.steps < fillSteps && (f.holes > 0 || f.steps < polishSteps && idle < 8) {
		holes, total := f.holes, f.total
		f.survey()
		for n, check := 0, f.steps; n < Rounds*f.size+256 && f.steps < fillSteps; n++ {
			if next < len(f.ball.nodes) && (n%4 == 0 || next <= len(f.letters)) {
				f.ball.load(&f.x, next)
				f.x.factors = f.ball.letters(f.x.factors, next)
				f.steps += f.x.length
				f.sift(0)
				next++
			} else {
				f.siftPair()
			}
			if f.steps >= check {
				check = f.steps + 1<<20
				if err := ctx.Err(); err != nil {
					return err
				}
				need := f.bytes() - held
				if err := f.reserve(max(need, 0)); err != nil {
					return err
				}
				held += max(need, 0)
				f.control.Report("short words", int64(f.size-f.holes), int64(f.size))
			}
		}
		if idle++; f.total != total {
			idle = 0
		}
		if f.holes > 0 && 8*(holes-f.holes) <= holes {
			f.limit = min(f.limit+f.limit/4, maxEntry)
		}
	}
	return nil
}

// bytes returns the storage of the entries and their inverses.
func (f *filler) bytes() int64 {
	each := int64(128)
	if f.tabulate {
		each += 8 * int64(f.degree)
	}
	return 8*int64(f.total) + each*int64(f.size-f.holes)
}

// survey brings useful up to date.
func (f *filler) survey() {
	for i := len(f.levels) - 1; i >= 0; i-- {
		l, longest := &f.levels[i], f.useful[i+1]
		if l.holes > 0 {
			longest = max(longest, f.limit)
		}
		for _, p := range l.points {
			longest = max(longest, len(l.entries[p].word))
		}
		f.useful[i] = longest
	}
}

// siftPair sifts an entry times a short one of the same or a later level.
func (f *filler) siftPair() {
	f.steps += 8 * callSteps
	i := f.rng.IntN(len(f.levels))
	if f.rng.IntN(2) == 0 { // in proportion to the lengths of the orbits
		n := f.rng.IntN(f.size)
		for i = 0; n >= len(f.levels[i].points)+f.levels[i].holes; i++ {
			n -= len(f.levels[i].points) + f.levels[i].holes
		}
	}
	x, y := f.pick(i), f.pick(i)
	if x == nil {
		return
	}
	for range f.rng.IntN(4) {
		if z := f.pick(i + f.rng.IntN(len(f.levels)-i)); z != nil && (len(z.word) < len(y.word) || f.rng.IntN(4) == 0) {
			y = z
		}
	}
	if i == 0 && f.rng.IntN(2) == 0 {
		y = f.letters[f.rng.IntN(len(f.letters))]
	}
	if len(x.word)+len(y.word) < f.useful[i] {
		f.x.reset(f.base)
		f.steps += f.times(&f.x, x, i) + f.times(&f.x, y, i)
		f.sift(i)
	}
}

// pick returns a random entry of a level or its inverse, or nil if there is none.
func (f *filler) pick(i int) *entry {
	l := &f.levels[i]
	if len(l.points) == 0 {
		return nil
	}
	n := f.rng.IntN(2 * len(l.points))
	e := l.entries[l.points[n/2]]
	if n%2 == 0 {
		return e.inverse
	}
	return e
}

// sift takes f.x down from level i, for as long as it can be of use.
func (f *filler) sift(i int) {
	for x := &f.x; i < len(f.levels) && x.length < f.useful[i]; i++ {
		p := x.images[i]
		if p == f.base[i] {
			continue
		}
		old := f.levels[i].entries[p]
		if old == nil || x.length < len(old.word) {
			e := f.multiplyOut()
			f.store(i, p, e)
			back := [1]uint32{f.base[i]}
			f.steps += f.move(back[:], e.inverse)
			f.store(i, back[0], e.inverse)
		}
		if old == nil {
			return
		}
		f.steps += f.times(x, old.inverse, i)
	}
}

func (f *filler) multiplyOut() *entry {
	var p perm.Perm
	if f.tabulate {
		p = perm.Identity(f.degree)
		for _, e := range f.x.factors {
			f.steps += f.move(p, e)
		}
	}
	f.steps += 8*f.x.length + 2*len(p) + 32*callSteps
	return newEntry(f.spell(f.x.factors), p)
}

// store makes e the entry for the point p of level i, unless that has a better one.
func (f *filler) store(i int, p uint32, e *entry) {
	l := &f.levels[i]
	if old := l.entries[p]; old == nil {
		l.points = append(l.points, p)
		l.holes--
		f.holes--
	} else if len(e.word) < len(old.word) {
		f.total -= len(old.word)
	} else {
		return
	}
	l.entries[p] = e
	f.total += len(e.word)
}
