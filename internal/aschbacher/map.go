package aschbacher

import (
	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

// A Map is a homomorphism from the group of all invertible matrices that preserve
// some structure, its domain. It is a [PermMap] or a [MatrixMap]. It never changes
// and is safe for concurrent use.
type Map interface {
	// String describes the structure to a user.
	String() string
	// Space returns the space on which the domain acts.
	Space() *matrix.Space
	// Admits reports whether x, a matrix of any shape, lies in the domain.
	Admits(x *matrix.Matrix) bool
	// Cost returns the time for one image, in the nanoseconds of [matrix.Space.ApplyCost].
	Cost() float64
	// Encode returns what [Decode] needs. The lists are new.
	Encode() (Code, [][]uint32)
}

// A PermMap maps to permutations.
type PermMap interface {
	Map
	// Degree returns the degree of every image.
	Degree() int
	// Image returns the image of x, or false if x is outside the domain.
	Image(x *matrix.Matrix) (perm.Perm, bool)
}

// A MatrixMap maps to invertible matrices, or to their classes modulo scalars.
type MatrixMap interface {
	Map
	// Target returns the space on which the images act.
	Target() *matrix.Space
	// Projective reports whether the images are taken modulo scalars. Image then
	// returns the multiple whose first nonzero entry is 1.
	Projective() bool
	// Image returns the image of x, or false if x is outside the domain.
	Image(x *matrix.Matrix) (*matrix.Matrix, bool)
}

// An Isomorphism maps its domain one to one onto the general linear group of the
// target. Every injective Map is one, and none is projective.
type Isomorphism interface {
	MatrixMap
	// Preimage returns the matrix with the image y, which must act on the target.
	Preimage(y *matrix.Matrix) *matrix.Matrix
}

// A Factored map is projective, and its domain is the tensor product of its image with a group
// of cofactors.
type Factored interface {
	MatrixMap
	// Cofactor returns the s with Join(y, s) = x, where y is a multiple of the image of x.
	Cofactor(x, y *matrix.Matrix) *matrix.Matrix
	// Join is a homomorphism from all pairs.
	Join(y, s *matrix.Matrix) *matrix.Matrix
}

// A frame is a basis in which a structure has its standard form.
type frame struct{ basis, inverse *matrix.Matrix }

// newFrame fails unless the rows of basis are one.
func newFrame(basis *matrix.Matrix) (frame, bool) {
	inverse, err := basis.Inverse()
	return frame{basis, inverse}, err == nil
}

func (c frame) Space() *matrix.Space { return c.basis.Space() }

func (c frame) Cost() float64 { return 4*productCost(c.Space()) + entriesCost(c.Space()) }

// enter returns x in the basis.
func (c frame) enter(x *matrix.Matrix) *matrix.Matrix { return linalg.Mul(c.basis, x, c.inverse) }

// leave is the inverse of enter.
func (c frame) leave(y *matrix.Matrix) *matrix.Matrix { return linalg.Mul(c.inverse, y, c.basis) }

// read returns the entries of x in the basis, row by row, or false unless x is an
// invertible matrix on the space.
func (c frame) read(x *matrix.Matrix) ([]gf.Elem, bool) {
	if !isUnit(c.Space(), x) {
		return nil, false
	}
	return entries(c.enter(x)), true
}

func actsOn(s *matrix.Space, x *matrix.Matrix) bool {
	if x == nil || x.Space() != s {
		return false
	}
	rows, _ := x.Dims()
	return rows == s.Dim()
}

func isUnit(s *matrix.Space, x *matrix.Matrix) bool { return actsOn(s, x) && x.Rank() == s.Dim() }

// productCost allows for the tables that a new matrix lacks.
func productCost(s *matrix.Space) float64 {
	return 200 + float64(s.Dim())*(1.5*s.ApplyCost()+6*s.RowCost())
}

// entriesCost is the time to handle the entries of a square matrix one by one.
func entriesCost(s *matrix.Space) float64 {
	return float64(s.Dim()*s.Dim()) * (4 + scalarCost(s.Field()))
}

// scalarCost is the time for a product and a sum in f.
func scalarCost(f *gf.Field) float64 {
	switch {
	case f.Degree() == 1 || f.Order() <= 1<<8:
		return 1
	case f.Order() <= 1<<16:
		return 5
	case f.Char() == 2:
		return 12
	}
	return 15 * float64(f.Degree())
}
