package aschbacher

import (
	"math/big"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
)

func power(x *matrix.Matrix, n int) *matrix.Matrix { return x.Power(big.NewInt(int64(n))) }

func commute(x, y *matrix.Matrix) bool { return linalg.Mul(x, y).Equal(linalg.Mul(y, x)) }

// ratio returns the c with x = cy, or 0 if there is none or x is zero.
func ratio(x, y *matrix.Matrix) gf.Elem {
	rows, _ := y.Dims()
	for i := range rows {
		if col, b := y.Space().Leading(y.Row(i)); col >= 0 {
			if c := x.Field().Div(x.At(i, col), b); x.Equal(new(matrix.Matrix).Scale(y, c)) {
				return c
			}
			break
		}
	}
	return 0
}

// rowOf returns a copy of row i of x, as a matrix.
func rowOf(x *matrix.Matrix, i int) *matrix.Matrix {
	return matrix.FromRows(x.Space(), slices.Clone(x.Row(i)))
}

// everyNth returns rows 0, n, 2n, ... of x.
func everyNth(x *matrix.Matrix, n int) *matrix.Matrix {
	count, _ := x.Dims()
	var rows []uint64
	for i := 0; i < count; i += n {
		rows = append(rows, x.Row(i)...)
	}
	return matrix.FromRows(x.Space(), rows)
}

// entries lists the entries of x, row by row.
func entries(x *matrix.Matrix) []gf.Elem {
	rows, cols := x.Dims()
	list := make([]gf.Elem, rows*cols)
	for i := range rows {
		x.Space().Unpack(list[i*cols:], x.Row(i))
	}
	return list
}

// fromEntries is the inverse of entries, for rows that lie in s.
func fromEntries(s *matrix.Space, list []gf.Elem) *matrix.Matrix {
	rows := make([]uint64, len(list)/s.Dim()*s.Words())
	for i := range len(list) / s.Dim() {
		s.Pack(rows[i*s.Words():], list[i*s.Dim():][:s.Dim()])
	}
	return matrix.FromRows(s, rows)
}

func nonzero(c gf.Elem) bool { return c != 0 }

// normalise scales a list that is not zero so that its first nonzero entry is 1.
func normalise(f *gf.Field, list []gf.Elem) {
	scale := f.Inv(list[slices.IndexFunc(list, nonzero)])
	for i, c := range list {
		list[i] = f.Mul(c, scale)
	}
}

// A span is a subspace that grows by one vector at a time.
type span struct {
	s      *matrix.Space
	rows   []uint64 // monic, and zero in the pivot columns of earlier rows
	pivots []int
}

// add takes in v, and reports whether it was outside.
func (u *span) add(v []uint64) bool {
	s, n := u.s, len(u.rows)
	u.rows = append(u.rows, v...)
	rest := u.rows[n:]
	for i, col := range u.pivots {
		if c := s.At(rest, col); c != 0 {
			s.AddScaled(rest, u.rows[i*len(v):][:len(v)], s.Field().Neg(c))
		}
	}
	col, _ := s.Leading(rest)
	if col < 0 {
		u.rows = u.rows[:n]
		return false
	}
	s.Monic(rest)
	u.pivots = append(u.pivots, col)
	return true
}

// fieldBasis returns vectors v, vz, ..., vz^(e-1), w, wz, ... that are a basis of
// the row space of x. It must be invariant under z, and z must have an irreducible
// minimal polynomial of degree e on it.
func fieldBasis(x, z *matrix.Matrix, e int) *matrix.Matrix {
	count, _ := x.Dims()
	sum := span{s: x.Space()}
	var basis []*matrix.Matrix
	for i := 0; len(basis) < count && i < count; i++ {
		for v, j := rowOf(x, i), 0; j < e && sum.add(v.Data()); v, j = linalg.Mul(v, z), j+1 {
			basis = append(basis, v)
		}
	}
	return linalg.Stack(basis)
}
