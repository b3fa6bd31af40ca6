package schreier

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/coset"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/slp"
)

// PresentOptions guide [Chain.Present]. The zero value is valid.
type PresentOptions struct {
	// Original asks for relators in the input generators. They are short for a
	// group of up to some 10^5 elements, and tens of times longer beyond that.
	Original bool
	// MaxLength bounds the letters in all relators together. Zero means a million.
	MaxLength int
	// Rand decides which presentation is found. Nil means a fixed seed.
	Rand *rand.Rand
}

// A Presentation defines a group by generators and relators. Its Subgroup is
// trivial, and its methods WriteACE and WriteGAP write it out.
type Presentation[E any] struct {
	coset.Presentation
	// Values are the elements for which the generators stand, and Program has
	// them as its outputs, in terms of the input generators.
	Values  []E
	Program *slp.Program
	// Inputs writes each input generator as a word in the generators.
	Inputs []slp.Word
	// Order is the order of the group, which is proved.
	Order *big.Int
	// Stages tells which generators and relators define the group of each
	// level. It is empty for a presentation on the input generators.
	Stages []Stage
}

// A Stage says that the first so many generators and relators of a
// [Presentation] define a group, in which that of the next stage has an index.
type Stage struct {
	Generators, Relators int
	Index                *big.Int
}

// Stage returns the presentation of the group of level i, with that of the
// next level as its subgroup. Enumerating its cosets confirms Stages[i].Index.
func (p *Presentation[E]) Stage(i int) *coset.Presentation {
	st := p.Stages[i]
	q := &coset.Presentation{Generators: st.Generators, Letters: generatorNames(st.Generators), Relators: slices.Clip(p.Relators[:st.Relators])}
	if i+1 < len(p.Stages) {
		q.Subgroup = firstLetters(p.Stages[i+1].Generators)
	}
	return q
}

// Length returns the number of letters in all relators.
func (p *Presentation[E]) Length() int { return relatorLength(p.Relators) }

// generatorNames names n generators by letters, if there are enough.
func generatorNames(n int) string {
	const alphabet = "abcdefghijklmnopqrstuvwxyz"
	if n > len(alphabet) {
		return ""
	}
	return alphabet[:n]
}

// Present returns defining relators for the group, by the
// Schreier-Todd-Coxeter-Sims method. Their generators are strong for the base of
// c, and are chosen to make the relators short.
//
// It works on a copy of c, which it proves, and completes if need be. So c may
// have any certainty, and stays as it is. A limit or a cancellation gives a
// [*job.LimitError].
func (c *Chain[E]) Present(ctx context.Context, opt PresentOptions) (*Presentation[E], error) {
	if opt.MaxLength < 0 {
		return nil, fmt.Errorf("the bound %d on the length of the relators is negative", opt.MaxLength)
	}
	if opt.MaxLength == 0 {
		opt.MaxLength = 1e6
	}
	p, err := c.present(ctx, opt)
	if errors.Is(err, job.ErrMemory) || (err != nil && errors.Is(err, ctx.Err())) {
		return nil, job.Stopped(err, "finding relators")
	}
	return p, err
}

func (c *Chain[E]) present(ctx context.Context, opt PresentOptions) (*Presentation[E], error) {
	d, err := c.presentableCopy(ctx)
	defer d.Release()
	if err != nil {
		return nil, err
	}
	// A search for short relators is wasted on a chain that then grows, and the
	// input generators need the order beforehand.
	if certainty := c.Certainty(); certainty == Incomplete || (opt.Original && certainty != Proved) {
		if err := d.Prove(ctx, ProveOptions{Rand: opt.Rand}); err != nil {
			return nil, err
		}
	}
	p := newProof(ctx, d, ProveOptions{Prover: ToddCoxeter, Rand: opt.Rand})
	if opt.Original {
		return p.presentOriginal(opt.MaxLength)
	}
	return p.presentStrong(opt.MaxLength)
}

// presentStrong proves the chain, and returns the presentation that does so.
func (p *proof[E]) presentStrong(maxLength int) (*Presentation[E], error) {
	s := newPresenter(p)
	defer s.release()
	s.thorough, s.maxLength, p.presenter = true, maxLength, s
	if err := p.run(); err != nil {
		return nil, err
	}
	symbols := make([]*Element[E], len(s.symbols))
	for i, x := range s.symbols {
		symbols[i] = x.Element
	}
	result := p.presentation(symbols, s.tidyRelators())
	for _, st := range slices.Backward(s.stages) {
		result.Stages = append(result.Stages, Stage{st.symbols, st.relators, new(big.Int).Set(st.level.Length())})
	}
	for _, g := range p.inputs {
		w, _, err := s.unwind(nil, p.Residue(g, 0))
		if err != nil {
			return nil, err
		}
		result.Inputs = append(result.Inputs, w.Inverse().Reduce())
	}
	return result, nil
}

// presentation returns the group of a proved chain with the given generators and
// relators.
func (c *Chain[E]) presentation(gens []*Element[E], relators []slp.Word) *Presentation[E] {
	values, refs := Split(gens)
	return &Presentation[E]{
		Presentation: coset.Presentation{Generators: len(gens), Letters: generatorNames(len(gens)), Relators: relators},
		Values:       values,
		Program:      c.program.Extract(refs...),
		Order:        c.Order(),
	}
}

// presentableCopy returns a chain with the base and generators of c, which
// shares only their values. The caller must release it, even if it fails.
func (c *Chain[E]) presentableCopy(ctx context.Context) (*Chain[E], error) {
	d := &Chain[E]{universe: c.universe, control: c.control, program: c.program.Clone()}
	copies := map[*Element[E]]*Element[E]{}
	copyAll := func(elements []*Element[E]) []*Element[E] {
		elements = slices.Clone(elements)
		for i, g := range elements {
			if copies[g] == nil {
				copies[g] = NewElement(g.value, g.ref)
			}
			elements[i] = copies[g]
		}
		return elements
	}
	d.inputs = copyAll(c.inputs)
	for _, l := range c.levels {
		if err := d.AddLevel(l.point).Add(ctx, copyAll(l.gens)...); err != nil {
			return d, err
		}
	}
	return d, nil
}
