// Package quotient has the kinds of level that leave their work to the image of the
// group under a homomorphism, which gets a chain of its own.
package quotient

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/method"
	"github.com/matbsgs/matbsgs/internal/sims"
	"github.com/matbsgs/matbsgs/slp"
)

// A Split is a homomorphism whose whole kernel is known to lie in the group. So an
// element is a member exactly if its image is.
type Split[E, F any] interface {
	// Image reports false for an element outside the domain.
	Image(ctx context.Context, x E) (F, bool, error)
	// Lift returns a uniformly random preimage.
	Lift(y F, rng *rand.Rand) E
	// Kernel returns the order of the kernel.
	Kernel() *big.Int
	// KernelWord writes an element of the kernel in the first generators.
	KernelWord(ctx context.Context, k E) (*slp.Program, error)
}

// NoKernel is the part of a [Split] that all isomorphisms share.
type NoKernel[E any] struct{}

func (NoKernel[E]) Kernel() *big.Int { return big.NewInt(1) }

func (NoKernel[E]) KernelWord(context.Context, E) (*slp.Program, error) {
	return slp.Word{}.Program(0), nil
}

// Whole is a last level, for all of a group with a [Split]. A method adds what
// describes and saves it.
type Whole[E, F any] struct {
	// Inner is the chain of the image. Its inputs are the images of the generators.
	Inner    *chain.Chain[F]
	level    *chain.Level[E]
	split    Split[E, F]
	complete method.Completer[F]
	goal     method.Goal

	// Lines of the inner program, and the same in the outer. If words are to run in a larger
	// group, these are all that the inner levels need, so that each is computed once.
	known []slp.Ref
	lines map[slp.Ref]slp.Ref
}

// NewWhole returns the cosets of l, whose images lie in u.
func NewWhole[E, F any](l *chain.Level[E], site *method.Site[E], split Split[E, F], u action.Universe[F], complete method.Completer[F]) *Whole[E, F] {
	goal := site.Goal
	if goal.Relators = nil; !site.Restoring && (l.Index() > 0 || goal.Lifted) {
		goal.Verify, goal.Order, goal.Bound = method.Draft, nil, nil
	}
	goal.Faithful = nil
	goal.Spent += l.Chain().Work()
	goal.Order, goal.Bound = Divide(goal.Order, split.Kernel()), Divide(goal.Bound, split.Kernel())
	return &Whole[E, F]{chain.New(u, nil, l.Chain().Control()), l, split, complete, goal, nil, map[slp.Ref]slp.Ref{}}
}

// SetFaithful names points of the image that only its identity fixes.
func (w *Whole[E, F]) SetFaithful(batch []uint64) { w.goal.Faithful = batch }

// Divide returns n/d if n is set and a multiple of d, and otherwise nil.
func Divide(n, d *big.Int) *big.Int {
	if n == nil {
		return nil
	}
	if q, r := new(big.Int).QuoRem(n, d, new(big.Int)); r.Sign() == 0 {
		return q
	}
	return nil
}

func (w *Whole[E, F]) Length() *big.Int {
	order := w.Inner.Order()
	return order.Mul(order, w.split.Kernel())
}

func (w *Whole[E, F]) Certainty() (chain.Certainty, float64) {
	return w.Inner.Certainty(), w.Inner.ErrorBound()
}

func (w *Whole[E, F]) Provisional() bool { return w.Inner.Provisional() }

func (w *Whole[E, F]) Admits(g E) bool {
	_, ok, _ := w.split.Image(context.Background(), g)
	return ok
}

func (w *Whole[E, F]) Fixes(g E) bool { return w.level.Chain().Universe().IsIdentity(g) }

func (w *Whole[E, F]) Extend(ctx context.Context, gens []*chain.Element[E]) error {
	if len(gens) == 0 {
		return nil
	}
	for _, g := range gens {
		y, _, err := w.split.Image(ctx, g.Value())
		if err != nil {
			return err
		}
		line := w.Inner.AddInput(y).Ref()
		w.known, w.lines[line] = append(w.known, line), g.Ref()
	}
	err := w.meet(ctx, w.goal)
	w.goal.Order, w.goal.Bound = nil, nil // they spoke of the first generators
	if e, ok := errors.AsType[*sims.OrderError](err); ok {
		e.Given, e.Reached = new(big.Int).Mul(e.Given, w.split.Kernel()), w.Length()
	}
	return err
}

// meet extends the inner chain.
func (w *Whole[E, F]) meet(ctx context.Context, goal method.Goal) error {
	if err := w.complete(ctx, w.Inner, goal); err != nil || !goal.Lifted {
		return err
	}
	missing := lacking(w.Inner, w.known)
	for i, line := range w.record(missing) {
		w.known, w.lines[missing[i]] = append(w.known, missing[i]), line
	}
	return nil
}

// record adds lines of the inner program to the outer one.
func (w *Whole[E, F]) record(lines []slp.Ref) []slp.Ref {
	return w.level.Chain().Program().Append(w.Inner.Program().From(w.known, lines), w.Lines())
}

func (w *Whole[E, F]) outer(inner []slp.Ref) []slp.Ref {
	lines := make([]slp.Ref, len(inner))
	for i, line := range inner {
		lines[i] = w.lines[line]
	}
	return lines
}

func (w *Whole[E, F]) Strip(ctx context.Context, r *chain.Residue[E]) (bool, error) {
	if err := r.MultiplyOut(ctx); err != nil {
		return false, err
	}
	x := r.Value()
	y, ok, err := w.split.Image(ctx, x)
	if !ok {
		return false, err
	}
	if err := w.Inner.Member(ctx, y); err != nil {
		return false, r.Refusal(err)
	}
	r.Cancel(w.recipe(x, y))
	return true, nil
}

func (w *Whole[E, F]) Random(word []chain.Letter[E], rng *rand.Rand) []chain.Letter[E] {
	y := w.Inner.Random(rng)
	x := w.split.Lift(y, rng)
	return append(word, chain.Deferred(x, w.recipe(x, y)))
}

// recipe writes an element z with the image y of x, and then x/z.
func (w *Whole[E, F]) recipe(x E, y F) chain.Recipe {
	return func(ctx context.Context) (*slp.Program, []slp.Ref, error) {
		if w.goal.Lifted { // and so there is no kernel
			word, err := w.Inner.Factor(ctx, y)
			if err != nil {
				return nil, nil, err
			}
			p, lines, err := chain.Spell(ctx, word)
			return p, w.outer(lines), err
		}
		gens, lines := chain.Split(w.level.Generators())
		p, err := w.Inner.Word(ctx, y)
		if err != nil || w.split.Kernel().BitLen() == 1 {
			return p, lines, err
		}
		u := w.level.Chain().Universe()
		z, err := slp.Eval(ctx, p, u, gens)
		if err != nil {
			return nil, nil, err
		}
		var k E
		rest, err := w.split.KernelWord(ctx, u.Mul(k, x, u.Inverse(z[0])))
		if err != nil {
			return nil, nil, err
		}
		p.SetOutputs(p.Mul(p.Append(rest, p.InputRefs()[:rest.Inputs()])[0], p.Outputs()[0]))
		return p, lines, nil
	}
}

func (w *Whole[E, F]) Lines() []slp.Ref { return w.outer(w.known) }

func (w *Whole[E, F]) AddCost() float64  { return w.SiftCost() }
func (w *Whole[E, F]) SiftCost() float64 { return 4 * w.level.Chain().Universe().Cost() }

// Prove proves the image.
func (w *Whole[E, F]) Prove(p chain.Proof[E]) error {
	goal, relators := w.goal, p.Relators()
	if goal.Verify = method.Always; relators != nil && w.split.Kernel().BitLen() > 1 {
		return errors.New("the relators of an image do not define a group with a kernel")
	} else if relators != nil {
		goal.Relators = new([]slp.Ref)
	} else if w.Inner.Certainty() == chain.Proved {
		return nil
	}
	if err := w.meet(p.Context(), goal); err != nil || relators == nil {
		return err
	}
	*relators = append(*relators, w.record(*goal.Relators)...)
	return nil
}

func (w *Whole[E, F]) Free() { w.Inner.Release() }

// Stored returns a chain of stored orbits for the image, and what releases it.
func (w *Whole[E, F]) Stored(ctx context.Context) (*chain.Chain[F], func(), error) {
	return w.complete.Stored(ctx, w.Inner, w.goal.Seed)
}
