package kernel

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// testPrimes lie on both sides of every boundary between kernels.
var testPrimes = []uint32{2, 3, 5, 7, 11, 13, 17, 53, 89, 97, 127, 131, 65521, 2147483659, 4294967291}

// A fixture makes operands, and knows their arithmetic one digit at a time.
type fixture struct {
	*testing.T
	*Prime
	rng     *rand.Rand
	perWord int
	buffers [][]uint64
}

func forEachPrime(t *testing.T, primes []uint32, test func(x *fixture)) {
	forEachTwin(t, func(t *testing.T) {
		for _, p := range primes {
			t.Run(fmt.Sprint(p), func(t *testing.T) {
				f := NewPrime(p)
				x := &fixture{T: t, Prime: f, rng: rand.New(rand.NewPCG(uint64(p), 1)), perWord: [...]int{64, 32, 8, 2}[f.Kind()]}
				test(x)
				for _, b := range x.buffers {
					if slices.ContainsFunc(slices.Concat(b[:guardWords], b[len(b)-guardWords:]), func(w uint64) bool { return w != guard }) {
						t.Fatal("a kernel wrote outside its operands")
					}
				}
			})
		}
	})
}

const guard, guardWords = 0xfedcba9876543211, 8

// guarded returns a copy of words at a random alignment, between guard words.
func (x *fixture) guarded(words []uint64) []uint64 {
	guards := slices.Repeat([]uint64{guard}, guardWords)
	b := slices.Concat(make([]uint64, 3), guards, words, guards)
	shift := x.rng.IntN(4)
	b = b[shift : shift+copy(b[shift:], b[3:])]
	x.buffers = append(x.buffers, b)
	return slices.Clip(b[guardWords : guardWords+len(words)])
}

// digits returns n digits: uniform, mostly zero, or mostly the largest.
func (x *fixture) digits(n int) []uint64 {
	d, style := make([]uint64, n), x.rng.IntN(4)
	for i := range d {
		switch {
		case style > 1 || x.rng.IntN(n) == 0:
			d[i] = x.rng.Uint64N(x.p)
		case style == 1:
			d[i] = x.p - 1
		}
	}
	return d
}

// vectors returns count lists of n digits.
func (x *fixture) vectors(count, n int) (list [][]uint64) {
	for range count {
		list = append(list, x.digits(n))
	}
	return list
}

func (x *fixture) pack(vectors ...[]uint64) []uint64 {
	var batch []uint64
	for _, v := range vectors {
		for chunk := range slices.Chunk(v, x.perWord) {
			var w uint64
			for j, a := range chunk {
				if x.kind == Trits {
					w |= (a&1 | a>>1<<32) << j
				} else {
					w |= a << (j * 64 / x.perWord)
				}
			}
			batch = append(batch, w)
		}
	}
	return x.guarded(batch)
}

// plus returns u + a*v.
func (x *fixture) plus(u []uint64, a uint64, v []uint64) []uint64 {
	sum := slices.Clone(u)
	for i := range sum {
		sum[i] = (u[i] + a*v[i]) % x.p
	}
	return sum
}

func (x *fixture) check(want [][]uint64, got []uint64, format string, args ...any) {
	x.Helper()
	if packed := x.pack(want...); !slices.Equal(packed, got) {
		require.Equalf(x, packed, got, format, args...)
	}
}

func TestMulAdd(t *testing.T) {
	forEachPrime(t, testPrimes, func(x *fixture) {
		for words := range 20 {
			for _, a := range []uint64{0, 1, x.p - 1, x.rng.Uint64N(x.p)} {
				u, v := x.digits(words*x.perWord), x.digits(words*x.perWord)
				z, pu, pv := x.pack(x.digits(len(u))), x.pack(u), x.pack(v)
				for _, z := range [][]uint64{z, pu, pv} {
					x.MulAdd(z, pu, pv, uint32(a))
					x.check([][]uint64{x.plus(u, a, v)}, z, "%d words times %d", words, a)
					copy(pu, x.pack(u))
				}
			}
		}
	})
}

func TestMulAddOnAllSmallDigits(t *testing.T) {
	forEachPrime(t, []uint32{2, 3, 5, 7, 11, 13, 17, 127}, func(x *fixture) {
		var u, v []uint64
		for i := range max(x.p*x.p, 256) {
			u, v = append(u, i%x.p), append(v, i/x.p%x.p)
		}
		for a := range x.p {
			z := x.pack(u)
			x.MulAdd(z, z, x.pack(v), uint32(a))
			x.check([][]uint64{x.plus(u, a, v)}, z, "times %d", a)
		}
	})
}

func TestClear(t *testing.T) {
	forEachPrime(t, testPrimes, func(x *fixture) {
		for words := 1; words < 14; words++ {
			for count := range 6 {
				n := words * x.perWord
				batch, pivot, col := x.vectors(count, n), x.digits(n), x.rng.IntN(n)
				z := x.pack(batch...)
				x.Clear(z, x.pack(pivot), col)
				for i, v := range batch {
					batch[i] = x.plus(v, (x.p-v[col])%x.p, pivot)
				}
				x.check(batch, z, "%d vectors of %d words, column %d", count, words, col)
			}
		}
	})
}

func TestMonic(t *testing.T) {
	forEachPrime(t, testPrimes, func(x *fixture) {
		for words := 1; words < 14; words++ {
			n := words * x.perWord
			var monic, scaled [][]uint64
			for i := range max(n+1, 70) {
				lead := i % (n + 1)
				v := x.digits(n)
				clear(v[:lead])
				if lead < n {
					v[lead] = 1
				}
				monic, scaled = append(monic, v), append(scaled, x.plus(v, x.rng.Uint64N(x.p-1), v))
			}
			z := x.pack(scaled...)
			x.Monic(z, words)
			x.check(monic, z, "%d words", words)
			x.Monic(nil, words)
		}
	})
}

// A reduced echelon basis is unique, so it must come back from any other basis.
func TestEchelonize(t *testing.T) {
	forEachPrime(t, []uint32{2, 3}, func(x *fixture) {
		for words := 1; x.CanEchelonize(words); words++ {
			for k := 1; k < 24; k++ {
				n := words * x.perWord
				var want, mixed [][]uint64
				for range 3 {
					basis := x.echelonForm(k, x.rng.IntN(k+1), n)
					want, mixed = append(want, basis...), append(mixed, x.mix(basis)...)
				}
				z := x.pack(mixed...)
				x.Echelonize(z, words, k)
				x.check(want, z, "%d vectors of %d words", k, words)
			}
		}
	})
}

func TestEliminate(t *testing.T) {
	forEachPrime(t, []uint32{2, 3}, func(x *fixture) {
		for words := 1; x.CanEliminate(1, words); words++ {
			for k := 1; x.CanEliminate(k, words); k++ {
				n := words * x.perWord
				rank := x.rng.IntN(min(k, n) + 1)
				want := x.echelonForm(k, rank, n)
				z, pivots := x.pack(x.mix(want)...), make([]int, k)
				require.Equal(t, rank, x.Eliminate(z, words, pivots))
				x.check(want, z, "%d vectors of %d words", k, words)
				for i, col := range pivots[:rank] {
					require.Equal(t, slices.Index(want[i], 1), col)
				}
			}
		}
	})
}

// mix returns other rows with the same span.
func (x *fixture) mix(basis [][]uint64) [][]uint64 {
	rows, k := slices.Clone(basis), len(basis)
	for range 10 * k {
		if i, j := x.rng.IntN(k), x.rng.IntN(k); i != j {
			rows[i], rows[j] = rows[j], x.plus(rows[i], x.rng.Uint64N(x.p), rows[j])
		}
	}
	return rows
}

// echelonForm returns k vectors of n digits in reduced echelon form.
func (x *fixture) echelonForm(k, rank, n int) [][]uint64 {
	rows, pivots := x.vectors(k, n), x.rng.Perm(n)[:rank]
	slices.Sort(pivots)
	for i, v := range rows {
		if i >= rank {
			clear(v)
			continue
		}
		clear(v[:pivots[i]])
		for _, col := range pivots {
			v[col] = 0
		}
		v[pivots[i]] = 1
	}
	return rows
}

func TestMapAdd(t *testing.T) {
	forEachPrime(t, []uint32{2, 3}, func(x *fixture) {
		for _, lane := range []int{2, 4, 8, 16, 32} {
			for words := range 12 {
				images := x.vectors(1+x.rng.IntN(lane), lane)
				m := &LaneMap{Ones: ^uint64(0) / (1<<lane - 1), Images: x.pack(images...)}
				u, v := x.digits(words*x.perWord), x.digits(words*x.perWord)
				z := x.pack(v)
				x.MapAdd(z, x.pack(u), z, m)
				for start := 0; start < len(u); start += lane {
					for i, image := range images {
						copy(u[start:], x.plus(u[start:start+lane], v[start+i], image))
					}
				}
				x.check([][]uint64{u}, z, "%d words with lanes of %d", words, lane)
			}
		}
	})
}

// checkProducts compares every way to multiply with the definition.
func (x *fixture) checkProducts(sums, vectors, rows [][]uint64) {
	x.Helper()
	s := Shape{Digits: len(rows), In: (len(rows) + x.perWord - 1) / x.perWord, Out: len(rows[0]) / x.perWord}
	var images, want [][]uint64
	for i, v := range vectors {
		image := make([]uint64, len(rows[0]))
		for j, a := range v {
			for k := 0; a != 0 && k < len(image); k++ {
				image[k] = (image[k] + a*rows[j][k]) % x.p
			}
		}
		images, want = append(images, image), append(want, x.plus(sums[i], 1, image))
	}
	z, src, packed, count := x.pack(sums...), x.pack(vectors...), x.pack(rows...), len(vectors)
	x.AddProduct(z, src, packed, s, count)
	x.check(want, z, "AddProduct %+v", s)
	for level := range x.Levels() {
		z = x.pack(sums...)
		scratch := x.guarded(slices.Repeat([]uint64{guard}, x.PassWords(s, level)))
		x.AddGreasedProduct(z, src, packed, scratch, s, count, level)
		x.check(want, z, "AddGreasedProduct %+v, level %d", s, level)

		z = x.pack(sums...)
		table := x.Tabulate(packed, s, level)
		table.AddProduct(z, src, count)
		x.check(want, z, "Table.AddProduct %+v, level %d", s, level)
		table.Product(z, src, count)
		x.check(images, z, "Table.Product %+v, level %d", s, level)
	}
}

func TestProductsOfEveryWidth(t *testing.T) {
	forEachPrime(t, testPrimes, func(x *fixture) {
		for words := 1; words <= 34; words++ {
			n, digits, count := words*x.perWord, 1+x.rng.IntN(140), 1+words%3
			x.checkProducts(x.vectors(count, n), x.vectors(count, digits), x.vectors(digits, n))
		}
	})
}

func TestProductsOfEveryHeight(t *testing.T) {
	forEachPrime(t, testPrimes, func(x *fixture) {
		for digits := 1; digits <= 270; digits += 1 + digits/140*6 {
			n, count := (1+digits%5/4)*x.perWord, digits%7
			x.checkProducts(x.vectors(count, n), x.vectors(count, digits), x.vectors(digits, n))
		}
	})
}

// Sums grow fastest if all products, or all table entries, are as large as can be.
func TestProductsDoNotOverflow(t *testing.T) {
	forEachPrime(t, testPrimes, func(x *fixture) {
		const digits = 601
		top := slices.Repeat([]uint64{x.p - 1}, 5*x.perWord)
		vectors := [][]uint64{
			slices.Repeat([]uint64{x.p - 1}, digits),
			slices.Repeat([]uint64{1, 0}, digits)[:digits],
		}
		x.checkProducts([][]uint64{top, top}, vectors, slices.Repeat([][]uint64{top}, digits))
	})
}
