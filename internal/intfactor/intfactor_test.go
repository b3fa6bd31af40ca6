package intfactor

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/job"
)

func factorise(tb testing.TB, q uint32, n int) []*big.Int {
	var primes []*big.Int
	for todo := Pieces(q, n); len(todo) > 0; todo = todo[1:] {
		d, err := Split(tb.Context(), todo[0])
		require.NoError(tb, err)
		if d == nil {
			primes = append(primes, todo[0])
		} else {
			todo = append(todo, d, new(big.Int).Quo(todo[0], d))
		}
	}
	slices.SortFunc(primes, (*big.Int).Cmp)
	return primes
}

func TestPrimesMultiplyBack(t *testing.T) {
	for q, limit := range map[uint32]int{2: 128, 3: 70, 7: 40, 9: 20, 13: 30, 65537: 8, 4294967291: 4} {
		power := big.NewInt(1)
		for n := 1; n <= limit; n++ {
			power.Mul(power, big.NewInt(int64(q)))
			primes := factorise(t, q, n)
			require.Equal(t, new(big.Int).Sub(power, one).String(), Product(primes).String())
			for _, r := range primes {
				require.True(t, r.ProbablyPrime(4), "%v in %d^%d-1", r, q, n)
			}
		}
	}
}

func TestMersenneNumbers(t *testing.T) {
	require.Equal(t, "[193707721 761838257287]", fmt.Sprint(factorise(t, 2, 67)))
	require.Equal(t, "[7432339208719 341117531003194129]", fmt.Sprint(factorise(t, 2, 101)))
}

func TestSplitSmallNumbers(t *testing.T) {
	for n := int64(2); n < 3000; n++ {
		d, err := findDivisor(t.Context(), big.NewInt(n), workLimit)
		require.NoError(t, err)
		require.Equal(t, big.NewInt(n).ProbablyPrime(1), d == nil)
		require.True(t, d == nil || n%d.Int64() == 0 && d.Int64() > 1 && d.Int64() < n)
	}
}

func TestLimits(t *testing.T) {
	hard := Product(slices.Concat(Pieces(2, 107), Pieces(2, 127))) // two primes
	_, err := findDivisor(t.Context(), hard, 1e6)
	require.ErrorIs(t, err, job.ErrTooLarge)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Split(ctx, hard)
	require.ErrorIs(t, err, context.Canceled)
	_, remembered := splits.get(string(hard.Bytes()))
	require.False(t, remembered)
}

func BenchmarkSplit(b *testing.B) {
	for _, n := range []int{67, 101, 137, 149, 257} {
		pieces := Pieces(2, n)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				_, err := findDivisor(b.Context(), pieces[len(pieces)-1], workLimit)
				require.NoError(b, err)
			}
		})
	}
}

func ExamplePieces() {
	fmt.Println(Pieces(3, 10))
	// Output: [2 2 2 11 11 61]
}
