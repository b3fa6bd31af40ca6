package schreier

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/job"
)

// A Prover is a way to show that the stabiliser of a level's base point is the
// group of the next level. Levels with an [action.Cyclic] need none.
type Prover int

// The provers. One that does not apply to a level leaves it to [SchreierGenerators].
const (
	// Cheapest chooses for each level by estimated cost.
	Cheapest Prover = iota
	// SchreierGenerators sifts an element for each point and generator.
	SchreierGenerators
	// Suborbits is Sims's Verify, whose work follows the orbits of stabilisers.
	Suborbits
	// Soluble applies where the group of the level is soluble.
	Soluble
	// ToddCoxeter finds relators, and enumerates cosets; see [Chain.STCS].
	ToddCoxeter
)

// ProveOptions guide [Chain.Prove]. The zero value is valid.
type ProveOptions struct {
	// MaxWork bounds the work, in the units of [Chain.Work]. Zero means no bound.
	MaxWork float64
	// Strict refuses an incomplete chain with an [*IncompleteError], where the
	// default is to complete it.
	Strict bool
	// Prover names the prover for all levels.
	Prover Prover
	// KnownBase vouches that only the identity of the group fixes all base points,
	// so that residues are not multiplied out. The result is then only [Assumed].
	KnownBase bool
	// Rand decides how long a proof takes, never whether it holds. Nil means a
	// fixed seed.
	Rand *rand.Rand
}

// ErrTooCostly reports that a proof would pass [ProveOptions].MaxWork.
var ErrTooCostly = errors.New("a proof would take more work than is allowed")

// IncompleteError reports that a chain is certainly not complete.
type IncompleteError struct {
	// Level is the level at fault, from 0. It is the number of levels if one
	// more is needed.
	Level  int
	Reason string
}

func (e *IncompleteError) Error() string {
	return fmt.Sprintf("the chain fails at level %d: %s", e.Level+1, e.Reason)
}

// Prove shows that c is complete and makes it [Proved]. Where it finds a missing
// element it extends the chain, with new base points from the universe's Witness
// if need be, and goes on. It trusts only that each element is what its line in
// the program computes, which [Chain.CheckProgram] tests.
//
// It fails with [ErrTooCostly], an [*IncompleteError] or a [*job.LimitError].
// The certainty then stays as it was, unless the chain was seen to be incomplete.
func (c *Chain[E]) Prove(ctx context.Context, opt ProveOptions) error {
	return newProof(ctx, c, opt).finish()
}

// Deterministic completes c by the deterministic Schreier-Sims method and makes
// it [Proved]. It keeps the base points that c has, with or without generators,
// unless their actions do not admit the whole stabiliser.
func (c *Chain[E]) Deterministic(ctx context.Context) error {
	return c.Prove(ctx, ProveOptions{Prover: SchreierGenerators})
}

// A proof is one run of Prove. It works from the last level to the first, so the
// levels after the one at hand are a complete chain for their own group.
type proof[E any] struct {
	ProveOptions
	*Chain[E]
	ctx     context.Context
	start   float64 // the work before the proof
	refuted bool    // whether the chain as given was incomplete
	// checked counts, for each generator of a level, the points whose Schreier
	// generators lie in the group of the next level. That group only grows.
	checked map[*Level[E]][]int
	// presenter holds the relators of [ToddCoxeter], once that has been used.
	presenter *presenter[E]
	// insoluble is a level up to which the groups are taken not to be soluble.
	insoluble int
	baseKnown bool // KnownBase, until a base point is dropped
	checks    int

	residue *Residue[E] // storage for checks
	word    []letter[E]
}

func newProof[E any](ctx context.Context, c *Chain[E], opt ProveOptions) *proof[E] {
	if opt.Rand == nil {
		opt.Rand = rand.New(rand.NewPCG(1, 1))
	}
	return &proof[E]{
		ProveOptions: opt, Chain: c, ctx: ctx, start: c.Work(), insoluble: -1,
		checked: map[*Level[E]][]int{}, residue: &Residue[E]{chain: c, eager: !opt.KnownBase},
		baseKnown: opt.KnownBase,
	}
}

// finish runs the proof and records its outcome.
func (p *proof[E]) finish() error {
	before := p.certainty
	p.book.clear() // so that the work does not depend on earlier queries
	err := p.run()
	p.book.clear()
	p.presenter.release()
	switch {
	case err == nil && p.KnownBase:
		p.Certify(Assumed, 1)
	case err == nil:
		p.Certify(Proved, 0)
	case p.refuted:
		p.certainty = Incomplete
	default:
		p.certainty = before
	}
	if errors.Is(err, job.ErrMemory) || (err != nil && errors.Is(err, p.ctx.Err())) {
		return job.Stopped(err, "proving the chain")
	}
	return err
}

func (p *proof[E]) run() error {
	resumed := p.certainty == subgroupProved
	if resumed {
		p.resume()
	} else if err := p.afford(p.estimate()); err != nil {
		return err
	}
	if err := p.audit(); err != nil {
		return err
	}
	last := len(p.levels) - 1 // that needs a proof
	if resumed && !p.refuted {
		last = -1
	}
	for _, g := range p.inputs {
		changed, err := p.require(p.Residue(g, 0))
		if err != nil {
			return err
		}
		last = min(max(last, changed), len(p.levels)-1)
	}
	for i := last; i >= 0; {
		p.control.Report("levels proved", int64(len(p.levels)-1-i), int64(len(p.levels)))
		var err error
		if i, err = p.level(i); err != nil {
			return err
		}
	}
	return nil
}

// level proves level i or extends the chain, and returns the level to prove next.
func (p *proof[E]) level(i int) (int, error) {
	if p.Prover == ToddCoxeter {
		return p.toddCoxeter(i)
	}
	err := p.stabiliser(i)
	if extended, ok := errors.AsType[extendedError](err); ok {
		return extended.level, nil
	}
	return i - 1, err
}

// stabiliser shows that the stabiliser at level i is the group of the next level.
func (p *proof[E]) stabiliser(i int) error {
	if y, ok := p.levels[i].transversal.(*cycle[E]); ok {
		return p.cyclicLevel(i, y)
	}
	t := p.levels[i].transversal.(*tree[E])
	switch p.choose(i) {
	case Suborbits:
		return p.ascend(i, t)
	case Soluble:
		if proved, err := p.soluble(i); proved || err != nil {
			return err
		}
	}
	return p.schreierGenerators(i, t)
}

// generators returns those of level i, which may be past the last.
func (c *Chain[E]) generators(i int) []*Element[E] {
	if i >= len(c.levels) {
		return nil
	}
	return c.levels[i].gens
}

// afford fails if the proof is cancelled, or cannot do so much more work.
func (p *proof[E]) afford(work float64) error {
	if p.MaxWork > 0 && p.Work()-p.start+work > p.MaxWork {
		return ErrTooCostly
	}
	return p.ctx.Err()
}

// refute notes a fault of the chain, which is an error if it may not be mended.
func (p *proof[E]) refute(level int, reason string) error {
	if p.refuted = true; p.Strict {
		return &IncompleteError{level, reason}
	}
	return nil
}

// expect checks that the product of a word lies in the group of level i, or in
// that of top if that is not nil. The word lies in the group of the level before,
// and takes its base point to itself or into the orbit of top. If the check fails,
// expect extends the chain and returns an [extendedError].
func (p *proof[E]) expect(i int, top *Level[E], word ...letter[E]) error {
	p.checks++
	p.residue.phrased = p.checks > plainChecks && p.wantsPhrases()
	r := p.residue.restart(word, i)
	if top != nil {
		if ok, err := r.pass(p.ctx, top); err != nil {
			return err
		} else if !ok {
			panic("schreier: a word leaves the block of the base point")
		}
	}
	changed, err := p.require(r)
	if err == nil && changed >= 0 {
		return extendedError{changed}
	}
	return err
}

// require makes sure that the group of a level holds r, which starts at that
// level and lies in the group of the level before. It returns the last level that
// it had to change, or -1.
func (p *proof[E]) require(r *Residue[E]) (int, error) {
	from := r.level
	p.Charge(checkOverhead)
	if err := p.afford(0); err != nil {
		return -1, err
	}
	ok, err := r.Sift(p.ctx, len(p.levels))
	if ok && !p.baseKnown {
		ok, err = r.IsIdentity(p.ctx)
	}
	if ok || err != nil {
		return -1, err
	}
	reason := "its orbit is too short"
	if r.level == len(p.levels) {
		reason = "it is missing, since an element other than the identity fixes the base"
	}
	if err := p.refute(r.level, reason); err != nil {
		return -1, err
	}
	return p.spread(r.Element(), from, r.level)
}

// truncate drops the levels from i on.
func (p *proof[E]) truncate(i int) {
	p.Truncate(i)
	p.baseKnown = false
}

// spread adds g, which fixes the base points before level to, to the levels
// from..to, and returns the last that changed.
func (p *proof[E]) spread(g *Element[E], from, to int) (int, error) {
	for i := from; i <= to; i++ {
		gens := []*Element[E]{g}
		if i < len(p.levels) && !admits(p.levels[i].point, g) {
			gens, to = append(gens, p.levels[i].gens...), i
			p.truncate(i)
		}
		if i == len(p.levels) {
			p.AddLevel(p.universe.Witness(g.value))
		}
		if err := p.levels[i].Add(p.ctx, gens...); err != nil {
			return -1, err
		}
	}
	return to, nil
}

// product multiplies out a word, and records it in the program.
func (c *Chain[E]) product(ctx context.Context, word []letter[E]) (*Element[E], error) {
	r := (&Residue[E]{chain: c}).restart(word, 0)
	if err := r.MultiplyOut(ctx); err != nil {
		return nil, err
	}
	return r.Element(), nil
}
