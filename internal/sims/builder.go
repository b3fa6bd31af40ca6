package sims

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/prodrepl"
)

// A builder is one run of the method.
type builder[E any] struct {
	Options[E]
	ctx    context.Context
	chain  *chain.Chain[E]
	inputs []*chain.Element[E] // other than the identity
	source *source[E]

	// The pool holds random elements of the whole group, sifted through every
	// level. So they are random in the true stabiliser of the base, whatever
	// the levels generate, and that makes them fit to choose base points by.
	pool []*chain.Residue[E]
	// first is the first level that may lack generators: 1 once those of level
	// 0 are known to generate the group, and otherwise 0.
	first    int
	setbacks map[int]*setback[E] // by level
	needy    bool                // whether a quotient has lacked generators
	tests    int                 // runs of the final test so far
	probes   func(*rand.Rand) []uint64
	probed   bool // whether probes is up to date
}

// errRebased unwinds to the main loop when levels have been dropped.
var errRebased = errors.New("the base has changed")

func newBuilder[E any](ctx context.Context, c *chain.Chain[E], opt Options[E]) *builder[E] {
	b := &builder[E]{Options: opt, ctx: ctx, chain: c, setbacks: map[int]*setback[E]{}}
	for _, g := range c.Inputs() {
		if !c.Universe().IsIdentity(g.Value()) {
			b.inputs = append(b.inputs, g)
		}
	}
	b.source = b.newSource(b.inputs, false)
	return b
}

func (b *builder[E]) depth() int { return len(b.chain.Levels()) }

func (b *builder[E]) run() error {
	for _, l := range b.chain.Levels() {
		if orbit := l.Orbit(); orbit != nil {
			orbit.SetLimit(16 * max(orbit.Len(), 1000))
		}
	}
	defer func() {
		for _, l := range b.chain.Levels() {
			if orbit := l.Orbit(); orbit != nil {
				orbit.SetLimit(0)
			}
		}
	}()
	// A limit may have left an orbit open, and all that follows needs them closed.
	for i := 0; i < b.depth(); i++ {
		if err := b.add(i); err != nil && !errors.Is(err, errRebased) {
			return err
		}
	}
	var err error
	if b.whole() != nil {
		// A level from a file may list anything.
		_, listed := chain.Split(b.chain.Generators(0))
		err = b.add(0, slices.DeleteFunc(slices.Clone(b.chain.Inputs()), func(g *chain.Element[E]) bool { return slices.Contains(listed, g.Ref()) })...)
	} else if len(b.inputs) <= 1 && b.depth() == 0 {
		err = b.cyclic()
	}
	if err != nil && !errors.Is(err, errRebased) {
		return err
	}
	for {
		if done, err := b.step(); done || (err != nil && !errors.Is(err, errRebased)) {
			return err
		}
	}
}

// step adds a level if the stabiliser of the base is seen to be more than the
// identity, and otherwise tries to finish.
func (b *builder[E]) step() (done bool, err error) {
	if err := b.ctx.Err(); err != nil {
		return false, err
	}
	if b.Pause != nil {
		if err := b.Pause(); err != nil {
			return false, err
		}
	}
	if whole := b.whole(); whole != nil {
		if b.chain.Certify(whole.Certainty()); b.chain.Certainty() == chain.Probable && b.isMaximal(b.chain.Order()) {
			b.chain.Certify(chain.Proved, 0)
		}
		return b.finish()
	} else if b.chain.Certainty() == chain.Proved {
		return b.finish()
	}
	b.chain.Control().Report("levels", int64(b.depth()), 0)
	elements, err := b.stabiliser()
	if err != nil {
		return false, err
	}
	if len(elements) > 0 || b.depth() < len(b.Base) {
		return false, b.descend(elements)
	}

	passed := true
	switch order := b.chain.Order(); {
	case b.Order != nil && order.Cmp(b.Order) > 0:
		return false, &OrderError{b.Order, order}
	case b.chain.Provisional():
		passed, err = b.screen()
	case b.isMaximal(order):
		b.chain.Certify(chain.Proved, 0)
	case b.Order != nil && order.Cmp(b.Order) == 0:
		if passed, err = b.passed(b.chain.SiftInputs(b.ctx)); passed {
			b.chain.Certify(chain.Assumed, 1)
		}
	default:
		passed, err = b.screen()
	}
	if !passed {
		return false, err
	}
	return b.finish()
}

// isMaximal reports whether an order meets a proved upper bound.
func (b *builder[E]) isMaximal(order *big.Int) bool {
	return b.Bound != nil && order.Cmp(b.Bound) == 0 || b.Maximal != nil && b.Maximal(order)
}

// whole returns the first level, if that is all there is to the group.
func (b *builder[E]) whole() chain.Whole {
	if b.depth() == 0 {
		return nil
	}
	whole, _ := b.chain.Levels()[0].Cosets.(chain.Whole)
	return whole
}

// finish certifies a chain that seems complete, unless it turns out not to be.
func (b *builder[E]) finish() (done bool, err error) {
	if b.Prove != nil {
		if passed, err := b.passed(b.Prove()); !passed {
			return false, err
		}
	}
	if b.chain.Certainty() == chain.Incomplete && !b.Draft {
		if passed, err := b.test(); !passed {
			return false, err
		}
	}
	if order := b.chain.Order(); b.Order != nil && order.Cmp(b.Order) != 0 {
		return false, &OrderError{b.Order, order}
	}
	return true, nil
}

// stabiliser returns elements other than the identity that fix the base. On the
// way it makes the pool sift through every level.
func (b *builder[E]) stabiliser() ([]E, error) {
	var elements []E
	samples := b.Samples
	if s := b.setbacks[b.depth()]; s != nil {
		samples += s.count * max(2, s.count)
		elements = append(elements, s.elements...)
	}
	if b.depth() == 0 {
		inputs, _ := chain.Split(b.inputs)
		elements = append(elements, inputs...)
	}
	for i := 0; i < max(samples, len(b.pool)); {
		if i == len(b.pool) {
			g, err := b.source.next()
			if err != nil {
				return nil, err
			}
			b.pool = append(b.pool, b.chain.Residue(g, 0))
		}
		r := b.pool[i]
		spent, err := b.sift(r, b.depth())
		if err != nil {
			return nil, err
		}
		trivial, err := b.looksTrivial(r)
		if err != nil {
			return nil, err
		}
		if spent && (trivial || b.chain.Levels()[b.depth()-1].IsQuotient()) {
			// It became a generator, so it is no fair sample any more.
			b.pool = append(b.pool[:i], b.pool[i+1:]...)
			continue
		} else if !trivial {
			if err := r.MultiplyOut(b.ctx); err != nil {
				return nil, err
			}
			elements = append(elements, r.Value())
		}
		i++
	}
	return elements, nil
}

// looksTrivial reports whether a residue that passed every level seems to be
// the identity. The answer false is certain.
func (b *builder[E]) looksTrivial(r *chain.Residue[E]) (bool, error) {
	// Below this, multiplying out costs less than setting up probes.
	const smallDebt = 2000
	if r.Debt() > smallDebt {
		if !b.probed {
			inputs, _ := chain.Split(b.inputs)
			b.probes, b.probed = b.chain.Universe().Prober(inputs, b.chain.Base()), true
		}
		if b.probes != nil {
			return r.Fixes(b.ctx, b.chain.Universe().Natural(), b.probes(b.Rand))
		}
	}
	return r.IsIdentity(b.ctx)
}

// screened is the number of random elements that must sift before a test or a
// proof begins. They decide nothing, but are the quickest way to a missing one.
const screened = 4

// screen reports whether some more random elements seem to sift.
func (b *builder[E]) screen() (bool, error) {
	for range screened {
		g, err := b.source.next()
		if err != nil {
			return false, err
		}
		r := b.chain.Residue(g, 0)
		ok, err := r.Sift(b.ctx, b.depth())
		if ok {
			ok, err = b.looksTrivial(r)
		}
		if !ok {
			return b.passed(r, err)
		}
	}
	if b.Draft { // which nothing else will check for a while
		return b.passed(b.chain.SiftInputs(b.ctx))
	}
	return true, nil
}

// test certifies the chain if it passes the random test. Run j is given the share
// 1/(j(j+1)) of the error bound, so that all runs together stay within it.
func (b *builder[E]) test() (bool, error) {
	b.tests++
	bound := math.Ldexp(1, -b.ErrorBits)
	ok, err := b.passed(b.chain.Test(b.ctx, bound/float64(b.tests)/float64(b.tests+1), b.Rand))
	if ok {
		b.chain.Certify(chain.Probable, bound)
	}
	return ok, err
}

// passed reports whether a check has left no residue. One that is left joins the
// pool, where it will extend the chain.
func (b *builder[E]) passed(r *chain.Residue[E], err error) (bool, error) {
	if r == nil || err != nil {
		return err == nil, err
	}
	// What is left in the pool is trivial, and makes way for fresh samples.
	b.pool = append(b.pool[:0], r)
	if r.Level() == b.depth() {
		err = r.MultiplyOut(b.ctx) // so that no probe can miss it again
	}
	return false, err
}

// A source draws random elements of a subgroup, with their programs.
type source[E any] struct {
	*builder[E]
	replacer *prodrepl.Replacer[E]
}

func (b *builder[E]) newSource(gens []*chain.Element[E], mixed bool) *source[E] {
	values, refs := chain.Split(gens)
	opt := prodrepl.Options{Program: b.chain.Program(), Refs: refs, Mixed: mixed}
	return &source[E]{b, prodrepl.New(b.chain.Universe(), values, b.Rand, opt)}
}

func (s *source[E]) next() (*chain.Element[E], error) {
	before := s.replacer.Products()
	value, ref, err := s.replacer.Draw(s.ctx)
	s.chain.Charge(float64(s.replacer.Products()-before) * s.chain.Universe().Cost())
	return chain.NewElement(value, ref), err
}
