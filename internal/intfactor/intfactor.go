package intfactor

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/matbsgs/matbsgs/job"
)

// trialDivisors is the number of candidates tried for each cyclotomic value.
const trialDivisors = 1000

var one = big.NewInt(1)

// A memo remembers the values of a function.
type memo[K comparable, V interface{ []*big.Int | split }] struct {
	mu     sync.Mutex
	values map[K]V
}

func (m *memo[K, V]) get(key K) (V, bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	v, ok := m.values[key]
	return v, ok
}

func (m *memo[K, V]) put(key K, v V) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.values == nil {
		m.values = make(map[K]V)
	}
	m.values[key] = v
}

type split struct {
	divisor *big.Int
	err     error
}

var (
	cyclotomics memo[[2]uint64, []*big.Int]
	splits      memo[string, split]
)

// Pieces returns numbers above 1, ascending, whose product is q^n - 1, for
// q > 1 and n > 0. The small ones are prime. A prime q gives the finest pieces.
func Pieces(q uint32, n int) []*big.Int {
	var pieces []*big.Int
	for d := 1; d <= n; d++ {
		if n%d == 0 {
			pieces = append(pieces, cyclotomicPieces(q, d)...)
		}
	}
	slices.SortFunc(pieces, (*big.Int).Cmp)
	return pieces
}

// cyclotomicPieces breaks up the value at q of the n-th cyclotomic polynomial.
// Its prime divisors either divide n or are 1 modulo n.
func cyclotomicPieces(q uint32, n int) []*big.Int {
	key := [2]uint64{uint64(q), uint64(n)}
	if pieces, ok := cyclotomics.get(key); ok {
		return pieces
	}
	rest := new(big.Int).Exp(big.NewInt(int64(q)), big.NewInt(int64(n)), nil)
	rest.Sub(rest, one)
	var pieces []*big.Int
	var divisor, quotient, remainder big.Int
	divideOut := func(d int64) {
		for divisor.SetInt64(d); ; rest.Set(&quotient) {
			if quotient.QuoRem(rest, &divisor, &remainder); remainder.Sign() != 0 {
				return
			}
			pieces = append(pieces, big.NewInt(d))
		}
	}
	for d := 1; d < n; d++ {
		if n%d == 0 {
			rest.Quo(rest, Product(cyclotomicPieces(q, d)))
		}
	}
	for d := 2; d <= n; d++ {
		if n%d == 0 {
			divideOut(int64(d))
		}
	}
	for i := range int64(trialDivisors) {
		d := (i+1)*int64(n) + 1
		if rest.IsInt64() && rest.Int64() < d*d {
			break
		}
		divideOut(d)
	}
	if rest.Cmp(one) > 0 {
		pieces = append(pieces, rest)
	}
	cyclotomics.put(key, pieces)
	return pieces
}

// Product multiplies numbers together.
func Product(numbers []*big.Int) *big.Int {
	product := big.NewInt(1)
	for _, n := range numbers {
		product.Mul(product, n)
	}
	return product
}

// Split returns a proper divisor of n > 1, or nil if n is prime. It spends a
// fixed amount of work, some seconds' worth, which as a rule finds a prime of up
// to 20 digits. After that it fails with a [job.LimitError] for [job.ErrTooLarge].
func Split(ctx context.Context, n *big.Int) (*big.Int, error) {
	key := string(n.Bytes())
	s, ok := splits.get(key)
	if !ok {
		s.divisor, s.err = findDivisor(ctx, n, workLimit)
		if s.err == nil || errors.Is(s.err, job.ErrTooLarge) {
			splits.put(key, s)
		}
	}
	if s.err != nil {
		return nil, job.Stopped(s.err, fmt.Sprintf("a number of %d digits was not factorised", len(n.String())))
	}
	return s.divisor, nil
}

// workLimit bounds the search for one divisor, in products of words.
const workLimit = 2e9

func findDivisor(ctx context.Context, n *big.Int, work int64) (*big.Int, error) {
	if n.ProbablyPrime(0) {
		return nil, nil
	}
	if n.Bit(0) == 0 {
		return big.NewInt(2), nil
	}
	z := newResidues(ctx, n, work)
	for c := range int64(3) {
		if d := z.rho(c + 1); d != nil {
			return d, nil
		}
	}
	for curve := 0; z.err == nil; curve++ {
		if d := z.ellipticCurve(curve); d != nil {
			return d, nil
		}
	}
	return nil, z.err
}

// rhoSteps is where elliptic curves become the quicker method.
const rhoSteps = 1 << 12

// rho looks for a divisor by Brent's form of Pollard's method, iterating x^2+c.
func (z *residues) rho(c int64) *big.Int {
	x, saved, difference := z.fromInt64(2), z.zero(), z.zero()
	shift, product := z.fromInt64(c), z.fromInt64(1)
	for step := 1; step <= rhoSteps && z.err == nil; step++ {
		if step&(step-1) == 0 {
			copy(saved, x)
		}
		z.mul(x, x, x)
		z.add(x, x, shift)
		z.sub(difference, x, saved)
		z.mul(product, product, difference)
		if step < 64 || step%64 == 0 {
			if d := z.properDivisor(product); d != nil {
				return d
			}
		}
	}
	return nil
}
