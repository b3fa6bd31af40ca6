package giant

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/method"
	"github.com/matbsgs/matbsgs/internal/quotient"
	"github.com/matbsgs/matbsgs/perm"
)

// subsets labels the points by all the k-subsets of n letters. As a [quotient.Split] it is the
// isomorphism from the action of Sym(n) on them.
type subsets struct {
	quotient.NoKernel[perm.Perm]
	n, k    int
	letters []uint32 // of each point in turn, increasing
	points  []uint32 // by rank
	choose  [][]int  // choose[j][i] is the number of j-subsets of i letters
}

// binomials returns the table for subsets.choose.
func binomials(n, k int) [][]int {
	choose := [][]int{slices.Repeat([]int{1}, n+1)}
	for j := 1; j <= k; j++ {
		row := make([]int, n+1)
		for i := 1; i <= n; i++ {
			row[i] = row[i-1] + choose[j-1][i-1]
		}
		choose = append(choose, row)
	}
	return choose
}

func (s *subsets) of(point uint32) []uint32 { return s.letters[int(point)*s.k:][:s.k] }

// rank sorts a subset, and numbers it.
func (s *subsets) rank(set []uint32) (r int) {
	slices.Sort(set)
	for j, i := range set {
		r += s.choose[j+1][i]
	}
	return r
}

// window returns the point of the k letters from first on, taken round the circle.
func (s *subsets) window(first int) uint32 {
	set := make([]uint32, s.k)
	for j := range set {
		set[j] = uint32((first + j) % s.n)
	}
	return s.points[s.rank(set)]
}

// Image reads each letter off two subsets that meet in it alone, and then checks all the others.
func (s *subsets) Image(_ context.Context, x perm.Perm) (perm.Perm, bool, error) {
	images := make([]uint32, s.n)
	for i := range images {
		a, b := s.of(x[s.window(i)]), s.of(x[s.window(i+s.n-s.k+1)])
		images[i] = a[max(slices.IndexFunc(a, func(c uint32) bool { return slices.Contains(b, c) }), 0)]
	}
	y, err := perm.FromImages(images)
	return y, err == nil && slices.Equal(s.Lift(y, nil), x), nil
}

func (s *subsets) Lift(y perm.Perm, _ *rand.Rand) perm.Perm {
	x, set := make(perm.Perm, len(s.points)), make([]uint32, s.k)
	for point := range x {
		for j, i := range s.of(uint32(point)) {
			set[j] = y[i]
		}
		x[point] = s.points[s.rank(set)]
	}
	return x
}

// onSubsets is a whole giant in that action.
type onSubsets struct {
	*quotient.Whole[perm.Perm, perm.Perm]
	s *subsets
}

// levels takes windows as the base. Their stabiliser permutes the cells that they cut out, in
// every way or every even way.
func (g *onSubsets) levels() (all []Level) {
	s, rest := g.s, g.Length()
	cell, sizes := make([]int, s.n), []int{s.n}
	for first := 0; rest.BitLen() > 1; first++ {
		point, before := s.window(first), slices.Clone(cell)
		counts := func(x uint32) map[int]int {
			count := map[int]int{}
			for _, i := range s.of(x) {
				count[before[i]]++
			}
			return count
		}
		length, own, split := 1, counts(point), map[int]int{}
		for _, i := range s.of(point) {
			c := before[i]
			if split[c] == 0 {
				length *= s.choose[own[c]][sizes[c]]
				sizes[c] -= own[c]
				split[c], sizes = len(sizes), append(sizes, own[c])
			}
			cell[i] = split[c]
		}
		if rest.IsInt64() { // the last orbit of an alternating group may be half
			length = min(length, int(rest.Int64()))
		}
		if rest.Quo(rest, big.NewInt(int64(length))); length > 1 {
			all = append(all, Level{Point: point, Length: length, Holds: func(x uint32) bool { return maps.Equal(counts(x), own) }})
		}
	}
	return all
}

func (g *onSubsets) Points() []action.Point[perm.Perm] { return basePoints(g.levels()) }

func (g *onSubsets) Outline() chain.Outline {
	return outline(fmt.Sprintf("a giant of degree %d on %d-subsets", g.s.n, g.s.k), g.levels())
}

func (*onSubsets) Saved() chain.Saved[perm.Perm] {
	return chain.Saved[perm.Perm]{Kind: method.Replanned}
}
