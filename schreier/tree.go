package schreier

import (
	"context"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/job"
)

// A tree is a listed orbit with its Schreier tree.
type tree[E any] struct {
	chain     *Chain[E]
	action    action.Action[E]
	cost      float64 // of finding one image
	orbit     *action.Orbit[E]
	labels    []*Element[E] // generators and shortcuts, by their labels in the orbit
	shortcuts []*Element[E] // those that are held
	gens      int
}

func newTree[E any](c *Chain[E], p action.Point[E]) *tree[E] {
	t := &tree[E]{chain: c, action: p.Action, cost: p.Action.Cost() + lookupCost}
	t.orbit = action.NewOrbit(p, action.Options[E]{Control: c.control, Shortcut: t.shortcut})
	return t
}

// shortcut multiplies out a path, which becomes a label of its own.
func (t *tree[E]) shortcut(path []int) E {
	r := t.chain.Residue(t.labels[path[0]], 0)
	for _, label := range path[1:] {
		r.word = append(r.word, letter[E]{Element: t.labels[label]})
	}
	g := r.Element()
	t.labels = append(t.labels, g)
	return g.value
}

func (t *tree[E]) extend(ctx context.Context, gens []*Element[E]) error {
	before := t.gens * t.orbit.Len()
	for _, g := range gens {
		t.labels = append(t.labels, g)
		t.orbit.Add(g.value)
	}
	t.gens += len(gens)
	known := len(t.labels)
	err := t.orbit.Run(ctx)
	t.chain.Charge(float64(t.gens*t.orbit.Len()-before) * t.cost)
	for _, g := range t.labels[known:] {
		if err := t.chain.hold(g); err != nil {
			return job.Stopped(err, "storing a Schreier tree")
		}
		t.shortcuts = append(t.shortcuts, g)
	}
	return err
}

func (t *tree[E]) length() *big.Int { return big.NewInt(int64(t.orbit.Len())) }

func (t *tree[E]) depth() int { return min(t.orbit.Depth(), bits.Len(uint(t.orbit.Len()))) }

func (t *tree[E]) unwind(_ context.Context, word []letter[E], point []uint64) ([]letter[E], bool, error) {
	i := t.orbit.Find(point)
	if i < 0 {
		return word, false, nil
	}
	return t.back(word, i), true, nil
}

func (t *tree[E]) period(ctx context.Context, g *Element[E], most *big.Int) (*big.Int, error) {
	point, image := make([]uint64, t.action.Width()), make([]uint64, t.action.Width())
	t.orbit.Point(point, 0)
	for m := int64(1); m <= most.Int64() && ctx.Err() == nil; m++ {
		if t.action.Apply(image, point, g.value); t.orbit.Find(image) >= 0 {
			t.chain.Charge(float64(m) * imageCost(t.action))
			return big.NewInt(m), nil
		}
		point, image = image, point
	}
	return nil, ctx.Err()
}

// back appends the word from point i to the base point.
func (t *tree[E]) back(word []letter[E], i int) []letter[E] {
	for i != 0 {
		var label int
		i, label = t.orbit.Edge(i)
		word = append(word, letter[E]{t.labels[label], true})
	}
	return word
}

// forth appends the word from the base point to point i.
func (t *tree[E]) forth(word []letter[E], i int) []letter[E] {
	start := len(word)
	word = t.back(word, i)
	invert(word[start:])
	return word
}

func (t *tree[E]) random(word []letter[E], rng *rand.Rand) []letter[E] {
	return t.forth(word, rng.IntN(t.orbit.Len()))
}

func (t *tree[E]) free() {
	t.orbit.Release()
	t.chain.drop(t.shortcuts)
}

// invert replaces a word by its inverse.
func invert[E any](word []letter[E]) {
	slices.Reverse(word)
	for i := range word {
		word[i].inverted = !word[i].inverted
	}
}
