package minkwitz

import (
	"cmp"
	"slices"

	"github.com/matbsgs/matbsgs/perm"
)

// Preference returns the points in a good order for a base: one whose stabilisers
// keep as many generators as they can, for as long as they can. On a cube that is
// to solve a corner block first and one face last.
func Preference(degree int, gens []perm.Perm) []uint32 {
	movers := make([]int, degree) // among the generators that are left
	left := slices.Clone(gens)
	count := func(g perm.Perm, step int) {
		for x, y := range g {
			if y != uint32(x) {
				movers[x] += step
			}
		}
	}
	for _, g := range gens {
		count(g, 1)
	}
	points := []uint32(perm.Identity(degree))
	for rest := points; len(rest) > 0; {
		slices.SortStableFunc(rest, func(x, y uint32) int { return cmp.Compare(movers[x], movers[y]) })
		for len(rest) > 0 && movers[rest[0]] == 0 {
			rest = rest[1:]
		}
		if len(rest) > 0 {
			x := rest[0]
			left = slices.DeleteFunc(left, func(g perm.Perm) bool {
				if g[x] != x {
					count(g, -1)
				}
				return g[x] != x
			})
		}
	}
	return points
}
