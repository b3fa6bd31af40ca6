package walk

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/method"
	"github.com/matbsgs/matbsgs/internal/quotient"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/perm"
)

// A move is an element g, with the listed orbit under K of the point w to which it takes the
// base point. The stabiliser L of w in K has been shown to satisfy g L g^-1 <= K, so K g K is
// the union of the cosets K g t, one for each point of that orbit.
type move struct {
	g      element
	level  *chain.Level[mat]
	linear *linearMove // in place of a level
	owned  bool        // whether the level is no part of the chain
}

func (m *move) len() int          { return m.level.Orbit().Len() }
func (m *move) passCost() float64 { return m.level.AddCost() }

// forth returns the word from w to point x.
func (m *move) forth(x int) []letter { return m.level.Cosets.(*chain.Tree[mat]).Forth(nil, x) }

func (m *move) permutation(ctx context.Context, k element) (perm.Perm, error) {
	m.level.Chain().Charge(m.passCost())
	return m.level.Orbit().Permutation(ctx, k.Value())
}

func (m *move) release() {
	if m.owned {
		m.level.Release()
	}
}

// addMove adds one that leads out of the states so far, as the generator s does.
func (e *explorer) addMove(s element) error {
	w, err := e.nextNeighbour(s)
	if err != nil {
		return err
	}
	back, ok, err := e.back(e.ctx, w.point)
	if err != nil {
		return err
	} else if !ok { // a file has named a point outside the orbit
		w, back = neighbour{point: e.image(e.Base.Data, chain.Plain(s))}, []letter{chain.Inverse(s)}
	}
	chain.Invert(back)
	m := new(move)
	if m.g, err = e.chain.Product(e.ctx, back...); err != nil {
		return err
	}
	if len(e.moves) == len(e.neighbours) {
		e.neighbours = append(e.neighbours, w)
	}
	e.moves = append(e.moves, m)
	gens, err := e.list(m, w)
	for i := 0; err == nil && i < len(gens); i++ {
		err = e.Expect(chain.Plain(m.g), chain.Plain(gens[i]), chain.Inverse(m.g))
	}
	return err
}

// nextNeighbour returns one that is known, or else searches.
func (e *explorer) nextNeighbour(s element) (w neighbour, err error) {
	if w.point = e.image(e.Base.Data, chain.Plain(s)); len(e.moves) < len(e.neighbours) {
		if w = e.neighbours[len(e.moves)]; w.proxy.Action != nil || e.isNext(w.point) {
			return w, nil
		}
	}
	work := 0.0
	defer func() { e.chain.Charge(work) }()
	above, _ := chain.Split(e.sides)
	below, _ := chain.Split(e.chain.Generators(e.level.Index() + 1))
	search := newSearch(e.ctx, e.Base, e.sample.Length(), above, below, e.rng, &work, e.chain.Control())
	search.check = e.checkCost() * e.sample.Length() / chain.Float(e.order)
	search.known = func(point []uint64) (bool, error) {
		_, state, err := e.find(point)
		return state != nil, err
	}
	sample, err := estimate(e.ctx, &search.cube, w.point, math.Inf(1), stateRepeats, &work)
	if err != nil {
		return w, err
	} else if len(e.moves) < len(e.neighbours) {
		if w, err = search.neighbourAt(w.point, sample.Length()); err == nil {
			err = search.lastResort(&w)
		}
	} else {
		w, err = search.run(w.point, sample.Length())
	}
	return w, err
}

// isNext reports whether the next level lists the suborbit of a point.
func (e *explorer) isNext(point []uint64) bool {
	later := e.later()
	if len(later) == 0 || later[0].Orbit() == nil {
		return false
	}
	a, ok := later[0].Point().Action.(*action.Linear)
	b := e.Base.Action.(*action.Linear)
	sameModulus := ok && (a.Modulus() == b.Modulus() || a.Modulus() != nil && b.Modulus() != nil && a.Modulus().Equal(b.Modulus()))
	return sameModulus && a.Dim() == b.Dim() && slices.Equal(later[0].Point().Data, point)
}

// list gives a move the orbit of w or of its proxy, and returns generators of that stabiliser in
// K. Those are known if w is the next base point. Otherwise they are random, and a chain that
// reaches the order of K over the length of the orbit proves that they are enough.
func (e *explorer) list(m *move, w neighbour) (gens []element, err error) {
	c, next := e.chain, e.level.Index()+1
	if e.isNext(w.point) {
		m.level = e.later()[0]
		return c.Generators(next + 1), nil
	}
	if w.factor != nil {
		if err := e.linear(m, w.point, w.factor); err == nil {
			return m.linear.stabiliser, nil
		} else if !errors.Is(err, errNotLinear) && !errors.Is(err, errFallsShort) {
			return nil, err
		}
	}
	if a := w.proxy.Action; a != nil && w.proxy.Estimate > action.Capacity(a, c.Control()) {
		return nil, &job.LimitError{Cause: job.ErrMemory, OrbitEstimate: w.proxy.Estimate, Detail: fmt.Sprintf(
			"the shortest suborbit that was found has about %.2g %v, and there is room for %.2g", w.proxy.Estimate, a, action.Capacity(a, c.Control()))}
	}
	own := action.Point[mat]{Action: e.Base.Action, Data: w.point}
	gens = c.Generators(next)
	if a, ok := w.proxy.Action.(*restricted); w.proxy.Action == nil || ok && slices.ContainsFunc(gens, func(k element) bool { return !a.section.Top().IsInvariant(k.Value()) }) {
		w.proxy = own
	}
	m.level, m.owned = c.NewLevel(w.proxy), true
	if err = m.level.Add(e.ctx, gens...); err == nil && m.len() > 1 {
		gens, err = e.stabiliser(quotient.Divide(e.order, m.level.Length()), m.level.Fixes, func(k element) (element, error) {
			r := c.Residue(k, 0)
			if _, err := m.level.Strip(e.ctx, r); err != nil {
				return nil, err
			}
			return r.Element(), nil
		})
	}
	if err == nil && slices.ContainsFunc(gens, func(l element) bool { return own.MovedBy(l.Value()) }) {
		m.release() // the proxy was chosen by too few elements
		return e.list(m, neighbour{point: w.point})
	}
	return gens, err
}

// stabiliser returns generators of the subgroup of K that fixes a point, whose order is at most
// the given one. The function fix takes uniformly random elements of K to such elements of the
// subgroup. It fails if that order is not reached.
func (e *explorer) stabiliser(order *big.Int, fixes func(mat) bool, fix func(element) (element, error)) ([]element, error) {
	c, next := e.chain, e.level.Index()+1
	if order == nil {
		return nil, errFallsShort
	} else if order.BitLen() == 1 {
		return nil, nil
	}
	// If K starts with an image whose kernel fixes the point, the rest is found in that image.
	var kernel, gens []element
	u, view := c.Universe(), func(x mat) (mat, bool) { return x, true }
	if image, ok := e.later()[0].Cosets.(quotient.Mapped[mat, mat]); ok && !image.Projective() && !e.endsInClosure() &&
		!slices.ContainsFunc(c.Generators(next+1), func(k element) bool { return !fixes(k.Value()) }) {
		u, view, kernel = image.Inner().Universe(), image.Map().Image, c.Generators(next+1)
		if order = quotient.Divide(order, c.OrderFrom(next+1)); order == nil {
			return nil, errFallsShort
		}
	}
	sub := chain.New(u, nil, c.Control())
	defer func() {
		c.Charge(sub.Work())
		sub.Release()
	}()
	goal := method.Goal{Seed: e.site.Seed, Verify: method.Never, Bound: order}
	// A group of order n needs at most log2(n) generators.
	for want := 3; sub.Order().Cmp(order) < 0; want *= 2 {
		if len(gens) > order.BitLen()+40 {
			return nil, errFallsShort
		}
		for len(gens) < want {
			k, err := c.Product(e.ctx, chain.RandomWord(nil, e.later(), e.rng)...)
			if err == nil {
				k, err = fix(k)
			}
			if err != nil {
				return nil, err
			}
			y, _ := view(k.Value())
			gens = append(gens, k)
			sub.AddInput(y)
		}
		if err := e.site.Matrices(sub.Inputs()[0].Value().Space())(e.ctx, sub, goal); err != nil {
			return nil, err
		}
	}
	return append(gens, kernel...), nil
}

// endsInClosure reports whether the last level holds more than its generators generate.
func (e *explorer) endsInClosure() bool {
	later := e.later()
	last, ok := later[len(later)-1].Cosets.(interface{ Conjugates() []mat })
	return ok && len(last.Conjugates()) > 0
}

var errFallsShort = errors.New("a stabiliser does not reach the order that its orbit implies")
