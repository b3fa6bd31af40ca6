package basepoints

import (
	"context"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/matrix"
)

// Butler returns the strategy that takes the standard basis vectors in turn,
// each after its line (Butler, "The Schreier algorithm for matrix groups").
// The line shortens an orbit by a factor of up to q-1.
func Butler() Strategy[*matrix.Matrix] { return butler{} }

type butler struct{}

func (butler) Samples() int { return 2 }

func (butler) Next(_ context.Context, req *Request[*matrix.Matrix]) (action.Point[*matrix.Matrix], error) {
	s := req.Elements[0].Space()
	v := make([]uint64, s.Words())
	for i := range s.Dim() {
		s.Set(v, i, 1)
		if p, ok := lineThenVector(req, v, "basis"); ok {
			return p, nil
		}
		s.Set(v, i, 0)
	}
	return req.Universe.Witness(req.Elements[0]), nil
}

// lineThenVector returns the line of the monic vector v if it is moved, and
// otherwise v if that is. The origin of the point is source and its kind.
func lineThenVector(req *Request[*matrix.Matrix], v []uint64, source string) (action.Point[*matrix.Matrix], bool) {
	s := req.Elements[0].Space()
	// Over GF(2) a line has only one vector.
	if s.Field().Order() > 2 {
		if p := (action.Point[*matrix.Matrix]{Action: action.Lines(s), Data: v, Origin: source + " line"}); req.Moves(p) {
			return p, true
		}
	}
	// Modulo scalars the natural points are lines again, and so are not moved.
	p := action.Point[*matrix.Matrix]{Action: req.Universe.Natural(), Data: v, Origin: source + " vector"}
	return p, req.Moves(p)
}
