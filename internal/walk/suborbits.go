package walk

// Let H be the group of the level, v its base point, and K the group of the next level, whose
// chain is complete. A move is an element g of H for which v g has a short orbit D under K. A
// state j is an element r(j) of H, and stands for the double coset K r(j) K. State 0 is K.
//
// The cosets next to K r are the K g t r, for the elements t of a transversal for D. Each is
// shown to lie in the double coset of some state: a walk suggests k in K, and the check is that
// g t r k r(i)^-1 sifts. If l in K fixes v r and m = r l r^-1 lies in K, then neighbours that m
// permutes lie in one double coset, so one from each orbit of such m is enough.
//
// Then the union of the double cosets is closed under K and the moves. It holds the generators
// of H, so it is H. As only state 0 fixes v, the stabiliser of v is K.
//
// A step to a random neighbour keeps the uniform distribution on the orbit. The counts of
// neighbours by state make a Markov chain that maps onto that walk, and state 0 is the only one
// over v. So a stationary vector with the entry 1 there has the length of the orbit as its sum.
// That holds even if two states are one double coset, and so no step needs a walk to be complete.

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/birthday"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/unionfind"
	"github.com/matbsgs/matbsgs/job"
)

// An explorer is one run of the proof.
type explorer struct {
	*Level
	chain.Proof[mat]
	ctx    context.Context
	rng    *rand.Rand
	within *walker  // in K
	order  *big.Int // of K
	states []*state
	moves  []*move
	memory chain.Lease
}

type state struct {
	birthday.Sample // of its suborbit
	rep             element
	fixers          []element      // r l r^-1, or nil for the identity
	moved           int            // the moves that have been applied
	edges           map[int]int64  // the neighbours in each state
	rent            birthday.Route // the routes that walks have taken to meet the sample
}

// maxStates bounds the double cosets, since their lengths come from a dense matrix.
const maxStates = 8000

// Prove finds the suborbits.
func (l *Level) Prove(p chain.Proof[mat]) error {
	e, err := l.explore(p)
	if e.release(); err != nil {
		return err
	}
	lengths := stationary(e.states)
	if lengths == nil { // a suborbit was found twice, and its shares are not whole
		return l.Prove(p)
	}
	l.suborbits, l.length = nil, new(big.Int)
	for i, s := range e.states {
		l.suborbits = append(l.suborbits, &suborbit{point: s.Start, length: lengths[i]})
		l.length.Add(l.length, big.NewInt(lengths[i]))
	}
	if err = l.findWays(p.Context()); err != nil {
		l.suborbits, l.length = nil, nil
	}
	return err
}

// explore returns the closed set of states. The caller must release it, even if it fails.
func (l *Level) explore(p chain.Proof[mat]) (*explorer, error) {
	e := l.newExplorer(p.Context(), p.Rand())
	e.Proof = p
	if _, _, err := e.locate(nil, true); err != nil {
		return e, err
	}
	for _, s := range l.level.Own() {
		for {
			if ok, err := e.holds(s); err != nil {
				return e, err
			} else if ok {
				break
			}
			if err := e.addMove(s); err != nil {
				return e, err
			}
			if err := e.close(); err != nil {
				return e, err
			}
		}
	}
	return e, nil
}

// holds checks that s lies in the double coset of a state, if walks find one. A miss would start a
// search for a neighbour beyond the states, of which there may be none. So once there is a move,
// further walks start from random points of the suborbit.
func (e *explorer) holds(s element) (bool, error) {
	const walks = 12
	word := []letter{chain.Plain(s)}
	for i := 1; ; i++ {
		if _, ok, err := e.locate(word, false); ok || err != nil || len(e.moves) == 0 || i == walks {
			return ok, err
		}
		k, err := e.within.draw(e.ctx)
		if err != nil {
			return false, err
		}
		word = append(word[:1], chain.Plain(k))
	}
}

func (l *Level) newExplorer(ctx context.Context, rng *rand.Rand) *explorer {
	c := l.level.Chain()
	return &explorer{
		Level: l, ctx: ctx, rng: rng, order: chain.OrderOf(l.later()), memory: chain.Lease{Control: c.Control()},
		within: newWalker(c, l.Base.Action, c.Generators(l.level.Index()+1), rng),
	}
}

func (e *explorer) release() {
	e.within.release()
	e.memory.Release()
	for _, m := range e.moves {
		m.release()
	}
}

// close applies every move to every state.
func (e *explorer) close() error {
	covered := 0.0
	for i := 0; i < len(e.states); i++ {
		s := e.states[i]
		for ; s.moved < len(e.moves); s.moved++ {
			if err := e.expand(s, e.moves[s.moved]); err != nil {
				return err
			}
		}
		covered += s.Length()
		e.chain.Control().Report("points in closed suborbits", int64(covered), int64(e.sample.Length()))
	}
	return nil
}

// expand counts the neighbours of a state along a move.
func (e *explorer) expand(s *state, m *move) error {
	orbits, err := e.orbits(s, m)
	if err != nil {
		return err
	}
	for _, o := range orbits {
		word := slices.Concat([]letter{chain.Plain(m.g)}, o.t, []letter{chain.Plain(s.rep)})
		i, _, err := e.locate(word, true)
		if err != nil {
			return err
		}
		s.edges[i] += o.length
	}
	return nil
}

// A class is an orbit on the neighbours.
type class struct {
	t      []letter // leads to one of them
	length int64
}

// orbits returns those of a group of fixers, which grows for as long as that saves more checks
// than it costs.
func (e *explorer) orbits(s *state, m *move) ([]class, error) {
	if m.linear != nil {
		return e.linearOrbits(s, m)
	}
	n := m.len()
	if s.ID == 0 {
		return []class{{nil, int64(n)}}, nil
	}
	if err := e.memory.Take(4 * n); err != nil {
		return nil, err
	}
	defer e.memory.Give(4 * n)
	order, _ := e.order.Float64()
	check := e.checkCost() + math.Sqrt(s.Length())*action.StepCost(e.Base.Action)/4
	price, fewest := m.passCost()+2*check, max(float64(n)*s.Length()/order, 1)
	classes := unionfind.New(n)
	for i, chance := 0, 1.0; chance*(float64(classes.Count())-fewest)*check > price; i++ {
		if i == len(s.fixers) {
			if err := e.addFixer(s); err != nil {
				return nil, err
			}
		}
		before := classes.Count()
		if f := s.fixers[i]; f != nil {
			p, err := m.permutation(e.ctx, f)
			if err == nil {
				err = classes.JoinAll(e.ctx, p)
			}
			if err != nil {
				return nil, err
			}
		}
		if chance *= 0.75; classes.Count() == before {
			chance /= 4
		}
	}
	var orbits []class
	index := map[int32]int{}
	for x := range int32(n) {
		leader := classes.Leader(x)
		if leader == x {
			index[x], orbits = len(orbits), append(orbits, class{m.forth(int(x)), 0})
		}
		orbits[index[leader]].length++
	}
	return orbits, nil
}

func (e *explorer) checkCost() float64 {
	work := 30 * e.chain.Universe().Cost()
	for _, l := range e.later() {
		work += l.SiftCost()
	}
	return work
}

// addFixer finds a random element of K that fixes the point of a state, and checks that its
// conjugate lies in K.
func (e *explorer) addFixer(s *state) error {
	k, err := e.within.draw(e.ctx)
	if err != nil {
		return err
	}
	back, to, err := e.find(e.image(s.Start, chain.Plain(k)))
	if s.fixers = append(s.fixers, nil); to != s || err != nil {
		return err
	}
	m, err := e.chain.Product(e.ctx, slices.Concat([]letter{chain.Plain(s.rep), chain.Plain(k)}, back, []letter{chain.Inverse(s.rep)})...)
	if err != nil || m.Value().IsIdentity() {
		return err
	}
	s.fixers[len(s.fixers)-1] = m
	return e.Expect(chain.Plain(m))
}

// locate returns the state in whose double coset a word lies, and checks that it does. If none
// is found, it may make the word a new one.
func (e *explorer) locate(word []letter, create bool) (int, bool, error) {
	point := e.image(e.Base.Data, word...)
	k, s, err := e.find(point)
	if s == nil && create && err == nil {
		fresh := len(e.states)
		if k, s, err = e.addState(point, word); len(e.states) > fresh {
			return fresh, true, err
		}
	}
	if s == nil || err != nil {
		return 0, false, err
	}
	return int(s.ID), true, e.Expect(slices.Concat(word, k, []letter{chain.Inverse(s.rep)})...)
}

// stateRepeats is how often the sample of a suborbit must have met itself.
const stateRepeats = 7

// find returns a word in K from a point to that of a state, if a walk finds one. Samples grow
// as fast as the walks to them take.
func (e *explorer) find(point []uint64) ([]letter, *state, error) {
	if len(e.states) > 0 && slices.Equal(point, e.Base.Data) {
		return nil, e.states[0], nil
	}
	var routes birthday.Route = 1
	for _, s := range e.states {
		for float64(routes) < 12*s.Length()/float64(max(s.Distinct(), 1)) && routes < 1<<birthday.MaxSides {
			routes *= 2
		}
	}
	if err := e.within.reach(e.ctx, routes); err != nil {
		return nil, nil, err
	}
	word, met, taken, err := e.within.meet(e.ctx, point, routes, func(i int32) []uint64 { return e.states[i].Start })
	if e.within.charge(taken); met == nil {
		return nil, nil, err
	}
	s := e.states[met.Sample]
	if s.rent += taken; s.rent > s.Routes && float64(s.Routes) < s.Length() && e.within.table.Affords(int(s.Routes)) {
		_, _, err = e.within.double(e.ctx, &s.Sample, &e.within.table, nil)
	}
	return word, s, err
}

// addState samples the suborbit of the point to which a word leads. That may yet meet a known
// one, which it then returns with a word to it.
func (e *explorer) addState(point []uint64, word []letter) ([]letter, *state, error) {
	if len(e.states) == maxStates {
		return nil, nil, job.Stopped(job.ErrTooLarge, fmt.Sprintf("an orbit of about %.2g %v has more than %d suborbits", e.sample.Length(), e.Base.Action, maxStates))
	}
	s := &state{Sample: birthday.Sample{Start: point, ID: int32(len(e.states))}, edges: map[int]int64{}}
	own := birthday.Table{Control: e.chain.Control()}
	defer own.Release()
	for !s.Settled(stateRepeats) {
		met, at, err := e.within.double(e.ctx, &s.Sample, &own, &e.within.table)
		if err != nil {
			return nil, nil, err
		}
		if met != nil {
			if old := e.states[met.Sample]; slices.Equal(e.within.cube.Follow(point, at), e.within.cube.Follow(old.Start, met.Route)) {
				return e.within.join(at, met.Route), old, nil
			}
		}
	}
	err := e.memory.Take(int(2 * e.chain.Universe().Bytes()))
	if err == nil {
		s.rep, err = e.chain.Product(e.ctx, word...)
	}
	if err == nil {
		err = e.within.table.Merge(&own)
	}
	e.states = append(e.states, s)
	return nil, s, err
}
