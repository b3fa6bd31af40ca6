package basepoints

import (
	"math"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/matrix"
)

// A search looks for a subspace of an irreducible section with a short orbit.
// Several methods take turns to propose subspaces, each of which races the best
// so far. It stops when it has cost a fair share of listing that one's orbit.
type search struct {
	*level
	sec    *section
	space  *matrix.Space // of the section
	group  *group[mat]   // on the section
	bottom *matrix.Subspace
	start  float64 // the count of work before the search
	err    error

	best    candidate
	beaten  bool            // whether a proposal, and not an earlier point, is best
	offered map[uint64]bool // hashes of the proposals so far

	torsion
	subgroups
}

// A candidate is a point of the whole space with an estimated orbit.
type candidate struct {
	matPoint
	subspace *matrix.Subspace // in the section
	score    float64
	// stabiliser holds the routes that met in its race, until they are used.
	stabiliser [][2]route
}

// score weighs the length of an orbit by the cost of a point. The cost counts
// a little less than in full, since a short orbit also saves memory and proof.
func score(a action.Action[mat], length float64) float64 {
	return length * math.Pow(listCost(a, 1), 0.8)
}

func newSearch(l *level, sec *section, known matPoint) *search {
	s := &search{level: l, sec: sec, space: sec.space, group: sec.group, start: l.Work}
	s.bottom, s.offered = l.flag.below(sec.hi), map[uint64]bool{}
	s.best.score = math.Inf(1)
	if known.Action != nil {
		s.best = candidate{matPoint: known, score: score(known.Action, known.Estimate)}
	}
	return s
}

func (s *search) spent() float64 { return s.Work - s.start }

// The search's budget. The values were tuned on the groups of the benchmark.
const (
	// searchShare is the part of the cost of listing the best orbit that may go
	// into looking for a better one.
	searchShare = 0.3
	// The longest orbit of a chain also decides its memory and the cost of its
	// proof, so it gets this many products in any case.
	leastProducts = 400
	// With no orbit that fits, the search gives up after this much work, or so
	// many products if that is more.
	giveUpWork     = 1.5e9
	giveUpProducts = 1e5
)

// budget returns the work that the search may use, given what it has found.
func (s *search) budget() float64 {
	best := s.best
	if best.Action == nil || !fits(best.Action, best.Estimate, s.Control) {
		return max(giveUpWork, giveUpProducts*s.group.productCost())
	}
	budget := searchShare * listCost(best.Action, best.Estimate)
	q, d := float64(s.space.Field().Order()), float64(s.space.Dim())
	if lines := (math.Pow(q, d) - 1) / (q - 1); best.Estimate > 0.6*lines && best.Estimate < 1.6*lines {
		// Groups that are transitive on lines seldom have anything better.
		return budget / 4
	}
	if best.Estimate > max(s.longest, 3*d) {
		budget = max(budget, leastProducts*s.level.group.productCost())
	}
	return budget
}

func (s *search) done() bool {
	if s.err == nil {
		s.err = s.ctx.Err()
	}
	return s.err != nil || s.spent() >= s.budget()
}

func (s *search) run() (matPoint, error) {
	methods := []struct {
		try          func()
		share, spent float64
	}{
		{try: s.tryElement, share: 1},
		{try: s.tryTorsion, share: 0.5},
		{try: s.trySubgroup, share: 1.5},
	}
	if q := float64(s.space.Field().Order()); math.Pow(q, float64(s.space.Dim()-1)) <= s.target(1) {
		s.offer(s.randomLine(nil), "random line")
	}
	for !s.done() {
		s.Control.Report("search for a short orbit (ms of work)", int64(s.spent()/1e6), int64(s.budget()/1e6))
		next := &methods[0]
		for i := range methods {
			if m := &methods[i]; m.spent/m.share < next.spent/next.share {
				next = m
			}
		}
		before := s.Work
		s.group.charge(1)
		next.try()
		next.spent += s.Work - before
	}
	if s.err != nil {
		return matPoint{}, s.err
	}
	if s.best.Action == nil || !fits(s.best.Action, s.best.Estimate, s.Control) {
		return matPoint{}, s.failure()
	}
	if s.beaten {
		s.flag.refine(s.sec, s.best.subspace) // the next level's group preserves it
	}
	return s.best.matPoint, nil
}

// failure explains that no orbit fits.
func (s *search) failure() error {
	const what = "the shortest orbit found, of"
	if s.best.Action != nil {
		return noRoom(what, s.best.Action, s.best.Estimate, true, s.Control)
	}
	res, err := s.racer.race(s.group, action.Lines(s.space), s.randomLine(nil).Basis(), farthest)
	if err != nil {
		return err
	}
	return noRoom(what, s.action(1), res.length, res.settled, s.Control)
}

// action returns the action, on the whole space, of the k-spaces of the section.
func (s *search) action(k int) *action.Linear {
	return action.Subspaces(s.level.space, k).Modulo(s.bottom)
}

// target returns the longest orbit of k-spaces that is of interest now. A race
// costs only the square root of listing, so it can look far beyond what the
// search has spent.
func (s *search) target(k int) float64 {
	const foresight = 300
	a := s.action(k)
	horizon := foresight * max(s.spent(), 100*s.group.productCost()) / listCost(a, 1)
	return min(s.best.score/score(a, 1.1), horizon, 2*action.MaxLen)
}

// raceCost models the race of a k-space that loses.
func (s *search) raceCost(k int) float64 {
	return 2.5 * math.Sqrt(s.target(k)) * (action.Subspaces(s.space, k).Cost() + 6)
}

// offer races a proposal against the best so far.
func (s *search) offer(u *matrix.Subspace, origin string) {
	k, d := u.Dim(), s.space.Dim()
	if k == 0 || k == d || s.err != nil {
		return
	}
	// The images of a subspace span the section, so there are at least d/k.
	key, target := hash(u.Basis()), s.target(k)
	if s.offered[key] || target*float64(k) < float64(d) {
		return
	}
	s.offered[key] = true
	var res result
	if res, s.err = s.racer.race(s.group, action.Subspaces(s.space, k), u.Basis(), target); !res.settled {
		return
	}
	a := s.action(k)
	res.length = max(res.length, float64(d)/float64(k))
	if score(a, res.length) >= s.best.score {
		return
	}
	if k > 1 && math.Round(res.length)*float64(k) == float64(d) {
		origin = "block"
	}
	p := matPoint{Action: a, Data: s.sec.lift(u.Basis()), Origin: origin, Estimate: res.length}
	a.Normalize(p.Data)
	s.best, s.beaten = candidate{p, u, score(a, res.length), slices.Clone(s.racer.repeats)}, true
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
