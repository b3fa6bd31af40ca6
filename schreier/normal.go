package schreier

import (
	"math/big"
	"slices"
)

// A cyclic extension is the simplest step from a known group U to a larger one:
// if g^-1 U g and g^m lie in U, then <U, g> is the union of the m cosets U g^e.

// normalises checks that g conjugates gens into the group of top, or of level i.
func (p *proof[E]) normalises(i int, top *Level[E], g *Element[E], gens []*Element[E]) error {
	for _, u := range gens {
		if err := p.expect(i, top, letter[E]{g, true}, letter[E]{Element: u}, letter[E]{Element: g}); err != nil {
			return err
		}
	}
	return nil
}

// cyclicLevel proves a level whose orbit is a cyclic group. Its group is a cyclic
// extension of the next, by the element whose powers are the transversal.
func (p *proof[E]) cyclicLevel(i int, y *cycle[E]) error {
	if len(y.squares) > 0 {
		if err := p.expect(i+1, nil, y.power(nil, y.order, false)...); err != nil {
			return err
		}
		if err := p.normalises(i+1, nil, y.squares[0], p.generators(i+1)); err != nil {
			return err
		}
	}
	for _, s := range p.newGenerators(i) {
		if err := p.expect(i+1, p.levels[i], letter[E]{Element: s}); err != nil {
			return err
		}
	}
	return nil
}

// newGenerators returns the generators of level i that the next does not list.
func (c *Chain[E]) newGenerators(i int) []*Element[E] {
	below := c.generators(i + 1)
	return slices.DeleteFunc(slices.Clone(c.levels[i].gens), func(g *Element[E]) bool { return slices.Contains(below, g) })
}

// normalStep is the step by an element that takes block d, which U fixes, to block 0.
func (a *ascent[E]) normalStep(d int32) (*step[E], error) {
	g, err := a.product(a.ctx, a.tree.back(nil, a.blocks.point(d)))
	if err != nil {
		return nil, err
	}
	move, err := a.blocks.permutation(a.ctx, g)
	if err != nil {
		return nil, err
	}
	cycle := []int32{0}
	for x := move[0]; x != 0; x = move[x] {
		cycle = append(cycle, int32(x))
	}
	home := func(word []letter[E], x int32) ([]letter[E], error) {
		rest := big.NewInt(int64(len(cycle) - slices.Index(cycle, x)))
		return append(word, letter[E]{Element: a.Power(g, rest)}), nil
	}
	power, _ := home(nil, 0)
	if err := a.check(power); err != nil {
		return nil, err
	}
	return &step[E]{g, cycle, home}, a.normalises(a.level+1, a.top, g, a.gens)
}
