package action

import (
	"math"

	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

// finite is an action that can count its points. An orbit that holds them all is
// closed, which saves most of the images when there are many generators.
type finite[E any] interface {
	// count returns the size of a set that holds start and that g preserves, or
	// math.MaxInt. The sets for different elements are nested, and an element
	// preserves the larger ones too.
	count(start []uint64, g E) int
}

func (OnPoints) count(start []uint64, g perm.Perm) int {
	if start[0] >= uint64(len(g)) {
		return math.MaxInt
	}
	return len(g)
}

// count counts the nonzero vectors or the lines. Few groups are transitive on
// larger subspaces.
func (a *Linear) count(start []uint64, _ *matrix.Matrix) int {
	q, d := uint64(a.space.Field().Order()), a.space.Dim()
	if a.modulus != nil {
		d -= a.modulus.Dim()
	}
	var n uint64
	for ; d > 0 && n <= MaxLen; d-- {
		n = n*q + 1
	}
	if a.dim == 0 && n <= MaxLen {
		n *= q - 1
	}
	if a.dim > 1 || n > MaxLen || n == 0 || !a.canonical(start) {
		return math.MaxInt
	}
	return int(n)
}

// canonical reports whether a vector or a line is nonzero and in normal form.
func (a *Linear) canonical(point []uint64) bool {
	col, lead := a.space.Leading(point)
	if a.modulus != nil {
		for _, pivot := range a.modulus.Pivots() {
			if a.space.At(point, pivot) != 0 {
				return false
			}
		}
	}
	return col >= 0 && (a.dim == 0 || lead == 1)
}
