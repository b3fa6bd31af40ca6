package basepoints

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/prodrepl"
)

// A group is a source of random elements that counts the work done with them.
type group[E any] struct {
	universe action.Universe[E]
	gens     []E
	rng      *rand.Rand
	work     *float64
	replacer *prodrepl.Replacer[E]
	// The cube holds independent random elements. Every race uses the same
	// ones, so that their tables for fast images are built once.
	cube []E
}

// newGroup returns the group of gens. If they are random, they start the cube.
func newGroup[E any](u action.Universe[E], gens []E, random bool, rng *rand.Rand, work *float64) *group[E] {
	g := &group[E]{universe: u, gens: gens, rng: rng, work: work}
	if random {
		g.cube = slices.Clip(gens)
	}
	return g
}

// productCost adds what a product costs beside its arithmetic.
func (g *group[E]) productCost() float64 { return 1.3*g.universe.Cost() + 100 }

// charge counts work worth so many products.
func (g *group[E]) charge(products float64) { *g.work += products * g.productCost() }

func (g *group[E]) mul(x, y E) E {
	var fresh E
	g.charge(1)
	return g.universe.Mul(fresh, x, y)
}

// eliminations counts the work of so many inverses or null spaces.
func (g *group[E]) eliminations(n float64) { *g.work += n * (4*g.productCost() + 1000) }

func (g *group[E]) inverse(x E) E {
	g.eliminations(1)
	return g.universe.Inverse(x)
}

func (g *group[E]) random() E {
	if g.replacer == nil {
		g.replacer = prodrepl.New(g.universe, g.gens, g.rng, prodrepl.Options{Mixed: true})
	}
	before := g.replacer.Products()
	x, _ := g.replacer.Next()
	g.charge(float64(g.replacer.Products() - before))
	return x
}

func (g *group[E]) side(i int) E {
	for len(g.cube) <= i {
		g.cube = append(g.cube, g.random())
	}
	return g.cube[i]
}

// draw returns the next element for a reader that has had *count of them: the
// sides of the cube while they last, since those are paid for, and then new ones.
func (g *group[E]) draw(count *int) E {
	if *count++; *count <= len(g.cube) {
		return g.cube[*count-1]
	}
	return g.random()
}

// stabiliser returns elements that fix the point of a race, from its repeats:
// two routes to the same place differ by one.
func (g *group[E]) stabiliser(repeats [][2]route) []E {
	var elements []E
	for _, routes := range repeats[max(len(repeats)-4, 0):] {
		x := g.mul(g.follow(routes[0]), g.inverse(g.follow(routes[1])))
		if !g.universe.IsIdentity(x) {
			elements = append(elements, x)
		}
	}
	return elements
}

func (g *group[E]) follow(way route) E {
	if way == 0 {
		return g.universe.Identity()
	}
	x := g.side(bits.TrailingZeros64(uint64(way)))
	for way &= way - 1; way != 0; way &= way - 1 {
		x = g.mul(x, g.side(bits.TrailingZeros64(uint64(way))))
	}
	return x
}
