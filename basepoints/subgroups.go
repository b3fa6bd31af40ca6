package basepoints

import (
	"math/big"
	"slices"

	"github.com/matbsgs/matbsgs/matrix"
)

// A subspace that a subgroup H preserves has an orbit of at most |G:H| points.
// So the minimal invariant subspaces of large proper subgroups are candidates,
// and three sources give such subgroups with no knowledge of G.

type subgroups struct {
	turn    int
	largest float64 // about the order of the largest subgroup so far, up to largeGroup
}

// largeGroup is the order beyond which subgroups are not told apart.
const largeGroup = 1e5

// trySubgroup takes a subgroup, and enlarges it while it stays reducible.
func (s *search) trySubgroup() {
	if len(s.classes) == 0 {
		s.tryTorsion()
		return
	}
	s.turn++
	switch {
	case s.best.stabiliser != nil && s.turn%2 == 0:
		routes := s.best.stabiliser
		s.best.stabiliser = nil
		s.climb(s.group.stabiliser(routes), "stabiliser of a repeated point")
	case s.turn%8 == 1:
		s.climb(s.centraliser(), "centraliser of an involution")
	default:
		a, b := s.pickClass(), s.pickClass()
		gens := []mat{a.x, s.conjugate(b)}
		if a.prime == 2 && b.prime == 2 { // which would give only a dihedral group
			gens = append(gens, s.conjugate(s.pickClass()))
		}
		s.climb(gens, "subgroup from elements of small order")
	}
}

// climb proposes the invariant subspaces of a subgroup, and of those that it
// generates with further elements of small order.
func (s *search) climb(gens []mat, origin string) {
	if len(gens) == 0 {
		return
	}
	modules := s.submodules(gens)
	for failures := 0; len(modules) > 0 && failures < 2 && len(gens) < 64 && !s.done(); {
		if failures == 0 {
			s.offerModules(gens, modules, origin)
		}
		// Where single elements go on fitting, as transpositions do, take several.
		larger := slices.Clip(gens)
		c := s.pickClass()
		for range 1 + (len(gens)/4)>>failures {
			larger = append(larger, s.conjugate(c))
		}
		if found := s.submodules(larger); len(found) > 0 {
			gens, modules, failures = larger, found, 0
		} else {
			failures++
		}
	}
}

// submodules returns minimal invariant subspaces of a subgroup that are small
// enough to be of use.
func (s *search) submodules(gens []mat) []*matrix.Subspace {
	s.group.charge(meatAxeProducts / 3)
	modules := matrix.SmallSubmodules(s.space, gens, s.space.Dim()/2, s.Rand)
	if len(modules) > 0 {
		s.group.charge(meatAxeProducts)
	}
	return modules
}

// offerModules proposes the smallest few of a subgroup's modules. If their races
// would cost more than a look at its order, then only for a large subgroup.
func (s *search) offerModules(gens []mat, modules []*matrix.Subspace, origin string) {
	var chosen []*matrix.Subspace
	cost := 0.0
	for i, u := range modules {
		// Many modules of one dimension are mostly alike.
		if len(chosen) < 6 && (i < 3 || modules[i-3].Dim() != u.Dim()) {
			chosen, cost = append(chosen, u), cost+s.raceCost(u.Dim())
		}
	}
	if cost > 60*s.group.productCost()+600*s.space.ApplyCost() {
		h := newGroup(s.group.universe, gens, false, s.Rand, &s.Work)
		var res result
		res, s.err = s.racer.race(h, s.group.universe.Natural(), s.randomLine(nil).Basis(), largeGroup)
		order := min(res.length, largeGroup)
		if s.largest = max(s.largest, order); order < s.largest/4 {
			return
		}
	}
	for _, u := range chosen {
		s.offer(u, origin)
	}
}

// centraliser returns elements that commute with an involution t modulo
// scalars, by Bray's method: if c = t*t^r has even order 2k then c^k is one, and
// if it has odd order 2k+1 then r*c^k is one, and a uniformly random one.
func (s *search) centraliser() []mat {
	involutions := slices.DeleteFunc(slices.Clone(s.classes), func(c *class) bool { return c.prime != 2 })
	if len(involutions) == 0 {
		return nil
	}
	t := involutions[(s.turn/8)%len(involutions)].x
	gens := []mat{t}
	for random := 0; random < 2 && len(gens) < 7; {
		r, inverse := s.conjugator()
		c := s.group.mul(s.group.mul(t, inverse), s.group.mul(t, r))
		n := s.order(c)
		if n == 0 {
			return nil
		}
		x := s.power(c, big.NewInt(int64(n/2)))
		if n%2 == 1 {
			x, random = s.group.mul(r, x), random+1
		}
		gens = append(gens, x)
	}
	return gens
}
