package action

import (
	"context"
	"math/big"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
)

// Shear is the action on the p vectors v + c*w modulo a subspace, for c in the
// prime field GF(p), by the matrices that fix w and permute them. It implements
// [Action], [Partial] and [Cyclic].
//
// A point is a vector of the whole space, reduced modulo the bottom.
type Shear struct {
	quotient
	pair []uint64 // v and w; nil unless they are independent
}

// NewShear returns the action on the vectors v + c*w modulo bottom, where v and w
// are independent. The bottom names the space, so it must not be nil: zero is
// matrix.Span(s, nil). Use [Shear.Check] if the other arguments are in doubt.
func NewShear(bottom *matrix.Subspace, v, w []uint64) *Shear {
	a := &Shear{quotient: newQuotient(bottom)}
	if len(v) == a.Width() && len(w) == a.Width() {
		if pair := a.reduced(slices.Concat(v, w)); matrix.Span(a.Space(), pair).Dim() == 2 {
			a.pair = pair
		}
	}
	return a
}

// Check reports an error unless the arguments of [NewShear] were valid.
func (a *Shear) Check() error {
	if a.pair == nil {
		return errDependent
	}
	return nil
}

// One returns v, reduced modulo the bottom.
func (a *Shear) One() []uint64 { return slices.Clone(a.pair[:a.Width()]) }

// Direction returns w, reduced modulo the bottom. The caller must not write to it.
func (a *Shear) Direction() []uint64 { return a.pair[a.Width():] }

// String names the points.
func (a *Shear) String() string { return "shears of a vector" + modulo(a.modulus) }

// shift returns the c in the prime field with point = v + c*w, if there is one.
func (a *Shear) shift(point []uint64) (gf.Elem, bool) {
	if a.pair == nil {
		return 0, false
	}
	s, f, x := a.Space(), a.Space().Field(), a.One()
	col, lead := s.Leading(a.Direction())
	c := f.Div(f.Sub(s.At(point, col), s.At(x, col)), lead)
	s.AddScaled(x, a.Direction(), c)
	return c, c < f.Char() && slices.Equal(x, point)
}

// Admits reports whether g preserves the bottom, fixes w and maps v to a point.
func (a *Shear) Admits(g *matrix.Matrix) bool {
	if a.pair == nil {
		return false
	}
	images := make([]uint64, len(a.pair))
	a.Apply(images, a.pair, g)
	_, ok := a.shift(images[:a.Width()])
	return ok && slices.Equal(images[a.Width():], a.Direction()) && preserves(g, a.modulus)
}

// Order returns 1 for v, and p for any other point.
func (a *Shear) Order(_ context.Context, point []uint64) (*big.Int, error) {
	switch c, ok := a.shift(point); {
	case !ok:
		return nil, errNoPoint
	case c == 0:
		return big.NewInt(1), nil
	}
	return big.NewInt(int64(a.Space().Field().Char())), nil
}

// Log returns the least n >= 0 with step^n = point, or false if there is none.
func (a *Shear) Log(_ context.Context, _ *job.Control, step, point []uint64) (*big.Int, bool, error) {
	b, ok := a.shift(step)
	if !ok {
		return nil, false, errNoPoint
	}
	c, ok := a.shift(point)
	if !ok {
		return nil, false, nil
	}
	n, ok := divide(int64(c), int64(b), int64(a.Space().Field().Char()))
	return n, ok, nil
}
