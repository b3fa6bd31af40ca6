package aschbacher

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
)

// Copies returns independent embeddings of an absolutely irreducible module in the submodule u
// of another, whose generators correspond. It finds all of them, or none.
func Copies(ctx context.Context, small, large []*matrix.Matrix, u *matrix.Subspace) []*matrix.Matrix {
	const tries = 20
	// Equal seeds give the same elements of the two algebras.
	f, g := NewFinder(nil, small, rand.New(rand.NewPCG(1, 1))), NewFinder(nil, large, rand.New(rand.NewPCG(1, 1)))
	next, stop := iter.Pull2(g.algebra(ctx, large))
	defer stop()
	try := 0
	for theta, err := range f.algebra(ctx, small) {
		same, _, _ := next()
		if try++; err != nil || try > tries {
			break
		}
		roots := f.factors(f.charPoly(theta), 1)
		i := slices.IndexFunc(roots, func(p gf.Factor) bool { return p.Mult == 1 })
		if i < 0 {
			continue
		}
		v, seeds := linalg.Basis(f.nullSpace(theta, roots[i].Poly)), g.nullSpace(same, roots[i].Poly).Intersect(u)
		script := f.spin(v, small)
		inverse, err := linalg.Stack(script.run(v, small)).Inverse()
		if err != nil || seeds.Dim() == 0 {
			break
		} else if seeds.Dim()*f.space.Dim() > u.Dim() {
			continue
		}
		var copies []*matrix.Matrix
		for j, images := 0, linalg.Stack(script.run(linalg.Basis(seeds), large)); j < seeds.Dim(); j++ {
			var rows []*matrix.Matrix
			for k := range f.space.Dim() {
				rows = append(rows, rowOf(images, k*seeds.Dim()+j))
			}
			copies = append(copies, linalg.Mul(inverse, linalg.Stack(rows)))
		}
		// The root may also be one on some other composition factor.
		if !slices.ContainsFunc(copies, func(b *matrix.Matrix) bool {
			return !slices.EqualFunc(small, large, func(y, x *matrix.Matrix) bool { return linalg.Mul(y, b).Equal(linalg.Mul(b, x)) })
		}) {
			return copies
		}
	}
	return nil
}
