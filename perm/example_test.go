package perm_test

import (
	"fmt"

	"github.com/matbsgs/matbsgs/perm"
)

// The symmetries of a square keep its two diagonals as blocks.
func Example() {
	turn, _ := perm.Parse("(1,2,3,4)")
	flip, _ := perm.Parse("(1,3)")
	product := perm.Mul(nil, turn, flip)
	fmt.Println(product, product.Order(), turn.Inverse())
	fmt.Println(perm.MinimalBlocks(4, []perm.Perm{turn, flip}, 0, 2))
	// Output:
	// (1,2)(3,4) 2 (1,4,3,2)
	// [0 1 0 1]
}
