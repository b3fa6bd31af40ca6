package schreier

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/present"
	"github.com/matbsgs/matbsgs/internal/prove"
)

// Certainty tells on what grounds a chain is taken to be complete.
type Certainty int

// The certainties, from weakest to strongest.
const (
	// Incomplete claims nothing: the order of the chain divides that of the group.
	Incomplete Certainty = iota
	// Assumed means that the chain reached an order that the caller gave.
	Assumed
	// Probable means that a random test has passed; see [Chain.ErrorBound].
	Probable
	// Proved means that a deterministic argument holds for this very chain.
	Proved
)

// String returns the name in lower case.
func (c Certainty) String() string { return chain.Certainty(c).String() }

// Certainty returns the grounds for taking c to be complete. Any change to the
// chain resets it to [Incomplete].
func (c *Chain[E]) Certainty() Certainty { return Certainty(c.core().Certainty()) }

// ErrorBound bounds the probability that a [Probable] chain is incomplete. It is 0
// for a proved chain, and 1 where nothing bounds it.
func (c *Chain[E]) ErrorBound() float64 { return c.core().ErrorBound() }

// Certify records what a construction or a proof has established. The error
// bound matters only for [Probable].
func (c *Chain[E]) Certify(certainty Certainty, errorBound float64) {
	c.core().Certify(chain.Certainty(certainty), errorBound)
}

// A Prover is a way to show that the stabiliser of a level's base point is the
// group of the next level. Levels with an [action.Cyclic] need none.
type Prover int

// The provers. One that does not apply to a level leaves it to [SchreierGenerators].
const (
	// Cheapest chooses for each level by estimated cost.
	Cheapest Prover = iota
	// SchreierGenerators sifts an element for each point and generator.
	SchreierGenerators
	// Suborbits is a form of Sims's Verify, whose work follows the orbits of stabilisers.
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
var ErrTooCostly = prove.ErrTooCostly

// IncompleteError reports that a chain is certainly not complete.
type IncompleteError struct {
	// Level is the level at fault, from 0. It is the number of levels if one
	// more is needed.
	Level  int
	Reason string
}

func (e *IncompleteError) Error() string { return (*prove.IncompleteError)(e).Error() }

// verdict gives the error of a proof its exported type.
func verdict(err error) error {
	if e, ok := errors.AsType[*prove.IncompleteError](err); ok {
		return (*IncompleteError)(e)
	}
	return err
}

// Prove shows that c is complete and makes it [Proved]. Where it finds a missing
// element it extends the chain, with new base points from the universe's Witness
// if need be, and goes on. It trusts only that each element is what its line in
// the program computes, which [Chain.CheckProgram] tests.
//
// It fails with [ErrTooCostly], an [*IncompleteError] or a [*job.LimitError].
// The certainty then stays as it was, unless the chain was seen to be incomplete.
func (c *Chain[E]) Prove(ctx context.Context, opt ProveOptions) error {
	inner := prove.Options{MaxWork: opt.MaxWork, Strict: opt.Strict, Prover: prove.Prover(opt.Prover), KnownBase: opt.KnownBase, Rand: opt.Rand}
	if opt.Prover == ToddCoxeter {
		return verdict(present.STCS(ctx, c.core(), inner))
	}
	return verdict(prove.Chain(ctx, c.core(), inner))
}

// Deterministic completes c by the deterministic Schreier-Sims method and makes
// it [Proved]. It keeps the base points that c has, with or without generators,
// unless their actions do not admit the whole stabiliser.
func (c *Chain[E]) Deterministic(ctx context.Context) error {
	return c.Prove(ctx, ProveOptions{Prover: SchreierGenerators})
}

// STCS completes c by the Schreier-Todd-Coxeter-Sims method and makes it
// [Proved] (Leon, Math. Comp. 35, 1980, section 6). It keeps the base points
// that c has, with or without generators, unless their actions do not admit the
// whole stabiliser. A chain that is already complete keeps its levels. It fails
// as [Chain.Prove] does.
func (c *Chain[E]) STCS(ctx context.Context) error {
	return c.Prove(ctx, ProveOptions{Prover: ToddCoxeter})
}

// CheckProgram runs the program on the inputs, and fails with an
// [*IncompleteError] unless it gives the generators of every level. So it proves
// that they lie in the group, which matters for a chain from an unknown source.
func (c *Chain[E]) CheckProgram(ctx context.Context) error {
	return verdict(prove.CheckProgram(ctx, c.core()))
}
