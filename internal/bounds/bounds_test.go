package bounds

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/schreier"
)

func chainOf[E any](t *testing.T, u action.Universe[E], gens []E) *schreier.Chain[E] {
	c := schreier.New(u, gens, nil)
	t.Cleanup(c.Release)
	require.NoError(t, c.Deterministic(t.Context()))
	return c
}

// randomInWreath returns a random element of an iterated wreath product,
// outermost degree first.
func randomInWreath(degrees []int, rng *rand.Rand) perm.Perm {
	if len(degrees) == 0 {
		return perm.Identity(1)
	}
	var p perm.Perm
	for _, block := range perm.Random(degrees[0], rng) {
		inner := randomInWreath(degrees[1:], rng)
		for _, x := range inner {
			p = append(p, block*uint32(len(inner))+x)
		}
	}
	return p
}

func TestWreathIsAMultipleOfTheOrder(t *testing.T) {
	rng, met := rand.New(rand.NewPCG(1, 1)), 0
	for range 200 {
		gens := make([]perm.Perm, 1+rng.IntN(8))
		for range 1 + rng.IntN(2) {
			degrees := []int{1 + rng.IntN(4), 1 + rng.IntN(3), 1 + rng.IntN(2)}
			for i, g := range gens {
				for _, x := range randomInWreath(degrees, rng) {
					gens[i] = append(gens[i], x+uint32(len(g)))
				}
			}
		}
		c := chainOf(t, action.Sym(len(gens[0])), gens)
		bound, err := Wreath(t.Context(), len(gens[0]), gens, []perm.Perm{c.Random(rng), c.Random(rng)})
		require.NoError(t, err)
		require.Zero(t, new(big.Int).Mod(bound, c.Order()).Sign(), "%v", gens)
		if bound.Cmp(c.Order()) == 0 {
			met++
		}
	}
	require.Greater(t, met, 120)
}

// isometry returns the map x -> x + a*B(x,v)*v, where B(x,v) = x*form*right.
func isometry(form, v, right *matrix.Matrix, a gf.Elem) *matrix.Matrix {
	m := new(matrix.Matrix).Mul(new(matrix.Matrix).Mul(form, right), v)
	return m.Add(m.Scale(m, a), matrix.Identity(m.Field(), m.Space().Dim()))
}

// randomIsometry returns a transvection or a reflection for the form.
func randomIsometry(kind formKind, form *matrix.Matrix, rng *rand.Rand) *matrix.Matrix {
	f, transform := form.Field(), kind.transform
	polar := form
	if kind == quadratic {
		polar = new(matrix.Matrix).Add(form, form.Transpose())
	}
	for {
		v := matrix.Random(f, 1, form.Space().Dim(), rng)
		right := v.Transpose()
		if kind == sesquilinear {
			right = matrix.New(f, form.Space().Dim(), 1)
			for j := range form.Space().Dim() {
				right.Set(j, 0, f.Pow(v.At(0, j), uint64(rootOfOrder(f))))
			}
		}
		if g := isometry(polar, v, right, rng.Uint32N(f.Order())); !g.IsIdentity() && g.Det() != 0 && transform(g)(form).Equal(form) {
			return g
		}
	}
}

// randomForm returns a nondegenerate form: alternating, Hermitian or quadratic.
func randomForm(kind formKind, f *gf.Field, d int, rng *rand.Rand) *matrix.Matrix {
	for {
		m := matrix.Random(f, d, d, rng)
		polar := new(matrix.Matrix).Add(m, m.Transpose())
		switch kind {
		case bilinear:
			polar = m.Sub(m, m.Transpose())
		case sesquilinear:
			polar = m.Add(m, conjugate(m).Transpose())
		case quadratic:
			m = quadratic.transform(matrix.Identity(f, d))(m)
		}
		if polar.Det() != 0 {
			return m
		}
	}
}

// Random groups of isometries, some with scalars, lie anywhere between Omega and
// the similarities. Their orders mostly meet the bound, and no proper divisor may.
func TestClassicalNeverAcceptsASubgroup(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		kind formKind
		d    int
		q    uint64
	}{
		{bilinear, 4, 3}, {bilinear, 4, 4}, {bilinear, 6, 2}, {sesquilinear, 3, 9}, {sesquilinear, 4, 4},
		{quadratic, 3, 7}, {quadratic, 4, 5}, {quadratic, 4, 4}, {quadratic, 5, 3}, {quadratic, 6, 2},
	} {
		f, met := families.Field(c.q), 0
		for range 12 {
			form, gens := randomForm(c.kind, f, c.d, rng), make([]*matrix.Matrix, 2+rng.IntN(2))
			for i := range gens {
				gens[i] = matrix.Identity(f, c.d)
				for range 8 + rng.IntN(4)/3 {
					gens[i].Mul(gens[i], randomIsometry(c.kind, form, rng))
				}
			}
			if rng.IntN(3) == 0 {
				gens[0].Scale(gens[0], f.Primitive())
			}
			chain := chainOf(t, action.GL(form.Space()), gens)
			random := func() *matrix.Matrix { return chain.Random(rng) }
			if Classical(form.Space(), gens, chain.Order(), random) {
				met++
			}
			for index := int64(2); index <= 16; index++ {
				if part, rest := new(big.Int).QuoRem(chain.Order(), big.NewInt(index), new(big.Int)); rest.Sign() == 0 {
					require.False(t, Classical(form.Space(), gens, part, random), "%+v, index %d", c, index)
				}
			}
		}
		require.GreaterOrEqual(t, met, 4, "%+v", c)
	}
}

func TestImageOrderAgainstClosure(t *testing.T) {
	rng, f := rand.New(rand.NewPCG(1, 1)), families.Field(25)
	for range 100 {
		c := classical{space: matrix.NewSpace(f, 1), gens: make([]*matrix.Matrix, rng.IntN(4))}
		draw := func(*matrix.Matrix) gf.Elem { return f.Pow(1+rng.Uint32N(24), 1+rng.Uint64N(4)) }
		x, y := c.column(draw), c.column(draw)
		queue, seen := [][2]gf.Elem{{1, 1}}, map[[2]gf.Elem]bool{{1, 1}: true}
		for ; len(queue) > 0; queue = queue[1:] {
			for i := range x {
				if z := [2]gf.Elem{f.Mul(queue[0][0], x[i]), f.Mul(queue[0][1], y[i])}; !seen[z] {
					seen[z], queue = true, append(queue, z)
				}
			}
		}
		require.EqualValues(t, len(seen), c.imageOrder(x, y).Int64())
	}
}
