package quotient

import (
	"context"
	"slices"

	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/method"
	"github.com/matbsgs/matbsgs/slp"
)

// Prove shows that the lifts of the inputs of the image normalise the next group U, and
// generate the group with it, and that U holds the lifts of defining relators of the image.
// Then the group modulo U is no larger than the image.
func (m *Image[E, F]) Prove(p chain.Proof[E]) error {
	ctx, c := p.Context(), m.level.Chain()
	if err := m.clean(ctx); err != nil {
		return err
	}
	// With no shadows, the relators hold in the group itself.
	hold := m.splitting != nil && m.splitting.Universe == nil
	wanted := !hold || p.Relators() != nil
	if wanted && m.relators == nil || m.inner.Certainty() != chain.Proved {
		goal := m.goal
		if goal.Verify = method.Always; wanted {
			goal.Relators = new([]slp.Ref)
		}
		if err := m.meet(ctx, goal); err != nil {
			return err
		} else if wanted {
			m.relators = append(*goal.Relators, slp.One)
		}
	}
	if err := m.liftLevels(ctx); err != nil {
		return err
	}
	for _, u := range Below(m.level) {
		for _, g := range m.inputs {
			if err := p.Expect(chain.Commutator(u, g)...); err != nil {
				return err
			}
		}
	}
	for _, g := range m.level.Own() {
		if !slices.Contains(m.sources, g) {
			if err := p.ExpectHere(chain.Plain(g)); err != nil {
				return err
			}
		}
	}
	if !wanted {
		return nil
	}
	size, memory := min(m.batch(), len(m.relators)), chain.Lease{Control: c.Control()}
	defer memory.Release()
	if err := memory.Take(2 * size * int(c.Universe().Bytes())); err != nil {
		return err
	}
	for batch := range slices.Chunk(m.relators, size) {
		lifts, err := m.run(ctx, batch)
		if err != nil {
			return err
		}
		for _, g := range lifts {
			if hold {
				*p.Relators() = append(*p.Relators(), g.Ref())
				continue
			} else if m.splitting != nil {
				g = chain.NewElement(m.splitting.Join(m.universe.Identity(), g.Value()), g.Ref())
			}
			if err := p.Expect(chain.Plain(g)); err != nil {
				return err
			}
		}
	}
	return nil
}

// An image is an [Image] with any target.
type image[E any] interface {
	lifted() []*chain.Element[E]
}

func (m *Image[E, F]) lifted() []*chain.Element[E] { return m.inputs }

// Below returns generators for the group after l, whose levels are proved. Unlike those
// that the next level lists, most act on one factor each, and so are quick to sift.
func Below[E any](l *chain.Level[E]) []*chain.Element[E] {
	var gens []*chain.Element[E]
	for _, next := range l.Chain().Levels()[l.Index()+1:] {
		m, ok := next.Cosets.(image[E])
		if !ok {
			return append(gens, next.Generators()...)
		}
		gens = append(gens, m.lifted()...)
	}
	return gens
}

// clean divides the lift of each input by what the later images can take from it. In a
// direct product it is then trivial on the other factors, and so are the lifted relators.
func (m *Image[E, F]) clean(ctx context.Context) error {
	c, inputs, changed := m.level.Chain(), slices.Clone(m.inputs), false
	for i, g := range inputs {
		r := c.Residue(g, 0)
		for _, l := range c.Levels()[m.level.Index()+1:] {
			if _, ok := l.Cosets.(image[E]); !ok || !l.Admits(g.Value()) {
				break
			}
			if _, err := l.Strip(ctx, r); err != nil {
				return err
			}
		}
		if err := r.MultiplyOut(ctx); err != nil {
			return err
		}
		inputs[i] = r.Element()
		changed = changed || inputs[i] != g
	}
	if !changed && m.lifts != nil {
		return nil
	}
	m.inputs = inputs
	return m.liftInputs(ctx, true)
}
