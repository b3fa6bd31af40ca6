package action

import (
	"slices"

	"github.com/matbsgs/matbsgs/matrix"
)

// quotient is what the cyclic actions share: their points are vectors modulo a
// subspace.
type quotient struct {
	bottom  *matrix.Subspace
	modulus *matrix.Subspace // the bottom, or nil if that is zero
}

func newQuotient(bottom *matrix.Subspace) quotient {
	if bottom == nil {
		panic("action: the bottom is nil; zero is matrix.Span(s, nil)")
	}
	return quotient{bottom, nilIfZero(bottom)}
}

// Space returns the whole space.
func (a quotient) Space() *matrix.Space { return a.bottom.Space() }

// Bottom returns the subspace that is factored out. It is never nil.
func (a quotient) Bottom() *matrix.Subspace { return a.bottom }

// Width returns the number of words in a point.
func (a quotient) Width() int { return a.Space().Words() }

// Apply sets dst to the images under g of the batch src.
func (a quotient) Apply(dst, src []uint64, g *matrix.Matrix) {
	g.Apply(dst, src)
	reduce(a.modulus, dst[:len(src)])
}

// Cost models the time of one image, in nanoseconds.
func (a quotient) Cost() float64 { return imageCost(a.Space(), a.modulus) }

func (a quotient) reduced(batch []uint64) []uint64 {
	batch = slices.Clone(batch)
	reduce(a.modulus, batch)
	return batch
}
