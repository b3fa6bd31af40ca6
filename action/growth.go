package action

import (
	"math"
	"math/bits"

	"github.com/matbsgs/matbsgs/internal/mapped"
	"github.com/matbsgs/matbsgs/internal/parallel"
	"github.com/matbsgs/matbsgs/job"
)

// How the store grows. Nothing here affects an index, an edge or a label.

// maxPrefixBytes bounds the wide points that one orbit keeps.
const maxPrefixBytes = 11 << 28 // 2.75 GiB

// prefixBytes returns the part of a budget that wide points may take. That is
// half, or more if they are so wide that the rest of a long orbit needs little.
func prefixBytes(width int, budget float64) float64 {
	const veryWide = 1024
	if width >= veryWide {
		return min(0.69*budget, maxPrefixBytes)
	}
	return min(budget/2, maxPrefixBytes)
}

// Capacity returns the length of the longest orbit of a that would fit now.
func Capacity[E any](a Action[E], ctl *job.Control) float64 {
	// The last tenth is for arrays that have grown ahead of the need.
	return math.Floor(0.9 * capacity(a.Width(), float64(ctl.Available())))
}

func capacity(width int, bytes float64) float64 {
	perPoint := float64(sizeOf[link]()) + tableBytesPerPoint
	if width > narrow {
		bytes -= prefixBytes(width, bytes)
		perPoint += float64(sizeOf[uint32]())
	} else {
		perPoint += float64(8 * width)
	}
	if !mapped.Supported { // arrays grow by copying
		bytes /= 2
	}
	return min(max(bytes/perPoint, 0), MaxLen)
}

// budget returns the bytes that s holds or could still get.
func (s *store) budget() float64 {
	return float64(s.control.Available()) + float64(s.points.charged+s.hashes.charged+
		s.links.charged+s.spill.charged+s.buckets.charged+s.direct.charged+s.marks.charged)
}

// A forecast is what is known of the final length of an orbit.
type forecast struct {
	estimate float64 // a guess, or zero
	most     int     // a bound
}

// target returns the number of points to make room for when need are at hand and
// growing is dear. A guess is believed once the orbit has come near it.
func (f forecast) target(need int) int {
	n, guess := float64(need), f.estimate*1.125
	switch {
	case n <= guess && guess <= max(16*n, 4096):
		n = guess
	case need < 1<<17:
		n *= 4
	case need < 1<<24 && !(n > guess && n < 2*guess):
		n *= 2
	default:
		n *= 1.5
	}
	return max(need, int(min(n, float64(f.most))))
}

// makeRoom prepares for need points in all, the new ones with the given label.
// span is the bitwise or of the new ones, if they are one word.
func (s *store) makeRoom(need, label int, span uint64, f forecast) error {
	if s.prefix == s.n { // no point is lost yet, and the budget may have grown
		s.prefix = math.MaxInt
	}
	spills := s.spills(label)
	shortOfPoints := min(need, s.prefix)*s.stride > len(s.points.items)
	shortOfTable := need > table(s.buckets.items).capacity()
	if s.direct.items != nil {
		shortOfTable = span >= uint64(len(s.direct.items))
	}
	if !spills && !shortOfPoints && !shortOfTable && need <= len(s.links.items) &&
		(!s.wide() || need <= len(s.hashes.items)) {
		return nil
	}

	// Room for points that may never come takes at most half of what is left.
	budget := s.budget()
	f.most = min(f.most, need/2+int(capacity(s.width, budget))/2)
	target := f.target(need)
	if shortOfPoints {
		if err := s.growPoints(need, target, budget); err != nil {
			return err
		}
	}
	if need > s.prefix && s.depth >= maxRecomputedDepth {
		return job.ErrMemory
	}
	if err := extend(&s.links, &s.supply, need, target); err != nil {
		return err
	}
	if s.wide() {
		if err := extend(&s.hashes, &s.supply, need, target); err != nil {
			return err
		}
	}
	if spills {
		from := min(s.spillFrom, s.n)
		if err := extend(&s.spill, &s.supply, need-from, target-from); err != nil {
			return err
		}
		s.spillFrom = from
	}
	if shortOfTable {
		return s.rebuild(need, target, span)
	}
	return nil
}

// extend gives a at least need items. Only an array that has to be copied goes
// all the way to target; a mapped one follows the need closely.
func extend[T any](a *array[T], s *supply, need, target int) error {
	if need <= len(a.items) {
		return nil
	}
	if size := int64(need) * sizeOf[T](); mapped.Supported && size >= mappedBytes {
		target = min(target, need+int(max(size/16, min(size/2, 3*hugePage/2))/sizeOf[T]()))
	} else if mapped.Supported {
		target = min(target, int(hugePage/sizeOf[T]()))
	}
	if a.grow(s, target) == nil {
		return nil
	}
	return a.grow(s, need)
}

// growPoints makes room to keep need points, or else closes the prefix.
func (s *store) growPoints(need, target int, budget float64) error {
	if !s.wide() || s.router != nil {
		return extend(&s.points, &s.supply, need*s.stride, target*s.stride)
	}
	most := min(s.prefix, int(prefixBytes(s.width, budget)/float64(8*s.stride)))
	err := extend(&s.points, &s.supply, min(need, most)*s.stride, min(target, most)*s.stride)
	if have := len(s.points.items) / s.stride; err != nil || have < need {
		s.prefix = min(s.prefix, have)
	}
	return nil
}

// rebuild replaces the table by one for need points, and if possible for target.
func (s *store) rebuild(need, target int, span uint64) error {
	if size := s.directSize(target, span); size > 0 && replace(&s.direct, &s.buckets, &s.supply, size) == nil {
		s.reenter()
		return nil
	}
	// A rebuild is dear, so it has to gain a sixteenth at least.
	least := need + need/16
	if target <= cachedLen && s.control.Available() > hugePage {
		target += target / 2 // few buckets then overflow
	}
	err := replace(&s.buckets, &s.direct, &s.supply, bucketsFor(max(target, least)))
	if err != nil {
		err = replace(&s.buckets, &s.direct, &s.supply, bucketsFor(least))
	}
	if err == nil {
		s.reenter()
	}
	return err
}

// directSize returns the length of a direct table for the points so far and those
// within span, or 0 if buckets serve target points better.
func (s *store) directSize(target int, span uint64) int {
	// A direct table is several times quicker, so it may be several times larger,
	// the more so while it is small. It must not starve the other arrays, and every rank
	// of a cluster would need all of it.
	most := max(1024, min(32*int64(target), 1<<16), 8*int64(target))
	most = min(most, max(0, s.control.Available()/16))
	if s.width > 1 || s.router != nil || span >= uint64(most) {
		return 0
	}
	for _, x := range s.points.items[:s.n] {
		span |= x
	}
	if span >= uint64(most) {
		return 0
	}
	return 1 << bits.Len64(span)
}

// reenter fills an empty table, or leaves that until the bitmap goes.
func (s *store) reenter() {
	if s.behind = 0; !s.marking() {
		s.enterFrom(0)
	}
}

// enterFrom makes the points from first on findable. The table is empty if that is 0.
func (s *store) enterFrom(first int) {
	if first == 0 {
		s.buckets.touch(&s.supply)
		s.direct.touch(&s.supply)
	}
	parts := 1
	if s.n-first >= sharedLen/2 {
		parts = s.control.Workers()
	}
	parallel.Do(parts, func(part int) {
		w := borrow()
		defer scratchPool.Put(w)
		from, to := parallel.Split(s.n-first, parts, part)
		s.enter(first+from, first+to, parts > 1, true, w)
	})
}

// trim shrinks a table that a wrong guess made far too large.
func (s *store) trim() {
	if held := s.buckets.charged + s.direct.charged; held > hugePage && held > 48*int64(s.n) {
		_ = s.rebuild(s.n, s.n, 0) // the old table stays if this fails
	}
}

func (s *store) free() {
	s.points.free(&s.supply)
	s.hashes.free(&s.supply)
	s.links.free(&s.supply)
	s.spill.free(&s.supply)
	s.buckets.free(&s.supply)
	s.direct.free(&s.supply)
	s.marks.free(&s.supply)
	s.n = 0
}
