package matrix_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/testenv"
	"github.com/matbsgs/matbsgs/matrix"
)

func hornerValue(m *matrix.Matrix, p gf.Poly) *matrix.Matrix {
	sum, one := matrix.New(m.Field(), dimOf(m), dimOf(m)), matrix.Identity(m.Field(), dimOf(m))
	for _, c := range slices.Backward(p) {
		sum.Add(times(sum, m), new(matrix.Matrix).Scale(one, c))
	}
	return sum
}

func TestEvalAgreesWithHorner(t *testing.T) {
	overFields(t, assortedFields, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		for degree := -1; degree < 28; degree++ {
			m := matrix.Random(f, degree%7+1, degree%7+1, rng)
			p := randomMonic(f, degree+1, rng)[:degree+1].Trim()
			require.True(t, hornerValue(m, p).Equal(m.Eval(p)), "%v", p)
		}
	})
}

// A direct sum of companion matrices has the product and the lcm of their polynomials.
func TestPolynomialsOfCompanionSums(t *testing.T) {
	overFields(t, assortedFields, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		r := f.Polys()
		for range 25 {
			degree := []int{1, 3, 8, 30}[rng.IntN(4)]
			pieces := []gf.Poly{{1}, {0, 1}, randomMonic(f, 1+rng.IntN(degree), rng), randomMonic(f, degree, rng)}
			char, least := gf.Poly{1}, gf.Poly{1}
			var blocks []gens
			for limit := 1 + rng.IntN(70); char.Degree() < limit; {
				p := r.Mul(pieces[rng.IntN(4)], pieces[1+rng.IntN(3)])
				char, least, blocks = r.Mul(char, p), r.LCM(least, p), append(blocks, gens{companionOf(f, p)})
			}
			sum := stacked(nil, blocks...)
			for _, m := range []*matrix.Matrix{sum[0], sum[0].Transpose(), inRandomBasis(sum, rng)[0]} {
				require.Equal(t, char, m.CharPoly())
				require.Equal(t, least, m.MinPoly())
			}
			require.Equal(t, char, inRandomBasis(stacked(rng, blocks...), rng)[0].CharPoly())
		}
	})
}

func TestVectorMinPoly(t *testing.T) {
	overFields(t, assortedFields, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		for range 20 {
			m := tangledModule(f, 1+rng.IntN(60), rng)[1]
			v := matrix.Random(f, 1, dimOf(m), rng)
			p := m.VectorMinPoly(v.Data())
			require.True(t, times(v, m.Eval(p)).IsZero())
			require.Equal(t, closure(m.Space(), v.Data(), gens{m}).Dim(), p.Degree())
			require.EqualValues(t, 1, p[p.Degree()])
			require.Equal(t, gf.Poly{1}, m.VectorMinPoly(make([]uint64, m.Space().Words())))
		}
	})
}

func TestDetOfTriangularFactors(t *testing.T) {
	overFields(t, assortedFields, func(t *testing.T, f *gf.Field, rng *rand.Rand) {
		for n := range 20 {
			lower, upper, want := matrix.Identity(f, n), matrix.New(f, n, n), gf.Elem(1)
			for i := range n {
				for j := range i {
					lower.Set(i, j, rng.Uint32N(f.Order()))
					upper.Set(j, i, rng.Uint32N(f.Order()))
				}
				upper.Set(i, i, rng.Uint32N(f.Order()))
				want = f.Mul(want, upper.At(i, i))
			}
			require.Equal(t, want, times(lower, upper).Det())
		}
	})
}

func TestPolynomialsOfEmptyAndOblongMatrices(t *testing.T) {
	f := galois(t, 3)
	empty, oblong := matrix.New(f, 0, 0), matrix.New(f, 2, 3)
	require.Equal(t, gf.Poly{1}, empty.CharPoly())
	require.Equal(t, gf.Poly{1}, empty.MinPoly())
	require.Equal(t, gf.Poly{1}, empty.VectorMinPoly(nil))
	require.Panics(t, func() { oblong.CharPoly() })
	require.Panics(t, func() { oblong.MinPoly() })
	require.Panics(t, func() { oblong.Eval(gf.Poly{1}) })
}

func TestPolynomialsAndOrdersAgreeWithGAP(t *testing.T) {
	testenv.Slow(t)
	rng := rand.New(rand.NewPCG(1, 2))
	var script, want strings.Builder
	script.WriteString("ints := p -> List(CoefficientsOfUnivariatePolynomial(p), IntFFE);;\n")
	for _, q := range []uint64{2, 3, 5, 13, 251} {
		for range 30 {
			f, n := galois(t, q), 1+rng.IntN(14)
			for _, m := range append(tangledModule(f, n, rng), matrix.RandomInvertible(f, n, rng)) {
				order, err := m.Order(t.Context())
				require.NoError(t, err)
				projective, err := m.ProjectiveOrder(t.Context())
				require.NoError(t, err)
				fmt.Fprintf(&script, "m := %s;;\nPrint(ints(CharacteristicPolynomial(m)), ints(MinimalPolynomial(%v, m)), "+
					"[IntFFE(DeterminantMat(m)), Order(m), ProjectiveOrder(m)[1]], \"\\n\");\n", inGAP(m), f)
				fmt.Fprintf(&want, "%s%s[%d,%v,%v]\n", gapList(m.CharPoly()), gapList(m.MinPoly()), m.Det(), order, projective)
			}
		}
	}
	require.Equal(t, want.String(), strings.ReplaceAll(testenv.GAP(t, script.String()), " ", ""))
}

// benchmarkGroups runs a benchmark on generators of groups of many sizes.
func benchmarkGroups(b *testing.B, run func(b *testing.B, g gens, rng *rand.Rand)) {
	for _, name := range []string{
		"own/SL3_256-f256r3", "own/GL8_7-f7r8", "own/GL20_2-f2r20", "own/2.Co1-f3r24", "own/Suz-f3r64", "own/Fi22-f2r78",
		"outside/LyG1-f5r111B0", "own/M24-f2r120", "outside/Ru-f13r378", "outside/Fi23-f2r1494",
	} {
		b.Run(name[strings.Index(name, "/")+1:], func(b *testing.B) {
			run(b, sharedModule(b, name), rand.New(rand.NewPCG(1, 2)))
		})
	}
}

// mixedElements returns elements of a group by product replacement.
func mixedElements(g gens, count int, rng *rand.Rand) gens {
	slots, elements := slices.Repeat(g, 3), gens{}
	for step := -30; step < count; step++ {
		i := rng.IntN(len(slots))
		slots[i] = times(slots[i], slots[(i+1+rng.IntN(len(slots)-1))%len(slots)])
		if step >= 0 {
			elements = append(elements, slots[i])
		}
	}
	return elements
}

func benchmarkElements(b *testing.B, run func(m *matrix.Matrix)) {
	benchmarkGroups(b, func(b *testing.B, g gens, rng *rand.Rand) {
		elements := mixedElements(g, 32, rng)
		for i := 0; b.Loop(); i++ {
			run(elements[i%len(elements)].Clone())
		}
	})
}

// BenchmarkElementSquare is the unit for the other benchmarks of elements.
func BenchmarkElementSquare(b *testing.B) {
	var z matrix.Matrix
	benchmarkElements(b, func(m *matrix.Matrix) { z.Mul(m, m) })
}

func BenchmarkElementCharPoly(b *testing.B) {
	benchmarkElements(b, func(m *matrix.Matrix) { m.CharPoly() })
}

func BenchmarkElementMinPoly(b *testing.B) {
	benchmarkElements(b, func(m *matrix.Matrix) { m.MinPoly() })
}

func BenchmarkElementOrder(b *testing.B) {
	benchmarkElements(b, func(m *matrix.Matrix) { _, _ = m.Order(b.Context()) })
}
