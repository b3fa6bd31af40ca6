package prove

import (
	"errors"
	"slices"

	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/perm"
)

// An ascent proves a level, with group H and base point b, through subgroups
// K = U_0 < U_1 < ... < U_m = H, where K is the group of the next level.
//
// Let U be one of them, in which the stabiliser of b is known to be K. The images
// under H of the orbit bU are checked to be blocks, and bU is block 0. A step
// takes an element g of H and shows that U is the whole stabiliser of block 0 in
// <U, g>. Then K is the stabiliser of b in that larger group. Once it is
// transitive, it only remains to find the generators of H in it.
type ascent[E any] struct {
	*Proof[E]
	level  int
	tree   *chain.Tree[E]
	blocks *blocks[E]
	gens   []*chain.Element[E] // of U
	top    *chain.Level[E]     // the orbit of b under U; nil while U is K
}

// A step is a proved extension of U by g.
type step[E any] struct {
	g     *chain.Element[E]
	orbit []int32 // of block 0 under <U, g>, which comes first; nil means all
	// home appends a word in <U, g> that takes a block of that orbit to block 0.
	home func(word []chain.Letter[E], x int32) []chain.Letter[E]
}

// errSoluble ends an ascent whose level has been proved in another way.
var errSoluble = errors.New("the level is soluble")

// ascend proves level i by an ascent.
func (p *Proof[E]) ascend(i int, t *chain.Tree[E]) error {
	a := &ascent[E]{Proof: p, level: i, tree: t, blocks: newBlocks(p.Chain, t), gens: slices.Clone(p.Generators(i + 1))}
	err := a.run()
	if a.blocks.Release(); a.top != nil {
		a.top.Release()
	}
	switch {
	case errors.Is(err, errSoluble):
		return nil
	case errors.Is(err, errNoBlock): // so some Schreier generator is missing
		return p.schreierGenerators(i, t)
	}
	return err
}

func (a *ascent[E]) run() error {
	for a.blocks.count > 1 {
		s, err := a.step()
		if err != nil {
			return err
		}
		if s.orbit == nil || len(s.orbit) == a.blocks.count {
			return a.findGenerators(s)
		}
		if err := a.climb(s); err != nil {
			return err
		}
	}
	return a.schreierGenerators(a.level, a.tree) // of an orbit of one point
}

// step finds and proves the next step.
func (a *ascent[E]) step() (*step[E], error) {
	a.Charge(stepOverhead)
	moves, err := a.permutations(a.gens)
	if err != nil {
		return nil, err
	}
	fixed := int32(0)
	for d := uint32(1); int(d) < a.blocks.count && fixed == 0; d++ {
		if !slices.ContainsFunc(moves, func(move perm.Perm) bool { return move[d] != d }) {
			fixed = int32(d)
		}
	}
	if fixed > 0 && a.nextBasePoint() == 0 {
		return a.normalStep(fixed)
	}
	return a.suborbitStep()
}

// nextBasePoint returns the block that is the next base point, whose stabiliser in U is known,
// or else 0.
func (a *ascent[E]) nextBasePoint() int32 {
	if a.top != nil || a.level+1 == len(a.Levels()) {
		return 0
	}
	p := a.Levels()[a.level+1].Point()
	if len(p.Data) != a.tree.Base.Action.Width() {
		return 0
	}
	return int32(max(a.tree.Orbit().Find(p.Data), 0))
}

// permutations returns the actions of some elements on the blocks.
func (a *ascent[E]) permutations(gens []*chain.Element[E]) ([]perm.Perm, error) {
	if err := a.Afford(a.blocks.cost(gens...)); err != nil {
		return nil, err
	}
	moves := make([]perm.Perm, len(gens))
	for i, g := range gens {
		var err error
		if moves[i], err = a.blocks.permutation(a.Ctx, g); err != nil {
			return nil, err
		}
	}
	return moves, nil
}

// climb replaces U by the larger group of a step.
func (a *ascent[E]) climb(s *step[E]) error {
	l := a.Levels()[a.level]
	moves, err := a.permutations(l.Generators())
	if err != nil {
		return err
	}
	if err := a.blocks.merge(s.orbit, moves); err != nil {
		return err
	}
	a.gens = append(a.gens, s.g)
	if a.top == nil {
		base := l.Point()
		base.Estimate = 0
		a.top = a.NewLevel(base)
	}
	return a.top.Add(a.Ctx, a.gens[len(a.top.Generators()):]...)
}

// findGenerators checks that the generators of H lie in the group of a step.
func (a *ascent[E]) findGenerators(s *step[E]) error {
	for _, g := range a.Levels()[a.level].Own() {
		if err := a.check(s.home([]chain.Letter[E]{chain.Plain(g)}, a.blocks.image(0, g))); err != nil {
			return err
		}
	}
	return nil
}

// check requires a word that fixes block 0 to lie in U.
func (a *ascent[E]) check(word []chain.Letter[E]) error { return a.expect(a.level+1, a.top, word...) }

// known returns a complete chain for U.
func (a *ascent[E]) known() []*chain.Level[E] {
	if a.top == nil {
		return a.Levels()[a.level+1:]
	}
	return append([]*chain.Level[E]{a.top}, a.Levels()[a.level+1:]...)
}
