package matbsgs

import (
	"context"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/schreier"
	"github.com/matbsgs/matbsgs/slp"
)

// An engine answers the queries about the group of some inputs. It is safe for
// concurrent use, but for release.
type engine[E any] interface {
	// outline returns what the caller must not change.
	outline() *outline[E]
	contains(ctx context.Context, x E) (bool, error)
	word(ctx context.Context, x E) (*slp.Program, error)
	random(ctx context.Context, rng *rand.Rand) (E, error)
	// chain returns a chain that the engine owns. It may have to build it first.
	chain(ctx context.Context) (*schreier.Chain[E], error)
	// program returns a program in the inputs for the generators of all levels
	// in turn, or nil if they do not make up a chain.
	program() *slp.Program
	// prove makes the engine proved. It must not overlap other calls, and after
	// a failure the engine is fit only for release.
	prove(ctx context.Context, strict bool) error
	release()
}

// A state is an engine for the first few generators of a group.
type state[E any] struct {
	engine[E]
	generators int
}

// engine returns the engine for all the generators. Those that were added are
// taken one at a time, whenever they came, so that the result is always the same.
func (g *Group[E]) engine(ctx context.Context) (engine[E], error) {
	current := func(s *state[E]) bool { return s != nil && s.generators == len(g.gens) }
	s, err := g.built.update(ctx, current, func(s *state[E]) (*state[E], error) {
		var err error
		if s == nil {
			s = &state[E]{generators: g.initial}
			s.engine, err = g.start(ctx)
		}
		for ; err == nil && !current(s); s.generators++ {
			s.engine, err = g.extend(ctx, s.engine, s.generators)
		}
		return s, g.withoutScalars(stopped(ctx, err, "building the chain"))
	})
	if err != nil {
		return nil, err
	}
	return s.engine, nil
}

// chain returns the stabiliser chain, which the caller must not change. Modulo
// scalars it includes them: see inputs, inGenerators and scalarCount. Other
// engines build it only for this call, so prefer the queries of g where they do.
func (g *Group[E]) chain(ctx context.Context) (*schreier.Chain[E], error) {
	e, err := g.engine(ctx)
	if err != nil {
		return nil, err
	}
	c, err := e.chain(ctx)
	return c, stopped(ctx, err, "building the chain")
}

// plain is the engine that is just a chain.
type plain[E any] struct{ c *schreier.Chain[E] }

func (e plain[E]) outline() *outline[E] { return outlineOf(e.c) }

func (e plain[E]) contains(ctx context.Context, x E) (bool, error) { return e.c.Contains(ctx, x) }

func (e plain[E]) word(ctx context.Context, x E) (*slp.Program, error) { return e.c.Word(ctx, x) }

func (e plain[E]) random(_ context.Context, rng *rand.Rand) (E, error) { return e.c.Random(rng), nil }

func (e plain[E]) chain(context.Context) (*schreier.Chain[E], error) { return e.c, nil }

func (e plain[E]) program() *slp.Program {
	_, refs := schreier.Split(strongGenerators(e.c))
	return e.c.Program().Extract(refs...)
}

// strongGenerators returns the generators of all levels in turn.
func strongGenerators[E any](c *schreier.Chain[E]) []*schreier.Element[E] {
	var all []*schreier.Element[E]
	for _, l := range c.Levels() {
		all = append(all, l.Generators()...)
	}
	return all
}

func (e plain[E]) prove(ctx context.Context, strict bool) error {
	if e.c.Certainty() == Proved {
		return nil
	}
	return e.c.Prove(ctx, schreier.ProveOptions{Strict: strict})
}

func (e plain[E]) release() { e.c.Release() }
