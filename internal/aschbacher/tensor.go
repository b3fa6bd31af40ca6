package aschbacher

import (
	"fmt"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
)

// tensor is the projective action on the first of two tensor factors.
type tensor struct {
	frame
	target *matrix.Space
}

// newTensor takes a basis of U⊗W as the dim U matrices u⊗W, and makes the smaller
// factor the first. It returns nil if they are no basis.
func newTensor(parts []*matrix.Matrix) Map {
	n := len(parts)
	if m, _ := parts[0].Dims(); m < n {
		var rows []*matrix.Matrix
		for i := range m * n {
			rows = append(rows, rowOf(parts[i%n], i/n))
		}
		parts, n = rows, m
	}
	c, ok := newFrame(linalg.Stack(parts))
	if !ok {
		return nil
	}
	return &tensor{c, matrix.NewSpace(c.Space().Field(), n)}
}

func (m *tensor) String() string {
	return fmt.Sprintf("tensor product of dimensions %d and %d", m.target.Dim(), m.Space().Dim()/m.target.Dim())
}

func (m *tensor) Target() *matrix.Space { return m.target }

func (*tensor) Projective() bool { return true }

func (m *tensor) Admits(x *matrix.Matrix) bool { return second(m.Image(x)) }

func (m *tensor) Image(x *matrix.Matrix) (*matrix.Matrix, bool) {
	y, ok := m.read(x)
	if !ok {
		return nil, false
	}
	a, _, ok := splitTensor(m.target.Field(), y, m.target.Dim(), m.Space().Dim()/m.target.Dim())
	if !ok {
		return nil, false
	}
	return fromEntries(m.target, a), true
}

func (m *tensor) Cofactor(x, y *matrix.Matrix) *matrix.Matrix {
	f, s := x.Field(), matrix.NewSpace(x.Field(), m.Space().Dim()/m.target.Dim())
	_, b, _ := splitTensor(f, entries(m.enter(x)), m.target.Dim(), s.Dim())
	_, lead := m.target.Leading(y.Row(0))
	cofactor := fromEntries(s, b)
	return cofactor.Scale(cofactor, f.Inv(lead))
}

func (m *tensor) Join(y, s *matrix.Matrix) *matrix.Matrix {
	f, a, b := y.Field(), entries(y), entries(s)
	list := make([]gf.Elem, 0, len(a)*len(b))
	for left := range slices.Chunk(a, m.target.Dim()) {
		for right := range slices.Chunk(b, s.Space().Dim()) {
			for _, c := range left {
				for _, e := range right {
					list = append(list, f.Mul(c, e))
				}
			}
		}
	}
	return m.leave(fromEntries(m.Space(), list))
}

// splitTensor writes an invertible matrix as a⊗b, of dimensions n and m, where the
// first nonzero entry of a is 1. All three are lists of entries.
func splitTensor(f *gf.Field, y []gf.Elem, n, m int) (a, b []gf.Elem, ok bool) {
	d, pivot := n*m, slices.IndexFunc(y, nonzero)
	for i := range m {
		b = append(b, y[i*d+pivot/m*m:][:m]...)
	}
	scale := f.Inv(y[pivot])
	for i := range n * n {
		block := y[i/n*m*d+i%n*m:]
		c := f.Mul(block[pivot%m], scale)
		for row := range m {
			for col, entry := range b[row*m:][:m] {
				if block[row*d+col] != f.Mul(c, entry) {
					return nil, nil, false
				}
			}
		}
		a = append(a, c)
	}
	return a, b, true
}
