package matbsgs

// Small cases of the kinds on which such programs are known to fail. Those about
// the order alone are in group_test.go.

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

func TestGeneratorsOverDifferentSubfields(t *testing.T) {
	const text = `Group(
		[[1,1,0],[0,1,0],[0,0,1]]*Z(2),
		[[0,1,0],[0,0,1],[1,0,0]]*Z(2),
		[[Z(4),0*Z(2),0*Z(2)],[0*Z(2),Z(2),0*Z(2)],[0*Z(2),0*Z(2),Z(2)]]);`
	e, err := groupio.Parse(t.Context(), []groupio.File{{Name: "subfields.g", Data: []byte(text)}}, groupio.Options{})
	require.NoError(t, err)
	e, err = e.Generators(t.Context(), groupio.Options{})
	require.NoError(t, err)
	wantOrder(t, groupOfMatrices(t, e.Matrices, matrixOptions{}), big.NewInt(181440))
}

func TestLongBaseAndManyOrbits(t *testing.T) {
	const degree = 117 + 100*3
	var gens []perm.Perm
	for x := range degree - 1 {
		if x < 116 || (x-116)%3 != 0 {
			gens = append(gens, cycleOn(degree, x, x+2))
		}
	}
	g, want := groupOfPerms(t, gens, permOptions{}), powerOf(big.NewInt(6), 100)
	wantOrder(t, g, want.Mul(want, factorialOf(117)))
	wantQueries(t, g, seededRand(1))
}

func vectorPoint(s *matrix.Space, entries ...gf.Elem) action.Point[*matrix.Matrix] {
	v := make([]uint64, s.Words())
	s.Pack(v, entries)
	return action.Point[*matrix.Matrix]{Action: action.Vectors(s), Data: v}
}

func permutationMatrix(q uint64, p perm.Perm) *matrix.Matrix {
	m := matrix.New(families.Field(q), len(p), len(p))
	for i, j := range p {
		m.Set(i, int(j), 1)
	}
	return m
}

func TestSignedPermutationsInAnyOrderOfCalls(t *testing.T) {
	gens := []*matrix.Matrix{permutationMatrix(7, cycleOn(6, 0, 2)), permutationMatrix(7, cycleOn(6, 0, 6)), diagonalOf(7, 6, 6, 1, 1, 1, 1)}
	v := vectorPoint(gens[0].Space(), 1, 2, 1, 1, 0, 0)
	var first []*matrix.Matrix
	for _, calls := range []string{"gos", "gso", "ogs", "osg", "sgo", "sog", "ssoogg"} {
		g := groupOfMatrices(t, gens, matrixOptions{})
		for _, call := range calls {
			switch call {
			case 'g':
				wantOrder(t, g, big.NewInt(23040))
			case 'o':
				require.Equal(t, 960, orbitOf(t, g, v).Len())
			case 's':
				h := stabilizerOf(t, g, v)
				require.Equal(t, Proved, wantOrder(t, h, big.NewInt(24)).Certainty)
				if first == nil {
					first = h.Generators()
				}
				require.True(t, slices.EqualFunc(first, h.Generators(), (*matrix.Matrix).Equal))
			}
		}
	}
}

// wantOrbitLengths checks the sorted lengths, and the stabilisers against the order.
func wantOrbitLengths[E any](tb testing.TB, g *Group[E], a action.Action[E], order *big.Int, want ...int) {
	tb.Helper()
	orbits, err := g.Orbits(tb.Context(), a)
	require.NoError(tb, err)
	var lengths []int
	for _, o := range orbits {
		lengths = append(lengths, o.Length)
		require.Equal(tb, order.String(), new(big.Int).Mul(o.StabilizerOrder, big.NewInt(int64(o.Length))).String())
	}
	slices.Sort(lengths)
	require.Equal(tb, want, lengths)
}

func TestSym14On7Sets(t *testing.T) {
	wantOrbitLengths(t, groupOfPerms(t, symmetricProduct(14), permOptions{}), action.Sets(14, 7), factorialOf(14), 3432)
}

// orthogonal10 generates GO+(10,3) by the reflections of x0^2 + ... + x8^2 - x9^2 in
// some random vectors, and returns its order by the formula.
func orthogonal10() ([]*matrix.Matrix, *big.Int) {
	f, rng, form := families.Field(3), seededRand(1), diagonalOf(3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2)
	var gens []*matrix.Matrix
	for len(gens) < 12 {
		v := matrix.Random(f, 1, 10, rng)
		column := new(matrix.Matrix).Mul(form, v.Transpose())
		if norm := new(matrix.Matrix).Mul(v, column).At(0, 0); norm != 0 {
			r := new(matrix.Matrix).Mul(column, v)
			gens = append(gens, r.Sub(matrix.Identity(f, 10), r.Scale(r, f.Div(2, norm))))
		}
	}
	order := big.NewInt(2 * (243 - 1) * (9 - 1) * (81 - 1) * (729 - 1) * (6561 - 1))
	return gens, order.Mul(order, powerOf(big.NewInt(3), 20))
}

// weylE8 returns the simple reflections of the E8 lattice modulo 2.
func weylE8() []*matrix.Matrix {
	gens := make([]*matrix.Matrix, 8)
	for i := range gens {
		gens[i] = matrix.Identity(families.Field(2), 8)
	}
	for _, edge := range [][2]int{{0, 2}, {2, 3}, {1, 3}, {3, 4}, {4, 5}, {5, 6}, {6, 7}} {
		gens[edge[0]].Set(edge[1], edge[0], 1)
		gens[edge[1]].Set(edge[0], edge[1], 1)
	}
	return gens
}

func orthogonalLines(tb testing.TB) {
	gens, order := orthogonal10()
	g := groupOfMatrices(tb, gens, matrixOptions{})
	wantOrbitLengths(tb, g, action.Lines(g.Space()), order, 9801, 9801, 9922)
}

// The lengths are GAP's, and sum to 97155.
func weylE8Subspaces(tb testing.TB) {
	g := groupOfMatrices(tb, weylE8(), matrixOptions{})
	wantOrbitLengths(tb, g, action.Subspaces(g.Space(), 3), big.NewInt(348364800), 2025, 7560, 9450, 37800, 40320)
}

func TestOrthogonalGroupOnLines(t *testing.T) { orthogonalLines(t) }
func TestWeylE8On3Spaces(t *testing.T)        { weylE8Subspaces(t) }

// Each run starts from the generators.
func BenchmarkOrbitsWithStabilisers(b *testing.B) {
	for _, c := range []struct {
		name string
		run  func(testing.TB)
	}{{"GO+(10,3) on lines", orthogonalLines}, {"W(E8) on 3-spaces", weylE8Subspaces}} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				c.run(b)
			}
		})
	}
}

// sliceTurns returns the quarter-turns of all slices of the n by n by n cube. The
// centres of its cubies are two apart, and a sticker is one further out.
func sliceTurns(n int) []perm.Perm {
	var stickers [][3]int
	for axis := range 3 {
		for i := range 2 * n * n {
			var s [3]int
			s[axis], s[(axis+1)%3], s[(axis+2)%3] = n*(2*(i%2)-1), 2*(i/2%n)+1-n, 2*(i/2/n)+1-n
			stickers = append(stickers, s)
		}
	}
	var turns []perm.Perm
	for axis := range 3 {
		for slice := 1 - n; slice < n; slice += 2 {
			p, a, b := perm.Identity(len(stickers)), (axis+1)%3, (axis+2)%3
			for i, s := range stickers {
				if max(1-n, min(s[axis], n-1)) == slice {
					s[a], s[b] = s[b], -s[a]
					p[i] = uint32(slices.Index(stickers, s))
				}
			}
			turns = append(turns, p)
		}
	}
	return turns
}

func TestWordsForThe4x4x4Cube(t *testing.T) {
	want, _ := new(big.Int).SetString("16972688908618238933770849245964147960401887232000000000", 10)
	g := groupOfPerms(t, sliceTurns(4), permOptions{})
	wantOrder(t, g, want)
	wantQueries(t, g, seededRand(1))
	meanShortWord(t, g, 2)
}
