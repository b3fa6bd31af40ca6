package sims

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/job"
)

// A setback records that the points chosen for a level turned out badly, since
// the elements that they were chosen by generated too small a group.
type setback[E any] struct {
	count    int
	elements []E // those that showed it
}

// maxSetbacks is the number of failures after which a level is given a point
// of the natural action, which cannot fail.
const maxSetbacks = 40

// descend adds a level and its first generators. The elements fix the base.
func (b *builder[E]) descend(elements []E) error {
	level, err := b.addLevel(elements)
	if err != nil {
		return err
	}
	return b.seed(level)
}

// seed gives a new level its first generators.
func (b *builder[E]) seed(level *chain.Level[E]) error {
	m, p := level.Index(), level.Point()
	if m == 0 && p.Action == nil && (!level.IsQuotient() || b.whole() != nil || len(b.inputs) <= quotientSeeds) {
		b.first = 1
		return b.add(0, b.chain.Inputs()...)
	} else if level.IsQuotient() {
		return b.seedQuotient(m)
	} else if m == 0 {
		return b.seedTop()
	}
	// Two random elements generate most large groups. A third is worth having
	// unless the orbit is long.
	count := 3
	if p.Action != nil && p.Estimate*p.Action.Cost() > 100*b.chain.Universe().Cost() {
		count = 2
	}
	var gens []*chain.Element[E]
	source := b.source
	if m > 1 || b.chain.Levels()[0].Point().Action != nil {
		source = b.newSource(b.chain.Generators(m-1), true)
	}
	for try := 0; try < count+2 && len(gens) < count; try++ {
		g, err := source.next()
		if err != nil {
			return err
		}
		r := b.chain.Residue(g, m-1)
		if ok, err := r.Sift(b.ctx, m); err != nil {
			return err
		} else if !ok { // only a stored orbit is sure to be closed
			continue
		}
		if trivial, err := r.IsIdentity(b.ctx); err != nil {
			return err
		} else if !trivial {
			gens = append(gens, r.Element())
		}
	}
	return b.add(m, gens...)
}

// seedTop gives level 0 its generators.
func (b *builder[E]) seedTop() error {
	gens := slices.Clone(b.inputs)
	k := len(gens)
	if k > 3 {
		gens = gens[:2]
		for i := range gens {
			var err error
			if gens[i], err = b.source.next(); err != nil {
				return err
			}
		}
		return b.add(0, gens...)
	}
	// Standard generators have small orders, and so deep trees. Nielsen moves
	// give elements that behave like random ones, and generate the same group.
	if k > 1 {
		for i := range 3*k + b.Rand.IntN(k+1) {
			gens[i%k] = b.chain.Mul(gens[i%k], gens[(i+1+b.Rand.IntN(k-1))%k])
		}
	}
	b.first = 1
	return b.add(0, gens...)
}

// addLevel adds a level for the next prescribed or chosen base point.
func (b *builder[E]) addLevel(elements []E) (*chain.Level[E], error) {
	m := b.depth()
	b.probed = false
	if m < len(b.Base) {
		return b.limited(b.Base[m], nil), nil
	}
	req := &basepoints.Request[E]{Universe: b.chain.Universe(), Elements: elements, Rand: b.Rand, Control: b.chain.Control()}
	stored := b.chain.StoredFrom()
	if stored == 0 {
		req.Generators, _ = chain.Split(b.inputs)
	}
	for _, l := range b.chain.Levels()[stored:] {
		req.Base, req.Orbits = append(req.Base, l.Point()), append(req.Orbits, l.Orbit())
	}
	s := b.setbacks[m]
	var choice Choice[E]
	if s == nil || s.count < maxSetbacks {
		var err error
		choice, err = b.Next(b.ctx, req)
		if b.chain.Charge(req.Work); err != nil {
			return nil, err
		}
	}
	if choice.Replace {
		if b.truncate(stored); choice.Kind == nil {
			return nil, errRebased
		}
	}
	if choice.Kind != nil {
		return b.chain.AddKind(choice.Kind), nil
	}
	p := choice.Point
	if p.Action == nil || len(p.Data) != p.Action.Width() || !req.Moves(p) {
		p = req.Universe.Witness(elements[0])
	}
	return b.limited(p, s), nil
}

// quickOrbit is the work up to which an orbit is listed with no questions asked.
const quickOrbit = 2e7

// limited adds a level whose orbit stops for a second look if it outgrows its
// estimate, or has none and is long.
func (b *builder[E]) limited(p action.Point[E], s *setback[E]) *chain.Level[E] {
	level := b.chain.AddLevel(p)
	if orbit := level.Orbit(); orbit != nil {
		limit := quickOrbit / action.StepCost(p.Action)
		if p.Estimate > 0 {
			limit = max(8*p.Estimate, limit/1000)
		}
		if s != nil {
			limit = math.Ldexp(limit, s.count)
		}
		orbit.SetLimit(int(min(max(limit, 64), math.MaxInt32)))
	}
	return level
}

// add gives generators to level i. If they show that its point was a poor
// choice, it drops the levels from i on and returns errRebased.
func (b *builder[E]) add(i int, gens ...*chain.Element[E]) error {
	level := b.chain.Levels()[i]
	prescribed := i < len(b.Base)
	err := level.Add(b.ctx, gens...)
	if errors.Is(err, action.ErrTooLong) && level.Orbit() != nil {
		if !prescribed && level.Point().Estimate > 0 && b.setbacks[i].bearable() {
			return b.rebase(i, level.Generators())
		}
		if err := b.checkRoom(level); err != nil {
			return err
		}
		level.Orbit().SetLimit(0)
		err = level.Add(b.ctx)
	}
	if errors.Is(err, chain.ErrNotAdmitted) && !prescribed {
		return b.rebase(i, gens)
	}
	return err
}

// bearable reports whether another choice is worth more than a long orbit.
func (s *setback[E]) bearable() bool { return s == nil || s.count < maxSetbacks/4 }

func (b *builder[E]) rebase(i int, culprits []*chain.Element[E]) error {
	s := b.setbacks[i]
	if s == nil {
		s = new(setback[E])
		b.setbacks[i] = s
	}
	s.count++
	for _, g := range culprits[max(len(culprits)-3, 0):] {
		if !b.chain.Universe().IsIdentity(g.Value()) {
			s.elements = append(s.elements, g.Value())
		}
	}
	b.truncate(i)
	return errRebased
}

// truncate drops the levels from i on.
func (b *builder[E]) truncate(i int) {
	for level := range b.setbacks {
		if level > i {
			delete(b.setbacks, level)
		}
	}
	b.chain.Truncate(i)
	b.pool, b.first, b.probed = nil, min(b.first, i), false
}

// checkRoom estimates the length of an unfinished orbit, and fails if it has no
// chance of fitting. That takes moments, where running out of memory takes long.
func (b *builder[E]) checkRoom(level *chain.Level[E]) error {
	p := level.Point()
	gens, _ := chain.Split(level.Generators())
	req := &basepoints.Request[E]{Universe: b.chain.Universe(), Elements: gens, Rand: b.Rand, Control: b.chain.Control()}
	err := basepoints.CheckRoom(b.ctx, req, p)
	b.chain.Charge(req.Work)
	if limit, ok := errors.AsType[*job.LimitError](err); ok {
		limit.Detail = fmt.Sprintf("level %d: %s", b.depth(), limit.Detail)
	}
	return err
}
