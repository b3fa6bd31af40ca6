package matbsgs_test

import (
	"context"
	"fmt"

	"github.com/matbsgs/matbsgs"
	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

// The symmetries of a hexagon have three kinds of triangle.
func ExampleGroup_Orbits() {
	gens := []perm.Perm{orExit(perm.Parse("(1,2,3,4,5,6)")), orExit(perm.Parse("(2,6)(3,5)"))}
	g := orExit(matbsgs.NewPermGroup(0, gens, matbsgs.Options[perm.Perm]{}))
	triples := action.Sets(6, 3)
	for _, o := range orExit(g.Orbits(context.Background(), triples)) {
		fmt.Println(triples.Unpack(nil, o.Representative.Data), o.Length, o.StabilizerOrder)
	}
	// Output:
	// [0 1 2] 6 2
	// [0 1 3] 12 1
	// [0 2 4] 2 6
}

// SL(2,5) modulo scalars is faithful on the projective line.
func ExampleGroup_PermRep() {
	ctx, f := context.Background(), orExit(gf.New(5))
	gens := []*matrix.Matrix{
		orExit(matrix.FromEntries(f, [][]gf.Elem{{1, 1}, {0, 1}})),
		orExit(matrix.FromEntries(f, [][]gf.Elem{{0, 1}, {4, 0}})),
	}
	g := orExit(matbsgs.NewMatrixGroup(nil, gens, matbsgs.Options[*matrix.Matrix]{Projective: true}))
	rep := orExit(g.PermRep(ctx))
	defer rep.Release()
	fmt.Println("order", orExit(rep.Group().Order(ctx)), "on", rep.Group().Degree(), "points")
	fmt.Println("the second generator has order", orExit(rep.Image(ctx, gens[1])).Order())
	// Output:
	// order 60 on 6 points
	// the second generator has order 2
}

func ExampleGroup_ShortWords() {
	ctx := context.Background()
	gens := []perm.Perm{orExit(perm.Parse("(1,2)")), orExit(perm.Parse("(1,2,3,4,5)"))}
	g := orExit(matbsgs.NewPermGroup(0, gens, matbsgs.Options[perm.Perm]{}))
	words := orExit(g.ShortWords(ctx))
	defer words.Release()
	fmt.Println(orExit(words.Word(ctx, orExit(perm.Parse("(2,3)")), 0)))
	// Output: g2^-1*g1*g2
}
