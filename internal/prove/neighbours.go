package prove

import (
	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/unionfind"
)

// neighbours shows the second claim of [suborbits]. For a root d and a neighbour x, the forest
// has a k in U that takes the block x r(d) to a root d'. The check is that g t(x) r(d) k r(d')^-1
// lies in U. Most checks are saved:
//
//   - The first way to a root serves as its r.
//   - Let l in U fix d, and m = r(d) l r(d)^-1 be checked to lie in U. Then U g t(xm) r(d) is
//     U g t(x) r(d) l, so one x from each orbit of such m is enough.
//   - Let g^-1 be checked to lie in U g U. Then the check for d and x, read backwards, is one
//     for d' and the neighbour d k r(d')^-1.
type neighbours[E any] struct {
	*suborbits[E]
	g      *chain.Element[E]
	near   []int32 // the neighbours
	place  []int32 // of each block among them, plus 1
	paired bool    // whether g^-1 lies in U g U

	states  []state[E] // by tree
	queue   []int32    // the trees that have been reached
	size    int        // their blocks
	weighed int        // that size at the last look at the work ahead
	keep    bool       // whether there is room to multiply out every r(d)
	images  []int32
}

type state[E any] struct {
	reached, closed bool
	way             *chain.Element[E] // r(d), or nil for the word in the level's tree
	shown           []int32           // the places of neighbours whose checks have been read backwards
}

// maxWayBytes bounds the memory for the elements r(d) of one step.
const maxWayBytes = 256 << 20

// close takes the tree of the neighbours, and generators of the stabiliser of its root.
func (s *suborbits[E]) close(near int32, stabiliser []*chain.Element[E]) (*step[E], error) {
	f := &s.forest
	n := &neighbours[E]{suborbits: s, near: f.points(near)}
	const stateBytes, nearBytes = 48, 16
	if err := s.memory.Take(4*s.blocks.count + stateBytes*len(f.roots) + nearBytes*len(n.near)); err != nil {
		return nil, err
	}
	ways := 2 * s.Universe().Bytes() * int64(len(f.roots))
	n.keep = ways <= min(maxWayBytes, s.Control().Available()/2) && s.memory.Take(int(ways)) == nil
	n.place, n.states = make([]int32, s.blocks.count), make([]state[E], len(f.roots))
	for i, x := range n.near {
		n.place[x] = int32(i + 1)
	}
	n.reach(0)
	n.reach(near)
	n.states[0].closed = true
	fixers, err := n.start(near, stabiliser)
	for i := 1; err == nil && i < len(n.queue); i++ {
		if err = n.consider(); err == nil {
			err = n.expand(n.queue[i], fixers)
		}
		fixers = nil
	}
	if err != nil {
		return nil, err
	}
	done := &step[E]{g: n.g, home: n.home}
	for i := 0; n.size < s.blocks.count && i < len(n.queue); i++ {
		done.orbit = append(done.orbit, f.points(n.queue[i])...)
	}
	return done, nil
}

func (n *neighbours[E]) reach(tree int32) {
	n.states[tree].reached, n.queue = true, append(n.queue, tree)
	n.size += len(n.forest.points(tree))
}

// start makes g, and checks what is claimed of it alone. It returns the conjugates of the
// stabiliser's generators.
func (n *neighbours[E]) start(near int32, stabiliser []*chain.Element[E]) (fixers []*chain.Element[E], err error) {
	if n.g, err = n.Product(n.Ctx, n.way(nil, near)...); err != nil {
		return nil, err
	}
	n.states[near].way = n.g
	for _, l := range stabiliser {
		m, err := n.Product(n.Ctx, chain.Plain(n.g), chain.Plain(l), chain.Inverse(n.g))
		if err == nil {
			err = n.check([]chain.Letter[E]{chain.Plain(m)})
		}
		if err != nil {
			return nil, err
		}
		fixers = append(fixers, m)
	}
	x := n.blocks.trace(0, []chain.Letter[E]{chain.Inverse(n.g)})
	if n.paired = n.place[x] > 0; n.paired {
		n.states[near].shown = []int32{n.place[x] - 1}
		err = n.check(append(n.forest.forth([]chain.Letter[E]{chain.Plain(n.g)}, x), chain.Plain(n.g)))
	}
	return fixers, err
}

// consider weighs the checks that lie ahead. If they are many, it tries to prove
// the level as a soluble group, and returns errSoluble if that works.
func (n *neighbours[E]) consider() error {
	if n.size < 2*n.weighed {
		return nil
	}
	n.weighed = n.size
	work := float64(n.size) * float64(len(n.near)) / chain.Float(n.order) / 2 * n.checkCost(n.level)
	if n.Prover == Cheapest && n.level > n.insoluble && n.solubleCost(n.level) < work {
		if proved, err := n.soluble(n.level); err != nil {
			return err
		} else if proved {
			return errSoluble
		}
	}
	return n.Afford(work)
}

// expand shows the claim for the root of a tree. The fixers are elements m that have been checked.
func (n *neighbours[E]) expand(tree int32, fixers []*chain.Element[E]) error {
	classes, err := n.classes(tree, fixers)
	if err != nil {
		return err
	}
	s, shown := &n.states[tree], make([]bool, len(n.near))
	for _, i := range classes.Leaders() {
		for _, j := range s.shown {
			shown[classes.Leader(j)] = true
		}
		if s.shown = s.shown[:0]; !shown[i] {
			if err := n.edge(tree, n.near[i]); err != nil {
				return err
			}
		}
	}
	s.closed, s.shown = true, nil
	return nil
}

// classes returns the orbits on the neighbours of a group of elements m, which grows for as long as
// that saves more than it costs.
func (n *neighbours[E]) classes(tree int32, fixers []*chain.Element[E]) (*unionfind.Classes, error) {
	classes, count := unionfind.New(len(n.near)), float64(len(n.near))
	fewest := max(count*float64(len(n.forest.points(tree)))/chain.Float(n.order), 1)
	check, pass := n.checkCost(n.level), count*(action.StepCost(n.tree.Base.Action)+2*arrayCost)
	saving := func() float64 { return (float64(classes.Count()) - fewest) * check / 2 }
	for _, m := range fixers {
		if saving() > pass {
			if _, err := n.join(classes, m); err != nil {
				return nil, err
			}
		}
	}
	// The chance that one more element helps falls fast with each that did not.
	for chance := 1.0; tree != n.queue[1] && chance*saving() > pass+check; chance *= 0.75 {
		word, err := n.randomFixing(n.way(n.word[:0], tree), tree)
		if err != nil {
			return nil, err
		}
		n.word = n.wayBack(word, tree)
		m, err := n.Product(n.Ctx, n.word...)
		if err != nil {
			return nil, err
		}
		used, err := n.join(classes, m)
		if used {
			err = n.check([]chain.Letter[E]{chain.Plain(m)})
		} else {
			chance /= 4
		}
		if err != nil {
			return nil, err
		}
	}
	return classes, nil
}

// join unites each neighbour with its image under m. It reports whether that relied on m lying
// in U.
func (n *neighbours[E]) join(classes *unionfind.Classes, m *chain.Element[E]) (used bool, err error) {
	n.images = append(n.images[:0], n.near...)
	if err := n.blocks.applyAll(n.Ctx, n.images, m); err != nil {
		return false, err
	}
	n.Charge(float64(len(n.near)) * 2 * arrayCost)
	for i, y := range n.images {
		// If m takes a neighbour elsewhere, its check will fail.
		if j := n.place[y] - 1; j < 0 || classes.Join(int32(i), j) {
			used = true
		}
	}
	return used, nil
}

// edge shows the claim for the root of a tree and the neighbour x.
func (n *neighbours[E]) edge(tree, x int32) (err error) {
	word := n.forest.forth(append(n.word[:0], chain.Plain(n.g)), x)
	turn := len(word)
	word = n.way(word, tree)
	y := n.blocks.trace(x, word[turn:])
	to := n.forest.tree(y)
	word = n.forest.back(word, y)
	s := &n.states[to]
	defined := !s.reached && n.keep
	if !s.reached {
		n.reach(to)
	}
	if defined {
		if s.way, err = n.Product(n.Ctx, word...); err != nil {
			return err
		}
	}
	if n.word = n.wayBack(word, to); !defined {
		if err := n.check(n.word); err != nil {
			return err
		}
	}
	if n.paired && !s.closed {
		// That is a neighbour, unless the caller is wrong about a known base.
		if i := n.place[n.blocks.trace(0, n.word[turn:])]; i > 0 {
			s.shown = append(s.shown, i-1)
		}
	}
	return n.Afford(0)
}

// way appends r(d) for the root of a tree.
func (n *neighbours[E]) way(word []chain.Letter[E], tree int32) []chain.Letter[E] {
	if r := n.states[tree].way; r != nil {
		return append(word, chain.Plain(r))
	}
	return n.tree.Forth(word, n.blocks.point(n.forest.roots[tree]))
}

// wayBack appends its inverse.
func (n *neighbours[E]) wayBack(word []chain.Letter[E], tree int32) []chain.Letter[E] {
	start := len(word)
	word = n.way(word, tree)
	chain.Invert(word[start:])
	return word
}

// home appends a word in <U, g> that takes a block that has been reached to block 0.
func (n *neighbours[E]) home(word []chain.Letter[E], x int32) []chain.Letter[E] {
	return n.wayBack(n.forest.back(word, x), n.forest.tree(x))
}
