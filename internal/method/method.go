// Package method says what the planner asks of a way to handle a group, and what it
// gives in return.
package method

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/sims"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/slp"
)

// A Method watches one construction.
type Method[E any] interface {
	// Offer returns a next level for the group of req.Elements, or nil. The best offer
	// so far costs best, and a search is worth no more than it could save. Before
	// everything there is one call with no request.
	Offer(ctx context.Context, req *basepoints.Request[E], best float64) (*Offer[E], error)
	// Release frees what no level has taken over.
	Release()
}

// A Lengthy method takes base points whose orbits are dear to list, or too long.
type Lengthy[E any] interface {
	// Reach returns the length of the longest orbit that it might take.
	Reach() float64
	// OfferFor is Offer for the point of the strategy, whose stored orbit would cost best.
	OfferFor(ctx context.Context, req *basepoints.Request[E], p action.Point[E], best float64) (*Offer[E], error)
}

// An Offer is a level, with the work in model nanoseconds that it would still take.
type Offer[E any] struct {
	sims.Choice[E]
	Cost float64
}

// An Entry is a line in the planner's table.
type Entry[E any] struct {
	// New returns the method for one construction, or nil if it has no use there.
	New func(*Site[E]) Method[E]
	// Structural says that the method looks at the whole group of the stored levels at the end
	// of the chain, and replaces them. It gets one request for that group, which has no base,
	// again and again. Each time best is larger: it is the work that it may take in all.
	Structural bool
	// Restore makes again a level that was saved with this Kind.
	Kind    int
	Restore func(context.Context, *Site[E], chain.Saved[E]) (chain.Kind[E], error)
}

// ProductCost models a product, with what goes with it in a search.
func ProductCost[E any](u action.Universe[E]) float64 { return u.Cost() + 200 }

// MeatAxeProducts is about the cost of a test of irreducibility.
const MeatAxeProducts = 50

// Once returns the New of a structural method that looks at each group once, when it may take
// so many products. It finds a kind of level, or nil.
func Once[E any](products float64, find func(context.Context, *Site[E], *basepoints.Request[E]) (chain.Kind[E], error)) func(*Site[E]) Method[E] {
	return func(site *Site[E]) Method[E] { return &once[E]{site: site, products: products, find: find} }
}

type once[E any] struct {
	site     *Site[E]
	products float64
	find     func(context.Context, *Site[E], *basepoints.Request[E]) (chain.Kind[E], error)
	seen     *basepoints.Request[E]
}

func (o *once[E]) Offer(ctx context.Context, req *basepoints.Request[E], best float64) (*Offer[E], error) {
	if req == o.seen || best < o.products*ProductCost(req.Universe) {
		return nil, nil
	}
	o.seen = req
	kind, err := o.find(ctx, o.site, req)
	if kind == nil || err != nil {
		return nil, err
	}
	return &Offer[E]{Choice: sims.Choice[E]{Kind: kind}}, nil
}

func (*once[E]) Release() {}

// The kinds of level in a saved chain. Their numbers never change.
const (
	Stored = iota
	// Replanned is a whole group whose structure is quickly found again.
	Replanned
	Bridge
	Section
	Walk
	Classical
	Abelian
	Unipotent
	Geometric
)

// A Site is one construction.
type Site[E any] struct {
	Chain *chain.Chain[E]
	Goal
	Rand *rand.Rand
	// Restoring says that the goal is that of one saved level, and not of the chain.
	Restoring bool
	// Samples are random elements of the group of a structural request, if there are any. Notes
	// tell what the methods have learnt of that group, in case it is refused.
	Samples []E
	Notes   []string
	// FirstOrbit is the latest choice for the first base point, if there has been one.
	FirstOrbit action.Point[E]
	// Perms and Matrices are the planner again, for the chain inside a level.
	Perms    func(degree int) Completer[perm.Perm]
	Matrices func(*matrix.Space) Completer[*matrix.Matrix]
}

// A Completer extends a chain until it meets a goal.
type Completer[E any] func(context.Context, *chain.Chain[E], Goal) error

// maxStoredLevels bounds those for a unipotent group, whose work grows with their fourth power.
const maxStoredLevels = 1000

// Stored returns c if its levels are all stored orbits, and otherwise such a chain for
// its group. The caller must call release, unless there is an error.
func (complete Completer[E]) Stored(ctx context.Context, c *chain.Chain[E], seed uint64) (d *chain.Chain[E], release func(), err error) {
	if c.StoredFrom() == 0 {
		return c, func() {}, nil
	}
	switch l := c.Listing(); {
	case l.Longest > action.MaxLen:
		detail := fmt.Sprintf("the group needs an orbit of about %.2g points or more, and at most %d can be listed", l.Longest, action.MaxLen)
		return nil, nil, &job.LimitError{Cause: job.ErrTooLarge, Detail: detail, OrbitEstimate: l.Longest}
	case l.Levels > maxStoredLevels:
		return nil, nil, job.Stopped(job.ErrTooLarge, fmt.Sprintf("stored orbits would need %d levels, and the limit is %d", l.Levels, maxStoredLevels))
	}
	inputs, _ := chain.Split(c.Inputs())
	d = chain.New(c.Universe(), inputs, c.Control())
	if err := complete(ctx, d, Goal{Seed: seed, Verify: Never, StoredOnly: true, Bound: c.Order()}); err != nil {
		d.Release()
		return nil, nil, err
	}
	if d.Order().Cmp(c.Order()) == 0 {
		d.Certify(c.Certainty(), c.ErrorBound())
	}
	return d, d.Release, nil
}

// A Goal says how far a construction goes.
type Goal struct {
	Seed         uint64
	Verify       Verify
	Construction Construction
	// StoredOnly allows no other method, and no proof by an upper bound.
	StoredOnly bool
	// StructureFirst asks the structural methods before any stored orbit is tried.
	StructureFirst bool
	// Order is the order according to the caller, and Bound a proved upper bound.
	Order, Bound *big.Int
	// Spent is the work that was done for the group elsewhere.
	Spent float64
	// Lifted says that the programs of the chain will run in a larger group. Then only
	// methods serve that can give relators.
	Lifted bool
	// LiftCost is then the cost of a product there.
	LiftCost float64
	// Faithful, if set, is a batch of points of the natural action that only the identity fixes.
	Faithful []uint64
	// Relators, if set, receives lines of the program that define the group.
	Relators *[]slp.Ref
}

// Verify says when a chain is proved.
type Verify int

// The first three modes are those of the root package.
const (
	Auto Verify = iota
	Always
	Never
	Draft // not even tested, since a level that holds it will prove it
)

// A Construction makes the stored levels.
type Construction int

// The constructions are those of the root package.
const (
	Random Construction = iota
	Deterministic
	STCS
)
