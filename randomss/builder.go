package randomss

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/prodrepl"
	"github.com/matbsgs/matbsgs/schreier"
)

// A builder is one run of the method.
type builder[E any] struct {
	Options[E]
	ctx    context.Context
	chain  *schreier.Chain[E]
	inputs []*schreier.Element[E] // other than the identity
	source *source[E]

	// The pool holds random elements of the whole group, sifted through every
	// level. So they are random in the true stabiliser of the base, whatever
	// the levels generate, and that makes them fit to choose base points by.
	pool []*schreier.Residue[E]
	// first is the first level that may lack generators: 1 once those of level
	// 0 are known to generate the group, and otherwise 0.
	first    int
	setbacks map[int]*setback[E] // by level
	tests    int                 // runs of the final test so far
	probes   func(*rand.Rand) []uint64
	probed   bool // whether probes is up to date
}

// errRebased unwinds to the main loop when levels have been dropped.
var errRebased = errors.New("the base has changed")

func newBuilder[E any](ctx context.Context, c *schreier.Chain[E], opt Options[E]) *builder[E] {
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
	if len(b.inputs) <= 1 && b.depth() == 0 {
		return b.cyclic()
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
	b.chain.Control().Report("levels", int64(b.depth()), 0)
	elements, err := b.stabiliser()
	if err != nil {
		return false, err
	}
	if len(elements) > 0 || b.depth() < len(b.Base) {
		return false, b.descend(elements)
	}

	order := b.chain.Order()
	if b.Order != nil && order.Cmp(b.Order) > 0 {
		return false, &OrderError{b.Order, order}
	}
	switch {
	case b.Bound != nil && order.Cmp(b.Bound) == 0, b.Maximal != nil && b.Maximal(order):
		b.chain.Certify(schreier.Proved, 0)
	case b.Order != nil && order.Cmp(b.Order) == 0:
		b.chain.Certify(schreier.Assumed, 1)
	default:
		if passed, err := b.test(); !passed {
			return false, err
		}
	}
	return true, b.checkOrder(order)
}

// checkOrder compares the order of a finished chain with the one that was given.
func (b *builder[E]) checkOrder(order *big.Int) error {
	if b.Order != nil && order.Cmp(b.Order) != 0 {
		return &OrderError{b.Order, order}
	}
	return nil
}

// stabiliser returns elements other than the identity that fix the base. On the
// way it makes the pool sift through every level.
func (b *builder[E]) stabiliser() ([]E, error) {
	var elements []E
	samples := b.Strategy.Samples()
	if s := b.setbacks[b.depth()]; s != nil {
		samples += s.count * max(2, s.count)
		elements = append(elements, s.elements...)
	}
	if b.depth() == 0 {
		inputs, _ := schreier.Split(b.inputs)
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
		spent, err := b.sift(r)
		if err != nil {
			return nil, err
		}
		trivial, err := b.looksTrivial(r)
		if err != nil {
			return nil, err
		}
		if !trivial {
			if err := r.MultiplyOut(b.ctx); err != nil {
				return nil, err
			}
			elements = append(elements, r.Value())
		} else if spent {
			// It became a generator, so it is no fair sample any more.
			b.pool = append(b.pool[:i], b.pool[i+1:]...)
			continue
		}
		i++
	}
	return elements, nil
}

// looksTrivial reports whether a residue that passed every level seems to be
// the identity. The answer false is certain.
func (b *builder[E]) looksTrivial(r *schreier.Residue[E]) (bool, error) {
	// Below this, multiplying out costs less than setting up probes.
	const smallDebt = 2000
	if r.Debt() > smallDebt {
		if !b.probed {
			inputs, _ := schreier.Split(b.inputs)
			b.probes, b.probed = b.chain.Universe().Prober(inputs, b.chain.Base()), true
		}
		if b.probes != nil {
			return r.Fixes(b.ctx, b.chain.Universe().Natural(), b.probes(b.Rand))
		}
	}
	return r.IsIdentity(b.ctx)
}

// passRate bounds the probability that a uniformly random element seems to sift
// through an incomplete chain: one half, and a sixteenth of the rest for probes.
const passRate = 17.0 / 32

// test sifts the inputs and random elements, and certifies the chain if all
// pass. Otherwise it leaves the one that failed in the pool.
//
// Run j is given the share 1/(j(j+1)) of the error bound, so that all runs
// together stay within it.
func (b *builder[E]) test() (bool, error) {
	b.tests++
	bound := math.Ldexp(1, -b.ErrorBits)
	bits := float64(b.ErrorBits) + math.Log2(float64(b.tests)*float64(b.tests+1))
	n := int(math.Ceil(bits / -math.Log2(passRate)))
	for i := range n {
		b.chain.Control().Report("random elements sifted", int64(i), int64(n))
		g, err := b.source.next()
		if err != nil {
			return false, err
		}
		if ok, err := b.passes(g, false); !ok {
			return false, err
		}
	}
	if b.first == 0 {
		for _, g := range b.inputs {
			if ok, err := b.passes(g, true); !ok {
				return false, err
			}
		}
		b.first = min(1, b.depth())
	}
	b.chain.Certify(schreier.Probable, bound)
	return true, nil
}

// passes reports whether g sifts to the identity. If not, its residue extends
// the chain or joins the pool.
func (b *builder[E]) passes(g *schreier.Element[E], exact bool) (bool, error) {
	r := b.chain.Residue(g, 0)
	ok, err := r.Sift(b.ctx, b.depth())
	if ok && exact {
		ok, err = r.IsIdentity(b.ctx)
	} else if ok {
		ok, err = b.looksTrivial(r)
	}
	if ok || err != nil {
		return ok, err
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

func (b *builder[E]) newSource(gens []*schreier.Element[E], mixed bool) *source[E] {
	values, refs := schreier.Split(gens)
	opt := prodrepl.Options{Program: b.chain.Program(), Refs: refs, Mixed: mixed}
	return &source[E]{b, prodrepl.New(b.chain.Universe(), values, b.Rand, opt)}
}

func (s *source[E]) next() (*schreier.Element[E], error) {
	before := s.replacer.Products()
	for warm := false; !warm; warm = s.replacer.Warm(1) {
		if err := s.ctx.Err(); err != nil {
			return nil, err
		}
	}
	g := schreier.NewElement(s.replacer.Next())
	s.chain.Charge(float64(s.replacer.Products()-before) * s.chain.Universe().Cost())
	return g, nil
}
