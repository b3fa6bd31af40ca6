package basepoints

import (
	"math"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
)

// A subspace that a subgroup H preserves has an orbit of at most |G:H| points.
// So the minimal invariant subspaces of large proper subgroups are candidates,
// and three sources give such subgroups with no knowledge of G.

type subgroups struct {
	turn    int
	largest float64 // about the order of the largest subgroup so far, up to largeGroup
}

const fromStabiliser = "stabiliser of a repeated point"

// largeGroup is the order beyond which subgroups are not told apart.
const largeGroup = 1e5

// trySubgroup takes a subgroup, and enlarges it while it stays reducible.
func (s *search) trySubgroup() bool {
	if len(s.classes) == 0 && s.best.stabiliser == nil {
		return s.findClasses()
	}
	s.turn++
	involution := slices.IndexFunc(s.classes, func(c *class) bool { return c.prime == 2 && !c.centralised })
	switch {
	case s.best.stabiliser != nil:
		routes := s.best.stabiliser
		s.best.stabiliser = nil
		s.climb(s.group.stabiliser(routes), fromStabiliser)
	case involution >= 0 && s.turn%2 == 1:
		c := s.classes[involution]
		c.centralised = true
		s.climb(s.centraliser(c.x), "centraliser of an involution")
	default:
		a, b := s.pickClass(false), s.pickClass(s.Rand.IntN(4) > 0)
		if s.Rand.IntN(32) == 0 {
			a.centralised = false // the few elements may have generated too little
		}
		gens := []mat{a.x, s.conjugate(b)}
		if a.prime == 2 && b.prime == 2 { // which would give only a dihedral group
			gens = append(gens, s.conjugate(s.pickClass(false)))
		}
		s.climb(gens, "subgroup from elements of small order")
	}
	return true
}

// climb proposes the invariant subspaces of a subgroup, and of those that it
// generates with further elements of small order.
func (s *search) climb(gens []mat, origin string) {
	if len(gens) == 0 || !s.propose(gens, origin) || len(s.classes) == 0 {
		return
	}
	for failures := 0; failures < 2 && len(gens) < 64 && !s.done(); {
		// Where single elements go on fitting, as transpositions do, take several.
		larger, c := slices.Clip(gens), s.pickClass(false)
		for range 1 + (len(gens)/4)>>failures {
			larger = append(larger, s.conjugate(c))
		}
		if s.propose(larger, origin) {
			gens, failures = larger, 0
		} else {
			failures++
		}
	}
}

// propose offers the smallest few minimal invariant subspaces of a subgroup, and
// reports whether a larger one may still have some.
func (s *search) propose(gens []mat, origin string) bool {
	// A group of order below the dimension has too many to choose from.
	d := s.space.Dim()
	if s.isTiny(gens, d) {
		return true
	}
	modules := s.smallSubmodules(gens)
	var chosen []*matrix.Subspace
	cost := 0.0
	for i, u := range modules {
		// Many modules of one dimension are mostly alike.
		if len(chosen) < 6 && (i < 3 || modules[i-3].Dim() != u.Dim()) {
			chosen, cost = append(chosen, u), cost+math.Sqrt(s.toBeat(u.Dim()))*s.sampleCost(u.Dim())
		}
	}
	// Few modules are a good sign by themselves. If there are many, and their
	// races would cost more than a look at the order, then that decides.
	order := s.largest
	if len(modules) > 2 && cost > 60*s.group.productCost()+s.sampleCost(1)*math.Sqrt(largeGroup) {
		h := newGroup(s.group.universe, gens, false, s.Rand, &s.Work)
		var res result
		res, s.err = s.racer.race(h, s.group.universe.Natural(), s.randomLine(nil).Basis(), largeGroup)
		order = min(res.length, largeGroup)
		s.largest = max(s.largest, order)
	}
	for _, u := range chosen {
		if len(modules) <= 2 || order == largeGroup {
			s.shelve(u, origin, 4/float64(len(modules)))
		} else if order >= s.largest/4 {
			s.offer(u, origin)
		}
	}
	return len(modules) > 0
}

// hastyDim is the dimension at which half of all subgroups are first asked for fixed vectors.
const hastyDim = 40

// smallSubmodules returns some minimal invariant subspaces. The MeatAxe is dearest where there
// are many factors, and mostly the best that it finds there is a fixed vector.
func (s *search) smallSubmodules(gens []mat) (modules []*matrix.Subspace) {
	const most = 8
	if d := float64(s.space.Dim()); s.Rand.Float64()*(d+hastyDim) < d {
		s.group.eliminations(2)
		fixed := linalg.Fixed(gens)
		for range min(fixed.Dim()*fixed.Dim(), most) {
			modules = append(modules, s.randomLine(fixed))
		}
	}
	if modules == nil {
		modules = matrix.SmallSubmodules(s.space, gens, s.space.Dim()/2, s.Rand)
		s.Work += meatAxeCost(s.group, 1+4*len(modules))
	}
	return modules
}

// isTiny reports whether a random vector has at most n images under gens.
func (s *search) isTiny(gens []mat, n int) bool {
	p := matPoint{Action: s.group.universe.Natural(), Data: s.randomLine(nil).Basis()}
	orbit := action.NewOrbit(p, action.Options[mat]{Limit: n})
	defer orbit.Release()
	for _, g := range gens {
		orbit.Add(g)
	}
	err := orbit.Run(s.ctx)
	s.Work += 3000 + 2*listCost(p.Action, float64(orbit.Len()))
	return err == nil
}

// centraliser returns elements that commute with an involution t modulo scalars.
func (s *search) centraliser(t mat) []mat {
	gens := []mat{t}
	for random := 0; random < 2 && len(gens) < 7 && !s.done(); {
		r, inverse := s.conjugator()
		x, uniform := s.tools.Centralising(t, r, inverse)
		if gens = append(gens, x); uniform {
			random++
		}
	}
	return gens
}
