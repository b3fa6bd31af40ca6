package aschbacher

import (
	"context"
	"fmt"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
)

// A FieldError says that a group commutes with a field of 2^32 elements or more,
// over which it cannot be rewritten. It wraps [job.ErrTooLarge].
type FieldError struct {
	// Generator generates the field of all matrices that commute with the group.
	Generator *matrix.Matrix
	// MinPoly is its minimal polynomial, which is irreducible.
	MinPoly gf.Poly
}

// Abelian reports whether the group lies in the field.
func (e *FieldError) Abelian() bool { return e.MinPoly.Degree() == e.Generator.Space().Dim() }

func (e *FieldError) Error() string {
	degree := e.MinPoly.Degree()
	return fmt.Sprintf("the group has dimension %d over %s, and a field must have fewer than 2^32 elements",
		e.Generator.Space().Dim()/degree, fieldName(e.Generator.Field(), degree))
}

func (*FieldError) Unwrap() error { return job.ErrTooLarge }

// Extension rewrites a group that is not absolutely irreducible over the field
// that commutes with it, or fails with a [*FieldError]. It returns nil if the
// group is absolutely irreducible. It costs a few dozen products.
func (f *Finder) Extension(ctx context.Context) (Map, error) {
	if err := f.classify(ctx); f.centralField() == nil {
		return nil, err
	}
	c := f.whole
	if m := f.rewrite(c.field, c.poly); m != nil {
		return m, nil
	}
	return nil, &FieldError{c.field, c.poly}
}

// rewrite returns the map to matrices over the field of z, or nil if that is too large.
func (f *Finder) rewrite(z *matrix.Matrix, minPoly gf.Poly) Map {
	small, e := z.Field(), minPoly.Degree()
	large, embed := largerField(small, e)
	if large == nil {
		return nil
	}
	embedded := make(gf.Poly, len(minPoly))
	for i, c := range minPoly {
		embedded[i] = embed(c)
	}
	root := large.Neg(large.Polys().SmallFactors(embedded, 1)[0].Poly[0])
	f.charge(10)
	c, _ := newFrame(fieldBasis(matrix.Identity(small, z.Space().Dim()), z, e))
	return newExtension(c, e, root)
}

// largerField returns the extension of degree e with its embedding, or nil.
func largerField(small *gf.Field, e int) (*gf.Field, func(gf.Elem) gf.Elem) {
	q := bigPower(small.Order(), e)
	if !q.IsUint64() {
		return nil, nil
	}
	large, err := gf.New(q.Uint64())
	if err != nil {
		return nil, nil
	}
	embed, _ := large.Embed(small)
	return large, embed
}

// extension rewrites matrices over a larger field. Basis vector ie+j is root^j
// times basis vector i of the target.
type extension struct {
	frame
	target *matrix.Space
	degree int // e
	root   gf.Elem
	// A run of e coordinates is read as a number in base q, and so as an element of
	// the large field. From that to the element it stands for is a linear map over
	// the prime field, and these are its values on the powers of p, and those of its inverse.
	up, down []gf.Elem
	z        *matrix.Matrix // the preimage of the scalar root
	rows     *matrix.Matrix // basis vectors 0, e, 2e, ...
}

// newExtension returns nil unless root generates a field of degree e over that of c.
func newExtension(c frame, e int, root gf.Elem) Map {
	small := c.Space().Field()
	large, embed := largerField(small, e)
	if large == nil || root >= large.Order() {
		return nil
	}
	n := c.Space().Dim() / e
	m := &extension{frame: c, target: matrix.NewSpace(large, n), degree: e, root: root, rows: everyNth(c.basis, e)}
	p, k := small.Char(), small.Degree()
	prime, _ := gf.New(uint64(p))
	digits := matrix.New(prime, e*k, e*k)
	for i := range e * k {
		a := large.Mul(embed(small.Pow(small.Primitive(), uint64(i%k))), large.Pow(root, uint64(i/k)))
		m.up = append(m.up, a)
		for j := range e * k {
			digits.Set(i, j, a%p)
			a /= p
		}
	}
	inverse, err := digits.Inverse()
	if err != nil {
		return nil
	}
	for i := range e * k {
		m.down = append(m.down, number(entries(rowOf(inverse, i)), p))
	}
	m.z = m.Preimage(new(matrix.Matrix).Scale(matrix.Identity(large, n), root))
	return m
}

// number returns the number with the given digits, the lowest first.
func number(digits []gf.Elem, base uint32) (n gf.Elem) {
	for i := len(digits) - 1; i >= 0; i-- {
		n = n*base + digits[i]
	}
	return n
}

// convert applies up or down to a.
func (m *extension) convert(a gf.Elem, values []gf.Elem) (sum gf.Elem) {
	f := m.target.Field()
	for i := 0; a != 0; i, a = i+1, a/f.Char() {
		switch digit := a % f.Char(); digit {
		case 0:
		case 1:
			sum = f.Add(sum, values[i])
		default:
			sum = f.Add(sum, f.Mul(digit, values[i]))
		}
	}
	return sum
}

func (m *extension) String() string {
	return fmt.Sprintf("not absolutely irreducible, dimension %d over %v", m.target.Dim(), m.target.Field())
}

func (m *extension) Target() *matrix.Space { return m.target }

func (*extension) Projective() bool { return false }

func (m *extension) Admits(x *matrix.Matrix) bool { return isUnit(m.Space(), x) && commute(m.z, x) }

func (m *extension) Image(x *matrix.Matrix) (*matrix.Matrix, bool) {
	if !m.Admits(x) {
		return nil, false
	}
	list := entries(linalg.Mul(m.rows, x, m.inverse))
	y := make([]gf.Elem, len(list)/m.degree)
	for i := range y {
		y[i] = m.convert(number(list[i*m.degree:][:m.degree], x.Field().Order()), m.up)
	}
	return fromEntries(m.target, y), true
}

func (m *extension) Preimage(y *matrix.Matrix) *matrix.Matrix {
	d, q := m.Space().Dim(), m.Space().Field().Order()
	list := make([]gf.Elem, 0, d*d)
	for i := range m.target.Dim() {
		row := entries(rowOf(y, i))
		for range m.degree {
			for j, a := range row {
				for n, digit := m.convert(a, m.down), 0; digit < m.degree; n, digit = n/q, digit+1 {
					list = append(list, n%q)
				}
				row[j] = y.Field().Mul(a, m.root)
			}
		}
	}
	return m.leave(fromEntries(m.Space(), list))
}
