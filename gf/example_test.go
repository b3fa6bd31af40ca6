package gf_test

import (
	"fmt"
	"log"

	"github.com/matbsgs/matbsgs/gf"
)

func Example() {
	f, err := gf.New(9)
	if err != nil {
		log.Fatal(err)
	}
	z := f.Primitive()
	fmt.Println(f, z, f.Mul(z, z), f.ElemOrder(z))
	fmt.Println(f.Polys().Factor(gf.Poly{1, 0, 1})) // x^2 + 1
	// Output:
	// GF(9) 3 4 8
	// [{[4 1] 1} {[8 1] 1}]
}
