package matbsgs_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/matbsgs/matbsgs"
	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

func ExampleNewMatrixGroup() {
	ctx := context.Background()
	f, _ := gf.New(7)
	a, _ := matrix.FromEntries(f, [][]gf.Elem{{1, 1}, {0, 1}})
	b, _ := matrix.FromEntries(f, [][]gf.Elem{{0, 1}, {6, 0}})
	x, _ := matrix.FromEntries(f, [][]gf.Elem{{2, 0}, {0, 1}})
	for _, projective := range []bool{false, true} {
		g, err := matbsgs.NewMatrixGroup(nil, []*matrix.Matrix{a, b}, matbsgs.Options[*matrix.Matrix]{Projective: projective})
		if err != nil {
			log.Fatal(err)
		}
		s, err := g.Summary(ctx)
		if err != nil {
			log.Fatal(err)
		}
		member, _ := g.Contains(ctx, x)
		fmt.Println(s.Order, s.Certainty, member)
		g.Release()
	}
	// Output:
	// 336 proved false
	// 168 proved true
}

func ExampleGroup_Save() {
	ctx := context.Background()
	a, _ := perm.Parse("(1,2,3,4,5,6,7,8,9,10,11)")
	b, _ := perm.Parse("(3,7,11,8)(4,10,5,6)")
	g, _ := matbsgs.NewPermGroup(0, []perm.Perm{a, b}, matbsgs.Options[perm.Perm]{Verify: matbsgs.VerifyNever})
	var file bytes.Buffer
	if err := g.Save(ctx, &file); err != nil {
		log.Fatal(err)
	}

	saved, err := matbsgs.ParseChain(file.Bytes())
	if err != nil {
		log.Fatal(err)
	}
	h, _ := saved.PermGroup(matbsgs.Options[perm.Perm]{})
	before, _ := h.Summary(ctx)
	if err := h.Verify(ctx); err != nil {
		log.Fatal(err)
	}
	after, _ := h.Summary(ctx)
	fmt.Println(before.Order, before.Certainty, after.Certainty)
	// Output: 7920 probable proved
}
