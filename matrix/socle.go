package matrix

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
)

// Minimal submodules are found in two steps. The MeatAxe lists the small
// irreducible modules S that could be among them, and for an irreducible V that
// is one pass of Norton's test. Then linear algebra gives the homomorphisms from
// each S to V, whose images are the minimal submodules of its type, however often
// S occurs in V and whether or not V is semisimple.

// The bounds on the work of SmallSubmodules.
const (
	maxSocleSplits   = 64 // runs of the MeatAxe
	maxSocleAttempts = 12 // elements in one run
	maxSocleCopies   = 8  // submodules of one isomorphism type
)

// SmallSubmodules returns distinct minimal invariant subspaces of dimension at
// most maxDim, the smallest first. Its work is bounded, so it may miss some: it
// returns at most 8 of one isomorphism type, and does not look at every type if
// there are dozens of composition factors. It is quickest when s is irreducible.
func SmallSubmodules(s *Space, gens []*Matrix, maxDim int, rng *rand.Rand) []*Subspace {
	mustActOn(s, gens...)
	if maxDim < 1 || s.Dim() == 0 {
		return nil
	}
	if len(gens) == 0 {
		gens = []*Matrix{Identity(s.Field(), s.Dim())}
	}
	search := socleSearch{maxDim: maxDim, rng: rng, seed: rng.Uint64()}
	search.collect(gens)
	if len(search.types) == 0 {
		return nil
	}
	var found []*Subspace
	whole := &homTarget{gens: gens, algebra: newAlgebra(gens, search.seed)}
	for _, t := range search.types {
		found = append(found, t.copiesIn(whole)...)
	}
	slices.SortStableFunc(found, func(u, w *Subspace) int { return cmp.Compare(u.Dim(), w.Dim()) })
	return found
}

type socleSearch struct {
	maxDim int
	rng    *rand.Rand
	seed   uint64 // of every algebra
	splits int
	types  []*irreducible // no two are isomorphic
}

// collect adds to the types those that may be small submodules of a module. A
// minimal submodule of V lies in U or else embeds in V/U.
func (c *socleSearch) collect(gens []*Matrix) {
	s := gens[0].Space()
	m := newModule(s, gens)
	if len(m.gens) == 0 {
		line := Span(s, Identity(s.Field(), s.Dim()).Row(0))
		c.addType(inducedOn(sectionBelow(line), gens))
		return
	}
	c.splits++
	found, _ := m.split(context.Background(), c.maxDim, maxSocleAttempts, c.rng)
	if found.sub == nil {
		if found.holdsSmall && s.Dim() <= c.maxDim {
			c.addType(gens)
		}
		return
	}
	c.collect(inducedOn(sectionBelow(found.sub), gens))
	if !found.holdsSmall && c.splits < maxSocleSplits {
		c.collect(inducedOn(sectionAbove(found.sub), gens))
	}
}

func (c *socleSearch) addType(gens []*Matrix) {
	target := &homTarget{gens: gens, algebra: newAlgebra(gens, c.seed)}
	for _, t := range c.types {
		if t.gens[0].Space() == gens[0].Space() && t.homs(target) != nil {
			return
		}
	}
	c.types = append(c.types, newIrreducible(target))
}

// copiesIn returns some of the submodules of the target that are isomorphic to t:
// those of a basis of the homomorphisms, and then those of sums of two.
func (t *irreducible) copiesIn(target *homTarget) []*Subspace {
	homs := t.homs(target)
	if homs == nil {
		return nil
	}
	s, dim := homs.Space(), t.gens[0].Space().Dim()
	count, _ := homs.Dims()
	if count == 1 {
		return []*Subspace{Spin(s, homs.Row(0), target.gens, dim)}
	}
	var copies []*Subspace
	take := func(v []uint64) {
		if len(copies) < maxSocleCopies && !slices.ContainsFunc(copies, func(u *Subspace) bool { return u.Contains(v) }) {
			copies = append(copies, Spin(s, v, target.gens, dim))
		}
	}
	for i := range count {
		take(homs.Row(i))
	}
	v := make([]uint64, s.Words())
	for i := 1; i < min(count, maxSocleCopies); i++ {
		for j := range i {
			for a := gf.Elem(1); a < min(s.Field().Order(), maxSocleCopies); a++ {
				copy(v, homs.Row(i))
				s.AddScaled(v, homs.Row(j), a)
				take(v)
			}
		}
	}
	return copies
}
