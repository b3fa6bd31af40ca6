package slp_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/slp"
)

type permutations struct{}

func (permutations) Identity() perm.Perm             { return nil }
func (permutations) Mul(z, x, y perm.Perm) perm.Perm { return perm.Mul(z, x, y) }
func (permutations) Inverse(x perm.Perm) perm.Perm   { return x.Inverse() }
func (permutations) IsIdentity(x perm.Perm) bool     { return x.IsIdentity() }

// A word of two million letters, (ab)^1000001, as a short program in Alt(5).
func Example() {
	p := slp.New(2)
	p.SetOutputs(p.Power(p.Mul(p.Input(0), p.Input(1)), big.NewInt(1000001)))

	a, _ := perm.Parse("(1,2)(3,4)")
	b, _ := perm.Parse("(1,3,5)")
	outputs, err := slp.Eval(context.Background(), p, permutations{}, []perm.Perm{a, b})
	fmt.Println(p.Len(), outputs, err)
	// Output: 27 [(1,2,3,4,5)] <nil>
}
