package bounds

import (
	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
)

// A formKind says what a square matrix F stands for.
type formKind int

const (
	bilinear     formKind = iota // u F v^T
	sesquilinear                 // u F conj(v)^T
	quadratic                    // v F v^T, with F upper triangular
)

// transform returns the map from a form to its composition with g.
func (k formKind) transform(g *matrix.Matrix) func(*matrix.Matrix) *matrix.Matrix {
	right := g.Transpose()
	if k == sesquilinear {
		right = conjugate(right)
	}
	return func(form *matrix.Matrix) *matrix.Matrix {
		m := new(matrix.Matrix).Mul(new(matrix.Matrix).Mul(g, form), right)
		if k == quadratic {
			for i := range m.Space().Dim() {
				for j := range i {
					m.Set(j, i, m.Field().Add(m.At(j, i), m.At(i, j)))
					m.Set(i, j, 0)
				}
			}
		}
		return m
	}
}

// form returns a form that each generator multiplies by a factor, and those
// factors, or nil. Commutators fix such a form, and a few leave no other.
func (c classical) form(kind formKind) (*matrix.Matrix, []gf.Elem) {
	f, d := c.space.Field(), c.space.Dim()
	var basis []*matrix.Matrix
	for i := range d * d {
		if kind != quadratic || i/d <= i%d {
			m := matrix.New(f, d, d)
			m.Set(i/d, i%d, 1)
			basis = append(basis, m)
		}
	}
	for try := 0; try < 12 && len(basis) > 1; try++ {
		x, y := c.random(), c.random()
		inverse, err := new(matrix.Matrix).Mul(y, x).Inverse()
		if err != nil {
			return nil, nil
		}
		basis = fixedForms(basis, kind.transform(inverse.Mul(inverse, new(matrix.Matrix).Mul(x, y))))
	}
	if len(basis) != 1 {
		return nil, nil
	}
	factors := c.column(func(g *matrix.Matrix) gf.Elem { return ratio(kind.transform(g)(basis[0]), basis[0]) })
	for _, factor := range factors {
		if factor == 0 {
			return nil, nil
		}
	}
	return basis[0], factors
}

// fixedForms returns a basis of the forms in a span that a linear map fixes.
func fixedForms(basis []*matrix.Matrix, transform func(*matrix.Matrix) *matrix.Matrix) []*matrix.Matrix {
	s := basis[0].Space()
	f, d := s.Field(), s.Dim()
	flat, entries := matrix.NewSpace(f, d*d), make([]gf.Elem, d*d)
	rows := make([]uint64, len(basis)*flat.Words())
	for i, form := range basis {
		change := transform(form)
		change.Sub(change, form)
		for r := range d {
			s.Unpack(entries[r*d:][:d], change.Row(r))
		}
		flat.Pack(rows[i*flat.Words():][:flat.Words()], entries)
	}
	null := matrix.FromRows(flat, rows).NullSpace()
	solutions := matrix.FromRows(null.Space(), null.Basis())
	fixed, term := make([]*matrix.Matrix, null.Dim()), new(matrix.Matrix)
	for i := range fixed {
		fixed[i] = matrix.New(f, d, d)
		for j, form := range basis {
			if a := solutions.At(i, j); a != 0 {
				fixed[i].Add(fixed[i], term.Scale(form, a))
			}
		}
	}
	return fixed
}

// ratio returns the a with x = a*y, or 0 if there is none.
func ratio(x, y *matrix.Matrix) gf.Elem {
	for i := range y.Space().Dim() {
		if j, b := y.Space().Leading(y.Row(i)); j >= 0 {
			if a := y.Field().Div(x.At(i, j), b); x.Equal(new(matrix.Matrix).Scale(y, a)) {
				return a
			}
			break
		}
	}
	return 0
}

func isAlternating(m *matrix.Matrix) bool {
	for i := range m.Space().Dim() {
		if m.At(i, i) != 0 {
			return false
		}
	}
	return new(matrix.Matrix).Add(m, m.Transpose()).IsZero()
}

// rootOfOrder returns the order of the subfield of index 2.
func rootOfOrder(f *gf.Field) int64 { return powerPlus(int64(f.Char()), f.Degree()/2, 0).Int64() }

// conjugate applies the automorphism of order 2 to every entry.
func conjugate(m *matrix.Matrix) *matrix.Matrix {
	f, d := m.Field(), m.Space().Dim()
	z, e := matrix.New(f, d, d), uint64(rootOfOrder(f))
	for i := range d * d {
		z.Set(i/d, i%d, f.Pow(m.At(i/d, i%d), e))
	}
	return z
}

// displacement returns 1-g.
func displacement(g *matrix.Matrix) *matrix.Matrix {
	return new(matrix.Matrix).Sub(matrix.Identity(g.Field(), g.Space().Dim()), g)
}

// spinorNorm returns 1 or -1 for an isometry g of a symmetric form in odd
// characteristic: the discriminant of Wall's form on the image of 1-g.
func spinorNorm(form, g *matrix.Matrix) gf.Elem {
	f, a := g.Field(), displacement(g).Transpose()
	independent := a.RowSpace().Pivots() // rows of 1-g
	if len(independent) == 0 {
		return 1
	}
	a.Mul(form, a)
	wall := matrix.New(f, len(independent), len(independent))
	for i, r := range independent {
		for j, c := range independent {
			wall.Set(i, j, a.At(r, c))
		}
	}
	return f.Pow(wall.Det(), uint64(f.Order()/2))
}
