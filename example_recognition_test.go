package matbsgs_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs"
	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/slp"
)

// One step of group recognition: split a reducible group into its image on a
// submodule and the kernel of that action.
func Example_recognition() {
	ctx, rng := context.Background(), rand.New(rand.NewPCG(1, 2))
	var opt matbsgs.Options[*matrix.Matrix]
	f := orExit(gf.New(3))
	gens := []*matrix.Matrix{
		orExit(matrix.FromEntries(f, [][]gf.Elem{{2, 0, 0}, {0, 1, 0}, {1, 0, 1}})),
		orExit(matrix.FromEntries(f, [][]gf.Elem{{2, 1, 0}, {2, 0, 0}, {0, 0, 2}})),
	}
	g := orExit(matbsgs.NewMatrixGroup(nil, gens, opt))
	space, gl := g.Space(), action.GL(g.Space())

	submodule := orExit(matrix.InvariantSubspace(ctx, space, gens, rng))
	section := matrix.NewSection(submodule, matrix.Span(space, nil))
	var images []*matrix.Matrix
	for _, x := range gens {
		images = append(images, section.Induce(x))
	}
	image := orExit(matbsgs.NewMatrixGroup(nil, images, opt))

	// A word for the image of x, evaluated in the generators, differs from x by an
	// element of the kernel. Collect those until the orders agree.
	kernel := orExit(matbsgs.NewMatrixGroup(space, nil, opt))
	want := new(big.Int).Quo(orExit(g.Order(ctx)), orExit(image.Order(ctx)))
	for orExit(kernel.Order(ctx)).Cmp(want) < 0 {
		x := orExit(g.Random(ctx, rng))
		word := orExit(image.Word(ctx, section.Induce(x)))
		y := orExit(slp.Eval(ctx, word, gl, gens))[0]
		if err := kernel.AddGenerator(gl.Mul(nil, x, gl.Inverse(y))); err != nil {
			log.Fatal(err)
		}
	}

	fmt.Println("submodule of dimension", submodule.Dim())
	fmt.Println("image of order", orExit(image.Order(ctx)))
	fmt.Println("kernel of order", orExit(kernel.Order(ctx)))
	fmt.Println("normal:", orExit(kernel.IsNormalIn(ctx, g)))
	// Output:
	// submodule of dimension 2
	// image of order 48
	// kernel of order 18
	// normal: true
}

func orExit[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
