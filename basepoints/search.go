package basepoints

import (
	"math"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/torsion"
	"github.com/matbsgs/matbsgs/matrix"
)

// A search looks for a subspace of an irreducible section with a short orbit.
// Several methods take turns to propose subspaces, each of which races the best
// so far. It stops before it has cost more than listing that one's orbit.
type search struct {
	*level
	sec      *section
	space    *matrix.Space // of the section
	group    *group[mat]   // on the section
	bottom   *matrix.Subspace
	start    float64 // the count of work before the search
	patience float64
	err      error

	method int              // whose turn it is
	used   [methods]float64 // work, with a charge for idle turns

	best     candidate
	offered  map[uint64]bool // hashes of the proposals so far
	shelf    []proposal
	promised map[int]float64 // the promise so far, by dimension

	tools torsion.Tools
	smallOrders
	subgroups
}

// A candidate is a point of the whole space with an estimated orbit.
type candidate struct {
	matPoint
	subspace *matrix.Subspace // in the section; nil for a point of an earlier orbit
	foundAt  float64          // the work of the search by then
	fits     bool
	ties     [methods]int // how often each method has proposed such an orbit again
	// lengths holds its estimate and those of its ties. The winner's own is the
	// least of them, and so too low.
	lengths []float64
	// stabiliser holds the routes that met in its race, until they are used.
	stabiliser [][2]route
}

// score weighs the length of an orbit by the cost of a point. The cost counts a little less
// than in full, since a short orbit also saves memory and proof. It counts far less if the
// orbit need not be listed: the proof then grows with the square of the length.
func (s *search) score(a action.Action[mat], length float64) float64 {
	if s.Reach > 0 && s.best.Estimate > 1e7 {
		return length * math.Pow(listCost(a, 1), 0.25)
	}
	return length * math.Pow(listCost(a, 1), 0.8)
}

// bestScore is infinite if there is no candidate yet.
func (s *search) bestScore() float64 {
	if s.best.Action == nil {
		return math.Inf(1)
	}
	return s.score(s.best.Action, s.best.Estimate)
}

func newSearch(l *level, sec *section, known matPoint) *search {
	s := &search{level: l, sec: sec, space: sec.space, group: sec.group, start: l.Work, tools: torsion.Tools{Rand: l.Rand, Work: &l.Work}}
	s.bottom, s.offered, s.promised = l.flag.below(sec.hi), map[uint64]bool{}, map[int]float64{}
	if s.patience = s.Patience; s.patience == 0 {
		s.patience = s.giveUpAt()
	}
	if known.Action != nil {
		s.best = candidate{matPoint: known, fits: s.fits(known.Action, known.Estimate), foundAt: s.effort()}
	}
	return s
}

// fits reports whether an orbit can be taken.
func (s *search) fits(a action.Action[mat], length float64) bool {
	return length <= s.Reach || fits(a, length, s.Control) && (s.Patience == 0 || listCost(a, length) <= s.Patience)
}

// takeCost models the work that an orbit will take.
func (s *search) takeCost(a action.Action[mat], length float64) float64 {
	if length > s.Reach {
		return listCost(a, length)
	}
	return min(listCost(a, length), listCost(a, walkRoots*math.Sqrt(length))+walkProducts*s.level.group.productCost())
}

// An orbit that is not listed costs as much as listing so many times its square root, and
// so many products. A search looks ahead to those whose mere sample it could pay for.
const (
	walkRoots    = 60
	walkProducts = 1000
	sampleRoots  = 20
)

func (s *search) spent() float64 { return s.Work - s.start }

// The search's budget. The values were tuned on the groups of the benchmark.
const (
	// The longest orbit of a chain also decides its memory and the cost of its
	// proof, so it gets this many products, and this much work, in any case.
	leastProducts = 1200
	leastWork     = 5e5
	// A shorter orbit than this has few checks in its proof, and gets a part of that.
	fullFloor = 1e4
	// The search may cost so many times the listing, and the work that found the orbit.
	takeShare   = 2
	staleFactor = 5
	// Beyond this cost of listing, the search gets a smaller share of it.
	longListing = 6e9
	// With no orbit that fits, the search gives up after this much work, or so
	// many products if that is more.
	giveUpWork     = 1e9
	giveUpProducts = 1e5
)

// giveUpAt returns the work after which a search with no orbit that fits gives up.
func (s *search) giveUpAt() float64 {
	a := s.action(1)
	// The most that could be listed also bounds what is worth searching for.
	patience := min(max(giveUpWork, giveUpProducts*s.group.productCost()), 20*listCost(a, action.Capacity(a, s.Control))+leastWork)
	return max(patience, 4*s.takeCost(a, s.Reach))
}

// budget returns the work that the search may use, given what it has found.
func (s *search) budget() float64 {
	best := s.best
	if !best.fits {
		return s.patience
	}
	// Searching for as long as listing would take at most doubles the cost.
	// But when nothing better has turned up for a long while, little will.
	budget := takeShare * s.takeCost(best.Action, best.Estimate)
	if budget > longListing {
		budget = max(longListing, budget/4) // threads share the listing, but not the search
	}
	budget = min(budget, max(budget/16, staleFactor*best.foundAt))
	if best.Estimate > max(s.longest, 3*float64(s.space.Dim())) {
		floor := max(leastProducts*s.level.group.productCost(), leastWork, s.Worth)
		budget = max(budget, floor*min(math.Sqrt(best.Estimate/fullFloor), 1))
	}
	return budget
}

// The methods, and their shares of the budget.
const (
	byElements = iota
	byClasses
	bySubgroups
	byShelf
	methods
)

// Single elements are cheap, and mostly succeed soon or not at all, so a long
// search turns to subgroups.
var (
	earlyShares = [methods]float64{1, 0.25, 0.35, 0.3}
	lateShares  = [methods]float64{0.1, 0.03, 0.8, 0.25}
)

// share returns the part of the budget that a method may use. Shorter orbits are
// mostly easier to hit, so each time that the best is met again makes a better
// one less likely, above all for the method that met it.
func (s *search) share(method int) float64 {
	early := min(leastProducts*s.group.productCost()/s.effort(), 1)
	share := early*earlyShares[method] + (1-early)*lateShares[method]
	// The stabiliser of the best is too likely to help to be left out, and an
	// orbit that does not fit is no reason to stop.
	if (method == bySubgroups && s.best.stabiliser != nil) || !s.best.fits {
		return share
	}
	ties := 1 + 0.6*float64(s.best.ties[method])
	for _, n := range s.best.ties {
		ties += 0.4 * float64(n)
	}
	return share / min(ties, 20)
}

// lines returns the number of lines in the section.
func (s *search) lines() float64 {
	q := float64(s.space.Field().Order())
	return (math.Pow(q, float64(s.space.Dim())) - 1) / (q - 1)
}

// done reports whether a method should break off.
func (s *search) done() bool {
	if s.err == nil {
		s.err = s.ctx.Err()
	}
	return s.err != nil || s.spent() >= s.budget()
}

// turns lets the methods propose points until each has used its share.
func (s *search) turns() {
	// A method returns false if it has nothing to try just now.
	try := [methods]func() bool{s.tryElement, s.tryClass, s.trySubgroup, s.tryShelf}
	for !s.done() {
		least := math.Inf(1)
		for m, used := range s.used {
			if level := used / s.share(m); level < least {
				s.method, least = m, level
			}
		}
		budget := s.budget()
		if least >= budget && s.best.Action != nil {
			return
		}
		if s.Poll != nil {
			if s.err = s.Poll(); s.err != nil {
				return
			}
		}
		s.Control.Report("search for a short orbit", int64(least/1e6), int64(budget/1e6))
		before := s.Work
		if s.Work += 50; !try[s.method]() {
			s.used[s.method] += max(10*s.group.productCost(), s.used[s.method]/16)
		}
		s.used[s.method] += s.Work - before
	}
}

func (s *search) run() (matPoint, error) {
	if s.lines() <= max(action.MaxLen, s.Reach) {
		s.shelve(s.randomLine(nil), "random line", 1)
	}
	s.turns()
	if s.Patience > 0 && !s.best.fits && s.err == nil {
		return matPoint{}, ErrNoShortOrbit
	}
	const what = "no short orbit was found: the best orbit of"
	if s.best.Action == nil {
		if res := s.race(s.randomLine(nil), "random line", farthest); !res.settled && s.err == nil {
			return matPoint{}, noRoom(what, s.action(1), res.length, false, s.Control)
		}
	}
	if s.err != nil {
		return matPoint{}, s.err
	}
	if s.best.subspace != nil {
		slices.Sort(s.best.lengths)
		s.best.Estimate = s.best.lengths[len(s.best.lengths)*2/3]
	}
	if !s.best.fits {
		return matPoint{}, noRoom(what, s.best.Action, s.best.Estimate, true, s.Control)
	}
	if s.best.subspace != nil {
		s.flag.refine(s.sec, s.best.subspace) // the next level's group preserves it
	}
	return s.best.matPoint, nil
}

// action returns the action, on the whole space, of the k-spaces of the section.
func (s *search) action(k int) *action.Linear {
	return action.Subspaces(s.level.space, k).Modulo(s.bottom)
}

// randomLine returns a random line in u, or in the section if u is nil.
func (s *search) randomLine(u *matrix.Subspace) *matrix.Subspace {
	v := make([]uint64, s.space.Words())
	for !slices.ContainsFunc(v, func(w uint64) bool { return w != 0 }) {
		if u == nil {
			s.space.Random(v, s.Rand)
			continue
		}
		for row := range slices.Chunk(u.Basis(), len(v)) {
			s.space.AddScaled(v, row, s.Rand.Uint32N(s.space.Field().Order()))
		}
	}
	return matrix.Span(s.space, v)
}
