package quotient

import (
	"context"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/shorten"
	"github.com/matbsgs/matbsgs/slp"
)

// A Splitter is a [Map] whose programs can often run in a smaller group.
type Splitter[E, F any] interface {
	// Split returns a splitting that gives each lift from its image and its shadow, or nil.
	Split(ctx context.Context, images []F, lifts []E) *Splitting[E, F]
}

// A Splitting is a homomorphism from pairs of an image and a shadow. So the lift of a word
// comes from its values in those two.
type Splitting[E, F any] struct {
	// Universe holds the shadows. It is nil if they are trivial, and then they may be anything.
	Universe action.Universe[E]
	Shadows  []E
	Join     func(image F, shadow E) E
}

// liftInputs looks for a splitting, and lists the lifts of the inputs. It drops the others if
// they are of no more use.
func (m *Image[E, F]) liftInputs(ctx context.Context, changed bool) error {
	c := m.level.Chain()
	images, lines := chain.Split(m.inner.Inputs())
	one := chain.NewElement(c.Universe().Identity(), slp.One)
	lifts := append(slices.Repeat([]*chain.Element[E]{one}, len(m.scalar)), m.inputs...)
	if s, ok := m.m.(Splitter[E, F]); ok && len(lifts) > 0 {
		values, _ := chain.Split(lifts)
		changed, m.splitting = changed || m.splitting != nil, s.Split(ctx, images, values)
	}
	if changed || m.splitting != nil || m.lifts == nil {
		c.Drop(m.liftsOf(m.known))
		m.known, m.lifts = nil, map[slp.Ref]*chain.Element[E]{slp.One: one}
	}
	for i, g := range lifts {
		if m.splitting != nil {
			g = chain.NewElement(m.splitting.Shadows[i], g.Ref())
		}
		if m.lifts[lines[i]] == nil {
			if err := m.keep(lines[i], g); err != nil {
				return err
			}
		}
	}
	return nil
}

func (m *Image[E, F]) keep(line slp.Ref, g *chain.Element[E]) error {
	err := m.level.Chain().Hold(g)
	if err == nil {
		m.known, m.lifts[line] = append(m.known, line), g
	}
	return err
}

// liftLevels runs the lines that the inner levels need.
func (m *Image[E, F]) liftLevels(ctx context.Context) error {
	missing := lacking(m.inner, m.known)
	if len(missing) == 0 {
		return nil
	}
	lifts, err := m.run(ctx, missing)
	for i := 0; err == nil && i < len(lifts); i++ {
		err = m.keep(missing[i], lifts[i])
	}
	return err
}

// lacking returns the lines that the levels of c need, but for some that are known.
func lacking[F any](c *chain.Chain[F], known []slp.Ref) (missing []slp.Ref) {
	seen := map[slp.Ref]bool{slp.One: true}
	for _, line := range known {
		seen[line] = true
	}
	for _, l := range c.Levels() {
		for _, line := range l.Lines() {
			if !seen[line] {
				seen[line], missing = true, append(missing, line)
			}
		}
	}
	return missing
}

// dearProduct is the cost from which it pays to look for the recurring subwords of a program.
const dearProduct = 1e4

// batch returns how many elements of the group may be held together.
func (m *Image[E, F]) batch() int {
	const mostBytes = 1 << 30
	c := m.level.Chain()
	return int(max(min(mostBytes, c.Control().Available()/8)/c.Universe().Bytes(), 1))
}

// run computes lines of the inner program from the generators, and records them.
func (m *Image[E, F]) run(ctx context.Context, lines []slp.Ref) (lifts []*chain.Element[E], err error) {
	c, p := m.level.Chain(), m.inner.Program().From(m.known, lines)
	if m.splitting == nil {
		if c.Universe().Cost() > dearProduct {
			p = shorten.Program(p, min(m.batch(), len(lines)+100)/2)
		}
		return c.Run(ctx, p, m.liftsOf(m.known))
	}
	inputs, refs := chain.Split(m.liftsOf(m.known))
	shadows := make([]E, len(lines))
	if u := m.splitting.Universe; u != nil {
		if shadows, err = slp.Eval(ctx, p, u, inputs); err != nil {
			return nil, err
		}
	}
	for i, line := range c.Program().Append(p, refs) {
		lifts = append(lifts, chain.NewElement(shadows[i], line))
	}
	return lifts, nil
}

func (m *Image[E, F]) liftsOf(lines []slp.Ref) []*chain.Element[E] {
	lifts := make([]*chain.Element[E], len(lines))
	for i, line := range lines {
		lifts[i] = m.lifts[line]
	}
	return lifts
}

// lift returns the word in the generators that corresponds to one in the image, whose product
// it may ask for.
func (m *Image[E, F]) lift(ctx context.Context, inner []chain.Letter[F], product func() F) (word []chain.Letter[E], err error) {
	if m.splitting != nil {
		shadow, recipe, err := m.evaluate(ctx, inner, m.splitting.Universe)
		if err != nil {
			return nil, err
		}
		return append(word, chain.Deferred(m.splitting.Join(product(), shadow), recipe)), nil
	}
	for i, x := range inner {
		if x.Recipe() != nil {
			value, recipe, err := m.evaluate(ctx, inner[i:i+1], m.level.Chain().Universe())
			if err != nil {
				return nil, err
			}
			word = append(word, chain.Deferred(value, recipe))
		} else if x.Inverted() {
			word = append(word, chain.Inverse(m.lifts[x.Ref()]))
		} else {
			word = append(word, chain.Plain(m.lifts[x.Ref()]))
		}
	}
	return word, nil
}

// evaluate runs a word of the image on the lifts, unless u is nil, and returns its recipe.
func (m *Image[E, F]) evaluate(ctx context.Context, inner []chain.Letter[F], u action.Universe[E]) (value E, _ chain.Recipe, _ error) {
	if u == nil {
		return value, func(ctx context.Context) (*slp.Program, []slp.Ref, error) {
			p, lines, err := chain.Spell(ctx, inner)
			_, lines = chain.Split(m.liftsOf(lines))
			return p, lines, err
		}, nil
	}
	p, lines, err := chain.Spell(ctx, inner)
	if err != nil {
		return value, nil, err
	}
	inputs, lines := chain.Split(m.liftsOf(lines))
	values, err := slp.Eval(ctx, p, u, inputs)
	if err != nil {
		return value, nil, err
	}
	return values[0], func(context.Context) (*slp.Program, []slp.Ref, error) { return p, lines, nil }, nil
}
