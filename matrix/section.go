package matrix

import "slices"

// A Section is a quotient Top/Bottom of two subspaces, with coordinates. It is
// safe for concurrent use.
type Section struct {
	top, bottom   *Subspace
	lift, project *Matrix
}

// NewSection returns the quotient of top by bottom, which must lie in top.
func NewSection(top, bottom *Subspace) *Section {
	s, complement := top.Space(), top
	if bottom.Space() != s {
		panic("matrix: subspaces lie in different spaces")
	}
	if bottom.Dim() > 0 {
		rows := slices.Clone(top.Basis())
		bottom.Reduce(rows)
		complement = Span(s, rows)
	}
	if complement.Dim() != top.Dim()-bottom.Dim() {
		panic("matrix: the bottom of a section is not in its top")
	}
	// A vector's coordinates are its entries in the pivot columns of the
	// complement, once it has been reduced modulo the bottom.
	quotient := NewSpace(s.Field(), complement.Dim())
	w := quotient.Words()
	project := New(s.Field(), s.Dim(), quotient.Dim())
	for i, col := range complement.Pivots() {
		project.Set(col, i, 1)
	}
	if bottom.Dim() > 0 && w > 0 {
		rows, images := slices.Clone(project.Data()), make([]uint64, bottom.Dim()*w)
		project.Apply(images, bottom.Basis())
		for i, col := range bottom.Pivots() {
			quotient.Sub(rows[col*w:][:w], rows[col*w:][:w], images[i*w:][:w])
		}
		project = FromRows(quotient, rows)
	}
	return &Section{top, bottom, FromRows(s, slices.Clone(complement.Basis())), project}
}

// Top returns the larger subspace.
func (c *Section) Top() *Subspace { return c.top }

// Bottom returns the smaller subspace.
func (c *Section) Bottom() *Subspace { return c.bottom }

// Space returns the space of coordinates, whose dimension is that of Top less
// that of Bottom.
func (c *Section) Space() *Space { return c.project.Space() }

// Induce returns the matrix by which g acts on the coordinates. Both Top and
// Bottom must be invariant under g, which is not checked.
func (c *Section) Induce(g *Matrix) *Matrix {
	return new(Matrix).Mul(new(Matrix).Mul(c.lift, g), c.project)
}

// Project sets dst to the coordinates of the batch src of vectors of Top. The
// two must not overlap.
func (c *Section) Project(dst, src []uint64) { c.project.Apply(dst, src) }

// Lift sets dst to vectors of Top whose coordinates are the batch src. They are
// reduced modulo Bottom. The two batches must not overlap.
func (c *Section) Lift(dst, src []uint64) { c.lift.Apply(dst, src) }
