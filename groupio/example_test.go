package groupio_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/matbsgs/matbsgs/groupio"
)

// Generators in GAP's syntax, over different subfields, become MeatAxe text.
func Example() {
	ctx, opt := context.Background(), groupio.Options{}
	file := groupio.File{Name: "gl24.g", Data: []byte("Group([[1,1],[1,0]]*Z(2), [[Z(4),0*Z(2)],[0*Z(2),Z(2)^0]])")}
	elements, err := groupio.Parse(ctx, []groupio.File{file}, opt)
	if err != nil {
		log.Fatal(err)
	}
	gens, err := elements.Generators(ctx, opt)
	if err != nil {
		log.Fatal(err)
	}
	if err := groupio.Write(os.Stdout, groupio.MeatAxe, gens); err != nil {
		log.Fatal(err)
	}
	// Output:
	// matrix field=4 rows=2 cols=2
	// 11
	// 10
	// matrix field=4 rows=2 cols=2
	// 20
	// 01
}

func ExampleLoad() {
	gens, err := groupio.Load(context.Background(), []string{"testdata/p1p2.M"}, groupio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(gens.Perms)
	// Output: [(1,2,3,4,5,6,7,8,9,10,11) (3,7,11,8)(4,10,5,6)]
}

func ExampleError() {
	file := groupio.File{Name: "a.m1", Data: []byte("1 3 2 2\n10\n03\n")}
	_, err := groupio.Parse(context.Background(), []groupio.File{file}, groupio.Options{})
	fmt.Println(err)
	// Output: a.m1:3:2: the entry 3 is out of range: the elements of GF(3) are numbered 0..2
}
