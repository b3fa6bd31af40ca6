package action

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
)

var (
	errDependent = errors.New("the vectors of a cyclic action are not independent")
	errNoPoint   = errors.New("the vector is no point of the cyclic action")
)

// Character is the action on a section of the space that is a field GF(q)[z],
// by the matrices that act on it as polynomials in z. Scalars are the case of
// dimension 1. It implements [Action], [Partial] and [Cyclic].
//
// A point is a vector of the whole space, reduced modulo the bottom.
type Character struct {
	quotient
	basis []uint64
	poly  gf.Poly
	// A vector's entries in the pivot columns, times solve, are its coordinates.
	span  *matrix.Subspace
	solve *matrix.Matrix // nil if the basis is none
	field *gf.Extension  // nil for dimension 1
}

// NewCharacter returns the action on the section with the basis v, vz, ...,
// vz^(k-1) modulo bottom, on which z has the irreducible minimal polynomial m of
// degree k >= 1. The bottom names the space, so it must not be nil: zero is
// matrix.Span(s, nil). Use [Character.Check] if the other arguments are in doubt.
func NewCharacter(bottom *matrix.Subspace, basis []uint64, m gf.Poly) *Character {
	a := &Character{quotient: newQuotient(bottom), poly: slices.Clone(m.Trim())}
	s, k := bottom.Space(), a.poly.Degree()
	if k < 1 || len(basis) != k*s.Words() {
		return a
	}
	a.basis = a.reduced(basis)
	if a.span = matrix.Span(s, a.basis); a.span.Dim() < k {
		return a
	}
	minor := matrix.New(s.Field(), k, k)
	for i := range k {
		for j, col := range a.span.Pivots() {
			minor.Set(i, j, s.At(a.basis[i*s.Words():][:s.Words()], col))
		}
	}
	a.solve, _ = minor.Inverse() // the rank is k
	if k > 1 {
		a.field = gf.NewExtension(s.Field(), a.poly)
	}
	return a
}

// Check reports an error unless the arguments of [NewCharacter] were valid.
func (a *Character) Check() error {
	if a.solve == nil {
		return errDependent
	}
	if factors := a.Space().Field().Polys().Factor(a.poly); len(factors) != 1 || factors[0].Mult != 1 {
		return errors.New("the polynomial of a cyclic action is reducible")
	}
	return nil
}

// Basis returns v, vz, ... reduced modulo the bottom. The caller must not write to it.
func (a *Character) Basis() []uint64 { return a.basis }

// Poly returns the minimal polynomial of z. The caller must not write to it.
func (a *Character) Poly() gf.Poly { return a.poly }

// One returns v.
func (a *Character) One() []uint64 { return slices.Clone(a.basis[:a.Width()]) }

// String names the points.
func (a *Character) String() string {
	if a.field == nil {
		return "multiples of a vector" + modulo(a.modulus)
	}
	return fmt.Sprintf("vectors in a field of degree %d%s", a.poly.Degree(), modulo(a.modulus))
}

// element returns the polynomial f with point = v f(z), or zero if there is none.
func (a *Character) element(point []uint64) gf.Poly {
	if a.solve == nil || !a.span.Contains(point) {
		return nil
	}
	s, small := a.Space(), a.solve.Space()
	f := make(gf.Poly, small.Dim())
	for j, col := range a.span.Pivots() {
		f[j] = s.At(point, col)
	}
	if a.field == nil {
		f[0] = s.Field().Mul(f[0], a.solve.At(0, 0))
		return f.Trim()
	}
	w := small.Words()
	rows := make([]uint64, 2*w)
	small.Pack(rows[:w], f)
	a.solve.Apply(rows[w:], rows[:w])
	small.Unpack(f, rows[w:])
	return f.Trim()
}

// Admits reports whether g preserves the bottom and the section, and acts on the
// section as a polynomial in z.
func (a *Character) Admits(g *matrix.Matrix) bool {
	if a.solve == nil {
		return false
	}
	images := make([]uint64, len(a.basis))
	a.Apply(images, a.basis, g)
	w := a.Width()
	f := a.element(images[:w])
	if len(f) == 0 {
		return false
	}
	for image := range slices.Chunk(images[w:], w) {
		if f = a.field.Mul(f, gf.Poly{0, 1}); !slices.Equal(f, a.element(image)) {
			return false
		}
	}
	return preserves(g, a.modulus)
}

// Order returns the multiplicative order of a point.
func (a *Character) Order(ctx context.Context, point []uint64) (*big.Int, error) {
	f := a.element(point)
	switch {
	case len(f) == 0:
		return nil, errNoPoint
	case len(f) == 1:
		return big.NewInt(int64(a.Space().Field().ElemOrder(f[0]))), nil
	}
	return a.field.Order(ctx, f)
}

// Log returns the least n >= 0 with step^n = point, or false if there is none.
// It fails as [gf.Extension.Log] does.
func (a *Character) Log(ctx context.Context, ctl *job.Control, step, point []uint64) (*big.Int, bool, error) {
	base, f := a.element(step), a.element(point)
	switch {
	case len(base) == 0:
		return nil, false, errNoPoint
	case len(f) == 0:
		return nil, false, nil
	case a.field != nil:
		return a.field.Log(ctx, ctl, base, f)
	}
	field := a.Space().Field()
	n, ok := divide(int64(field.Log(f[0])), int64(field.Log(base[0])), int64(field.Order()-1))
	return n, ok, nil
}

// Release returns the memory of the tables that Log has kept.
func (a *Character) Release() {
	if a.field != nil {
		a.field.Release()
	}
}

// divide returns the least n >= 0 with n*b = a modulo m, if there is one, for
// 0 <= a, b < m < 2^32.
func divide(a, b, m int64) (*big.Int, bool) {
	// Euclid's algorithm keeps x*b = d and y*b = r modulo m.
	d, x, r, y := m, int64(0), b, int64(1)
	for r != 0 {
		q := d / r
		d, x, r, y = r, y, d-q*r, x-q*y
	}
	if a%d != 0 {
		return nil, false
	}
	m /= d
	return new(big.Int).SetUint64(uint64(a/d) * uint64((x%m+m)%m) % uint64(m)), true
}
