package shorten

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/slp"
)

// words returns a program of so many words, in its inputs and in a few of the earlier words.
func words(inputs, count, length int, rng *rand.Rand) *slp.Program {
	p := slp.New(inputs)
	letters := append([]slp.Ref{slp.One}, p.InputRefs()...)
	var outputs []slp.Ref
	for range count {
		product := slp.One
		for range rng.IntN(length) {
			if x := letters[rng.IntN(len(letters))]; rng.IntN(8) == 0 {
				product = p.Mul(p.Inverse(x), product)
			} else {
				product = p.Mul(product, x)
			}
		}
		if outputs = append(outputs, product); rng.IntN(count) < 3 {
			letters = append(letters, product)
		}
	}
	p.SetOutputs(outputs...)
	return p
}

func TestOutputsStayTheSame(t *testing.T) {
	const degree = 30
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 1))
		p := words(rng.IntN(4), rng.IntN(20), 1+rng.IntN(40), rng)
		var inputs []perm.Perm
		for range p.Inputs() {
			inputs = append(inputs, perm.Random(degree, rng))
		}
		q := Program(p, rng.IntN(50))
		want, err := slp.Eval(t.Context(), p, action.Sym(degree), inputs)
		require.NoError(t, err)
		got, err := slp.Eval(t.Context(), q, action.Sym(degree), inputs)
		require.NoError(t, err)
		require.Equal(t, want, got, "seed %d", seed)
		require.LessOrEqual(t, q.Len(), p.Len(), "seed %d", seed)
	}
}

func TestWordsInFewLettersShrink(t *testing.T) {
	p := words(2, 100, 100, rand.New(rand.NewPCG(1, 1)))
	require.Less(t, Program(p, 200).Len(), p.Len()*2/3)
}
