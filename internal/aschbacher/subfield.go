package aschbacher

import (
	"context"
	"fmt"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
)

// subfield rewrites matrices over a subfield, if projective after scaling them.
type subfield struct {
	frame
	target     *matrix.Space
	projective bool
	embed      func(gf.Elem) gf.Elem
	numbers    map[gf.Elem]gf.Elem // the inverse of embed; nil for the prime field
}

// exactSubfield is a subfield that is not projective.
type exactSubfield struct{ *subfield }

// newSubfield takes the degree of a proper subfield over the prime field.
func newSubfield(c frame, degree int, projective bool) Map {
	large := c.Space().Field()
	small, _ := gf.New(bigPower(large.Char(), degree).Uint64())
	m := &subfield{frame: c, target: matrix.NewSpace(small, c.Space().Dim()), projective: projective}
	if m.embed, _ = large.Embed(small); degree > 1 {
		m.numbers = make(map[gf.Elem]gf.Elem, small.Order())
		for a := range small.Order() {
			m.numbers[m.embed(a)] = a
		}
	}
	if projective {
		return m
	}
	return exactSubfield{m}
}

func (m *subfield) String() string {
	if m.projective {
		return fmt.Sprintf("over the subfield %v modulo scalars", m.target.Field())
	}
	return fmt.Sprintf("over the subfield %v", m.target.Field())
}

func (m *subfield) Target() *matrix.Space { return m.target }

func (m *subfield) Projective() bool { return m.projective }

func (m *subfield) Admits(x *matrix.Matrix) bool { return second(m.Image(x)) }

func (m *subfield) Image(x *matrix.Matrix) (*matrix.Matrix, bool) {
	y, ok := m.read(x)
	if !ok {
		return nil, false
	}
	if m.projective {
		normalise(x.Field(), y)
	}
	for i, a := range y {
		if a >= x.Field().Char() {
			if y[i], ok = m.numbers[a]; !ok {
				return nil, false
			}
		}
	}
	return fromEntries(m.target, y), true
}

func (m *subfield) Cofactor(x, y *matrix.Matrix) *matrix.Matrix {
	return fromEntries(matrix.NewSpace(x.Field(), 1), []gf.Elem{ratio(x, exactSubfield{m}.Preimage(y))})
}

func (m *subfield) Join(y, s *matrix.Matrix) *matrix.Matrix {
	x := exactSubfield{m}.Preimage(y)
	return x.Scale(x, s.At(0, 0))
}

func (m exactSubfield) Preimage(y *matrix.Matrix) *matrix.Matrix {
	list := entries(y)
	for i, a := range list {
		list[i] = m.embed(a)
	}
	return m.leave(fromEntries(m.Space(), list))
}

// Subfield rewrites the group over the least subfield, or failing that over the
// least subfield modulo scalars, or returns nil. It costs a few dozen products.
//
// It can miss a subfield that needs scalars, but only if the derived group is not
// absolutely irreducible. Then one of the other methods applies.
func (f *Finder) Subfield(ctx context.Context) (Map, error) {
	if f.space.Field().Degree() == 1 || f.space.Dim() == 1 {
		return nil, nil
	}
	if err := f.classify(ctx); f.whole == nil {
		return nil, err
	}
	if m, err := f.rewriteDown(ctx, f.gens, false); m != nil || err != nil {
		return m, err
	}
	// If x is a multiple of a matrix over a subfield, then x/tr(x) is over it, and so
	// are commutators.
	var scaled []*matrix.Matrix
	for len(scaled) < scaledElements {
		x, err := f.random(ctx)
		if err != nil {
			return nil, err
		}
		if t := trace(x); t != 0 && len(scaled)%2 == 0 {
			scaled = append(scaled, new(matrix.Matrix).Scale(x, x.Field().Inv(t)))
		} else {
			y, _ := f.stream.Next()
			scaled = append(scaled, f.commutator(x, y))
		}
		if fieldOf(x.Field(), 1, trace(scaled[len(scaled)-1])) == x.Field().Degree() {
			return nil, nil
		}
	}
	return f.rewriteDown(ctx, scaled, true)
}

// scaledElements is the number of random elements that stand in for the group.
// A monomial group may need about 2 log d of them to be irreducible.
const scaledElements = 16

func trace(x *matrix.Matrix) (t gf.Elem) {
	for i := range x.Space().Dim() {
		t = x.Field().Add(t, x.At(i, i))
	}
	return t
}

// fieldOf returns the degree of the field that some elements generate over the
// subfield of a given degree. Degrees are over the prime field.
func fieldOf(f *gf.Field, degree int, elements ...gf.Elem) int {
	for k := degree; ; k += degree {
		q := bigPower(f.Char(), k).Uint64()
		if f.Degree()%k == 0 && !slices.ContainsFunc(elements, func(a gf.Elem) bool { return f.Pow(a, q) != a }) {
			return k
		}
	}
}

// rewriteDown looks for a basis in which gens are over a proper subfield, and
// tries it on the group (Glasby, Leedham-Green and O'Brien). If there is one, the
// algebra that gens generate over the prime field has its characteristic
// polynomials over that subfield. A least null space is then unique up to the
// centraliser, and so is the basis that spinning a vector of it gives.
func (f *Finder) rewriteDown(ctx context.Context, gens []*matrix.Matrix, projective bool) (Map, error) {
	field, e, degree := f.space.Field(), f.whole.poly.Degree(), 1
	for theta, err := range f.algebra(ctx, gens) {
		if err != nil {
			return nil, err
		}
		charPoly := f.charPoly(theta)
		if degree = fieldOf(field, degree, charPoly...); degree == field.Degree() {
			break
		}
		for _, factor := range f.factors(charPoly, e) {
			if factor.Mult > 1 || fieldOf(field, degree, factor.Poly...) > degree {
				continue
			}
			v := rowOf(linalg.Basis(f.nullSpace(theta, factor.Poly)), 0)
			c, ok := newFrame(linalg.Stack(f.spin(v, gens).run(v, gens)))
			if !ok {
				return nil, nil
			}
			return f.leastSubfield(c, projective), nil
		}
	}
	return nil, nil
}

// leastSubfield returns the map to the field that the entries of the generators
// need in a basis, or nil if that is the whole field.
func (f *Finder) leastSubfield(c frame, projective bool) Map {
	field, degree := f.space.Field(), 1
	for _, g := range f.gens {
		f.work += c.Cost()
		list := entries(c.enter(g))
		if projective {
			normalise(field, list)
		}
		if degree = fieldOf(field, degree, list...); degree == field.Degree() {
			return nil
		}
	}
	return newSubfield(c, degree, projective)
}
