package action_test

import (
	"context"
	"fmt"
	"log"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

func must[T any](x T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return x
}

// SL(2,5) permutes the six points of the projective line.
func Example() {
	ctx, f := context.Background(), must(gf.New(5))
	a := must(matrix.FromEntries(f, [][]gf.Elem{{1, 1}, {0, 1}}))
	b := must(matrix.FromEntries(f, [][]gf.Elem{{0, 1}, {4, 0}}))
	lines := action.Lines(a.Space())

	start := action.Point[*matrix.Matrix]{Action: lines, Data: b.Row(0)}
	orbit := action.NewOrbit(start, action.Options[*matrix.Matrix]{})
	defer orbit.Release()
	orbit.Add(a)
	orbit.Add(b)
	if err := orbit.Run(ctx); err != nil {
		log.Fatal(err)
	}
	fmt.Println(orbit.Len(), lines)
	fmt.Println("a acts as", must(orbit.Permutation(ctx, a)))
	fmt.Println("labels on the way to the first row of a:", orbit.Path(nil, orbit.Find(a.Row(0))))
	// Output:
	// 6 lines
	// a acts as (2,3,4,6,5)
	// labels on the way to the first row of a: [1 0]
}

// The translates of a difference set are the lines of the Fano plane.
func ExampleSets() {
	sets := action.Sets(7, 3)
	line := must(sets.Pack([]uint32{0, 1, 3}))
	orbit := action.NewOrbit(action.Point[perm.Perm]{Action: sets, Data: line}, action.Options[perm.Perm]{})
	defer orbit.Release()
	orbit.Add(must(perm.Parse("(1,2,3,4,5,6,7)")))
	if err := orbit.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	for i := range orbit.Len() {
		orbit.Point(line, i)
		fmt.Print(sets.Unpack(nil, line))
	}
	// Output: [0 1 3][1 2 4][2 3 5][3 4 6][0 4 5][1 5 6][0 2 6]
}
