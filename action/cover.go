package action

import "github.com/matbsgs/matbsgs/matrix"

// Cover returns the action on the vectors of the whole space.
func (a *Linear) Cover() Action[*matrix.Matrix] { return rows{a.space} }

// Cover returns the action on the vectors of the whole space.
func (a quotient) Cover() Action[*matrix.Matrix] { return rows{a.Space()} }

// rows is Vectors in a form that fits in an interface with no allocation.
type rows struct{ space *matrix.Space }

func (a rows) Width() int                              { return a.space.Words() }
func (rows) Apply(dst, src []uint64, g *matrix.Matrix) { g.Apply(dst, src) }
func (a rows) Cost() float64                           { return a.space.ApplyCost() }
func (rows) String() string                            { return "vectors" }

var _ = []Partial[*matrix.Matrix]{(*Linear)(nil), (*Character)(nil), (*Shear)(nil)}
