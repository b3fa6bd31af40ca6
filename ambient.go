package matbsgs

import (
	"errors"
	"fmt"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/schreier"
)

// An ambient is a general linear or a symmetric group. It holds all that a
// Group does differently for matrices and for permutations.
type ambient[E any] interface {
	codec[E]
	universe() action.Universe[E]
	// space is nil for permutations.
	space() *matrix.Space
	// degree is the dimension, or the number of points.
	degree() int
	// fit returns x in the shape that the universe wants, perhaps sharing its
	// storage, or errOutside. It lets a singular matrix pass.
	fit(x E) (E, error)
	// generator returns a copy of x that lies in the universe.
	generator(x E) (E, error)
	clone(x E) E
	// scalar returns a times the identity matrix.
	scalar(a gf.Elem) E
	// normalize checks a point of a built-in action, and makes it canonical.
	normalize(p action.Point[E]) error
	strategy() basepoints.Strategy[E]
	// scout returns one for the construction of c, a chain of g.
	scout(g *Group[E], c *schreier.Chain[E]) scout[E]
}

// errOutside marks a well-formed element that is no member of the universe.
var errOutside = errors.New("it moves a point beyond the degree")

// checkPoint returns a canonical copy of p.
func checkPoint[E any](a ambient[E], p action.Point[E]) (action.Point[E], error) {
	if p.Action == nil {
		return p, errors.New("it has no action")
	}
	if len(p.Data) != p.Action.Width() {
		return p, fmt.Errorf("it has %d words, where %v have %d", len(p.Data), p.Action, p.Action.Width())
	}
	p.Data = slices.Clone(p.Data)
	return p, a.normalize(p)
}

type linear struct{ s *matrix.Space }

func (a linear) universe() action.Universe[*matrix.Matrix] { return action.GL(a.s) }
func (a linear) space() *matrix.Space                      { return a.s }
func (a linear) degree() int                               { return a.s.Dim() }
func (linear) clone(x *matrix.Matrix) *matrix.Matrix       { return x.Clone() }

func (linear) strategy() basepoints.Strategy[*matrix.Matrix] { return basepoints.Auto() }

func (a linear) fit(x *matrix.Matrix) (*matrix.Matrix, error) {
	if x == nil || x.Space() == nil {
		return nil, errors.New("the matrix is missing")
	}
	if rows, cols := x.Dims(); rows != a.s.Dim() || x.Space() != a.s {
		return nil, fmt.Errorf("it is %dx%d over %v, where %dx%d over %v is wanted",
			rows, cols, x.Field(), a.s.Dim(), a.s.Dim(), a.s.Field())
	}
	return x, nil
}

func (a linear) generator(x *matrix.Matrix) (*matrix.Matrix, error) {
	if _, err := a.fit(x); err != nil {
		return nil, err
	}
	if x.Rank() < a.s.Dim() {
		return nil, matrix.ErrSingular
	}
	return x.Clone(), nil
}

func (a linear) scalar(c gf.Elem) *matrix.Matrix {
	m := matrix.Identity(a.s.Field(), a.s.Dim())
	return m.Scale(m, c)
}

func (a linear) normalize(p action.Point[*matrix.Matrix]) error {
	if on, ok := p.Action.(interface{ Space() *matrix.Space }); ok && on.Space() != a.s {
		return fmt.Errorf("it lies in %v^%d, not in %v^%d", on.Space().Field(), on.Space().Dim(), a.s.Field(), a.s.Dim())
	}
	if on, ok := p.Action.(interface{ Check() error }); ok {
		if err := on.Check(); err != nil {
			return err
		}
	}
	switch on := p.Action.(type) {
	case *action.Linear:
		on.Normalize(p.Data)
		if matrix.Span(a.s, p.Data).Dim() < on.Dim() {
			return fmt.Errorf("its vectors span less than dimension %d", on.Dim())
		}
	case action.Cyclic:
		if !slices.Equal(p.Data, on.One()) {
			return errors.New("it is not the identity point of its cyclic action")
		}
	}
	return nil
}

type symmetric int

func (a symmetric) universe() action.Universe[perm.Perm] { return action.Sym(int(a)) }
func (symmetric) space() *matrix.Space                   { return nil }
func (a symmetric) degree() int                          { return int(a) }
func (symmetric) clone(x perm.Perm) perm.Perm            { return slices.Clone(x) }
func (a symmetric) scalar(gf.Elem) perm.Perm             { return perm.Identity(int(a)) }
func (symmetric) strategy() basepoints.Strategy[perm.Perm] {
	return basepoints.Preferred[perm.Perm](nil, nil)
}

func (a symmetric) fit(x perm.Perm) (perm.Perm, error) {
	if _, err := perm.FromImages(x); err != nil {
		return nil, err
	}
	for i := int(a); i < len(x); i++ {
		if x[i] != uint32(i) {
			return nil, errOutside
		}
	}
	return x.Extend(int(a))[:a], nil
}

func (a symmetric) generator(x perm.Perm) (perm.Perm, error) {
	x, err := a.fit(x)
	return slices.Clone(x), err
}

func (a symmetric) normalize(p action.Point[perm.Perm]) error {
	switch on := p.Action.(type) {
	case action.OnPoints:
		if p.Data[0] >= uint64(a) {
			return fmt.Errorf("point %d is beyond the degree %d", p.Data[0]+1, a)
		}
	case *action.OnSets:
		if on.Degree() != int(a) {
			return fmt.Errorf("it is a set out of %d points, not %d", on.Degree(), a)
		}
		set, err := on.Pack(on.Unpack(nil, p.Data))
		if err != nil {
			return err
		}
		copy(p.Data, set)
	}
	return nil
}
