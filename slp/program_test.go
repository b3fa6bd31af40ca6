package slp

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// freeGroup overwrites the destination of a product, to expose a register that
// is used again too soon.
type freeGroup struct{}

func (freeGroup) Identity() Word         { return nil }
func (freeGroup) Inverse(x Word) Word    { return x.Inverse() }
func (freeGroup) IsIdentity(x Word) bool { return len(x) == 0 }
func (freeGroup) Mul(z, x, y Word) Word {
	clear(z)
	return append(z[:0], x.Mul(y)...)
}

func letters(n int) []Word {
	words := make([]Word, n)
	for i := range words {
		words[i] = Word{int32(i + 1)}
	}
	return words
}

func assertOutputs(t *testing.T, want []Word, p *Program) {
	t.Helper()
	inputs := letters(p.Inputs())
	got, err := Eval(t.Context(), p, freeGroup{}, inputs)
	require.NoError(t, err)
	require.True(t, slices.EqualFunc(want, got, slices.Equal), "%v is not %v", got, want)
	require.Equal(t, letters(p.Inputs()), inputs)
}

// randomProgram returns a program, to which inputs were added on the way, and
// the words of its outputs.
func randomProgram(rng *rand.Rand) (*Program, []Word) {
	p, refs, words := &Program{}, []Ref{One}, []Word{nil}
	for range 1 + rng.IntN(30) {
		i, j := rng.IntN(len(refs)), rng.IntN(len(refs))
		switch choice := rng.IntN(8); {
		case choice == 0 || p.Inputs() == 0:
			refs = append(refs, p.AddInput())
			words = append(words, Word{int32(p.Inputs())})
		case choice < 3:
			refs, words = append(refs, p.Inverse(refs[i])), append(words, words[i].Inverse())
		default:
			refs, words = append(refs, p.Mul(refs[i], refs[j])), append(words, words[i].Mul(words[j]))
		}
	}
	var outputs []Ref
	var want []Word
	for range rng.IntN(5) {
		i := rng.IntN(len(refs))
		outputs, want = append(outputs, refs[i]), append(want, words[i])
	}
	p.SetOutputs(outputs...)
	return p, want
}

func TestProgramsComputeTheirWords(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		p, want := randomProgram(rng)
		assertOutputs(t, want, p)

		clone := p.Clone()
		clone.SetOutputs(clone.Mul(clone.AddInput(), clone.Input(0)))
		extract := p.Extract(p.Outputs()...)
		assertOutputs(t, want, extract)
		require.LessOrEqual(t, extract.Len(), p.Len())

		// Inverting the inputs changes the sign of every letter.
		host, inverses := New(p.Inputs()), make([]Ref, p.Inputs())
		for i := range inverses {
			inverses[i] = host.Inverse(host.Input(i))
		}
		host.SetOutputs(host.Append(p, inverses)...)
		for i, w := range want {
			want[i] = w.Inverse()
			slices.Reverse(want[i])
		}
		assertOutputs(t, want, host)
	}
}

func TestExtractDropsUnusedLines(t *testing.T) {
	p := New(2)
	p.Power(p.Input(0), big.NewInt(1000))
	assert.Equal(t, 1, p.Extract(p.Mul(p.Input(0), p.Input(1))).Len())
}

func TestPower(t *testing.T) {
	for e := -40; e <= 40; e++ {
		p := New(1)
		p.SetOutputs(p.Power(p.Input(0), big.NewInt(int64(e))))
		want := slices.Repeat(Word{1}, max(e, -e))
		if e < 0 {
			want = want.Inverse()
		}
		assertOutputs(t, []Word{want}, p)
	}
}

func fibonacci(n int) *Program {
	p := New(2)
	a, b := p.Input(0), p.Input(1)
	for range n {
		a, b = b, p.Mul(a, b)
	}
	p.SetOutputs(b)
	return p
}

func TestStepsUseFewRegisters(t *testing.T) {
	registers := 0
	for s := range fibonacci(1000).Steps() {
		registers = max(registers, s.Z+1)
	}
	assert.Equal(t, 5, registers)
}

func TestEvalErrors(t *testing.T) {
	_, err := Eval(t.Context(), fibonacci(3), freeGroup{}, letters(1))
	assert.EqualError(t, err, "the program takes 2 inputs, but 1 were given")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Eval(ctx, fibonacci(3), freeGroup{}, letters(2))
	assert.ErrorIs(t, err, context.Canceled)
}

func TestWords(t *testing.T) {
	assert.Equal(t, "g1*g2^-1*g1^3", Word{1, -2, 1, 1, 1}.String())
	assert.Equal(t, "1", Word{1, 2, -2, -1}.Reduce().String())
	assert.Equal(t, Word{1, 3}, Word{1, 2}.Mul(Word{-2, 3}))
	rng := rand.New(rand.NewPCG(2, 2))
	for n := range 100 {
		w := make(Word, n)
		for i := range w {
			w[i] = []int32{1, -1, 2, -2}[rng.IntN(4)]
		}
		assertOutputs(t, []Word{w.Reduce()}, w.Program(3))
		require.Empty(t, w.Mul(w.Inverse()))
	}
}

type integers struct{}

func (integers) Identity() int         { return 0 }
func (integers) Mul(_, x, y int) int   { return x + y }
func (integers) Inverse(x int) int     { return -x }
func (integers) IsIdentity(x int) bool { return x == 0 }

// BenchmarkEval shows the cost of 100000 lines apart from their products.
func BenchmarkEval(b *testing.B) {
	p := fibonacci(100000)
	for b.Loop() {
		_, err := Eval(b.Context(), p, integers{}, []int{0, 1})
		require.NoError(b, err)
	}
}

func BenchmarkExtract(b *testing.B) {
	p := fibonacci(100000)
	for b.Loop() {
		p.Extract(p.Outputs()...)
	}
}
