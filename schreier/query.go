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
	_, ok, err := c.strip(ctx, g)
	return ok, err
}

// strip sifts g, and returns the word that takes it to the identity.
func (c *Chain[E]) strip(ctx context.Context, g E) ([]letter[E], bool, error) {
	r := c.Residue(NewElement(g, slp.One), 0)
	r.eager = true
	if ok, err := r.Sift(ctx, len(c.levels)); !ok {
		return nil, false, err
	}
	ok, err := r.IsIdentity(ctx)
	return r.word, ok, err
}

// Word returns a program in the input generators whose one output is g, or
// [ErrNotMember].
func (c *Chain[E]) Word(ctx context.Context, g E) (*slp.Program, error) {
	word, ok, err := c.strip(ctx, g)
	if err != nil {
		return nil, err
	}
	if !ok {
		return nil, ErrNotMember
	}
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
func (c *Chain[E]) Random(rng *rand.Rand) E { return c.randomFrom(0, rng).Value() }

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
