package schreier

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/slp"
)

// audit establishes what every prover takes for granted: each orbit is closed,
// and the group of each level lies in the stabiliser of the level before.
//
// A generator lies in the group of the level before if the program computes it
// from the generators of that level. Any other is added to that level.
func (p *proof[E]) audit() error {
	d, err := p.derivations(p.ctx)
	if err != nil {
		return err
	}
	identity := p.universe.Identity()
	for i := len(p.levels) - 1; i >= 0; i-- {
		l := p.levels[i]
		below := p.generators(i + 1)
		strangers := d.strangers(below, l.gens)
		if !validBasePoint(l.point, identity) || !admitsAll(l.point, l.gens) || !admitsAll(l.point, strangers) {
			if err := p.refute(i, "its generators do not act on its points"); err != nil {
				return err
			}
			p.truncate(i)
			continue
		}
		if slices.ContainsFunc(below, func(g *Element[E]) bool { return l.point.MovedBy(g.value) }) {
			if err := p.refute(i+1, "a generator moves the base point before it"); err != nil {
				return err
			}
			p.truncate(i + 1)
			strangers = nil
		}
		if err := p.adopt(i, strangers); err != nil {
			return err
		}
	}
	return nil
}

// adopt adds generators to level i, and closes its orbit.
func (p *proof[E]) adopt(i int, gens []*Element[E]) error {
	l := p.levels[i]
	if err := p.afford(float64(len(gens)) * l.AddCost()); err != nil {
		return err
	}
	length := l.Length()
	err := l.Add(p.ctx)
	for j := 0; j < len(gens) && p.Strict && err == nil; j++ {
		var kept bool
		if kept, err = l.keptBy(p.ctx, gens[j]); err == nil && !kept {
			return p.refute(i, "its orbit is too short")
		}
	}
	if err == nil {
		err = l.Add(p.ctx, gens...)
	}
	p.refuted = p.refuted || l.Length().Cmp(length) != 0
	return err
}

// keptBy reports whether g, which the action admits, preserves the orbit.
func (l *Level[E]) keptBy(ctx context.Context, g *Element[E]) (bool, error) {
	orbit := l.Orbit()
	if orbit == nil {
		m, err := l.period(ctx, g, big.NewInt(1))
		return m != nil, err
	}
	_, err := orbit.Permutation(ctx, g.value)
	if errors.Is(err, action.ErrNotInvariant) {
		return false, nil
	}
	return true, err
}

// validBasePoint reports whether p is in canonical form, and in a cyclic action
// is the identity point.
func validBasePoint[E any](p action.Point[E], identity E) bool {
	if group, ok := p.Action.(action.Cyclic); ok && !slices.Equal(p.Data, group.One()) {
		return false
	}
	return !p.MovedBy(identity)
}

func admitsAll[E any](p action.Point[E], gens []*Element[E]) bool {
	return !slices.ContainsFunc(gens, func(g *Element[E]) bool { return !admits(p, g) })
}

// admits reports whether g acts on the points of the same kind as p.
func admits[E any](p action.Point[E], g *Element[E]) bool {
	partial, ok := p.Action.(action.Partial[E])
	return !ok || partial.Admits(g.value)
}

// strongGenerators returns the generators of all levels, with repeats.
func (c *Chain[E]) strongGenerators() []*Element[E] {
	var all []*Element[E]
	for _, l := range c.levels {
		all = append(all, l.gens...)
	}
	return all
}

// programFor returns the part of the program that computes some elements.
func (c *Chain[E]) programFor(elements []*Element[E]) *slp.Program {
	_, refs := Split(elements)
	return c.program.Extract(refs...)
}

// CheckProgram runs the program on the inputs, and fails with an
// [*IncompleteError] unless it gives the generators of every level. So it proves
// that they lie in the group, which matters for a chain from an unknown source.
func (c *Chain[E]) CheckProgram(ctx context.Context) error {
	inputs, _ := Split(c.inputs)
	values, err := slp.Eval(ctx, c.programFor(c.strongGenerators()), c.universe, inputs)
	if err != nil {
		return err
	}
	var quotient E
	for i, l := range c.levels {
		for j, g := range l.gens {
			if quotient = c.universe.Mul(quotient, values[j], c.valueOf(letter[E]{g, true})); !c.universe.IsIdentity(quotient) {
				return &IncompleteError{i, fmt.Sprintf("generator %d is not what its program computes", j+1)}
			}
		}
		values = values[len(l.gens):]
	}
	return nil
}

// A derivation is the graph of a program. Node 0 stands for the inputs and for
// the identity, so that it derives from nothing.
type derivation[E any] struct {
	operands [][2]int32
	nodes    map[*Element[E]]int32
	marks    []int32
	mark     int32
}

// derivations returns the graph of the lines that the strong generators need.
func (c *Chain[E]) derivations(ctx context.Context) (*derivation[E], error) {
	gens := c.strongGenerators()
	d := &derivation[E]{operands: make([][2]int32, 1), nodes: make(map[*Element[E]]int32, len(gens))}
	inputs := make([]int32, c.program.Inputs())
	for i := range inputs {
		inputs[i] = d.Inverse(0)
	}
	nodes, err := slp.Eval(ctx, c.programFor(gens), d, inputs)
	for i, node := range nodes {
		d.nodes[gens[i]] = node
	}
	d.marks = make([]int32, len(d.operands))
	return d, err
}

func (d *derivation[E]) Identity() int32       { return 0 }
func (d *derivation[E]) IsIdentity(int32) bool { return false }
func (d *derivation[E]) Inverse(x int32) int32 { return d.Mul(0, x, x) }

func (d *derivation[E]) Mul(_, x, y int32) int32 {
	d.operands = append(d.operands, [2]int32{x, y})
	return int32(len(d.operands) - 1)
}

// strangers returns the elements that the program does not compute from gens.
func (d *derivation[E]) strangers(elements, gens []*Element[E]) []*Element[E] {
	var strangers []*Element[E]
	restart := func() {
		d.mark++
		for _, g := range slices.Concat(gens, strangers) {
			d.marks[d.nodes[g]] = d.mark
		}
	}
	restart()
	for _, g := range elements {
		if !slices.Contains(gens, g) && !d.derives(d.nodes[g]) {
			strangers = append(strangers, g)
			restart()
		}
	}
	return strangers
}

// derives reports whether every path down from a node meets a marked one. It
// marks the nodes that it passes, even if it fails.
func (d *derivation[E]) derives(node int32) bool {
	for stack := []int32{node}; len(stack) > 0; {
		node, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if node == 0 {
			return false
		}
		if d.marks[node] != d.mark {
			d.marks[node] = d.mark
			stack = append(stack, d.operands[node][:]...)
		}
	}
	return true
}
