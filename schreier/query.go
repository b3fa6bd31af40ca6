package schreier

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/slp"
)

// ErrNotMember reports that an element has no word, since it does not sift.
var ErrNotMember = errors.New("the element is not in the group")

// Contains reports whether g, an element of the universe, sifts to the
// identity. True is always right, and false is right if the chain is complete.
func (c *Chain[E]) Contains(ctx context.Context, g E) (bool, error) {
	r := c.query(g)
	defer c.queries.Put(r)
	return r.strip(ctx)
}

// query starts to sift g in storage that earlier queries have left.
func (c *Chain[E]) query(g E) *Residue[E] {
	r, ok := c.queries.Get().(*Residue[E])
	if !ok {
		r = &Residue[E]{chain: c, eager: true, phrased: c.wantsPhrases(), quiet: true}
	}
	r.reset(0)
	r.head = g
	return r
}

// strip reports whether the residue sifts to the identity.
func (r *Residue[E]) strip(ctx context.Context) (bool, error) {
	if ok, err := r.Sift(ctx, len(r.chain.levels)); !ok {
		return false, err
	}
	return r.IsIdentity(ctx)
}

// Word returns a program in the input generators whose one output is g, or
// [ErrNotMember].
func (c *Chain[E]) Word(ctx context.Context, g E) (*slp.Program, error) {
	r := c.query(g)
	defer c.queries.Put(r)
	ok, err := r.strip(ctx)
	if err != nil {
		return nil, err
	}
	if !ok {
		return nil, ErrNotMember
	}
	word := r.word
	invert(word) // which leaves no letter inverted
	refs := make([]slp.Ref, len(word))
	for i, x := range word {
		refs[i] = x.ref
	}
	p := c.program.Extract(refs...)
	product := slp.One
	for _, ref := range p.Outputs() {
		product = p.Mul(product, ref)
	}
	p.SetOutputs(product)
	return p, nil
}

// Random returns the product of a random transversal element from each level.
// In a complete chain it is exactly uniform.
func (c *Chain[E]) Random(rng *rand.Rand) E {
	r := &Residue[E]{chain: c, quiet: true}
	return r.restart(randomWord(nil, c.levels, rng), 0).Value()
}

// randomFrom is Random for the levels from i on, not yet multiplied out.
func (c *Chain[E]) randomFrom(i int, rng *rand.Rand) *Residue[E] {
	r := c.Residue(NewElement(c.universe.Identity(), slp.One), i)
	r.word = randomWord(nil, c.levels[i:], rng)
	return r
}

// randomWord appends a random transversal element from each level, the last first.
func randomWord[E any](word []letter[E], levels []*Level[E], rng *rand.Rand) []letter[E] {
	for _, l := range slices.Backward(levels) {
		word = l.random(word, rng)
	}
	return word
}
