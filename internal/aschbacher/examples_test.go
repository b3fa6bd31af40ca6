package aschbacher_test

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
)

func sl(n int, q uint64) families.Piece { return families.LinearPiece(n, q, 1) }

func gl(n int, q uint64) families.Piece { return families.LinearPiece(n, q, q-1) }

func top(name string, k int) families.Top {
	tops := families.Tops(k)
	return tops[slices.IndexFunc(tops, func(t families.Top) bool { return t.Name == name })]
}

func piece(name string, g gens) families.Piece {
	return families.Piece{Group: families.Group{Name: name, Gens: g}}
}

// affine returns the extension of its module by a group over a prime field,
// monomial on the characters of the module other than the trivial one. The normal
// subgroup is as small as it can be beside the group on top.
func affine(a families.Piece, q uint64) families.Piece {
	f, s := families.Field(q), a.Space()
	r, size := s.Field().Order(), 1
	for range s.Dim() {
		size *= int(r)
	}
	omega := f.Pow(f.Primitive(), (q-1)/uint64(r))
	translation := matrix.New(f, size-1, size-1)
	for i := 1; i < size; i++ {
		translation.Set(i-1, i-1, f.Pow(omega, uint64(i)%uint64(r)))
	}
	g := gens{translation}
	for _, x := range a.Gens {
		y, v := matrix.New(f, size-1, size-1), matrix.New(s.Field(), 1, s.Dim())
		for i := 1; i < size; i++ {
			for j, rest := 0, gf.Elem(i); j < s.Dim(); j, rest = j+1, rest/r {
				v.Set(0, j, rest%r)
			}
			w, image := linalg.Mul(v, x), 0
			for j := s.Dim() - 1; j >= 0; j-- {
				image = image*int(r) + int(w.At(0, j))
			}
			y.Set(i-1, image-1, 1)
		}
		g = append(g, y)
	}
	return piece(fmt.Sprintf("affine %s over %v", a.Name, f), g)
}

// minusType returns a normaliser of 2^(1+2m) of minus type, for q = 3 mod 4. If
// e^2 = -1, then 1+e induces a transvection.
func minusType(m int, q uint64, rng *rand.Rand) families.Piece {
	f := families.Field(q)
	i, _ := matrix.FromEntries(f, [][]gf.Elem{{0, 1}, {f.Neg(1), 0}})
	j := matrix.New(f, 2, 2)
	for c, _ := linalg.Mul(j, j).Scalar(); c != f.Neg(1); c, _ = linalg.Mul(j, j).Scalar() {
		a, b := rng.Uint32N(f.Order()), rng.Uint32N(f.Order())
		j, _ = matrix.FromEntries(f, [][]gf.Elem{{a, b}, {b, f.Neg(a)}})
	}
	base := gens{i, j}
	for range m - 1 {
		d := base[0].Space().Dim()
		for k, x := range base {
			base[k] = families.Kronecker(x, matrix.Identity(f, 2))
		}
		for _, x := range families.ExtraspecialPiece(2, 1, q).Gens[:2] {
			base = append(base, families.Kronecker(matrix.Identity(f, d), x))
		}
	}
	g := slices.Clone(base)
	for _, e := range randomElements(base, 8*m+16, rng) {
		if c, _ := linalg.Mul(e, e).Scalar(); c != 1 {
			g = append(g, new(matrix.Matrix).Add(e, matrix.Identity(f, 1<<m)))
		}
	}
	return piece(fmt.Sprintf("N(2^(1+%d)-/%d)", 2*m, q), g)
}

// overLargeField returns two invertible 2 by 2 matrices over the field that z generates.
func overLargeField(z *matrix.Matrix, rng *rand.Rand) (g gens) {
	f, e := z.Field(), z.Space().Dim()
	for len(g) < 2 {
		x := matrix.New(f, 2*e, 2*e)
		for i := range 4 {
			place, p := matrix.New(f, 2, 2), make(gf.Poly, e)
			place.Set(i/2, i%2, 1)
			for j := range p {
				p[j] = rng.Uint32N(f.Order())
			}
			x.Add(x, families.Kronecker(place, z.Eval(p)))
		}
		if x.Rank() == 2*e {
			g = append(g, x)
		}
	}
	return g
}
