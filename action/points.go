package action

import "github.com/matbsgs/matbsgs/perm"

// OnPoints is the natural action of permutations. A point is one word, its
// number from 0.
type OnPoints struct{}

// Points returns the natural action of permutations, an [OnPoints].
func Points() Action[perm.Perm] { return OnPoints{} }

// Width returns 1.
func (OnPoints) Width() int { return 1 }

// Apply sets dst to the images under g of the batch src.
func (OnPoints) Apply(dst, src []uint64, g perm.Perm) {
	dst = dst[:len(src)]
	for i, x := range src {
		if x < uint64(len(g)) {
			x = uint64(g[x])
		}
		dst[i] = x
	}
}

// Cost models the time of one image, in nanoseconds.
func (OnPoints) Cost() float64 { return 1 }

// String returns "points".
func (OnPoints) String() string { return "points" }
