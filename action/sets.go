package action

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/matbsgs/matbsgs/perm"
)

// OnSets is the action of permutations of degree at most n on the sets of k
// points out of 0..n-1.
//
// A set is a bitset, or its members in increasing order if they take fewer
// words; [OnSets.Pack] and [OnSets.Unpack] translate.
type OnSets struct {
	n, k  int
	width int
	bits  int // of one member in the sorted form, or 0 for a bitset
}

// Sets returns the action on the sets of k points out of n.
func Sets(n, k int) *OnSets {
	a := &OnSets{n: n, k: k, width: max(1, (n+63)/64)}
	b := max(1, bits.Len(uint(max(n, 1)-1)))
	if sorted := max(1, (k+64/b-1)/(64/b)); sorted < a.width {
		a.width, a.bits = sorted, b
	}
	return a
}

// Degree returns n, the number of points to choose from.
func (a *OnSets) Degree() int { return a.n }

// Size returns k, the number of members of a set.
func (a *OnSets) Size() int { return a.k }

// Width returns the number of words in a set.
func (a *OnSets) Width() int { return a.width }

// Pack returns the point of the action that has the given members, in any
// order. Its errors number them from 1, as text does.
func (a *OnSets) Pack(members []uint32) ([]uint64, error) {
	if len(members) != a.k {
		return nil, fmt.Errorf("the set has %d points, not %d", len(members), a.k)
	}
	members = slices.Sorted(slices.Values(members))
	for i, x := range members {
		if int64(x) >= int64(a.n) {
			return nil, fmt.Errorf("point %d is beyond the degree %d", int64(x)+1, a.n)
		}
		if i > 0 && x == members[i-1] {
			return nil, fmt.Errorf("point %d occurs twice in the set", x+1)
		}
	}
	set := make([]uint64, a.width)
	a.pack(set, members)
	return set, nil
}

// pack may reorder members.
func (a *OnSets) pack(set []uint64, members []uint32) {
	clear(set)
	if a.bits == 0 {
		for _, x := range members {
			set[x/64] |= 1 << (x % 64)
		}
		return
	}
	slices.Sort(members)
	word, shift := 0, 0
	for _, x := range members {
		if shift+a.bits > 64 {
			word, shift = word+1, 0
		}
		set[word] |= uint64(x) << shift
		shift += a.bits
	}
}

// Unpack appends the members of set to dst, in increasing order.
func (a *OnSets) Unpack(dst []uint32, set []uint64) []uint32 {
	if a.bits == 0 {
		for i, w := range set[:a.width] {
			for ; w != 0; w &= w - 1 {
				dst = append(dst, uint32(64*i+bits.TrailingZeros64(w)))
			}
		}
		return dst
	}
	word, shift := 0, 0
	for range a.k {
		if shift+a.bits > 64 {
			word, shift = word+1, 0
		}
		dst = append(dst, uint32(set[word]>>shift&(1<<a.bits-1)))
		shift += a.bits
	}
	return dst
}

// Apply sets dst to the images under g of the batch src.
func (a *OnSets) Apply(dst, src []uint64, g perm.Perm) {
	members := make([]uint32, 0, 64)
	for at := 0; at < len(src); at += a.width {
		members = a.Unpack(members[:0], src[at:])
		for i, x := range members {
			if int(x) < len(g) {
				members[i] = g[x]
			}
		}
		a.pack(dst[at:at+a.width], members)
	}
}

// Cost models the time of one image, in nanoseconds.
func (a *OnSets) Cost() float64 {
	k := float64(a.k)
	if a.bits == 0 {
		return 4 + float64(a.width) + 2*k
	}
	return 4 + k*(2+3*math.Log2(k+1))
}

// String names the points, as in "3-sets".
func (a *OnSets) String() string { return fmt.Sprintf("%d-sets", a.k) }
