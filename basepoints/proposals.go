package basepoints

import (
	"cmp"
	"math"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/birthday"
	"github.com/matbsgs/matbsgs/matrix"
)

// A proposal is a subspace that is likely enough to be raced more than once.
type proposal struct {
	subspace *matrix.Subspace
	origin   string
	promise  float64
	target   float64 // of its last race
}

// toBeat returns the length below which an orbit of k-spaces beats the best.
func (s *search) toBeat(k int) float64 {
	return min(s.bestScore()/s.score(s.action(k), 1), max(2*action.MaxLen, s.Reach))
}

// horizon returns the longest orbit of k-spaces that is of interest now. One
// that costs far more to list than the search has so far can wait, and looking
// for it would slow the hunt for better ones. The horizon opens up as the search
// nears its end.
func (s *search) horizon(k int) float64 {
	const foresight = 16
	late := 8 * s.effort() / s.patience
	points := foresight * s.effort() * (1 + late*late) / listCost(s.action(k), 1)
	root := points / foresight / sampleRoots
	return min(s.toBeat(k), max(points, min(root*root, s.Reach)))
}

// effort is the work so far, or that of a search that has just got going.
func (s *search) effort() float64 { return max(s.spent(), 200*s.group.productCost()) }

// target returns how far to race an ordinary k-space. A search needs both many
// proposals and long races, so the work allowed for one race grows as the square
// root of all the work so far.
func (s *search) target(k int) float64 {
	work := math.Sqrt(s.group.productCost() * s.effort())
	if s.Reach > 0 { // when few candidates can be followed so far
		work = max(work, s.effort()/200)
	}
	samples := work / s.sampleCost(k)
	return min(s.horizon(k), samples*samples)
}

// sampleCost is the cost of a lost race, over the square root of its target.
func (s *search) sampleCost(k int) float64 {
	return 2.5 * (action.Subspaces(s.space, k).Cost() + sampleOverhead)
}

// raceCost models the race of an ordinary k-space that loses.
func (s *search) raceCost(k int) float64 { return math.Sqrt(s.target(k)) * s.sampleCost(k) }

// isNew reports whether u is a proper subspace that was not proposed before.
func (s *search) isNew(u *matrix.Subspace) bool {
	key := birthday.Hash(u.Basis())
	if u.Dim() == 0 || u.Dim() == s.space.Dim() || s.offered[key] {
		return false
	}
	s.offered[key] = true
	return true
}

// offer races an ordinary proposal, once.
func (s *search) offer(u *matrix.Subspace, origin string) {
	if s.isNew(u) {
		s.race(u, origin, s.target(u.Dim()))
	}
}

// shelve races a promising proposal, and keeps it for tryShelf if that does not
// decide. A full shelf loses its least promising one.
func (s *search) shelve(u *matrix.Subspace, origin string, promise float64) {
	const room = 24
	if !s.isNew(u) {
		return
	}
	// Subspaces of one dimension that large subgroups single out tend to be
	// alike, and large ones, which are dear to race, are all but sure to be.
	k := u.Dim()
	if k > 16 && s.promised[k] >= 2 {
		return
	}
	p := proposal{subspace: u, origin: origin, promise: promise / (1 + s.promised[k]/4)}
	if s.promised[k] += promise; s.decide(&p, s.target(k)) {
		return
	}
	if s.shelf = append(s.shelf, p); len(s.shelf) > room {
		slices.SortStableFunc(s.shelf, func(a, b proposal) int { return cmp.Compare(b.promise, a.promise) })
		s.shelf = s.shelf[:room]
	}
}

// decide races a proposal, and reports whether it has won or lost for good.
func (s *search) decide(p *proposal, target float64) bool {
	p.target = target
	res := s.race(p.subspace, p.origin, target)
	return res.settled || max(res.length, target) >= s.toBeat(p.subspace.Dim())
}

// tryShelf races the proposal that is cheapest for its promise, of those that
// can now look much further. One that has lost to the best is dropped.
func (s *search) tryShelf() bool {
	next, least := -1, math.Inf(1)
	for i, p := range s.shelf {
		k := p.subspace.Dim()
		horizon := s.horizon(k)
		cost := (math.Sqrt(p.target) + math.Sqrt(horizon)) * s.sampleCost(k) / p.promise
		if cost < least && horizon >= min(6*p.target, s.toBeat(k)) {
			next, least = i, cost
		}
	}
	if next < 0 {
		return false
	}
	if p := &s.shelf[next]; s.decide(p, s.horizon(p.subspace.Dim())) {
		s.shelf = slices.Delete(s.shelf, next, next+1)
	}
	return true
}

// race estimates the orbit of u, and makes it the best if it is.
func (s *search) race(u *matrix.Subspace, origin string, target float64) (res result) {
	// The images of a subspace span the section, so there are at least d/k.
	k := u.Dim()
	least := float64(s.space.Dim()) / float64(k)
	if s.err != nil || target < least {
		return res
	}
	if res, s.err = s.racer.race(s.group, action.Subspaces(s.space, k), u.Basis(), target); !res.settled {
		return res
	}
	a, length := s.action(k), max(res.length, least)
	c := candidate{subspace: u, foundAt: s.effort(), fits: s.fits(a, length)}
	ratio := s.score(a, length) / s.bestScore()
	if ratio > 1/1.4 && ratio < 1.4 {
		if origin != fromStabiliser {
			s.best.ties[s.method]++
		}
		if c.ties = s.best.ties; s.best.subspace != nil && s.best.subspace.Dim() == k {
			s.best.lengths = append(s.best.lengths, length)
			c.lengths = s.best.lengths
		}
	}
	if ratio >= 1 {
		return res
	}
	if c.lengths == nil {
		c.lengths = []float64{length}
	}
	if k > 1 && math.Round(length) == least {
		origin = "block"
	}
	c.matPoint = matPoint{Action: a, Data: s.sec.lift(u.Basis()), Origin: origin, Estimate: length}
	a.Normalize(c.Data)
	c.stabiliser = slices.Clone(s.racer.repeats)
	s.best = c
	return res
}
