package matbsgs

import (
	"context"
	"math/big"

	"github.com/matbsgs/matbsgs/schreier"
	"github.com/matbsgs/matbsgs/slp"
)

// PresentOptions guide [Group.Presentation]. The zero value is valid.
type PresentOptions struct {
	// Original asks for relators in the generators of the group, and not in
	// strong generators.
	Original bool
	// MaxLength bounds the letters in all relators together. Zero means a million.
	MaxLength int
}

// A Presentation defines a group by generators and relators.
type Presentation[E any] = schreier.Presentation[E]

// Presentation returns defining relators. They are proved, whatever the
// certainty of the group. Modulo scalars the presentation has no stages.
func (g *Group[E]) Presentation(ctx context.Context, opt PresentOptions) (*Presentation[E], error) {
	e, err := g.engine(ctx)
	if err != nil {
		return nil, err
	}
	scalars := g.scalarCount()
	p, err := present(ctx, e, schreier.PresentOptions{Original: opt.Original, MaxLength: opt.MaxLength, Rand: g.rand(4)})
	if err != nil {
		return nil, g.withoutScalars(stopped(ctx, err, "finding relators"))
	}
	if scalars > 1 {
		if opt.Original {
			dropFirstGenerator(p)
		} else {
			p.Relators, p.Inputs, p.Stages = append(p.Relators, p.Inputs[0]), p.Inputs[1:], nil
		}
		p.Program, p.Order = g.inGenerators(p.Program), new(big.Int).Quo(p.Order, big.NewInt(int64(scalars)))
	}
	return p, nil
}

// A presenter is an engine that finds relators more cheaply than its chain would.
type presenter[E any] interface {
	present(ctx context.Context, opt schreier.PresentOptions) (*Presentation[E], error)
}

func present[E any](ctx context.Context, e engine[E], opt schreier.PresentOptions) (*Presentation[E], error) {
	if e, ok := e.(presenter[E]); ok {
		return e.present(ctx, opt)
	}
	c, err := e.chain(ctx)
	if err != nil {
		return nil, err
	}
	return c.Present(ctx, opt)
}

// dropFirstGenerator makes the first of the inputs, which are the generators of p,
// the identity, and removes it.
func dropFirstGenerator[E any](p *Presentation[E]) {
	var relators []slp.Word
	for _, r := range p.Relators {
		var w slp.Word
		for _, x := range r {
			if x > 1 {
				w = append(w, x-1)
			} else if x < -1 {
				w = append(w, x+1)
			}
		}
		if w = w.Reduce(); len(w) > 0 {
			relators = append(relators, w)
		}
	}
	p.Generators, p.Relators, p.Values = p.Generators-1, relators, p.Values[1:]
	p.Inputs = p.Inputs[:p.Generators]
	if p.Letters != "" {
		p.Letters = p.Letters[:p.Generators]
	}
	p.Program.SetOutputs(p.Program.Outputs()[1:]...)
}
