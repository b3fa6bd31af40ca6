package reducible

import (
	"context"
	"math"
	"slices"

	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/internal/torsion"
	"github.com/matbsgs/matbsgs/matrix"
)

// A View is a flag that is being refined for the group of a request.
type View struct {
	Blocks []*Block
	req    *basepoints.Request[mat]
	parent *Flag
}

// A Block is a factor of the series, with the action of the elements on it.
type Block struct {
	Gens []mat // none is the identity
	// Irreducible says that it is known to be so.
	Irreducible bool
	rows        mat
}

// Dim returns its dimension.
func (b *Block) Dim() int {
	rows, _ := b.rows.Dims()
	return rows
}

// Abelian reports whether the elements seem to commute on the block.
func (b *Block) Abelian() bool {
	for i := max(len(b.Gens)-4, 1); i < len(b.Gens) && b.Dim() > 1; i++ {
		if x := b.Gens[i]; slices.ContainsFunc(b.Gens[:i], func(y mat) bool { return !linalg.Mul(x, y).Equal(linalg.Mul(y, x)) }) {
			return false
		}
	}
	return true
}

// Whole returns the view with the whole space as its one block.
func Whole(req *basepoints.Request[mat]) *View {
	return &View{Blocks: []*Block{{Gens: req.Elements, rows: req.Universe.Identity()}}, req: req}
}

// Observe returns the view of the flag of the last level before the stored ones. If there
// is none that the elements preserve, it runs the MeatAxe on the whole space.
func Observe(ctx context.Context, c *chain.Chain[mat], req *basepoints.Request[mat]) (*View, error) {
	if f := Above(c, c.StoredFrom()); f != nil {
		v := &View{req: req, parent: f}
		if gens := v.enter(f, req.Elements); !slices.ContainsFunc(gens, func(y mat) bool { return !f.Triangular(y) }) {
			v.Blocks = blocks(f.basis, f.cuts, gens)
			return v, nil
		}
	}
	v := Whole(req)
	return v, v.Chop(ctx, 0)
}

func (v *View) enter(f *Flag, gens []mat) []mat {
	gens = slices.Clone(gens)
	for i, x := range gens {
		gens[i] = f.Enter(x)
	}
	v.req.Work += float64(2*len(gens)) * torsion.ProductCost(f.basis.Space())
	return gens
}

func blocks(rows mat, cuts []int, gens []mat) []*Block {
	list := make([]*Block, len(cuts)-1)
	for i := range list {
		list[i] = &Block{rows: Rows(rows, cuts[i], cuts[i+1])}
		for _, y := range gens {
			if x := Diagonal(y, cuts[i], cuts[i+1]); !x.IsIdentity() {
				list[i].Gens = append(list[i].Gens, x)
			}
		}
	}
	return list
}

// Refine replaces block i by those of a flag on it, which its elements preserve.
func (v *View) Refine(i int, f *Flag) []*Block {
	b := v.Blocks[i]
	parts := blocks(linalg.Mul(f.basis, b.rows), f.cuts, v.enter(f, b.Gens))
	v.Blocks = slices.Replace(v.Blocks, i, i+1, parts...)
	return parts
}

// Chop replaces block i by its composition factors.
func (v *View) Chop(ctx context.Context, i int) error {
	b := v.Blocks[i]
	s := matrix.NewSpace(b.rows.Field(), b.Dim())
	basis, dims, err := matrix.CompositionBasis(ctx, s, b.Gens, v.req.Rand)
	v.req.Work += (30*torsion.ProductCost(s) + 8000) * math.Sqrt(float64(len(dims)))
	if err != nil || len(dims) == 1 {
		b.Irreducible = true
		return err
	}
	var data []uint64
	for row := s.Dim() - 1; row >= 0; row-- {
		data = append(data, basis.Row(row)...)
	}
	cuts := []int{0}
	for _, d := range slices.Backward(dims) {
		cuts = append(cuts, cuts[len(cuts)-1]+d)
	}
	for _, part := range v.Refine(i, NewFlag(matrix.FromRows(s, data), cuts)) {
		part.Irreducible = true
	}
	return nil
}

// Flag returns the flag as it now is.
func (v *View) Flag() *Flag {
	f := &Flag{parent: v.parent, cuts: []int{0}}
	var data []uint64
	for i, b := range v.Blocks {
		data, f.cuts = append(data, b.rows.Data()...), append(f.cuts, f.cuts[i]+b.Dim())
	}
	f.setBasis(matrix.FromRows(v.Blocks[0].rows.Space(), data))
	return f
}
