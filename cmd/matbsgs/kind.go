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
	// point reads p as a point of the named action, or of the one that its shape
	// suggests.
	point(p groupio.Point, on actionName) (action.Point[E], error)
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

type matrices struct{}

func (matrices) element(c groupio.Candidate) *matrix.Matrix { return c.Matrix }

func (matrices) elements(list []*matrix.Matrix) *groupio.Elements {
	return &groupio.Elements{Matrices: list}
}

func (matrices) point(p groupio.Point, on actionName) (action.Point[*matrix.Matrix], error) {
	var none action.Point[*matrix.Matrix]
	rows, _ := p.Rows.Dims()
	space, span := p.Rows.Space(), p.Rows.RowSpace()
	switch {
	case on == onPoints || on == onSets:
		return none, notActingOn("matrix", on)
	case rows == 1 && (on == "" || on == onVectors):
		return action.Point[*matrix.Matrix]{Action: action.Vectors(space), Data: p.Rows.Row(0)}, nil
	case on == onVectors:
		return none, fmt.Errorf("it holds %d vectors, not one", rows)
	case span.Dim() == 0:
		return none, errors.New("it spans only the zero space")
	case on == onLines && span.Dim() > 1:
		return none, fmt.Errorf("it spans a space of dimension %d, not a line", span.Dim())
	}
	return action.Point[*matrix.Matrix]{Action: action.Subspaces(space, span.Dim()), Data: span.Basis()}, nil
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

func (k permutations) point(p groupio.Point, on actionName) (action.Point[perm.Perm], error) {
	var none action.Point[perm.Perm]
	switch {
	case on != "" && on != onPoints && on != onSets:
		return none, notActingOn("permutation", on)
	case len(p.Set) == 1 && on != onSets:
		return action.Point[perm.Perm]{Action: action.Points(), Data: []uint64{uint64(p.Set[0])}}, nil
	case on == onPoints:
		return none, fmt.Errorf("it holds %d points, not one", len(p.Set))
	}
	sets := action.Sets(k.degree, len(p.Set))
	data, err := sets.Pack(p.Set)
	return action.Point[perm.Perm]{Action: sets, Data: data}, err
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

func notActingOn(kind string, on actionName) error {
	return fmt.Errorf("a %s group does not act on %s", kind, on)
}
