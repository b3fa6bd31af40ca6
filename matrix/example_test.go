package matrix_test

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
)

// The Fibonacci numbers modulo 7 have period 16.
func Example() {
	f, _ := gf.New(7)
	m, _ := matrix.FromEntries(f, [][]gf.Elem{{0, 1}, {1, 1}})
	order, _ := m.Order(context.Background())
	fmt.Println(m.CharPoly(), m.Det(), order)
	// Output: [6 6 1] 6 16
}

// Over GF(3), the permutation module of S3 has three factors of dimension 1.
func ExampleCompositionSeries() {
	f, _ := gf.New(3)
	swap, _ := matrix.FromEntries(f, [][]gf.Elem{{0, 1, 0}, {1, 0, 0}, {0, 0, 1}})
	cycle, _ := matrix.FromEntries(f, [][]gf.Elem{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}})
	rng := rand.New(rand.NewPCG(1, 1))
	series, _ := matrix.CompositionSeries(context.Background(), swap.Space(), []*matrix.Matrix{swap, cycle}, rng)
	for i, top := range series[1:] {
		factor := matrix.NewSection(top, series[i])
		fmt.Println("dimension", top.Dim(), "swap acts as", factor.Induce(swap).At(0, 0))
	}
	// Output:
	// dimension 1 swap acts as 1
	// dimension 2 swap acts as 2
	// dimension 3 swap acts as 1
}
