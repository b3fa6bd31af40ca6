package prove

import (
	"context"
	"slices"

	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/perm"
)

// A forest has a Schreier tree for each orbit of a group on 0..n-1.
type forest[E any] struct {
	gens  []*chain.Element[E]
	edges []edge
	roots []int32 // by tree
	order []int32 // the points, tree by tree
	ends  []int   // of the trees in that order
	depth int
}

// An edge leads to a point from its parent, by the generator gens[label-1]. A
// root has the label -1, and the number of its tree in place of a parent.
type edge struct{ parent, label int32 }

// forestBytes is the memory for each point of a forest.
const forestBytes = 12

// pollPoints is the number of array steps between looks at a context.
const pollPoints = 1 << 20

// grow makes the forest for generators that act as moves. The trees of 0 and of
// second, which may be 0, have those points as their roots.
func (f *forest[E]) grow(ctx context.Context, n int, moves []perm.Perm, second int32) error {
	edges := slices.Grow(f.edges[:0], n)[:n]
	clear(edges)
	f.edges, f.roots, f.ends, f.depth = edges, f.roots[:0], f.ends[:0], 0
	queue, steps := slices.Grow(f.order[:0], n), 0
	for next := -2; len(queue) < n; next++ {
		root := int32(max(next, 0))
		if next == -1 {
			root = second
		}
		if edges[root].label != 0 {
			continue
		}
		edges[root] = edge{int32(len(f.roots)), -1}
		start := len(queue)
		queue = append(queue, root)
		for from, depth := start, 0; from < len(queue); depth++ {
			// One generator at a time, so that the cache misses overlap.
			round := queue[from:]
			for label, move := range moves {
				for part := range slices.Chunk(round, pollPoints) {
					if steps += len(part); steps >= pollPoints {
						if steps = 0; ctx.Err() != nil {
							return ctx.Err()
						}
					}
					for _, x := range part {
						if y := move[x]; edges[y].label == 0 {
							edges[y] = edge{x, int32(label + 1)}
							queue = append(queue, int32(y))
						}
					}
				}
			}
			from, f.depth = from+len(round), max(f.depth, depth)
		}
		f.roots, f.ends = append(f.roots, root), append(f.ends, len(queue))
	}
	f.order = queue
	return ctx.Err()
}

// points returns those of a tree, its root first.
func (f *forest[E]) points(tree int32) []int32 {
	if tree == 0 {
		return f.order[:f.ends[0]]
	}
	return f.order[f.ends[tree-1]:f.ends[tree]]
}

// tree returns the number of the tree that holds x.
func (f *forest[E]) tree(x int32) int32 {
	for f.edges[x].label > 0 {
		x = f.edges[x].parent
	}
	return f.edges[x].parent
}

// back appends the word from x to the root of its tree.
func (f *forest[E]) back(word []chain.Letter[E], x int32) []chain.Letter[E] {
	for e := f.edges[x]; e.label > 0; e = f.edges[e.parent] {
		word = append(word, chain.Inverse(f.gens[e.label-1]))
	}
	return word
}

// forth appends the word to x from the root of its tree.
func (f *forest[E]) forth(word []chain.Letter[E], x int32) []chain.Letter[E] {
	start := len(word)
	word = f.back(word, x)
	chain.Invert(word[start:])
	return word
}
