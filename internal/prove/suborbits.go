package prove

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/prodrepl"
)

// suborbits is a step of an ascent by double cosets, after Sims's Verify (Seress, "Permutation
// Group Algorithms", section 8.2).
//
// In each orbit of U on the blocks take a root d, and an element r(d) of H that takes block 0
// to d. Let g = r(e), where the orbit D of e is short. Its blocks are the neighbours.
//
//  1. The order of the stabiliser L of e in U is known, so random elements can be proved to
//     generate it. It is checked that g L g^-1 lies in U. Then U g U is the union of the cosets
//     U g t(x), where t(x) in U takes e to the neighbour x.
//  2. For each root d that is reached, and each neighbour x, it is shown that g t(x) r(d) lies in
//     the double coset U r(d') U of some root: see neighbours.go.
//
// The union of those double cosets is closed under left multiplication by U and g, so it holds
// <U, g>. Only U r(0) U = U has elements that fix block 0.
//
// Beside the orbit, this holds 16 bytes for each block, and 4 more for each generator of U.
type suborbits[E any] struct {
	*ascent[E]
	forest forest[E]
	base   []*chain.Level[E] // for U
	order  *big.Int          // of U
	source *prodrepl.Replacer[E]
	memory chain.Lease
}

func (a *ascent[E]) suborbitStep() (*step[E], error) {
	s := &suborbits[E]{ascent: a, base: a.known(), memory: chain.Lease{Control: a.Control()}}
	defer s.memory.Release()
	s.order = chain.OrderOf(s.base)
	values, refs := chain.Split(a.gens)
	s.source = prodrepl.New(a.Universe(), values, a.Rand, prodrepl.Options{Program: a.Program(), Refs: refs, Mixed: true})
	if err := s.plant(); err != nil {
		return nil, err
	}
	near := s.cheapestTree()
	if len(s.forest.points(near)) == 1 {
		return a.normalStep(s.forest.roots[near])
	}
	stabiliser, err := s.stabiliser(near)
	if err != nil {
		return nil, err
	}
	return s.close(near, stabiliser)
}

// plant makes the forest of U. Random elements join the generators until it is shallow.
func (s *suborbits[E]) plant() error {
	n := s.blocks.count
	if err := s.memory.Take(forestBytes * n); err != nil {
		return err
	}
	f := &s.forest
	f.gens = slices.Clone(s.gens)
	for extra := 0; ; extra++ {
		moves, err := s.permutations(f.gens)
		if err == nil {
			s.Charge(float64(n*len(moves)) * arrayCost)
			err = f.grow(s.Ctx, n, moves, s.nextBasePoint())
		}
		if b := bits.Len(uint(n)); err != nil || f.depth <= 3*b+8 || extra > b {
			return err
		}
		u, err := s.Product(s.Ctx, chain.RandomWord(nil, s.base, s.Rand)...)
		if err != nil {
			return err
		}
		f.gens = append(f.gens, u)
	}
}

// cheapestTree returns the shortest tree but the first, or else that of the next base point,
// which needs no chain for its stabiliser.
func (s *suborbits[E]) cheapestTree() int32 {
	f, short := &s.forest, s.shortestTree()
	if short == 1 || !s.isStabiliserKnown(1) {
		return short
	}
	subgroup := 0.0
	for _, l := range s.base {
		subgroup += subgroupLevel + 2*l.AddCost() + 3*l.SiftCost()
	}
	each := s.checksPerBlock()*s.checkCost(s.level) + 2*float64(len(f.roots))*action.StepCost(s.tree.Base.Action)
	if float64(len(f.points(1))-len(f.points(short)))*each < subgroup {
		return 1
	}
	return short
}

// shortestTree weighs a tree double unless it is paired with itself, where the checks are many.
func (s *suborbits[E]) shortestTree() (short int32) {
	f, least := &s.forest, math.MaxInt
	for tree := int32(1); int(tree) < len(f.roots); tree++ {
		weight := len(f.points(tree))
		if weight > 1 && weight < least && float64(weight)*s.checksPerBlock() > 20 &&
			f.tree(s.blocks.trace(0, s.tree.Back(nil, s.blocks.point(f.roots[tree])))) != tree {
			weight *= 2
		}
		if weight < least {
			short, least = tree, weight
		}
	}
	return short
}

// checksPerBlock is about the number of checks for each neighbour, where they are many.
func (s *suborbits[E]) checksPerBlock() float64 {
	return float64(s.blocks.count) / chain.Float(s.order) / 2
}

// stabiliserOrder returns the order of the stabiliser in U of the root of a tree.
func (s *suborbits[E]) stabiliserOrder(tree int32) *big.Int {
	return new(big.Int).Quo(s.order, big.NewInt(int64(len(s.forest.points(tree)))))
}

// isStabiliserKnown reports whether that stabiliser is the group of the level after the next.
func (s *suborbits[E]) isStabiliserKnown(tree int32) bool {
	root := s.forest.roots[tree]
	return root == s.nextBasePoint() && s.OrderFrom(s.level+2).Cmp(s.stabiliserOrder(tree)) == 0 &&
		!slices.ContainsFunc(s.Generators(s.level+2), func(u *chain.Element[E]) bool { return s.blocks.image(root, u) != root })
}

// stabiliser returns generators of it.
func (s *suborbits[E]) stabiliser(tree int32) ([]*chain.Element[E], error) {
	order := s.stabiliserOrder(tree)
	if order.BitLen() == 1 {
		return nil, nil
	} else if s.isStabiliserKnown(tree) {
		return s.Generators(s.level + 2), nil
	}
	points := make([]action.Point[E], len(s.base))
	for i, l := range s.base {
		points[i] = l.Point()
	}
	sub := s.NewSubgroup(points, order, s.Rand)
	defer sub.Release()
	return sub.Generate(s.Ctx, func() (*chain.Element[E], error) {
		word, err := s.randomFixing(nil, tree)
		if err != nil {
			return nil, err
		}
		return s.Product(s.Ctx, word...)
	})
}

// randomFixing appends a random element of U that fixes the root of a tree.
func (s *suborbits[E]) randomFixing(word []chain.Letter[E], tree int32) ([]chain.Letter[E], error) {
	before := s.source.Products()
	value, ref, err := s.source.Draw(s.Ctx)
	if s.Charge(float64(s.source.Products()-before) * s.Universe().Cost()); err != nil {
		return nil, err
	}
	u := chain.NewElement(value, ref)
	return s.forest.back(append(word, chain.Plain(u)), s.blocks.image(s.forest.roots[tree], u)), s.Afford(0)
}
