package slp

import (
	"context"
	"fmt"
	"iter"
)

// Arithmetic multiplies and inverts the elements of a group.
type Arithmetic[E any] interface {
	Identity() E
	// Mul returns x*y, reusing the storage of z unless z is the zero E.
	// z is neither x nor y.
	Mul(z, x, y E) E
	Inverse(x E) E
	IsIdentity(x E) bool
}

// Op is the operation of a [Step].
type Op uint8

// The operations.
const (
	OpMul     Op = iota // Z = X*Y
	OpInverse           // Z = X^-1
	OpOutput            // X is the next output
	OpOne               // the identity is the next output
)

// Step is one instruction for a machine with registers, of which the first
// hold the inputs and are never overwritten. Z is neither X nor Y.
type Step struct {
	Op      Op
	Z, X, Y int
}

// Steps yields instructions that compute the outputs of p and then name them
// in order. A register is used again once its value has been read for the last
// time; a new register has the lowest number not yet seen.
func (p *Program) Steps() iter.Seq[Step] {
	return func(yield func(Step) bool) {
		last := p.lastUses(p.outputs)
		register := make([]int32, len(last))
		for i, r := range p.inputs {
			register[r], last[r] = int32(i), kept
		}
		var free []int32
		next := int32(p.Inputs())
		for i, l := range p.lines {
			r := Ref(i + 1)
			if l.a == One || last[r] == unused {
				continue
			}
			if n := len(free); n > 0 {
				register[r], free = free[n-1], free[:n-1]
			} else {
				register[r] = next
				next++
			}
			step := Step{OpMul, int(register[r]), int(register[l.a]), int(register[l.b])}
			if l.b == One {
				step.Op = OpInverse
			}
			if !yield(step) {
				return
			}
			if last[l.a] == r {
				free = append(free, register[l.a])
			}
			if last[l.b] == r && l.b != l.a {
				free = append(free, register[l.b])
			}
		}
		for _, r := range p.outputs {
			step := Step{Op: OpOutput, X: int(register[r])}
			if r == One {
				step.Op = OpOne
			}
			if !yield(step) {
				return
			}
		}
	}
}

// Eval runs p on the inputs, which it leaves unchanged, and returns the
// outputs. It holds only as many elements as are ever needed at once. An
// output that is an input, or is listed twice, is not copied.
func Eval[E any](ctx context.Context, p *Program, arith Arithmetic[E], inputs []E) ([]E, error) {
	if len(inputs) != p.Inputs() {
		return nil, fmt.Errorf("the program takes %d inputs, but %d were given", p.Inputs(), len(inputs))
	}
	var zero E
	values := append([]E(nil), inputs...)
	// Only products are overwritten: an inverse may share storage with its operand.
	owned := make([]bool, len(values))
	outputs := make([]E, 0, len(p.outputs))
	for s := range p.Steps() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if s.Z == len(values) {
			values, owned = append(values, zero), append(owned, false)
		}
		switch s.Op {
		case OpMul:
			if !owned[s.Z] {
				values[s.Z] = zero
			}
			values[s.Z], owned[s.Z] = arith.Mul(values[s.Z], values[s.X], values[s.Y]), true
		case OpInverse:
			values[s.Z], owned[s.Z], owned[s.X] = arith.Inverse(values[s.X]), false, false
		case OpOutput:
			outputs = append(outputs, values[s.X])
		case OpOne:
			outputs = append(outputs, arith.Identity())
		}
	}
	return outputs, nil
}
