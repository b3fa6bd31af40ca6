// Package reducible handles a matrix group that has an invariant subspace. It takes the
// action on one composition factor at a time, and each kernel refines the series further.
package reducible

import (
	"slices"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/ambient"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/internal/prove"
	"github.com/matbsgs/matbsgs/matrix"
)

type mat = *matrix.Matrix

// A Flag is a series of subspaces, held as a basis in which its stabiliser is block upper
// triangular. It never changes.
type Flag struct {
	basis, inverse mat
	cuts           []int // the first row of each block, and then the dimension
	// parent is nil, or the flag of the level before. Then the basis of each of its blocks
	// has been changed within that block, and perhaps cut.
	parent *Flag
}

// A Flagged level has a homomorphism on the stabiliser of a flag, which depends only on the
// diagonal blocks.
type Flagged interface {
	Flag() *Flag
}

// Above returns the flag of the level before level i, or nil.
func Above(c *chain.Chain[mat], i int) *Flag {
	if i > 0 {
		if l, ok := c.Levels()[i-1].Cosets.(Flagged); ok {
			return l.Flag()
		}
	}
	return nil
}

// NewFlag returns the flag with the rows of an invertible matrix as its basis.
func NewFlag(basis mat, cuts []int) *Flag {
	inverse, _ := basis.Inverse()
	return &Flag{basis: basis, inverse: inverse, cuts: cuts}
}

// Parent returns the flag that f refines, or nil.
func (f *Flag) Parent() *Flag { return f.parent }

// Cuts returns the first row of each block, and then the dimension.
func (f *Flag) Cuts() []int { return f.cuts }

// Enter returns x in the basis.
func (f *Flag) Enter(x mat) mat { return linalg.Mul(linalg.Mul(f.basis, x), f.inverse) }

// Leave is the inverse of Enter.
func (f *Flag) Leave(y mat) mat { return linalg.Mul(linalg.Mul(f.inverse, y), f.basis) }

// Triangular reports whether y, which is given in the basis, is zero below the blocks.
func (f *Flag) Triangular(y mat) bool { return f.zeroBefore(y, f.cuts) }

// SameBlocks reports whether y is triangular, with the diagonal blocks of the triangular z.
func (f *Flag) SameBlocks(y, z mat) bool {
	return f.zeroBefore(new(matrix.Matrix).Sub(y, z), f.cuts[1:])
}

// zeroBefore reports whether the rows of block i of y start at firsts[i] or later.
func (f *Flag) zeroBefore(y mat, firsts []int) bool {
	for i, lo := range f.cuts[:len(f.cuts)-1] {
		for row := lo; row < f.cuts[i+1]; row++ {
			if col, _ := y.Space().Leading(y.Row(row)); 0 <= col && col < firsts[i] {
				return false
			}
		}
	}
	return true
}

// Rows returns a copy of the rows lo to hi-1 of x.
func Rows(x mat, lo, hi int) mat {
	w := x.Space().Words()
	return matrix.FromRows(x.Space(), slices.Clone(x.Data()[lo*w:hi*w]))
}

// columns returns the columns lo to hi-1 of x.
func columns(x mat, lo, hi int) mat {
	rows, cols := x.Dims()
	if hi-lo == cols {
		return x
	}
	s, entries := matrix.NewSpace(x.Field(), hi-lo), make([]gf.Elem, hi-lo)
	data := make([]uint64, rows*s.Words())
	for i := range rows {
		for j, row := 0, x.Row(i); j < len(entries); j++ {
			entries[j] = x.Space().At(row, lo+j)
		}
		s.Pack(data[i*s.Words():][:s.Words()], entries)
	}
	return matrix.FromRows(s, data)
}

// Diagonal returns the block of y with the rows and columns lo to hi-1.
func Diagonal(y mat, lo, hi int) mat { return columns(Rows(y, lo, hi), lo, hi) }

// Lists returns the cuts, and then either nothing and the basis, or the numbers from 1 of the
// blocks of the parent whose basis has changed, then 0, and each change of basis.
func (f *Flag) Lists() [][]uint32 {
	lists := make([][]uint32, 2)
	for _, cut := range f.cuts {
		lists[0] = append(lists[0], uint32(cut))
	}
	encode := func(x mat) { lists = append(lists, ambient.Linear{S: x.Space()}.Encode(x)) }
	if f.parent == nil {
		encode(f.basis)
		return lists
	}
	change, cuts := linalg.Mul(f.basis, f.parent.inverse), f.parent.cuts
	for i := 1; i < len(cuts); i++ {
		if block := Diagonal(change, cuts[i-1], cuts[i]); !block.IsIdentity() {
			lists[1] = append(lists[1], uint32(i))
			encode(block)
		}
	}
	lists[1] = append(lists[1], 0)
	return lists
}

// ErrSaved reports lists that are not those of a level.
var ErrSaved = &prove.IncompleteError{Reason: "its saved series of subspaces is malformed"}

// Decode returns the flag for a next level of c that [Flag.Lists] describes.
func Decode(c *chain.Chain[mat], lists [][]uint32) (*Flag, error) {
	one := c.Universe().Identity()
	if len(lists) < 2 || len(lists[0]) < 2 {
		return nil, ErrSaved
	}
	f, from, changed := new(Flag), &Flag{basis: one, cuts: []int{0, one.Space().Dim()}}, []uint32{1}
	if n := len(lists[1]); n > 0 {
		f.parent, changed = Above(c, len(c.Levels())), lists[1][:n-1]
		from = f.parent
	}
	for i, cut := range lists[0] {
		if f.cuts = append(f.cuts, int(cut)); cut > uint32(one.Space().Dim()) || i > 0 && cut <= lists[0][i-1] {
			return nil, ErrSaved
		}
	}
	missing := func(cut int) bool { return !slices.Contains(f.cuts, cut) }
	if from == nil || len(lists) != 2+len(changed) || slices.ContainsFunc(from.cuts, missing) {
		return nil, ErrSaved
	}
	data := slices.Clone(from.basis.Data())
	for i, block := range changed {
		if block == 0 || block >= uint32(len(from.cuts)) {
			return nil, ErrSaved
		}
		lo, hi := from.cuts[block-1], from.cuts[block]
		a := ambient.Linear{S: matrix.NewSpace(one.Field(), hi-lo)}
		change, err := a.Decode(lists[2+i])
		if err == nil {
			change, err = a.Generator(change)
		}
		if err != nil {
			return nil, ErrSaved
		}
		copy(data[lo*one.Space().Words():], linalg.Mul(change, Rows(from.basis, lo, hi)).Data())
	}
	f.setBasis(matrix.FromRows(one.Space(), data))
	return f, nil
}

// setBasis shares the basis of the parent if that is the same.
func (f *Flag) setBasis(basis mat) {
	if f.parent != nil && basis.Equal(f.parent.basis) {
		f.basis, f.inverse = f.parent.basis, f.parent.inverse
		return
	}
	f.basis = basis
	f.inverse, _ = basis.Inverse() // it was changed by invertible matrices
}
