package perm

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOrbits(t *testing.T) {
	gens := []Perm{mustParse(t, "(1,5)(2,3)"), mustParse(t, "(5,6)")}
	assert.Equal(t, [][]uint32{{0, 4, 5}, {1, 2}, {3}, {6}}, Orbits(7, gens))
	assert.Equal(t, [][]uint32{{0}, {1}}, Orbits(2, nil))
	assert.Panics(t, func() { Orbits(5, gens) })
}

// The minimal blocks are the components of the graph whose edges are the orbit
// of {a, b}.
func TestMinimalBlocksAreComponentsOfTheOrbitalGraph(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		size, count := 1+rng.IntN(4), 1+rng.IntN(4)
		n := size * count
		gens := make([]Perm, rng.IntN(3))
		for i := range gens { // in a wreath product
			for _, block := range Random(count, rng) {
				for _, x := range Random(size, rng) {
					gens[i] = append(gens[i], block*uint32(size)+x)
				}
			}
		}
		a, b := uint32(rng.IntN(n)), uint32(rng.IntN(n))
		edges, seen := [][2]uint32{{a, b}}, map[[2]uint32]bool{}
		var swaps []Perm
		for i := 0; i < len(edges); i++ {
			x, y, swap := edges[i][0], edges[i][1], Identity(n)
			swap[x], swap[y] = y, x
			swaps = append(swaps, swap)
			for _, g := range gens {
				if e := [2]uint32{g[x], g[y]}; !seen[e] {
					edges, seen[e] = append(edges, e), true
				}
			}
		}
		want := make([]uint32, n)
		for i, component := range Orbits(n, swaps) {
			for _, x := range component {
				want[x] = uint32(i)
			}
		}
		require.Equal(t, want, MinimalBlocks(n, gens, a, b))
	}
}
