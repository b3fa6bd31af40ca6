// Package prove shows that a stabiliser chain is complete. docs/proofs.md gives the
// arguments.
//
// Levels are proved from the last to the first. Each kind of level reduces its claim
// to checks: words that must sift through the later levels to the identity. The
// provers for stored orbits are here too.
package prove

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/slp"
)

// A Prover is a way to prove a stored orbit. Package schreier describes them.
type Prover int

// The provers. Package present supplies the last.
const (
	Cheapest Prover = iota
	SchreierGenerators
	Suborbits
	Soluble
	ToddCoxeter
)

// Options guide a proof. Package schreier describes the first five.
type Options struct {
	MaxWork   float64
	Strict    bool
	Prover    Prover
	KnownBase bool
	Rand      *rand.Rand
	// Defer ends the proof with a [*MissingError] at an element that does not sift.
	// The next proof starts from the first level that has changed.
	Defer bool
	// Faithful, if set, is a batch of points of the natural action that only the identity fixes.
	Faithful []uint64
	// Pause, if set, is called before each level.
	Pause func() error
	// Relators, if set, receives lines of the program that define the group.
	Relators *[]slp.Ref
}

// A MissingError holds an element of the group that does not sift.
type MissingError[E any] struct{ Residue *chain.Residue[E] }

func (*MissingError[E]) Error() string { return "an element does not sift" }

// An ExtendedError unwinds a prover that has found a missing element, and added it.
type ExtendedError struct {
	Level int // the last that changed
}

func (ExtendedError) Error() string { return "the chain has been extended" }

// ErrTooCostly reports that a proof would pass [Options].MaxWork.
var ErrTooCostly = errors.New("a proof would take more work than is allowed")

// IncompleteError reports a fault of a chain. Users get it as that of package schreier.
type IncompleteError struct {
	Level  int
	Reason string
}

func (e *IncompleteError) Error() string {
	return fmt.Sprintf("the chain fails at level %d: %s", e.Level+1, e.Reason)
}

// Chain proves c, with any prover but [ToddCoxeter].
func Chain[E any](ctx context.Context, c *chain.Chain[E], opt Options) error {
	return New(ctx, c, opt).Finish()
}

// A Proof is one run. The levels after the one at hand are a complete chain for their
// own group.
type Proof[E any] struct {
	Options
	*chain.Chain[E]
	Ctx context.Context
	// Level proves level i, or fails with an [ExtendedError].
	Level func(i int) error

	start   float64 // the work before the proof
	refuted bool    // whether the chain as given was incomplete
	// checked counts, for each generator of a level, the points whose Schreier
	// generators lie in the group of the next level. That group only grows.
	checked map[*chain.Level[E]][]int
	// insoluble is a level up to which the groups are taken not to be soluble.
	insoluble int
	baseKnown bool // KnownBase, until a base point is dropped
	checks    int

	residue *chain.Residue[E] // storage for checks
	word    []chain.Letter[E]
}

// New prepares a proof of c.
func New[E any](ctx context.Context, c *chain.Chain[E], opt Options) *Proof[E] {
	if opt.Rand == nil {
		opt.Rand = rand.New(rand.NewPCG(1, 1))
	}
	p := &Proof[E]{
		Options: opt, Chain: c, Ctx: ctx, start: c.Work(), insoluble: -1,
		checked: map[*chain.Level[E]][]int{}, residue: c.Checker(!opt.KnownBase && opt.Faithful == nil), baseKnown: opt.KnownBase,
	}
	p.Level = p.byKind
	return p
}

// Finish runs the proof and records its outcome.
func (p *Proof[E]) Finish() error {
	certainty, bound := p.Certainty(), p.ErrorBound()
	p.ForgetPhrases()
	err := p.Run()
	p.ForgetPhrases()
	switch unproved := p.Unproved(); {
	case err == nil && p.KnownBase:
		p.Certify(chain.Assumed, 1)
	case err == nil:
		p.Certify(chain.Proved, 0)
	case p.refuted:
		if p.Certify(chain.Incomplete, 1); p.Defer {
			p.SetUnproved(unproved)
		}
	default:
		if p.Certify(certainty, bound); p.Defer && certainty != chain.Proved {
			p.SetUnproved(unproved)
		}
	}
	if errors.Is(err, job.ErrMemory) || (err != nil && errors.Is(err, p.Ctx.Err())) {
		return job.Stopped(err, "proving the chain")
	}
	return err
}

// Run is the proof itself.
func (p *Proof[E]) Run() error {
	if p.Relators != nil || p.Certainty() == chain.Proved {
		p.SetUnproved(len(p.Levels()))
	}
	if p.Relators != nil {
		*p.Relators = nil
	}
	p.resume()
	if err := p.Afford(p.estimate()); err != nil {
		return err
	}
	if err := p.audit(); err != nil {
		return err
	}
	for _, g := range p.Inputs() {
		if slices.Contains(p.Generators(0), g) && p.Levels()[0].IsQuotient() {
			continue
		}
		if _, err := p.require(p.Residue(g, 0)); err != nil {
			return err
		}
	}
	for p.Unproved() > 0 {
		i, n := p.Unproved()-1, len(p.Levels())
		p.Control().Report("levels proved", int64(n-1-i), int64(n))
		if p.Pause != nil {
			if err := p.Pause(); err != nil {
				return err
			}
		}
		if err := p.Level(i); err == nil {
			p.SetUnproved(i)
		} else if !errors.As(err, new(ExtendedError)) {
			return err
		}
	}
	return nil
}

// byKind lets level i prove itself. That may show a kind with a chain of its own, or
// with no list of its cosets, to be longer than it seemed.
func (p *Proof[E]) byKind(i int) error {
	l := p.Levels()[i]
	claimed := l.Length()
	if err := l.Prove(claims[E]{p, i}); err != nil || l.Length().Cmp(claimed) == 0 {
		return err
	}
	return p.refute(i, fmt.Sprintf("its index is %v, not %v", l.Length(), claimed))
}

// claims is a proof as one level sees it.
type claims[E any] struct {
	p *Proof[E]
	i int
}

func (c claims[E]) Context() context.Context { return c.p.Ctx }
func (c claims[E]) Rand() *rand.Rand         { return c.p.Rand }
func (c claims[E]) Relators() *[]slp.Ref     { return c.p.Relators }

func (c claims[E]) Expect(word ...chain.Letter[E]) error { return c.p.expect(c.i+1, nil, word...) }

func (c claims[E]) ExpectHere(word ...chain.Letter[E]) error { return c.p.expect(c.i, nil, word...) }

func (c claims[E]) Listed(t *chain.Tree[E]) error {
	switch c.p.choose(c.i) {
	case Suborbits:
		return c.p.ascend(c.i, t)
	case Soluble:
		if proved, err := c.p.soluble(c.i); proved || err != nil {
			return err
		}
	}
	return c.p.schreierGenerators(c.i, t)
}

// Afford fails if the proof is cancelled, or cannot do so much more work.
func (p *Proof[E]) Afford(work float64) error {
	if p.MaxWork > 0 && p.Work()-p.start+work > p.MaxWork {
		return ErrTooCostly
	}
	return p.Ctx.Err()
}

// refute notes a fault of the chain, which is an error if it may not be mended.
func (p *Proof[E]) refute(level int, reason string) error {
	if p.refuted = true; p.Strict {
		return &IncompleteError{level, reason}
	}
	return nil
}

// expect checks that the product of a word lies in the group of level i, or in
// that of top if that is not nil. The word lies in the group of the level before,
// and takes its base point to itself or into the orbit of top. If the check fails,
// expect extends the chain and returns an [ExtendedError].
func (p *Proof[E]) expect(i int, top *chain.Level[E], word ...chain.Letter[E]) error {
	if p.checks++; p.checks == plainChecks && p.Faithful == nil {
		p.residue.UsePhrases()
	}
	r := p.residue.Restart(word, i)
	if top != nil {
		if ok, err := top.Strip(p.Ctx, r); err != nil {
			return err
		} else if !ok {
			panic("prove: a word leaves the block of the base point")
		}
	}
	return p.Insist(r)
}

// Insist is require, but reports a change as an [ExtendedError].
func (p *Proof[E]) Insist(r *chain.Residue[E]) error {
	changed, err := p.require(r)
	if err == nil && changed >= 0 {
		return ExtendedError{changed}
	}
	return err
}

// require makes sure that the group of a level holds r, which starts at that
// level and lies in the group of the level before. It returns the last level that
// it had to change, or -1.
func (p *Proof[E]) require(r *chain.Residue[E]) (int, error) {
	from := r.Level()
	p.Charge(checkOverhead)
	if err := p.Afford(0); err != nil {
		return -1, err
	}
	ok, err := r.Sift(p.Ctx, len(p.Levels()))
	if ok && p.Faithful != nil {
		ok, err = r.Fixes(p.Ctx, p.Universe().Natural(), p.Faithful)
	} else if ok && !p.baseKnown {
		ok, err = r.IsIdentity(p.Ctx)
	}
	if ok {
		p.record(r)
	}
	if ok || err != nil {
		return -1, err
	}
	reason := "its orbit is too short"
	if r.Level() == len(p.Levels()) {
		reason = "it is missing, since an element other than the identity fixes the base"
	}
	if err := p.refute(r.Level(), reason); err != nil {
		return -1, err
	}
	if p.Defer {
		return -1, &MissingError[E]{r}
	}
	return p.spread(r.Element(), from, r.Level())
}

// record notes that a residue is the identity, if relators are wanted.
func (p *Proof[E]) record(r *chain.Residue[E]) {
	if p.Relators != nil {
		*p.Relators = append(*p.Relators, r.Line())
	}
}

// truncate drops the levels from i on.
func (p *Proof[E]) truncate(i int) {
	p.Truncate(i)
	p.baseKnown = false
}

// spread adds g, which fixes the base points before level to, to the levels
// from..to, and returns the last that changed.
func (p *Proof[E]) spread(g *chain.Element[E], from, to int) (int, error) {
	for i := from; i <= to; i++ {
		gens := []*chain.Element[E]{g}
		if i < len(p.Levels()) && !p.Levels()[i].Admits(g.Value()) {
			gens, to = append(gens, p.Levels()[i].Generators()...), i
			p.truncate(i)
		}
		if i == len(p.Levels()) {
			p.AddLevel(p.Universe().Witness(g.Value()))
		}
		if err := p.Levels()[i].Add(p.Ctx, gens...); err != nil {
			return -1, err
		}
	}
	return to, nil
}
