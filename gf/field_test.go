package gf

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/internal/testenv"
)

// testOrders has fields of each method, and those on either side of its limits.
var testOrders = []uint64{
	2, 3, 4, 5, 7, 8, 9, 13, 25, 27, 243, 251, 256, 257, 289, 512, 4093, 4099, 59049, 65521, 1 << 16, 65537,
	1 << 17, 359 * 359, 367 * 367, 177147, 1 << 18, 43046721, 1220703125, 1977326743, 2357947691, 1<<31 - 1, 1 << 31,
	3486784401, 251 * 251 * 251 * 251, 1621 * 1621 * 1621, 65521 * 65521, 4294967291,
}

func field(tb testing.TB, q uint64) *Field {
	tb.Helper()
	f, err := New(q)
	require.NoError(tb, err)
	return f
}

// forFields runs a test over each of the given fields, with a seeded source.
func forFields(t *testing.T, orders []uint64, test func(t *testing.T, f *Field, rng *rand.Rand)) {
	t.Helper()
	for _, q := range orders {
		t.Run(fmt.Sprint(q), func(t *testing.T) { test(t, field(t, q), rand.New(rand.NewPCG(q, 1))) })
	}
}

// byDefinition returns the sum and product of a and b from their digits.
func byDefinition(f *Field, a, b Elem) (sum, product Elem) {
	p := uint64(f.p)
	x, y, z := make([]uint64, f.k), make([]uint64, f.k), make([]uint64, 2*f.k)
	for i := range f.k {
		x[i], y[i], a, b = uint64(a%f.p), uint64(b%f.p), a/f.p, b/f.p
	}
	for i := range x {
		for j := range y {
			z[i+j] = (z[i+j] + x[i]*y[j]) % p
		}
	}
	for i := f.k - 1; i >= 0; i-- {
		for j, c := range f.conway {
			z[i+j] = (z[i+j] + (p-z[i+f.k])*uint64(c)) % p
		}
	}
	for i := f.k - 1; i >= 0; i-- {
		sum, product = sum*f.p+Elem((x[i]+y[i])%p), product*f.p+Elem(z[i])
	}
	return sum, product
}

func checkPair(t *testing.T, f *Field, a, b Elem) {
	sum, product := byDefinition(f, a, b)
	if f.Add(a, b) != sum || f.Mul(a, b) != product || f.Sub(sum, b) != a || f.Add(a, f.Neg(a)) != 0 ||
		b != 0 && f.Div(product, b) != a {
		t.Fatalf("%v is wrong on %d and %d", f, a, b)
	}
}

func TestSmallFieldsOnAllPairs(t *testing.T) {
	for q := range uint32(300) {
		if f, err := New(uint64(q)); err == nil {
			for i := range q * q {
				checkPair(t, f, i/q, i%q)
			}
		}
	}
}

func TestArithmetic(t *testing.T) {
	forFields(t, testOrders, func(t *testing.T, f *Field, rng *rand.Rand) {
		elems := []Elem{0, 1, f.p - 1, f.q - 1, f.q - 2, f.q / 2, f.Primitive()}
		for range 30 {
			elems = append(elems, rng.Uint32N(f.q))
		}
		for _, a := range elems {
			for _, b := range elems {
				checkPair(t, f, a, b)
			}
			require.Equal(t, a, f.Pow(a, uint64(f.q)))
			require.Equal(t, f.Mul(a, f.Mul(a, a)), f.Pow(a, 3))
		}
		for _, a := range elems[:10] {
			if a != 0 {
				require.Equal(t, a, f.Pow(f.Primitive(), uint64(f.Log(a))))
				require.Less(t, f.Log(a), f.q-1)
			}
		}
		require.Equal(t, f.q-1, f.ElemOrder(f.Primitive()))
		require.Equal(t, f.Neg(1), f.FromInt(-1-int64(f.p)))
	})
}

func TestNewRejects(t *testing.T) {
	for _, q := range []uint64{0, 1, 6, 100, 65521 * 65519, 1<<32 - 1} {
		_, err := New(q)
		require.ErrorContains(t, err, "not a prime power")
	}
	_, err := New(1 << 32)
	require.ErrorContains(t, err, "too large")
}

func TestNumberingOfGF9(t *testing.T) {
	f := field(t, 9)
	require.Same(t, f, field(t, 9))
	for i, log := range []uint32{0, 4, 1, 2, 7, 5, 3, 6} {
		require.Equal(t, log, f.Log(Elem(i+1)))
	}
}

func TestNumberingAgreesWithGAP(t *testing.T) {
	testenv.Slow(t)
	var script, want strings.Builder
	script.WriteString(`number := function(p, k, x) local c;
		c := Coefficients(CanonicalBasis(GF(p, k)), x);
		return Sum([1..k], i -> IntFFE(c[i]) * p^(i-1)); end;;`)
	for _, q := range testOrders {
		f := field(t, q)
		fmt.Fprintf(&script, "Print(number(%d, %d, Z(%[1]d, %[2]d)^12345), \"\\n\");\n", f.p, f.k)
		fmt.Fprintln(&want, f.Pow(f.Primitive(), 12345))
	}
	require.Equal(t, want.String(), testenv.GAP(t, script.String()))
}

func TestEmbed(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, pair := range [][2]uint64{{2, 8}, {4, 16}, {9, 9}, {9, 729}, {256, 1 << 24}, {6561, 43046721}, {25, 625}} {
		sub, f := field(t, pair[0]), field(t, pair[1])
		embed, err := f.Embed(sub)
		require.NoError(t, err)
		for range 100 {
			a, b := rng.Uint32N(sub.q), rng.Uint32N(sub.q)
			require.Equal(t, f.Add(embed(a), embed(b)), embed(sub.Add(a, b)))
			require.Equal(t, f.Mul(embed(a), embed(b)), embed(sub.Mul(a, b)))
		}
	}
	embed, err := field(t, 16).Embed(field(t, 4))
	require.NoError(t, err)
	require.Equal(t, Elem(6), embed(2))
	_, err = field(t, 8).Embed(field(t, 4))
	require.ErrorContains(t, err, "not a subfield")
}

func BenchmarkField(b *testing.B) {
	for _, q := range []uint64{13, 243, 256, 59049, 1 << 17, 1 << 31, 43046721, 65521 * 65521, 4294967291} {
		f := field(b, q)
		b.Run(fmt.Sprint("build/", q), func(b *testing.B) {
			for b.Loop() {
				_, _ = build(f.q)
			}
		})
		b.Run(fmt.Sprint("multiply-add/", q), func(b *testing.B) {
			for x := f.q / 3; b.Loop(); {
				x = f.Add(f.Mul(x, f.q-2), f.q/5)
			}
		})
	}
}

// BenchmarkBuild shows what the first use of a field costs a process.
func BenchmarkBuild(b *testing.B) {
	for _, q := range []uint32{3, 4, 9, 256, 59049, 65536, 65521 * 65521, 4294967291} {
		b.Run(fmt.Sprint("q=", q), func(b *testing.B) {
			for b.Loop() {
				_, _ = build(q)
			}
		})
	}
}
