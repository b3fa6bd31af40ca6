package gf

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/internal/testenv"
)

var polyOrders = []uint64{2, 3, 4, 9, 13, 256, 625, 65521, 65537, 1 << 20, 1594323, 268435399, 4294967291}

func randomPoly(f *Field, degree int, rng *rand.Rand) Poly {
	p := make(Poly, degree+1)
	for i := range p {
		p[i] = rng.Uint32N(f.q)
	}
	if degree >= 0 {
		p[degree] = 1 + rng.Uint32N(f.q-1)
	}
	return p
}

func naiveMul(f *Field, a, b Poly) Poly {
	product := make(Poly, len(a)+len(b))
	for i, x := range a {
		for j, y := range b {
			product[i+j] = f.Add(product[i+j], f.Mul(x, y))
		}
	}
	return product.Trim()
}

func requireSamePoly(t *testing.T, want, got Poly) {
	t.Helper()
	require.True(t, slices.Equal(want, got), "want %v, got %v", want, got)
}

func TestPolyArithmetic(t *testing.T) {
	forFields(t, polyOrders, func(t *testing.T, f *Field, rng *rand.Rand) {
		r := f.Polys()
		degrees := []int{-1, 0, 1, 7, 23, 63, 64, 130}
		if f.q <= 3 {
			degrees = append(degrees, 127, 128, 700)
		}
		for _, d := range degrees {
			extreme := slices.Repeat(Poly{f.q - 1}, d+1)
			requireSamePoly(t, naiveMul(f, extreme, extreme), r.Mul(extreme, extreme))
			for _, e := range degrees[1:] {
				a, b, c := randomPoly(f, d, rng), randomPoly(f, e, rng), randomPoly(f, rng.IntN(e+1)-1, rng)
				product := r.Mul(a, b)
				requireSamePoly(t, naiveMul(f, a, b), product)
				requireSamePoly(t, a, r.Sub(r.Add(a, b), b))
				quotient, remainder := r.DivMod(r.Add(product, c), b)
				requireSamePoly(t, a, quotient)
				requireSamePoly(t, c, remainder)
				requireSamePoly(t, r.Monic(b), r.GCD(product, r.Add(product, b)))
				requireSamePoly(t, r.Monic(product), r.Mul(r.GCD(a, b), r.LCM(a, b)))
				x := rng.Uint32N(f.q)
				require.Equal(t, f.Mul(r.Eval(a, x), r.Eval(b, x)), r.Eval(product, x))
				if d == e {
					requireSamePoly(t, r.Mod(r.Mul(r.Mul(a, a), a), b), r.PowMod(a, big.NewInt(3), b))
				}
			}
		}
	})
}

// randomProduct returns a polynomial with repeated and inseparable factors.
func randomProduct(f *Field, rng *rand.Rand) Poly {
	p := randomPoly(f, rng.IntN(30), rng)
	for range rng.IntN(4) {
		g := randomPoly(f, 1+rng.IntN(3), rng)
		for range 1 + rng.IntN(6) {
			p = f.Polys().Mul(p, g)
		}
	}
	return p
}

func TestFactorMultipliesBack(t *testing.T) {
	forFields(t, polyOrders, func(t *testing.T, f *Field, rng *rand.Rand) {
		r := f.Polys()
		for range 8 {
			p := randomProduct(f, rng)
			product, maxDegree := Poly{1}, rng.IntN(6)
			var small []Factor
			for _, g := range r.Factor(p) {
				requireSamePoly(t, Poly{1}, r.GCD(product, g.Poly))
				for range g.Mult {
					product = r.Mul(product, g.Poly)
				}
				if g.Poly.Degree() <= maxDegree {
					small = append(small, g)
				}
			}
			requireSamePoly(t, r.Monic(p), product)
			require.Equal(t, small, r.SmallFactors(p, maxDegree))
		}
	})
}

// x^(q^n) - x is the product of the irreducibles whose degree divides n.
func TestFactorCountsIrreducibles(t *testing.T) {
	for _, c := range []struct{ q, size, count int }{{2, 1024, 2 + 1 + 6 + 99}, {3, 243, 3 + 48}, {4, 64, 4 + 20}, {101, 101, 101}} {
		f := field(t, uint64(c.q))
		require.Len(t, f.Polys().Factor(f.Polys().Sub(append(make(Poly, c.size), 1), Poly{0, 1})), c.count)
	}
}

func TestFactorAgreesWithGAP(t *testing.T) {
	testenv.Slow(t)
	var script, want strings.Builder
	script.WriteString(`show := function(q, logs) local p;
		p := UnivariatePolynomial(GF(q), List(logs, i -> SignInt(i) * Z(q)^(i-1)));
		Print(JoinStringsWithSeparator(SortedList(List(Factors(PolynomialRing(GF(q)), p), Degree)), " "), "\n"); end;;`)
	rng := rand.New(rand.NewPCG(1, 2))
	for _, q := range []uint64{2, 2, 2, 3, 3, 4, 7, 9, 13, 256, 625, 65521} {
		f := field(t, q)
		p := f.Polys().Mul(randomProduct(f, rng), randomPoly(f, 200/big.NewInt(int64(q)).BitLen(), rng))
		fmt.Fprintf(&script, "show(%d, [", q)
		for _, c := range p {
			if c != 0 {
				c = f.Log(c) + 1
			}
			fmt.Fprint(&script, c, ",")
		}
		script.WriteString("]);\n")
		var degrees []int
		for _, g := range f.Polys().Factor(p) {
			degrees = append(degrees, slices.Repeat([]int{g.Poly.Degree()}, g.Mult)...)
		}
		fmt.Fprintln(&want, strings.Trim(fmt.Sprint(degrees), "[]"))
	}
	require.Equal(t, want.String(), testenv.GAP(t, script.String()))
}

func BenchmarkPolyMul(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, q := range []uint64{2, 13} {
		f := field(b, q)
		for _, n := range []int{packedLength - 1, packedLength, reciprocalDegree, reciprocalDegree + 1, 400, 8 * reciprocalDegree, 8*reciprocalDegree + 1} {
			x, y, z := randomPoly(f, n-1, rng), randomPoly(f, n-1, rng), f.Polys().newModulus(randomPoly(f, n, rng))
			b.Run(fmt.Sprintf("%v/%d", f, n), func(b *testing.B) {
				for b.Loop() {
					z.mul(x, y)
				}
			})
		}
	}
}

func BenchmarkFactor(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range [][2]int{{2, 112}, {2, 1494}, {3, 248}, {4, 100}, {5, 111}, {13, 378}, {65537, 50}} {
		f := field(b, uint64(c[0]))
		for _, maxDegree := range []int{4, c[1]} {
			b.Run(fmt.Sprintf("%v/%d/%d", f, c[1], maxDegree), func(b *testing.B) {
				for b.Loop() {
					f.Polys().SmallFactors(randomPoly(f, c[1], rng), maxDegree)
				}
			})
		}
	}
}
