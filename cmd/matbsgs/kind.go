package main

import (
	"errors"
	"fmt"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

// A kind carries elements and points between files and groups, so that each
// command is written once for matrices and permutations.
type kind[E any] interface {
	element(c groupio.Candidate) E
	elements(list []E) *groupio.Elements
	identity() E
	// action returns the named action on k-spaces or k-sets; with no name, the
	// usual one.
	action(on actionName, k int) (action.Action[E], error)
	// point reads p as a point of the named action, or of the one that its shape
	// suggests.
	point(p groupio.Point, on actionName) (action.Point[E], error)
	// written undoes point.
	written(p action.Point[E]) writtenPoint
	// basePoints returns the points that p stands for in a base.
	basePoints(p groupio.Point, on actionName) []groupio.Point
}

// actionName is a value of --on. It is empty if the flag is not given.
type actionName string

const (
	onVectors   actionName = "vectors"
	onLines     actionName = "lines"
	onSubspaces actionName = "subspaces"
	onPoints    actionName = "points"
	onSets      actionName = "sets"
)

var actionNames = []actionName{onVectors, onLines, onSubspaces, onPoints, onSets}

type matrices struct{ space *matrix.Space }

func (matrices) element(c groupio.Candidate) *matrix.Matrix { return c.Matrix }

func (matrices) elements(list []*matrix.Matrix) *groupio.Elements {
	return &groupio.Elements{Matrices: list}
}

func (m matrices) identity() *matrix.Matrix { return matrix.Identity(m.space.Field(), m.space.Dim()) }

func (m matrices) action(on actionName, k int) (action.Action[*matrix.Matrix], error) {
	switch on {
	case onPoints, onSets:
		return nil, fmt.Errorf("a matrix group does not act on %s", on)
	case onVectors:
		return action.Vectors(m.space), nil
	}
	return action.Subspaces(m.space, k), nil
}

func (m matrices) point(p groupio.Point, on actionName) (point action.Point[*matrix.Matrix], err error) {
	rows, _ := p.Rows.Dims()
	span := p.Rows.RowSpace()
	point.Data = span.Basis()
	switch {
	case rows == 1 && (on == "" || on == onVectors):
		on, point.Data = onVectors, p.Rows.Row(0)
	case on == onVectors:
		return point, fmt.Errorf("it holds %d vectors, not one", rows)
	case span.Dim() == 0:
		return point, errors.New("it spans only the zero space")
	case on == onLines && span.Dim() > 1:
		return point, fmt.Errorf("it spans a space of dimension %d, not a line", span.Dim())
	}
	point.Action, err = m.action(on, span.Dim())
	return point, err
}

func (m matrices) written(p action.Point[*matrix.Matrix]) writtenPoint {
	return writtenPoint{Rows: entries(matrix.FromRows(m.space, p.Data))}
}

func (matrices) basePoints(p groupio.Point, on actionName) []groupio.Point {
	rows, cols := p.Rows.Dims()
	// The whole space is no use in a base, but its basis is.
	if byRow := on == onVectors || on == onLines || on == "" && p.Rows.Rank() == cols; !byRow {
		return []groupio.Point{p}
	}
	points := make([]groupio.Point, rows)
	for i := range points {
		points[i].Rows = matrix.FromRows(p.Rows.Space(), p.Rows.Row(i))
	}
	return points
}

type permutations struct{ degree int }

func (permutations) element(c groupio.Candidate) perm.Perm { return c.Perm }

func (permutations) elements(list []perm.Perm) *groupio.Elements {
	return &groupio.Elements{Perms: list}
}

func (s permutations) identity() perm.Perm { return perm.Identity(s.degree) }

func (s permutations) action(on actionName, k int) (action.Action[perm.Perm], error) {
	switch {
	case on != "" && on != onPoints && on != onSets:
		return nil, fmt.Errorf("a permutation group does not act on %s", on)
	case k == 1 && on != onSets:
		return action.Points(), nil
	case on == onPoints:
		return nil, fmt.Errorf("it holds %d points, not one", k)
	}
	return action.Sets(s.degree, k), nil
}

func (s permutations) point(p groupio.Point, on actionName) (point action.Point[perm.Perm], err error) {
	point.Action, err = s.action(on, len(p.Set))
	if sets, ok := point.Action.(*action.OnSets); ok {
		point.Data, err = sets.Pack(p.Set)
	} else {
		point.Data = []uint64{uint64(p.Set[0])}
	}
	return point, err
}

func (permutations) written(p action.Point[perm.Perm]) writtenPoint {
	if sets, ok := p.Action.(*action.OnSets); ok {
		return writtenPoint{Points: fromOne(sets.Unpack(nil, p.Data))}
	}
	return writtenPoint{Points: []uint32{uint32(p.Data[0]) + 1}}
}

func (permutations) basePoints(p groupio.Point, on actionName) []groupio.Point {
	if on == onSets {
		return []groupio.Point{p}
	}
	points := make([]groupio.Point, len(p.Set))
	for i := range points {
		points[i].Set = p.Set[i : i+1]
	}
	return points
}
