package schreier_test

import (
	"context"
	"fmt"
	"log"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/schreier"
)

// The Mathieu group M11, and the stabiliser of two of its points.
func Example() {
	ctx := context.Background()
	a, _ := perm.Parse("(1,2,3,4,5,6,7,8,9,10,11)")
	b, _ := perm.Parse("(3,7,11,8)(4,10,5,6)")
	chain := schreier.New(action.Sym(11), []perm.Perm{a, b.Extend(11)}, nil)
	if err := chain.Deterministic(ctx); err != nil {
		log.Fatal(err)
	}
	fmt.Println(chain.Order(), chain.Certainty())

	swap, _ := perm.Parse("(10,11)")
	member, _ := chain.Contains(ctx, swap)
	fmt.Println(member)

	points := []action.Point[perm.Perm]{
		{Action: action.Points(), Data: []uint64{4}},
		{Action: action.Points(), Data: []uint64{9}},
	}
	if err := chain.ChangeBase(ctx, points, nil); err != nil {
		log.Fatal(err)
	}
	fmt.Println(chain.OrderFrom(2))
	// Output:
	// 7920 proved
	// false
	// 72
}
