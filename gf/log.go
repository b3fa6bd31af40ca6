package gf

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/matbsgs/matbsgs/internal/intfactor"
	"github.com/matbsgs/matbsgs/job"
)

// Discrete logarithms, after Pohlig and Hellman: the logarithm is found modulo
// each prime power r^e of the order of the base, one base-r digit at a time, and
// each digit is a logarithm in the subgroup of order r.

// Log returns the n < q-1 with Primitive()^n = a. It panics if a is zero.
func (f *Field) Log(a Elem) uint32 {
	if a == 0 {
		panic("gf: logarithm of zero")
	}
	if f.log != nil {
		return f.log[a]
	}
	f.unitsOnce.Do(func() { f.units = NewExtension(f, Poly{0, 1}) })
	n, ok, _ := f.units.Log(context.Background(), nil, Poly{f.primitive}, Poly{a})
	if !ok { // no limit applies to primes of 32 bits
		panic("gf: logarithm of a number outside the field")
	}
	return uint32(n.Uint64())
}

// maxBases is the number of bases that an Extension remembers.
const maxBases = 32

// A logCache holds what logarithms share. One of them runs at a time.
type logCache struct {
	mu      sync.Mutex
	bases   []*logBase
	tables  map[uint64]*stepTable // by prime, as each has only one subgroup
	refunds []func()              // return the tables' memory to its budgets
}

type logBase struct {
	base  Poly
	order *big.Int
	parts []*sylowPart
}

// A sylowPart is the part of a base whose order is a power of one prime.
type sylowPart struct {
	prime    *big.Int
	order    *big.Int
	cofactor *big.Int // the order of the base over that of the part
	inverse  Poly     // base^-cofactor
	socle    Poly     // base^(order of base / prime)
	scale    *big.Int // 1 over the logarithm of socle in the table, once known
}

// Log returns the least n >= 0 with base^n = a, or false if there is none. The
// base must not be zero.
//
// A prime r in the order of the base costs about sqrt(r) products and as many
// entries in a table, which stays reserved from ctl until Release. Log fails
// with a [job.LimitError] if the table does not fit or r exceeds 2^52, unless n
// is close to a multiple of r. The answer false never needs a table.
func (e *Extension) Log(ctx context.Context, ctl *job.Control, base, a Poly) (*big.Int, bool, error) {
	base, a = e.reduce(base), e.reduce(a)
	if a.isOne() {
		return new(big.Int), true, nil
	}
	e.logs.mu.Lock()
	defer e.logs.mu.Unlock()
	b, err := e.prepare(ctx, base)
	if err != nil || !e.z.pow(a, b.order).isOne() {
		return nil, false, err
	}
	n := new(big.Int)
	for _, part := range b.parts {
		// The cofactor is in both powers, so this is n modulo the order of the part.
		k, err := e.sylowLog(ctx, ctl, part, e.z.pow(a, part.cofactor))
		if err != nil {
			return nil, false, job.Stopped(err, fmt.Sprintf("a discrete logarithm in a group of prime order %v", part.prime))
		}
		k.Mul(k, new(big.Int).ModInverse(part.cofactor, part.order))
		n.Add(n, k.Mul(k, part.cofactor))
	}
	return n.Mod(n, b.order), true, nil
}

func (e *Extension) prepare(ctx context.Context, base Poly) (*logBase, error) {
	for _, b := range e.logs.bases {
		if slices.Equal(b.base, base) {
			return b, nil
		}
	}
	primes, err := e.orderPrimes(ctx, base)
	if err != nil {
		return nil, err
	}
	b := &logBase{base: slices.Clone(base), order: intfactor.Product(primes)}
	for len(primes) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, job.Stopped(err, "preparing a discrete logarithm")
		}
		n := 1
		for n < len(primes) && primes[n].Cmp(primes[0]) == 0 {
			n++
		}
		part := &sylowPart{prime: primes[0], order: intfactor.Product(primes[:n])}
		part.cofactor = new(big.Int).Quo(b.order, part.order)
		generator := e.z.pow(base, part.cofactor)
		part.inverse = e.z.pow(generator, new(big.Int).Sub(part.order, big.NewInt(1)))
		part.socle = e.z.pow(generator, intfactor.Product(primes[1:n]))
		b.parts, primes = append(b.parts, part), primes[n:]
	}
	e.logs.bases = append(e.logs.bases[max(0, len(e.logs.bases)+1-maxBases):], b)
	return b, nil
}

// sylowLog returns the logarithm of a to the base base^cofactor.
func (e *Extension) sylowLog(ctx context.Context, ctl *job.Control, part *sylowPart, a Poly) (*big.Int, error) {
	n, place, above := new(big.Int), big.NewInt(1), new(big.Int).Set(part.order)
	for ; !a.isOne(); place.Mul(place, part.prime) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		above.Quo(above, part.prime)
		digit, err := e.primeLog(ctx, ctl, part, e.z.pow(a, above))
		if err != nil {
			return nil, err
		}
		n.Add(n, digit.Mul(digit, place))
		a = e.z.mul(a, e.z.pow(part.inverse, digit))
	}
	return n, nil
}

// primeLog returns the logarithm of a to the base part.socle.
func (e *Extension) primeLog(ctx context.Context, ctl *job.Control, part *sylowPart, a Poly) (*big.Int, error) {
	if a.isOne() {
		return new(big.Int), nil
	}
	t, err := e.table(ctx, ctl, part)
	if err != nil {
		if n := e.smallLog(ctx, part, a); n != nil {
			return n, nil
		}
		return nil, err
	}
	r := part.prime.Uint64()
	if part.scale == nil {
		n, err := t.log(ctx, ctl, part.socle, r)
		if err != nil {
			return nil, err
		}
		part.scale = n.ModInverse(n, part.prime)
	}
	n, err := t.log(ctx, ctl, a, r)
	if err != nil {
		return nil, err
	}
	return n.Mod(n.Mul(n, part.scale), part.prime), nil
}

// Release drops the tables that Log has kept, and returns their memory. Log
// makes them again if it is called later.
func (e *Extension) Release() {
	e.logs.mu.Lock()
	defer e.logs.mu.Unlock()
	for _, refund := range e.logs.refunds {
		refund()
	}
	e.logs.bases, e.logs.tables, e.logs.refunds = nil, nil, nil
}

// table returns the baby steps for the subgroup of prime order in part.
func (e *Extension) table(ctx context.Context, ctl *job.Control, part *sylowPart) (*stepTable, error) {
	if part.prime.BitLen() > maxPrimeBits {
		return nil, job.ErrTooLarge
	}
	if t := e.logs.tables[part.prime.Uint64()]; t != nil {
		return t, nil
	}
	steps := new(big.Int).Sqrt(part.prime).Uint64()
	if err := ctl.Reserve(stepTableBytes(steps)); err != nil {
		return nil, err
	}
	t, err := newStepTable(ctx, ctl, e.z, part.socle, part.prime, steps)
	if err != nil {
		ctl.Release(stepTableBytes(steps))
		return nil, err
	}
	if e.logs.tables == nil {
		e.logs.tables = make(map[uint64]*stepTable)
	}
	e.logs.tables[part.prime.Uint64()] = t
	e.logs.refunds = append(e.logs.refunds, func() { ctl.Release(stepTableBytes(steps)) })
	return t, nil
}

// smallLog is primeLog for a logarithm near zero, on either side, or else nil.
// Short words in the base have such logarithms, however large its order.
func (e *Extension) smallLog(ctx context.Context, part *sylowPart, a Poly) *big.Int {
	const steps, reach = 1 << 9, 1 << 17
	t, err := newStepTable(ctx, nil, e.z, part.socle, part.prime, steps)
	if err != nil {
		return nil
	}
	shift := big.NewInt(reach)
	n, err := t.log(ctx, nil, e.z.mul(a, e.z.pow(part.socle, shift)), 2*reach)
	if err != nil {
		return nil
	}
	return n.Mod(n.Sub(n, shift), part.prime)
}
