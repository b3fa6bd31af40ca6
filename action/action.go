package action

import (
	"context"
	"math/big"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/slp"
)

// An Action says how elements of type E move the points of some set.
//
// A point is Width words in a canonical form, so equal points have equal
// words, and a batch is points back to back. All methods must be safe for
// concurrent use.
type Action[E any] interface {
	// Width returns the number of words in a point, at least 1.
	Width() int
	// Apply sets dst to the images under g of the batch src. They do not overlap.
	Apply(dst, src []uint64, g E)
	// Cost models the time of one image in a large batch, in nanoseconds. It
	// guides choices, so it must not depend on the machine or on earlier calls.
	Cost() float64
	// String names the points in the plural, as in "lines".
	String() string
}

// Partial is an [Action] of a subgroup only, such as the action on a quotient
// by a subspace. For other elements Apply gives meaningless points.
type Partial[E any] interface {
	// Admits reports whether g lies in the subgroup that acts.
	Admits(g E) bool
	// Cover returns an action of all elements, on the same words. The image
	// under a product can be found by applying its last factor in this action
	// and the others in the cover, whether or not the factors are admitted.
	Cover() Action[E]
}

// Cyclic is an [Action] whose points are the elements of a cyclic group, on
// which every admitted element acts as a multiplication. Its orbits are never
// listed, so they may have any length. If it has a method Release(), a chain
// calls that to free what Log has kept.
type Cyclic interface {
	// One returns the identity point, which is the only valid base point.
	One() []uint64
	// Order returns the order of a point, which is the image of One under an
	// admitted element.
	Order(ctx context.Context, point []uint64) (*big.Int, error)
	// Log returns the least n >= 0 with step^n = point, or false if there is
	// none. The step is as for Order; the point may be meaningless.
	Log(ctx context.Context, ctl *job.Control, step, point []uint64) (*big.Int, bool, error)
}

// A Point is a point together with its action.
type Point[E any] struct {
	Action Action[E]
	Data   []uint64
	// Origin tells users where the point came from, as in "eigenspace".
	Origin string
	// Estimate is a guess at the length of the orbit, or zero. It sizes tables
	// and progress bars, and never decides an answer.
	Estimate float64
}

// MovedBy reports whether g moves p.
func (p Point[E]) MovedBy(g E) bool {
	image := make([]uint64, len(p.Data))
	p.Action.Apply(image, p.Data, g)
	for i, w := range image {
		if w != p.Data[i] {
			return true
		}
	}
	return false
}

// A Universe is the group in which a computation takes place: a general linear
// or a symmetric group.
type Universe[E any] interface {
	slp.Arithmetic[E]
	// Bytes returns the storage of one element.
	Bytes() int64
	// Cost models the time of one product, as [Action.Cost] does for an image.
	Cost() float64
	// Natural returns a faithful action, on vectors or on points.
	Natural() Action[E]
	// Witness returns a point of Natural that g moves. g is not the identity.
	Witness(g E) Point[E]
	// Prober returns a source of random batches of points of Natural. If the
	// stabiliser of base in the group of gens is not trivial, it moves a point
	// of a batch with probability at least 15/16. Prober returns nil if it has
	// nothing cheaper to offer than comparing whole elements.
	Prober(gens []E, base []Point[E]) func(*rand.Rand) []uint64
}
