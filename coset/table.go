package coset

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/slp"
)

// Table is a coset table in standard form: each coset is represented by its
// least word, by length and then in the order g1, g1^-1, g2, ..., and the
// cosets are numbered in the order of those words. A complete table therefore
// depends only on the group, its generators and the subgroup.
//
// An entry takes four bytes, and a generator that came with the relator g^2
// has one column for itself and its inverse.
type Table struct {
	columns columnMap
	letters []int32  // of each column but the first, which is not stored
	entries []uint32 // by rows; each is a coset plus 1, or 0
	cosets  int
}

// Undefined is the image that an incomplete table does not have.
const Undefined = -1

// Edge says that Letter takes the coset From to the coset To.
type Edge struct {
	From   int
	Letter int32
	To     int
}

// letters returns the letter of each column from 1 on.
func (m columnMap) letters() []int32 {
	var letters []int32
	for g, c := range m {
		if letters = append(letters, int32(g+1)); c[0] != c[1] {
			letters = append(letters, -int32(g+1))
		}
	}
	return letters
}

// Tree yields the edge by which each coset but 0 is first reached, in the
// order and with the numbering of [Enumerator.Table]. A caller that seeks the
// first coset with some property can stop early and pay for no table. The
// enumerator must not be run or closed meanwhile.
func (e *Enumerator) Tree() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		if e.closed {
			return
		}
		e.settle(context.Background())
		letters := e.columns.letters()
		seen := make([]uint64, e.row(e.next)/64+1)
		seen[0] = 3 // "undefined" and the subgroup
		queue := []uint32{e.stride}
		for from := 0; from < len(queue); from++ {
			for x, d := range e.tab[queue[from]+1 : queue[from]+e.stride] {
				if r := e.row(d); seen[r/64]>>(r%64)&1 == 0 {
					seen[r/64] |= 1 << (r % 64)
					if !yield(Edge{from, letters[x], len(queue)}) {
						return
					}
					queue = append(queue, d)
				}
			}
		}
	}
}

// Table returns a standardised copy of the table as the last Run left it,
// which is complete if that returned nil. The copy must fit in the budget, but
// is not kept on it.
func (e *Enumerator) Table(ctx context.Context) (*Table, error) {
	if e.closed {
		return nil, errClosed
	}
	stopped := func(err error) error {
		return job.Stopped(err, fmt.Sprintf("while standardising a table of %d cosets", e.alive))
	}
	if e.settle(ctx); e.stop != nil {
		return nil, stopped(e.stop)
	}
	width, used := int(e.stride-1), int(e.row(e.next))
	size := 4 * (int64(e.alive)*int64(width) + int64(used))
	if err := e.control.Reserve(size); err != nil {
		return nil, stopped(err)
	}
	defer e.control.Release(size)

	t := &Table{slices.Clone(e.columns), e.columns.letters(), make([]uint32, e.alive*width), e.alive}
	scratch := new(region)
	defer scratch.free()
	if !scratch.grow(used) {
		return nil, stopped(job.ErrMemory)
	}
	number, queue := scratch.words, append(e.dying[:0], e.stride)
	number[1] = 1
	for done := 0; done < len(queue); {
		if err := ctx.Err(); err != nil {
			return nil, stopped(err)
		}
		// Copying rows first, and numbering them after, lets the misses overlap.
		batch := queue[done:min(done+1+(1<<13)/(width+1), len(queue))]
		entries := t.entries[done*width : (done+len(batch))*width]
		for i, c := range batch {
			copy(entries[i*width:], e.tab[c+1:c+e.stride])
		}
		for i, d := range entries {
			r := e.row(d)
			if number[r] == 0 && d != 0 {
				queue = append(queue, d)
				number[r] = uint32(len(queue))
			}
			entries[i] = number[r]
		}
		done += len(batch)
	}
	return t, nil
}

// Len returns the number of cosets, which is the index if t is complete.
func (t *Table) Len() int { return t.cosets }

// Generators returns the number of generators.
func (t *Table) Generators() int { return len(t.columns) }

func (t *Table) row(c int) []uint32 { return t.entries[c*len(t.letters) : (c+1)*len(t.letters)] }

// Image returns the image of coset c under a letter, or [Undefined].
func (t *Table) Image(c int, letter int32) int { return int(t.row(c)[t.columns.of(letter)-1]) - 1 }

// Trace returns the image of coset c under w, or [Undefined].
func (t *Table) Trace(c int, w slp.Word) int {
	for i := 0; i < len(w) && c != Undefined; i++ {
		c = t.Image(c, w[i])
	}
	return c
}

// Representative returns the least word that takes coset 0 to coset c.
func (t *Table) Representative(c int) slp.Word {
	var w slp.Word
	for c != 0 {
		// A coset is first reached from its earliest neighbour.
		parent := uint32(c)
		for _, d := range t.row(c) {
			parent = min(parent, d-1)
		}
		w = append(w, t.letters[slices.Index(t.row(int(parent)), uint32(c+1))])
		c = int(parent)
	}
	slices.Reverse(w)
	return w
}

// Permutations returns the action of each generator on the cosets, or nil if
// the table is incomplete.
func (t *Table) Permutations() []perm.Perm {
	if slices.Contains(t.entries, 0) {
		return nil
	}
	perms := make([]perm.Perm, len(t.columns))
	for g := range perms {
		perms[g] = make(perm.Perm, t.cosets)
		for c := range perms[g] {
			perms[g][c] = uint32(t.Image(c, int32(g+1)))
		}
	}
	return perms
}
