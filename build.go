package matbsgs

import (
	"context"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/randomss"
	"github.com/matbsgs/matbsgs/schreier"
)

// rand returns one of the streams of chance that the seed gives.
func (g *Group[E]) rand(stream uint64) *rand.Rand { return rand.New(rand.NewPCG(g.opt.Seed, stream)) }

// newChain returns an empty chain for the group of gens, with the scalars if g
// is taken modulo them.
func (g *Group[E]) newChain(gens []E) *schreier.Chain[E] {
	return schreier.New(g.ambient.universe(), g.inputs(gens), g.opt.Control)
}

// randomOptions returns the options for one construction, with no order, bound
// or base.
func (g *Group[E]) randomOptions(rng *rand.Rand) randomss.Options[E] {
	strategy := g.opt.Strategy
	if strategy == nil {
		strategy = g.ambient.strategy
	}
	return randomss.Options[E]{Strategy: strategy(), Rand: rng}
}

// start builds the engine for the initial generators.
func (g *Group[E]) start(ctx context.Context) (engine[E], error) {
	c := g.newChain(g.gens[:g.initial])
	opt := g.randomOptions(g.rand(1))
	opt.Base, opt.Order, opt.Bound = g.opt.Base, g.withScalars(g.opt.Order), g.bound
	return g.finish(ctx, c, opt)
}

// extend turns e into the engine that has generator i too, or releases it.
func (g *Group[E]) extend(ctx context.Context, e engine[E], i int) (engine[E], error) {
	c, err := e.chain(ctx)
	if err != nil {
		e.release()
		return nil, err
	}
	c.AddInput(g.gens[i])
	return g.finish(ctx, c, g.randomOptions(g.rand(uint64(i)<<8|1)))
}

// finish completes c and returns its engine, or releases it.
func (g *Group[E]) finish(ctx context.Context, c *schreier.Chain[E], opt randomss.Options[E]) (engine[E], error) {
	if err := randomss.Complete(ctx, c, opt); err != nil {
		c.Release()
		return nil, err
	}
	return plain[E]{c}, nil
}
