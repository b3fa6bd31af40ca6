package basepoints

import (
	"slices"

	"github.com/matbsgs/matbsgs/matrix"
)

// A flag is a series of subspaces that the group of a level preserves. Later
// levels have smaller groups, so they inherit it and refine it.
//
// It is held as a basis in which the elements are block upper triangular: the
// rows from each cut onwards span a member of the series.
type flag struct {
	space          *matrix.Space
	basis, inverse mat // inverse is nil until it is needed
	cuts           []int
	members        map[int]*matrix.Subspace // by first row

	// lead[r] is the first coordinate in which an observed element changes row
	// r of the basis, or the dimension if all fix it.
	lead []int
}

func newFlag(s *matrix.Space) *flag {
	one := matrix.Identity(s.Field(), s.Dim())
	return &flag{space: s, basis: one, inverse: one, cuts: []int{0, s.Dim()}, members: map[int]*matrix.Subspace{}}
}

// rows returns the basis vectors lo to hi-1.
func (f *flag) rows(lo, hi int) []uint64 {
	w := f.space.Words()
	return f.basis.Data()[lo*w : hi*w]
}

// below returns the span of the rows from r on.
func (f *flag) below(r int) *matrix.Subspace {
	if f.members[r] == nil {
		f.members[r] = matrix.Span(f.space, f.rows(r, f.space.Dim()))
	}
	return f.members[r]
}

// observe finds how the elements of g act on the basis, and drops the cuts that
// they do not respect. Those come from a sample that generated too little.
func (f *flag) observe(g *group[mat]) {
	d := f.space.Dim()
	if f.inverse == nil {
		f.inverse = g.inverse(f.basis)
	}
	f.lead = slices.Repeat([]int{d}, d)
	var moved, change matrix.Matrix
	for _, x := range g.gens {
		change.Mul(moved.Sub(moved.Mul(f.basis, x), f.basis), f.inverse)
		g.charge(2)
		for r := range d {
			if col, _ := f.space.Leading(change.Row(r)); col >= 0 {
				f.lead[r] = min(f.lead[r], col)
			}
		}
	}
	reach := slices.Clone(f.lead) // the least lead from each row on
	for r := d - 2; r >= 0; r-- {
		reach[r] = min(reach[r], reach[r+1])
	}
	f.cuts = slices.DeleteFunc(f.cuts, func(c int) bool { return c < d && reach[c] < c })
}

// smallest returns the smallest block on which the observed elements act, the
// lowest among equals. It is empty if they are unipotent.
func (f *flag) smallest() (lo, hi int) {
	for i := 1; i < len(f.cuts); i++ {
		a, b := f.cuts[i-1], f.cuts[i]
		if slices.Min(f.lead[a:b]) < b && (hi == 0 || b-a <= hi-lo) {
			lo, hi = a, b
		}
	}
	return lo, hi
}

// refine cuts a section at an increasing series of its subspaces, each proper
// and not zero.
func (f *flag) refine(sec *section, series ...*matrix.Subspace) {
	s, w := sec.space, sec.space.Words()
	// Each member adds the vectors of its echelon basis that have new pivots.
	coords, taken := make([]uint64, s.Dim()*w), make([]bool, s.Dim())
	next := s.Dim()
	for _, u := range series {
		for i, col := range u.Pivots() {
			if !taken[col] {
				taken[col], next = true, next-1
				copy(coords[next*w:], u.Basis()[i*w:(i+1)*w])
			}
		}
		f.cuts = append(f.cuts, sec.lo+next)
	}
	slices.Sort(f.cuts)
	for col, ok := range taken {
		if !ok {
			next--
			s.Set(coords[next*w:(next+1)*w], col, 1)
		}
	}
	data := slices.Clone(f.basis.Data())
	copy(data[sec.lo*f.space.Words():], sec.lift(coords))
	f.basis, f.inverse = matrix.FromRows(f.space, data), nil
	for r := sec.lo + 1; r < sec.hi; r++ {
		delete(f.members, r)
	}
}

// A section is a block of a flag, with the group that is induced on it.
type section struct {
	lo, hi int
	space  *matrix.Space // of coordinates
	rows   mat
	group  *group[mat]
}

// lift returns vectors of the whole space with the given coordinates.
func (sec *section) lift(coords []uint64) []uint64 {
	batch := make([]uint64, len(coords)/sec.space.Words()*sec.rows.Space().Words())
	sec.rows.Apply(batch, coords)
	return batch
}
