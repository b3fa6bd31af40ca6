// Package plan decides how a group is handled. For each level it asks the methods in
// its table for offers, and takes the cheapest. The stored orbit of a base point is the
// last resort. It also decides whether the chain is then proved or tested.
package plan

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/internal/ambient"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/method"
	"github.com/matbsgs/matbsgs/internal/present"
	"github.com/matbsgs/matbsgs/internal/prove"
	"github.com/matbsgs/matbsgs/internal/sims"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

// A Planner serves the subgroups of one ambient group.
type Planner[E any] struct {
	ambient.Ambient[E]
	methods  []method.Entry[E]
	strategy func() basepoints.Strategy[E]
	// bound returns a test for an order that is a proved upper bound.
	bound func(context.Context, *method.Site[E]) func(*big.Int) bool
	// eager tells whether the structure of a group should be looked at before its orbits.
	eager func(*method.Site[E]) bool
}

// Options guide a construction. A caller who chooses base points, by a strategy or a
// list, gets a chain on them.
type Options[E any] struct {
	method.Goal
	Strategy func() basepoints.Strategy[E]
	Base     []action.Point[E]
	// Pause, if set, is called between the steps of the work, when the chain can be saved.
	Pause func() error
}

// Meet is Complete as a [method.Completer].
func (p *Planner[E]) Meet(ctx context.Context, c *chain.Chain[E], goal method.Goal) error {
	return p.Complete(ctx, c, Options[E]{Goal: goal})
}

// Complete extends c, which may be empty, until it meets the goal.
func (p *Planner[E]) Complete(ctx context.Context, c *chain.Chain[E], opt Options[E]) error {
	r := &run[E]{Site: NewSite(c, opt.Goal), ctx: ctx, pause: opt.Pause, strategy: p.strategy(), eager: p.eager}
	if opt.Strategy != nil {
		r.strategy = opt.Strategy()
	}
	build := sims.Options[E]{
		Base: opt.Base, Next: r.next, Samples: r.strategy.Samples(), Bound: opt.Bound, Order: opt.Order,
		Pause: opt.Pause, Prove: r.prove, Draft: opt.Verify == method.Draft, Rand: stream(c, opt.Seed, 1),
	}
	if !opt.StoredOnly {
		build.Maximal = p.bound(ctx, r.Site)
	}
	if !opt.StoredOnly && opt.Strategy == nil && len(opt.Base) == 0 {
		for _, entry := range p.methods {
			if m := entry.New(r.Site); m != nil {
				defer m.Release()
				if entry.Structural {
					r.structural = append(r.structural, m)
				} else {
					r.methods = append(r.methods, m)
				}
				if lengthy, ok := m.(method.Lengthy[E]); ok && opt.Construction == method.Random {
					r.lengthy = lengthy
				}
			}
		}
	}
	if offer, err := r.cheapest(r.methods, nil); err != nil {
		return err
	} else if offer != nil && len(c.Levels()) == 0 {
		c.AddKind(offer.Kind)
	}
	if opt.Construction == method.Random || c.StoredFrom() > 0 {
		return r.explain(sims.Complete(ctx, c, build))
	}
	// By itself a deterministic method would take basis vectors, whose orbits are
	// mostly far too long.
	return r.deterministic(build, p.Space() != nil || opt.Strategy != nil)
}

// Restore makes again a saved level of c, which claims to have the given length unless that
// is nil.
func (p *Planner[E]) Restore(ctx context.Context, c *chain.Chain[E], s chain.Saved[E], length *big.Int, seed uint64) (*chain.Level[E], error) {
	if s.Kind == method.Stored {
		return c.AddLevel(s.Point), nil
	}
	site := NewSite(c, method.Goal{Seed: seed, Verify: method.Never, Order: length})
	site.Restoring = length != nil
	for _, entry := range p.methods {
		if entry.Kind == s.Kind {
			kind, err := entry.Restore(ctx, site, s)
			if err != nil {
				return nil, err
			}
			return c.AddKind(kind), nil
		}
	}
	return nil, &prove.IncompleteError{Reason: "its kind is unknown"}
}

// NewSite returns what a method needs to work on c.
func NewSite[E any](c *chain.Chain[E], goal method.Goal) *method.Site[E] {
	return &method.Site[E]{
		Chain: c, Goal: goal, Rand: stream(c, goal.Seed, 2),
		Perms:    func(degree int) method.Completer[perm.Perm] { return Perms(degree).Meet },
		Matrices: func(s *matrix.Space) method.Completer[*matrix.Matrix] { return Matrices(s).Meet },
	}
}

// stream returns a source of chance, which is a fresh one each time that c is extended.
func stream[E any](c *chain.Chain[E], seed, use uint64) *rand.Rand {
	return rand.New(rand.NewPCG(seed, uint64(c.Program().Len())<<8|use))
}

// A run is one construction.
type run[E any] struct {
	*method.Site[E]
	ctx        context.Context
	pause      func() error
	methods    []method.Method[E]
	strategy   basepoints.Strategy[E]
	structural []method.Method[E]
	survey     *survey[E]
	eager      func(*method.Site[E]) bool
	lengthy    method.Lengthy[E]
	tooDear    bool // whether a proof has been given up
}

func (r *run[E]) cheapest(methods []method.Method[E], req *basepoints.Request[E]) (best *method.Offer[E], err error) {
	cost := math.Inf(1)
	for _, m := range methods {
		offer, err := m.Offer(r.ctx, req, cost)
		if err != nil {
			return nil, err
		}
		if offer != nil && offer.Cost < cost {
			best, cost = offer, offer.Cost
		}
		if cost == 0 {
			break
		}
	}
	return best, nil
}

// deterministic completes the chain by Schreier generators or by relators. It may first
// take the base of a random run, of which an empty chain keeps nothing else.
func (r *run[E]) deterministic(build sims.Options[E], randomBase bool) error {
	c := r.Chain
	base, empty := build.Base, len(c.Levels()) == 0
	// Relators are lost whenever the chain grows, so STCS starts from a random one, as Leon does.
	stcs := r.Construction == method.STCS
	if randomBase || stcs {
		build.Order, build.Prove, build.Draft = nil, nil, true
		if err := sims.Complete(r.ctx, c, build); err != nil || c.StoredFrom() > 0 {
			return err
		}
		base = c.Base()
	}
	if empty && !stcs {
		c.Truncate(0)
		for _, p := range base {
			c.AddLevel(p)
		}
	}
	if c.Certify(chain.Incomplete, 1); stcs {
		return present.STCS(r.ctx, c, prove.Options{})
	}
	return prove.Chain(r.ctx, c, prove.Options{Prover: prove.SchreierGenerators})
}

// An automatic proof may take proofFactor times the work of the construction, and
// proofFloor more. With no proof asked for, one still takes the place of a test that would cost more than it,
// and than testFloor. Both are in model nanoseconds.
const (
	proofFactor = 8
	proofFloor  = 1.5e9
	testFloor   = 3e6
)

// proofBudget returns the work that a proof may take, which is zero for no proof.
func (r *run[E]) proofBudget() float64 {
	c := r.Chain
	_, tested := firstCosets(c).(chain.Whole)
	switch certainty := c.Certainty(); {
	case r.Relators != nil:
		return math.Inf(1)
	case certainty == chain.Proved, r.Verify == method.Draft, r.Verify == method.Never && certainty != chain.Incomplete:
		return 0
	case r.Verify == method.Always, c.StoredFrom() > 0 && !tested: // no test is sound for those
		return math.Inf(1)
	case r.tooDear, tested:
		return 0
	case r.Verify == method.Auto:
		return proofFactor*(c.Work()+r.Spent) + proofFloor
	}
	if test := c.TestCost(math.Ldexp(1, -sims.ErrorBits)); test > testFloor {
		return test
	}
	return 0
}

func firstCosets[E any](c *chain.Chain[E]) chain.Cosets[E] {
	if len(c.Levels()) == 0 {
		return nil
	}
	return c.Levels()[0].Cosets
}

func (r *run[E]) prove() (*chain.Residue[E], error) {
	budget := r.proofBudget()
	if budget == 0 {
		return nil, nil
	}
	err := prove.Chain(r.ctx, r.Chain, prove.Options{
		MaxWork: budget, Rand: r.Rand, Defer: true, Faithful: r.Faithful, Pause: r.pause, Relators: r.Relators,
	})
	if missing, ok := errors.AsType[*prove.MissingError[E]](err); ok {
		return missing.Residue, nil
	}
	r.tooDear = errors.Is(err, prove.ErrTooCostly) || errors.Is(err, job.ErrMemory) || errors.Is(err, job.ErrTooLarge)
	if r.tooDear && !math.IsInf(budget, 1) {
		return nil, nil
	}
	return nil, err
}
