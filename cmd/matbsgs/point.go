package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/gf"
)

// pointFlags name one point and the action on it.
type pointFlags struct {
	path string
	on   actionName
}

func addPointFlags(cmd *cobra.Command) *pointFlags {
	f := new(pointFlags)
	addRequiredFile(cmd, &f.path, "point", "the vector, basis of a subspace, point or set in `FILE`")
	addChoice(cmd, &f.on, "on", "what the point is, if its shape does not tell", actionNames...)
	return f
}

func (g *group[E]) readPoint(ctx context.Context, f *pointFlags) (p action.Point[E], err error) {
	points, err := g.readPoints(ctx, f.path)
	if err != nil {
		return p, err
	}
	if len(points) > 1 {
		return p, fmt.Errorf("%s: one point is wanted; write a set on one line, and a basis with no blank line", points[1].Name)
	}
	if p, err = g.kind.point(points[0], f.on); err != nil {
		return p, fmt.Errorf("%s: %w", points[0].Name, err)
	}
	return p, nil
}

// writtenPoint is a vector, a basis, a point or a set, numbered as in files.
type writtenPoint struct {
	Rows   [][]gf.Elem `json:"rows,omitzero"`
	Points []uint32    `json:"points,omitzero"`
}

// String puts blanks between numbers, and semicolons between rows.
func (p writtenPoint) String() string {
	if p.Rows == nil {
		return strings.Trim(fmt.Sprint(p.Points), "[]")
	}
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(p.Rows), "[]"), "] [", "; ")
}
