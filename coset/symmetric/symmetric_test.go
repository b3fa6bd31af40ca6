package symmetric

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs"
	"github.com/matbsgs/matbsgs/coset"
	"github.com/matbsgs/matbsgs/internal/testenv"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/slp"
)

// examples lists the files in testdata, with the orders of the groups they name.
var examples = []struct {
	name  string
	index int
	order int64
	slow  bool
}{
	{"S5", 5, 120, false},
	{"L2-4", 10, 60, false},
	{"PGL2-7", 14, 336, false},
	{"PGL2-11", 22, 1320, false},
	{"J1", 266, 175560, false},
	{"G2-4.2", 416, 2 * 251596800, false},
	{"3.Suz.2", 5346, 3 * 448345497600 * 2, true},
}

func load(tb testing.TB, name string) *Presentation {
	data, err := os.ReadFile(filepath.Join("testdata", name+".sym"))
	require.NoError(tb, err)
	return parse(tb, string(data))
}

func parse(tb testing.TB, text string) *Presentation {
	p, err := Parse([]byte(text))
	require.NoError(tb, err)
	return p
}

func enumerate(tb testing.TB, p *Presentation) *Group {
	g, err := Enumerate(tb.Context(), p, coset.Options{}, nil)
	require.NoError(tb, err)
	return g
}

// must unwraps a result, as in must(f())(t).
func must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		require.NoError(tb, err)
		return value
	}
}

// randomElement multiplies some generators of N and then some t_i. It returns
// the product, and its letters in the order of [Presentation.ordinary].
func randomElement(rng *rand.Rand, p *Presentation, length int) (x Element, w slp.Word) {
	for range rng.IntN(12) {
		k := rng.IntN(len(p.Control))
		x.Perm, w = perm.Mul(nil, x.Perm, p.Control[k]), append(w, int32(p.Degree+k+1))
	}
	for range length {
		i := rng.IntN(p.Degree)
		x.Word, w = append(x.Word, uint32(i)), append(w, int32(i+1))
	}
	return x, w
}

func evaluate(gens []perm.Perm, w slp.Word) perm.Perm {
	z := perm.Identity(len(gens[0]))
	for _, letter := range w {
		z = perm.Mul(z, z, gens[letter-1])
	}
	return z
}

func checkDoubleCosets(t *testing.T, g *Group) {
	doubles, total := g.DoubleCosets(), 0
	for _, d := range doubles {
		total += len(d.Cosets)
		require.Equal(t, g.Representative(d.Cosets[0]), d.Word)
		var got, want []int
		for _, e := range d.Edges {
			want = append(want, slices.Repeat([]int{e.To}, e.Count)...)
		}
		for i := range uint32(g.p.Degree) {
			c := g.Image(d.Cosets[len(d.Cosets)-1], i)
			got = append(got, slices.IndexFunc(doubles, func(d DoubleCoset) bool { return slices.Contains(d.Cosets, c) }))
		}
		slices.Sort(got)
		require.Equal(t, want, got)
	}
	require.Equal(t, g.Index(), total)
}

func TestExamples(t *testing.T) {
	for _, c := range examples {
		t.Run(c.name, func(t *testing.T) {
			if c.slow {
				testenv.Slow(t)
			}
			p := load(t, c.name)
			g := enumerate(t, p)
			require.Equal(t, c.index, g.Index())
			require.Equal(t, big.NewInt(c.order), g.Order())
			require.Empty(t, g.Kernel())
			checkDoubleCosets(t, g)

			gens := slices.Concat(g.SymmetricAction(), g.ControlAction())
			image := must(matbsgs.NewPermGroup(0, append(g.ControlAction(), gens[0]), matbsgs.Options[perm.Perm]{}))(t)
			require.Equal(t, big.NewInt(c.order), must(image.Order(t.Context()))(t))
			for c := range g.Index() {
				d := uint32(0)
				for _, i := range g.Representative(c) {
					d = gens[i][d]
				}
				require.EqualValues(t, c, d)
			}

			rng := rand.New(rand.NewPCG(1, 2))
			for range 30 {
				x, u := randomElement(rng, p, rng.IntN(9))
				y, v := randomElement(rng, p, rng.IntN(9))
				xy, want := must(g.Mul(x, y))(t), evaluate(gens, slices.Concat(u, v))
				require.True(t, want.Equal(must(g.Permutation(xy))(t)))
				require.Equal(t, g.Representative(int(want[0])), xy.Word)
				require.Equal(t, xy, must(g.Element(t.Context(), want))(t))
				require.True(t, want.Inverse().Equal(must(g.Permutation(must(g.Inverse(xy))(t)))(t)))
				require.Equal(t, xy.String(), must(p.ParseElement(xy.String()))(t).String())
			}
		})
	}
}

// regular returns G acting on itself. It presents N by its Cayley graph, and
// enumerates the cosets of the trivial subgroup.
func regular(t *testing.T, p *Presentation) (gens []perm.Perm, words map[string]slp.Word) {
	q, perms := p.ordinary(), p.permutations()
	q.Subgroup, words = nil, map[string]slp.Word{"()": nil}
	for queue := []perm.Perm{nil}; len(queue) > 0; queue = queue[1:] {
		for k, x := range perms {
			y, w := perm.Mul(nil, queue[0], x), words[queue[0].String()].Mul(slp.Word{int32(p.Degree + k + 1)})
			if known, ok := words[y.String()]; ok {
				q.Relators = append(q.Relators, w.Mul(known.Inverse()))
			} else {
				queue, words[y.String()] = append(queue, y), w
			}
		}
	}
	return must(coset.Enumerate(t.Context(), q, coset.Options{}, nil))(t).Permutations(), words
}

// TestRandomPresentations meets all kinds of collapse.
func TestRandomPresentations(t *testing.T) {
	controls := []string{
		"(1,2)", "(1,2,3)", "(1,2,3),(1,2)", "(1,2,3,4),(1,2)", "(1,2,3,4),(1,3)", "(1,2,3),(2,3,4)", "(1,2,3,4)",
		"(1,2,3,4,5),(2,3,5,4)", "(1,2,3,4,5,6),(2,6)(3,5)", "(1,2,3)(4,5),(1,2)", "(1,2)(3)", "(1,2),(1,3,5)(2,4,6)",
	}
	rng, kinds := rand.New(rand.NewPCG(3, 4)), map[string]int{}
	// In this S4 the cosets N t_i repeat, yet the action is faithful.
	cases := []*Presentation{parse(t, "Control: (1,2,3)(4,5,6), (1,2)(4,5); Relations: (1,2)(4,5) = t1 t2 t1, (2,3)(5,6) = t1 t4")}
	for range 600 {
		p := parse(t, "Control: "+controls[rng.IntN(len(controls))])
		for range 1 + rng.IntN(2) {
			x, _ := randomElement(rng, p, rng.IntN(7))
			p.Relations = append(p.Relations, Relation(x))
		}
		cases = append(cases, p)
	}
	for _, p := range cases {
		control := &job.Control{MaxMemory: 1 << 30}
		g, err := Enumerate(t.Context(), p, coset.Options{MaxCosets: 300}, control)
		if err != nil {
			require.ErrorIs(t, err, coset.ErrLimit)
			require.Equal(t, control.MaxMemory, control.Available())
			continue
		}
		gens, words := regular(t, p)
		require.Equal(t, big.NewInt(int64(len(gens[0]))), g.Order(), "%+v", p)
		value := func(x Element) perm.Perm {
			w := slices.Clone(words[x.Perm.String()])
			for _, i := range x.Word {
				w = append(w, int32(i+1))
			}
			return evaluate(gens, w)
		}
		for _, k := range g.Kernel() {
			require.True(t, value(Element{Perm: k}).IsIdentity())
		}
		checkDoubleCosets(t, g)

		x, u := randomElement(rng, p, 5)
		y, v := randomElement(rng, p, 4)
		xy := must(g.Mul(x, y))(t)
		require.Equal(t, evaluate(gens, slices.Concat(u, v)), value(xy))
		require.Equal(t, value(x).Inverse(), value(must(g.Inverse(x))(t)))
		action := slices.Concat(g.SymmetricAction(), g.ControlAction())
		require.Equal(t, evaluate(action, slices.Concat(u, v)), must(g.Permutation(xy))(t))
		_, order, err := permGroup(t.Context(), g.Index(), action, nil)
		require.NoError(t, err)
		faithful := order.Cmp(g.Order()) == 0
		if back, err := g.Element(t.Context(), must(g.Permutation(xy))(t)); faithful {
			require.NoError(t, err)
			require.Equal(t, value(xy), value(back))
		} else {
			require.ErrorIs(t, err, ErrUnfaithful)
		}
		kinds[fmt.Sprint("labelled ", g.labels != nil, ", collapsed ", len(g.Kernel()) > 0, ", faithful ", faithful)]++
		g.Release()
		require.Equal(t, control.MaxMemory, control.Available())
	}
	require.Len(t, kinds, 5, kinds)
}

func TestCollapse(t *testing.T) {
	const s12 = "Control: (1,2,3,4,5,6,7,8,9,10,11,12), (1,2); Relations: "
	for text, want := range map[string][3]int64{ // index, order, order of the kernel
		"Control: (1,2,3), (1,2); Relations: (1,2) = t3": {1, 6, 1},
		"Control: (1,2,3), (1,2); Relations: (1,2) = t1": {1, 2, 3},
		s12 + "t1 t2":             {2, 2 * 479001600, 1},
		s12 + "(1,2,3)":           {2, 4, 479001600 / 2},
		s12 + "(1,3) = t1 t2 t1":  {1, 2, 479001600 / 2},
		s12 + "(1,2) = t1, (3,4)": {1, 1, 479001600},
	} {
		g := enumerate(t, parse(t, text))
		require.Equal(t, want, [3]int64{int64(g.Index()), g.Order().Int64(), g.KernelOrder().Int64()}, text)
	}
}

func TestNonMembers(t *testing.T) {
	_, err := Enumerate(t.Context(), parse(t, "Control: (1,2,3); Relations: t1^2, (1,2) = t3"), coset.Options{}, nil)
	require.EqualError(t, err, "relation 2: the permutation is not in the control group")

	g := enumerate(t, load(t, "PGL2-11"))
	for _, x := range []Element{{Perm: perm.Perm{1, 0}}, {Perm: perm.Perm{0, 0}}, {Perm: perm.Identity(7)}, {Word: Word{6}}} {
		_, err := g.Mul(x)
		require.Error(t, err)
	}
	for a := 1; a <= 23; a++ {
		for b := 1; b < a; b++ {
			_, err := g.Element(t.Context(), must(perm.FromCycles(a, []int{a, b}))(t))
			require.ErrorIs(t, err, ErrNotMember)
		}
	}
	// S5 normalises A5, and is known from it only by a test of membership.
	g = enumerate(t, parse(t, "Control: (1,2,3,4,5), (1,2,3); Relations: (t1 t2)^2"))
	odd := g.action(Element{Perm: perm.Perm{1, 0, 2, 3, 4}})
	_, err = g.Element(t.Context(), odd)
	require.ErrorIs(t, err, ErrNotMember)
}

func TestLimits(t *testing.T) {
	control := &job.Control{MaxMemory: 4 << 20}
	_, err := Enumerate(t.Context(), parse(t, "Control: (1,2,3)"), coset.Options{}, control)
	require.ErrorIs(t, err, job.ErrMemory)
	require.ErrorContains(t, err, "the index is unknown")
	require.Equal(t, control.MaxMemory, control.Available())

	// Every budget gives the answer or a limit, in whichever phase it runs out.
	p, details := load(t, "J1"), map[bool]int{}
	p.Relations = append(p.Relations, Relation{Word: slices.Repeat(Word{0, 1}, 7)})
	for size := int64(1 << 10); size < 1<<24; size += size / 8 {
		control := &job.Control{MaxMemory: size}
		if g, err := Enumerate(t.Context(), p, coset.Options{}, control); err == nil {
			require.EqualValues(t, 1, g.Order().Int64())
			g.Release()
		} else {
			require.ErrorIs(t, err, job.ErrMemory)
			details[strings.Contains(err.Error(), "the order is unknown")]++
		}
		require.Equal(t, size, control.Available())
	}
	require.Len(t, details, 2)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Enumerate(ctx, p, coset.Options{}, nil)
	require.ErrorIs(t, err, context.Canceled)
}

func BenchmarkEnumerate(b *testing.B) {
	for _, c := range examples {
		b.Run(c.name, func(b *testing.B) {
			p := load(b, c.name)
			for b.Loop() {
				require.Equal(b, c.index, enumerate(b, p).Index())
			}
		})
	}
}
