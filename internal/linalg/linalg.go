// Package linalg has the short forms of matrix algebra that the methods share. Each result is
// a new matrix or subspace.
package linalg

import (
	"slices"

	"github.com/matbsgs/matbsgs/matrix"
)

// Mul returns the product of two or more matrices.
func Mul(x, y *matrix.Matrix, more ...*matrix.Matrix) *matrix.Matrix {
	z := new(matrix.Matrix).Mul(x, y)
	for _, w := range more {
		z.Mul(z, w)
	}
	return z
}

// IsScalar reports whether x is trivial modulo scalars.
func IsScalar(x *matrix.Matrix) bool {
	_, ok := x.Scalar()
	return ok
}

// Basis returns the echelon basis of u.
func Basis(u *matrix.Subspace) *matrix.Matrix {
	return matrix.FromRows(u.Space(), slices.Clone(u.Basis()))
}

// Stack returns the matrix with the rows of each part in turn. There is at least one.
func Stack(parts []*matrix.Matrix) *matrix.Matrix {
	var rows []uint64
	for _, x := range parts {
		rows = append(rows, x.Data()...)
	}
	return matrix.FromRows(parts[0].Space(), rows)
}

// Fixed returns the vectors that each of one or more matrices fixes.
func Fixed(gens []*matrix.Matrix) *matrix.Subspace {
	s := gens[0].Space()
	rows := matrix.Identity(s.Field(), s.Dim())
	for i, g := range gens {
		moved := new(matrix.Matrix)
		if i == 0 {
			rows = Basis(moved.Sub(g, rows).NullSpace())
		} else if len(rows.Data()) > 0 {
			rows = Mul(Basis(moved.Sub(moved.Mul(rows, g), rows).NullSpace()), rows)
		}
	}
	return rows.RowSpace()
}
