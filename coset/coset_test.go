package coset

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/internal/testenv"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/slp"
)

var strategies = []Strategy{Adaptive, HLT, Felsch}

// standard lists the files in testdata, with the indices that ACE confirms.
var standard = []struct {
	name  string
	index int
	slow  bool
}{
	{"F2-5", 11, false},
	{"F2-7", 29, false},
	{"Coxeter-8-7-2-3", 448, false},
	{"Metacyclic-480", 480, false},
	{"Hurwitz-2-3-7-8", 10752, false},
	{"M12", 95040, false},
	{"SL2-19", 180, true},
	{"Order-2p17", 131072, true},
	{"J1", 175560, true},
	{"M22", 443520, true},
	{"J2", 604800, true},
	{"Order-3x2p18", 786432, true},
	{"Weyl-E7", 2903040, true},
}

func load(tb testing.TB, name string) *Presentation {
	data, err := os.ReadFile(filepath.Join("testdata", name+".ace"))
	require.NoError(tb, err)
	return parse(tb, string(data))
}

func parse(tb testing.TB, text string) *Presentation {
	p, err := Parse([]byte(text))
	require.NoError(tb, err)
	return p
}

// checkTable confirms, from its permutations alone, that a table is a
// transitive action of the group in which the subgroup fixes coset 0.
func checkTable(tb testing.TB, p *Presentation, table *Table) {
	perms := table.Permutations()
	require.Len(tb, perms, p.Generators)
	images := map[int32][]uint32{}
	for g, x := range perms {
		y := x.Inverse()
		for c := range x {
			if int(y[x[c]]) != c || table.Image(c, -int32(g+1)) != int(y[c]) {
				tb.Fatalf("generator %d and its inverse disagree at coset %d", g+1, c)
			}
		}
		images[int32(g+1)], images[-int32(g+1)] = x, y
	}
	fixes := func(w slp.Word, cosets int) {
		at := make([]uint32, cosets)
		for c := range at {
			at[c] = uint32(c)
		}
		for _, letter := range w {
			x := images[letter]
			for c, d := range at {
				at[c] = x[d]
			}
		}
		for c, d := range at {
			if int(d) != c {
				tb.Fatalf("%v moves coset %d", w, c)
			}
		}
	}
	for _, w := range p.Relators {
		fixes(w, table.Len())
	}
	for _, w := range p.Subgroup {
		fixes(w, 1)
	}
	reached := 1
	for c := range table.Len() {
		if c >= reached {
			tb.Fatalf("coset %d is not reached", c)
		}
		for g := int32(1); int(g) <= p.Generators; g++ {
			for _, letter := range []int32{g, -g} {
				if d := table.Image(c, letter); d == reached {
					reached++
				} else if d > reached {
					tb.Fatalf("coset %d is out of order", d)
				}
			}
		}
	}
}

func TestStandardEnumerations(t *testing.T) {
	for _, c := range standard {
		t.Run(c.name, func(t *testing.T) {
			tried := strategies
			if c.slow {
				testenv.Slow(t)
				tried = tried[:1]
			}
			p := load(t, c.name)
			for _, s := range tried {
				table, err := Enumerate(t.Context(), p, Options{Strategy: s}, nil)
				require.NoError(t, err)
				require.Equal(t, c.index, table.Len(), s)
				checkTable(t, p, table)
			}
		})
	}
}

func TestSmallIndices(t *testing.T) {
	for text, index := range map[string]int{
		"gr: 0":                                     1,
		"gr: a; rel: a":                             1,
		"gr: a; rel: a^2":                           2,
		"gr: a; rel: A^2, a^3":                      1,
		"gr: a; rel: a^5000":                        5000,
		"gr: a; gen: a^7":                           7,
		"gr: ab; gen: a, b":                         1,
		"gr: ab; gen: a^2, b, b^a":                  2,
		"gr: ab; rel: b, a^6, aA":                   6,
		"gr: ab; rel: a^2, b^2, (ab)^1500":          3000,
		"gr: ab; rel: a^2, b^2; gen: (ab)^9":        18,
		"gr: ab; rel: [a,b]; gen: a^12, b^5":        60,
		"gr: ab; rel: b a^4 B, a^2 = b^2, a^b=A":    8,
		"gr: rst; rel: r^t=r^2, s^r=s^2, t^s = t^2": 1,
	} {
		for _, s := range strategies {
			p := parse(t, text)
			table, err := Enumerate(t.Context(), p, Options{Strategy: s}, nil)
			require.NoError(t, err, text)
			require.Equal(t, index, table.Len(), "%s by %v", text, s)
			checkTable(t, p, table)
		}
	}
}

// fuse is a context that ends after it has been asked a number of times, and
// makes an enumerator ask at every opportunity.
type fuse struct {
	context.Context
	e    *Enumerator
	left int
}

func (f *fuse) Err() error {
	f.e.nextPoll = 0
	if f.left--; f.left < 0 {
		return context.Canceled
	}
	return nil
}

// stutter runs e to the end, with stops at random moments and at random limits.
func stutter(t *testing.T, e *Enumerator, rng *rand.Rand) (stops int) {
	for ; ; stops++ {
		limit := e.Stats().Alive + rng.IntN(20+e.Stats().Alive/4)
		e.SetLimit(limit)
		err := e.Run(&fuse{t.Context(), e, rng.IntN(1 << rng.IntN(12))})
		switch {
		case err == nil:
			return stops
		case errors.Is(err, ErrLimit):
			require.GreaterOrEqual(t, e.Stats().Alive, limit)
		default:
			require.ErrorIs(t, err, context.Canceled)
		}
	}
}

func TestResume(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range standard {
		if c.slow {
			continue
		}
		p := load(t, c.name)
		want, err := Enumerate(t.Context(), p, Options{}, nil)
		require.NoError(t, err)
		for _, s := range strategies {
			e, err := New(p, Options{Strategy: s}, nil)
			require.NoError(t, err)
			require.Positive(t, stutter(t, e, rng))
			got, err := e.Table(t.Context())
			require.NoError(t, err)
			require.True(t, slices.Equal(want.entries, got.entries), "%s by %v", c.name, s)
			e.Close()
		}
	}
}

// TestAdaptive checks that the default follows the better method both ways.
func TestAdaptive(t *testing.T) {
	run := func(name string, s Strategy) *Enumerator {
		e, err := New(load(t, name), Options{Strategy: s}, nil)
		require.NoError(t, err)
		require.NoError(t, e.Run(t.Context()))
		e.Close()
		return e
	}
	require.Less(t, 3*run("F2-7", Adaptive).Stats().Peak, 2*run("F2-7", HLT).Stats().Peak)
	require.Less(t, 3*run("Metacyclic-480", Adaptive).work, run("Metacyclic-480", Felsch).work)
}

// The order of a word in the regular table judges that from the labels of its cosets.
func TestLabelsGiveTheOrderOfAWord(t *testing.T) {
	texts := []string{
		"gr: ab; rel: a^2, b^3, (ab)^5", "gr: ab; rel: a^2, b^3, (ab)^7, [a,b]^4", "gr: ab; rel: a^2 = b^3 = (ab)^5",
		"gr: abcde; rel: abC, bcD, cdE, deA, eaB", "gr: ab; rel: a^11, b^10, Bab = a^2", "gr: abc; rel: a^2, b^2, c^2, (ab)^4, (bc)^3, (ac)^2",
		"gr: ab; rel: Aba = b^2, Bab = a^2", "gr: ab; rel: abab = a^4, b^2 = a^4, Bab = A",
	}
	found := 0
	for seed := range uint64(400) {
		rng, p := rand.New(rand.NewPCG(seed, 5)), parse(t, texts[seed%8])
		regular, err := Enumerate(t.Context(), p, Options{Strategy: HLT}, nil)
		require.NoError(t, err)
		w := make(slp.Word, 1+rng.IntN(5))
		for i := range w {
			w[i] = int32((1 + rng.IntN(p.Generators)) * (1 - 2*rng.IntN(2)))
		}
		p.Subgroup = []slp.Word{w}
		e, err := New(p, Options{}, nil)
		require.NoError(t, err)
		require.NoError(t, e.Run(t.Context()))
		if _, m := e.labels(e.reduce(w)); m > 0 {
			found++
			require.Equal(t, regular.Len(), m*e.Stats().Alive, "seed %d", seed)
		}
		e.Close()
	}
	require.Greater(t, found, 380)
}

func TestAnInfiniteCyclicSubgroupHasNoLabels(t *testing.T) {
	e, err := New(parse(t, "gr: ab; rel: b^5, [a,b]; gen: a"), Options{}, nil)
	require.NoError(t, err)
	require.NoError(t, e.Run(t.Context()))
	_, m := e.labels(e.reduce(slp.Word{1}))
	require.Zero(t, m)
}

func TestCover(t *testing.T) {
	const hurwitz = "a^2, b^3, (ab)^7, [a,b]^8"
	for _, c := range []struct {
		text   string
		index  int
		covers bool
	}{
		{"gr: ab; rel: " + hurwitz, 10752, true},
		{"gr: ab; rel: (ab)^14, " + hurwitz, 10752, true},                     // the order of ab is 7
		{"gr: abc; rel: C^9, [a,c], [b,c], " + hurwitz, 9 * 10752, true},      // c fixes every coset
		{"gr: abc; rel: c^9, c^3, [a,c], [b,c], " + hurwitz, 3 * 10752, true}, // both
		{"gr: ab; rel: a^101, b^100, Bab = a^2", 10100, true},                 // a acts on neither
		{"gr: abcdefg; rel: abC, bcD, cdE, deF, efG, fgA, gaB", 29, true},     // no relator is a power
	} {
		p := parse(t, c.text)
		ctl := &job.Control{MaxMemory: 1 << 30}
		for _, stops := range []bool{false, true} {
			e, err := New(p, Options{}, ctl)
			require.NoError(t, err)
			if stops {
				stutter(t, e, rand.New(rand.NewPCG(1, 2)))
			} else {
				require.NoError(t, e.Run(t.Context()))
				require.Equal(t, c.covers, int(e.row(e.next)) == c.index+1, "no row is dead: %s", c.text)
			}
			table, err := e.Table(t.Context())
			require.NoError(t, err)
			require.Equal(t, c.index, table.Len(), c.text)
			checkTable(t, p, table)

			// The table takes additions like any other.
			require.NoError(t, e.AddRelator(slp.Word{1}))
			require.NoError(t, e.Run(t.Context()))
			quotient, err := Enumerate(t.Context(), parse(t, c.text+", a"), Options{Strategy: HLT}, nil)
			require.NoError(t, err)
			require.Equal(t, quotient.Len(), e.Stats().Alive)
			e.Close()
			require.Equal(t, ctl.MaxMemory, ctl.Available())
		}
	}
}

// TestLongRelator counts work, which a lookahead along the relator would square.
func TestLongRelator(t *testing.T) {
	e, err := New(parse(t, "gr: ab; rel: a^2, b^2, (ab)^50000"), Options{}, nil)
	require.NoError(t, err)
	defer e.Close()
	require.NoError(t, e.Run(t.Context()))
	require.Equal(t, 100000, e.Stats().Alive)
	require.Less(t, e.work, int64(100*100000))
}

func randomWord(rng *rand.Rand, generators, length int) slp.Word {
	w := make(slp.Word, length)
	for i := range w {
		w[i] = int32((1 + rng.IntN(generators)) * (1 - 2*rng.IntN(2)))
	}
	return w
}

// randomPresentation favours involutions and powers, which have shortcuts.
func randomPresentation(rng *rand.Rand) *Presentation {
	p := &Presentation{Generators: 1 + rng.IntN(3)}
	for g := range p.Generators {
		p.Relators = append(p.Relators, slices.Repeat(slp.Word{int32(g + 1)}, 2+rng.IntN(2)*rng.IntN(7)))
	}
	for range 2*p.Generators - 2 + rng.IntN(2) {
		p.Relators = append(p.Relators, slices.Repeat(randomWord(rng, p.Generators, 2+rng.IntN(5)), 2+rng.IntN(4)))
	}
	for range rng.IntN(3) / 2 {
		p.Subgroup = append(p.Subgroup, randomWord(rng, p.Generators, 1+rng.IntN(6)))
	}
	return p
}

// TestAdditions feeds a presentation to the enumerator piece by piece.
func TestAdditions(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	finite := 0
	for range 400 {
		p := randomPresentation(rng)
		want, err := Enumerate(t.Context(), p, Options{Strategy: HLT, MaxCosets: 2000}, nil)
		if err != nil {
			require.ErrorIs(t, err, ErrLimit)
			continue
		}
		finite++
		checkTable(t, p, want)
		for _, s := range strategies {
			control := &job.Control{MaxMemory: 1 << 30}
			e, err := New(&Presentation{}, Options{Strategy: s}, control)
			require.NoError(t, err)
			words := slices.Concat(p.Relators, p.Subgroup)
			for _, i := range rng.Perm(len(words)) {
				for checkWord(words[i], e.generators) != nil {
					_, err := e.AddGenerator()
					require.NoError(t, err)
				}
				if i < len(p.Relators) {
					require.NoError(t, e.AddRelator(words[i]))
				} else {
					require.NoError(t, e.AddSubgroupGenerator(words[i]))
				}
				if e.SetLimit(1 + rng.IntN(300)); rng.IntN(3) > 0 {
					_ = e.Run(&fuse{t.Context(), e, rng.IntN(1000)})
				}
			}
			stutter(t, e, rng)
			got, err := e.Table(t.Context())
			require.NoError(t, err)
			require.Equal(t, want.Permutations(), got.Permutations(), "%+v by %v", p, s)
			e.Close()
			require.Equal(t, control.MaxMemory, control.Available())
		}
	}
	require.Greater(t, finite, 200)
}

func TestPartialTable(t *testing.T) {
	for _, s := range strategies {
		p := load(t, "Hurwitz-2-3-7-8")
		whole, err := Enumerate(t.Context(), p, Options{}, nil)
		require.NoError(t, err)
		e, err := New(p, Options{Strategy: s, MaxCosets: 500}, nil)
		require.NoError(t, err)
		require.ErrorIs(t, e.Run(t.Context()), ErrLimit)
		require.Equal(t, 500, e.Stats().Peak)
		part, err := e.Table(t.Context())
		require.NoError(t, err)
		require.Equal(t, 500, part.Len())
		require.Nil(t, part.Permutations())

		words := []slp.Word{nil}
		for edge := range e.Tree() {
			require.Len(t, words, edge.To)
			words = append(words, words[edge.From].Mul(slp.Word{edge.Letter}))
			require.Equal(t, words[edge.To], part.Representative(edge.To))
			require.Equal(t, edge.To, part.Trace(0, words[edge.To]))
		}
		require.Len(t, words, 500)
		for c, w := range words {
			for _, x := range []int32{1, 2, -2} {
				if d := part.Image(c, x); d != Undefined {
					require.Equal(t, whole.Trace(0, words[d]), whole.Image(whole.Trace(0, w), x))
				}
			}
		}
		e.Close()
		require.Error(t, e.Run(t.Context()))
	}
}

func TestMemoryBudget(t *testing.T) {
	for _, s := range strategies {
		control := &job.Control{MaxMemory: 8 << 20}
		e, err := New(&Presentation{Generators: 2}, Options{Strategy: s}, control)
		require.NoError(t, err)
		err = e.Run(t.Context())
		require.ErrorIs(t, err, job.ErrMemory)
		require.ErrorAs(t, err, new(*job.LimitError))
		require.ErrorContains(t, err, "the index is unknown")
		require.LessOrEqual(t, 4*int64(len(e.tab)+cap(e.dying)), control.MaxMemory)
		require.Greater(t, 20*int64(e.Stats().Alive), control.MaxMemory/3)
		e.Close()
		require.Equal(t, control.MaxMemory, control.Available())
	}
}

// TestTightBudget needs compaction and lookahead to fit.
func TestTightBudget(t *testing.T) {
	p := load(t, "M12")
	for _, s := range strategies {
		e, err := New(p, Options{Strategy: s}, &job.Control{MaxMemory: 6 << 20})
		require.NoError(t, err)
		require.NoError(t, e.Run(t.Context()))
		require.Equal(t, 95040, e.Stats().Alive)
		e.Close()
	}
}

func TestBadArguments(t *testing.T) {
	for _, p := range []*Presentation{
		{Generators: -1},
		{Generators: 2, Letters: "a"},
		{Generators: 2, Letters: "aa"},
		{Generators: 1, Relators: []slp.Word{{2}}},
		{Generators: 1, Subgroup: []slp.Word{{0}}},
	} {
		_, err := New(p, Options{}, nil)
		require.Error(t, err, "%+v", p)
	}
	_, err := New(&Presentation{}, Options{Strategy: 9}, nil)
	require.ErrorContains(t, err, "unknown strategy 9")
}

func BenchmarkEnumerate(b *testing.B) {
	for _, c := range standard {
		b.Run(c.name, func(b *testing.B) {
			p := load(b, c.name)
			for b.Loop() {
				e, err := New(p, Options{}, nil)
				require.NoError(b, err)
				require.NoError(b, e.Run(b.Context()))
				require.Equal(b, c.index, e.Stats().Alive)
				b.ReportMetric(float64(e.Stats().Peak), "peak-cosets")
				e.Close()
			}
		})
	}
}

// BenchmarkSmall measures the set-up, as when a proof makes many enumerations.
func BenchmarkSmall(b *testing.B) {
	p := parse(b, "gr: ab; rel: a^2, b^3, (ab)^5; gen: ab")
	b.ReportAllocs()
	for b.Loop() {
		if table, err := Enumerate(b.Context(), p, Options{}, nil); err != nil || table.Len() != 12 {
			b.Fatal(table, err)
		}
	}
}
