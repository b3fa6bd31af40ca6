package prove

import (
	"context"
	"errors"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/perm"
)

// blocks is a block system for the group of a level on its listed orbit. The
// base point lies in block 0. At first each point is a block.
type blocks[E any] struct {
	tree  *chain.Tree[E]
	count int
	of    []int32 // the block of each point; nil at first
	first []int32 // the least point of each block; nil at first
	moves map[*chain.Element[E]]perm.Perm
	chain.Lease
	chain         *chain.Chain[E]
	tracer        *chain.Residue[E]
	before, after []uint64
}

func newBlocks[E any](c *chain.Chain[E], t *chain.Tree[E]) *blocks[E] {
	return &blocks[E]{
		tree: t, count: t.Orbit().Len(), moves: map[*chain.Element[E]]perm.Perm{},
		chain: c, tracer: c.Checker(false), Lease: chain.Lease{Control: c.Control()},
	}
}

// point returns the index in the orbit of a point of block x.
func (b *blocks[E]) point(x int32) int {
	if b.first == nil {
		return int(x)
	}
	return int(b.first[x])
}

// holding returns the block that holds the point with index i.
func (b *blocks[E]) holding(i int32) int32 {
	if b.of == nil {
		return i
	}
	return b.of[i]
}

// image returns the image of block x under an element of the group.
func (b *blocks[E]) image(x int32, g *chain.Element[E]) int32 {
	xs := [1]int32{x}
	b.apply(xs[:], g)
	return xs[0]
}

// trace returns the image of block x under a word.
func (b *blocks[E]) trace(x int32, word []chain.Letter[E]) int32 {
	t := b.tree
	b.before = slices.Grow(b.before[:0], len(t.Base.Data))[:len(t.Base.Data)]
	t.Orbit().Point(b.before, b.point(x))
	b.chain.Charge(float64(len(word)) * chain.ImageCost(t.Base.Action))
	return b.holding(int32(t.Orbit().Find(b.tracer.Restart(word, 0).Images(t.Base.Action, b.before))))
}

// imageBatch is the number of blocks that apply takes at once.
const imageBatch = 1024

// apply replaces some blocks, at most imageBatch, by their images.
func (b *blocks[E]) apply(xs []int32, g *chain.Element[E]) {
	t := b.tree
	w := t.Base.Action.Width()
	b.before = slices.Grow(b.before[:0], len(xs)*w)[:len(xs)*w]
	b.after = slices.Grow(b.after[:0], len(xs)*w)[:len(xs)*w]
	for i, x := range xs {
		t.Orbit().Point(b.before[i*w:][:w], b.point(x))
	}
	t.Base.Action.Apply(b.after, b.before, g.Value())
	t.Orbit().FindAll(xs, b.after)
	for i, x := range xs {
		xs[i] = b.holding(x)
	}
	b.chain.Charge(float64(len(xs)) * action.StepCost(t.Base.Action))
}

// cost models the work of the permutations that are not yet known.
func (b *blocks[E]) cost(gens ...*chain.Element[E]) (work float64) {
	for _, g := range gens {
		if b.moves[g] == nil {
			work += float64(b.count) * action.StepCost(b.tree.Base.Action)
		}
	}
	return work
}

// permutation returns the action on the blocks of an element of the group, and
// keeps it until it is forgotten.
func (b *blocks[E]) permutation(ctx context.Context, g *chain.Element[E]) (move perm.Perm, err error) {
	if move = b.moves[g]; move != nil {
		return move, nil
	}
	if b.of == nil {
		b.chain.Charge(b.cost(g))
		move, err = b.tree.Orbit().Permutation(ctx, g.Value())
	} else {
		move, err = b.induce(ctx, g)
	}
	if err == nil {
		err = b.Take(4 * b.count)
	}
	if err != nil {
		return nil, err
	}
	b.moves[g] = move
	return move, nil
}

func (b *blocks[E]) induce(ctx context.Context, g *chain.Element[E]) (perm.Perm, error) {
	move := make(perm.Perm, 0, b.count)
	batch := make([]int32, min(b.count, imageBatch))
	for len(move) < b.count && ctx.Err() == nil {
		batch = batch[:min(len(batch), b.count-len(move))]
		for i := range batch {
			batch[i] = int32(len(move) + i)
		}
		b.apply(batch, g)
		for _, x := range batch {
			move = append(move, uint32(x))
		}
	}
	return move, ctx.Err()
}

// applyAll is apply for any number of blocks.
func (b *blocks[E]) applyAll(ctx context.Context, xs []int32, g *chain.Element[E]) error {
	if b.of != nil || 2*len(xs) < b.count {
		for batch := range slices.Chunk(xs, imageBatch) {
			if err := ctx.Err(); err != nil {
				return err
			}
			b.apply(batch, g)
		}
		return nil
	}
	// The whole orbit lies back to back, and threads share it.
	b.chain.Charge(b.cost(g))
	move, err := b.tree.Orbit().Permutation(ctx, g.Value())
	for i := 0; err == nil && i < len(xs); i++ {
		xs[i] = int32(move[xs[i]])
	}
	return err
}

var errNoBlock = errors.New("the orbit of a subgroup is no block")

// merge unites some blocks, of which the first is 0, and likewise their images
// under the generators of the group. It fails if those images overlap.
func (b *blocks[E]) merge(some []int32, moves []perm.Perm) error {
	n, size := b.count, len(some)
	work := chain.Lease{Control: b.Control}
	defer work.Release()
	if err := work.Take(8 * n); err != nil {
		return err
	}
	b.chain.Charge(float64(n*len(moves)+b.tree.Orbit().Len()) * arrayCost)
	into := slices.Repeat([]int32{-1}, n)
	members := append(make([]int32, 0, n), some...) // of each new block in turn
	for _, x := range some {
		into[x] = 0
	}
	for from := 0; from < len(members); from += size {
		block := members[from:][:size]
		for _, move := range moves {
			was, next := into[move[block[0]]], int32(len(members)/size)
			for _, x := range block {
				y := move[x]
				if into[y] != was {
					return errNoBlock
				}
				if was < 0 {
					into[y], members = next, append(members, int32(y))
				}
			}
		}
	}

	first := make([]int32, n/size)
	for x := range first {
		first[x] = int32(b.tree.Orbit().Len())
		for _, old := range members[x*size:][:size] {
			first[x] = min(first[x], int32(b.point(old)))
		}
	}
	for g, move := range b.moves {
		induced := make(perm.Perm, len(first))
		for x := range induced {
			induced[x] = uint32(into[move[members[x*size]]])
		}
		b.moves[g] = induced
		b.Give(4 * (n - len(first)))
	}
	b.count, b.first = len(first), first
	if b.of == nil {
		b.of = into
		return b.Take(4 * (n + len(first)))
	}
	for i, x := range b.of {
		b.of[i] = into[x]
	}
	return nil
}
