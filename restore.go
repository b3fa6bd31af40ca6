package matbsgs

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/schreier"
	"github.com/matbsgs/matbsgs/slp"
)

// A record is what a saved chain claims.
type record[E any] struct {
	outline *outline[E]
	program *slp.Program // as from engine.program
	seed    uint64
}

// restored is the engine of a saved chain. It repeats the claims of the record,
// and makes a live engine for any query that needs more.
type restored[E any] struct {
	*record[E]
	group  *Group[E]
	inputs []E
	live   lazy[engine[E]]
	proved engine[E] // the live engine, once it has taken the record's place
}

func (e *restored[E]) outline() *outline[E] {
	if e.proved != nil {
		return e.proved.outline()
	}
	return e.record.outline
}

func (e *restored[E]) program() *slp.Program {
	if e.proved != nil {
		return e.proved.program()
	}
	return e.record.program
}

func (e *restored[E]) contains(ctx context.Context, x E) (bool, error) {
	live, err := e.wake(ctx)
	if err != nil {
		return false, err
	}
	return live.contains(ctx, x)
}

func (e *restored[E]) word(ctx context.Context, x E) (*slp.Program, error) {
	live, err := e.wake(ctx)
	if err != nil {
		return nil, err
	}
	return live.word(ctx, x)
}

func (e *restored[E]) random(ctx context.Context, rng *rand.Rand) (x E, err error) {
	live, err := e.wake(ctx)
	if err != nil {
		return x, err
	}
	return live.random(ctx, rng)
}

func (e *restored[E]) chain(ctx context.Context) (*schreier.Chain[E], error) {
	live, err := e.wake(ctx)
	if err != nil {
		return nil, err
	}
	return live.chain(ctx)
}

func (e *restored[E]) prove(ctx context.Context, strict bool) error {
	live, err := e.wake(ctx)
	if err != nil {
		return err
	}
	if p, ok := live.(plain[E]); ok && e.record.program != nil && e.proved == nil {
		p.c.Certify(schreier.Incomplete, 1) // that was only the file's word
	}
	if err := live.prove(ctx, strict); err != nil {
		return err
	}
	if e.record.program == nil && strict {
		if err := e.checkLevels(ctx, live.outline()); err != nil {
			return err
		}
	}
	e.proved = live
	return nil
}

// checkLevels compares the saved levels with those that were found again. Unless
// they are the same, it takes a chain on the saved base to judge them.
func (e *restored[E]) checkLevels(ctx context.Context, found *outline[E]) error {
	saved := e.record.outline.levels
	if slices.EqualFunc(saved, found.levels, func(a, b outlineLevel[E]) bool {
		return a.length.Cmp(b.length) == 0 && a.point.Action.String() == b.point.Action.String() && slices.Equal(a.point.Data, b.point.Data)
	}) {
		return nil
	}
	base := make([]action.Point[E], len(saved))
	for i, l := range saved {
		base[i] = l.point
	}
	c, err := e.group.chainLike(ctx, e.inputs, found, base...)
	if errors.Is(err, schreier.ErrNotAdmitted) {
		return &IncompleteError{Reason: "the group does not act on the points of a level"}
	} else if err != nil {
		return err
	}
	defer c.Release()
	for i, l := range saved {
		if length := c.Levels()[i].Length(); length.Cmp(l.length) != 0 {
			return &IncompleteError{Level: i, Reason: otherLength(length, l.length)}
		}
	}
	return nil
}

func otherLength(length, saved *big.Int) string {
	return fmt.Sprintf("its orbit has %v points, not the saved %v", length, saved)
}

func (e *restored[E]) release() {
	if live := e.live.take(); live != nil {
		live.release()
	}
}

func (e *restored[E]) wake(ctx context.Context) (engine[E], error) {
	return e.live.get(ctx, func() (engine[E], error) {
		if e.record.program == nil {
			return e.rebuild(ctx)
		}
		c := schreier.New(e.group.ambient.universe(), e.inputs, e.group.opt.Control)
		values, err := evaluate(ctx, c, e.record.program)
		if err != nil {
			return nil, err
		}
		if err := fill(ctx, c, e.record.outline, e.record.program, values); err != nil {
			return nil, err
		}
		return plain[E]{c}, nil
	})
}

// rebuild finds again the structure of a group that has no strong generators to
// save. That is as quick as it was the first time.
func (e *restored[E]) rebuild(ctx context.Context) (engine[E], error) {
	g := e.group
	h := &Group[E]{ambient: g.ambient, opt: Options[E]{
		Seed: e.seed, Control: g.opt.Control, Projective: g.opt.Projective, Verify: VerifyNever,
	}}
	live, err := h.construct(ctx, h.newChain(g.gens[:g.initial]), h.randomOptions(h.rand(1)))
	if err != nil {
		return nil, err
	}
	if live.outline().order().Cmp(e.record.outline.order()) != 0 {
		live.release()
		return nil, &IncompleteError{Reason: "the orbit lengths do not multiply to the order of the group"}
	}
	return live, nil
}

// evaluate runs p on the inputs of c, within its budget.
func evaluate[E any](ctx context.Context, c *schreier.Chain[E], p *slp.Program) ([]E, error) {
	registers, identities := 0, 0
	for s := range p.Steps() {
		if registers = max(registers, s.Z+1); s.Op == slp.OpOne {
			identities++
		}
	}
	size := int64(registers+identities) * c.Universe().Bytes()
	if err := c.Control().Reserve(size); err != nil {
		return nil, err
	}
	defer c.Control().Release(size)
	inputs, _ := schreier.Split(c.Inputs())
	return slp.Eval(ctx, p, c.Universe(), inputs)
}

// fill gives the empty chain c the levels of o, or releases it. Their generators
// are the outputs of p, which have the given values.
func fill[E any](ctx context.Context, c *schreier.Chain[E], o *outline[E], p *slp.Program, values []E) error {
	_, inputs := schreier.Split(c.Inputs())
	refs := c.Program().Append(p, inputs)
	known := map[slp.Ref]*schreier.Element[E]{}
	for i, l := range o.levels {
		gens := make([]*schreier.Element[E], l.generators)
		for j, ref := range refs[:len(gens)] {
			if known[ref] == nil {
				known[ref] = schreier.NewElement(values[j], ref)
			}
			gens[j] = known[ref]
		}
		reason, err := fillLevel(ctx, c, l, gens)
		if err == nil && i > 0 && slices.ContainsFunc(values[:len(gens)], o.levels[i-1].point.MovedBy) {
			reason = "a generator moves the base point before it"
		}
		if reason != "" {
			err = &IncompleteError{Level: i, Reason: reason}
		}
		if err != nil {
			c.Release()
			return err
		}
		refs, values = refs[len(gens):], values[len(gens):]
	}
	c.Certify(o.certainty, o.errorBound)
	return nil
}

// fillLevel adds a level, and tells in what way it is not as l claims.
func fillLevel[E any](ctx context.Context, c *schreier.Chain[E], l outlineLevel[E], gens []*schreier.Element[E]) (string, error) {
	limit := action.MaxLen
	if l.length.BitLen() <= 30 {
		limit = int(l.length.Int64())
	}
	level := c.AddLevel(l.point)
	if orbit := level.Orbit(); orbit != nil {
		orbit.SetLimit(limit)
		defer orbit.SetLimit(0)
	}
	switch err := level.Add(ctx, gens...); {
	case errors.Is(err, schreier.ErrNotAdmitted):
		return "its generators do not act on its points", nil
	case errors.Is(err, action.ErrTooLong) && limit < action.MaxLen:
		return fmt.Sprintf("its orbit has more than the saved %v points", l.length), nil
	case err != nil:
		return "", err
	case level.Length().Cmp(l.length) != 0:
		return otherLength(level.Length(), l.length), nil
	}
	return "", nil
}
