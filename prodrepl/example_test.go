package prodrepl_test

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/prodrepl"
	"github.com/matbsgs/matbsgs/slp"
)

// This finds an element of order 8 in M11, with a program that computes it.
func Example() {
	a, _ := perm.Parse("(1,2,3,4,5,6,7,8,9,10,11)")
	b, _ := perm.Parse("(3,7,11,8)(4,10,5,6)")
	gens, sym := []perm.Perm{a, b}, action.Sym(11)
	program := slp.New(2)
	opt := prodrepl.Options{Program: program, Refs: []slp.Ref{program.Input(0), program.Input(1)}}
	random := prodrepl.New(sym, gens, rand.New(rand.NewPCG(1, 1)), opt)

	g, line := random.Next()
	for g.Order().Int64() != 8 {
		g, line = random.Next()
	}
	again, _ := slp.Eval(context.Background(), program.Extract(line), sym, gens)
	fmt.Println(g.Order(), again[0].Equal(g))
	// Output: 8 true
}
