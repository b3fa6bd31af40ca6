package schreier

import (
	"context"
	"math/big"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/job"
)

// A cycle is an orbit in a cyclic action. It is a cyclic group, so the powers
// of one element t reach every point, and a logarithm finds the way back.
type cycle[E any] struct {
	chain   *Chain[E]
	point   action.Point[E]
	group   action.Cyclic
	order   *big.Int
	step    []uint64      // the image of the base point under t
	squares []*Element[E] // t, t^2, t^4, ..., one for each bit of the order
	waiting []*Element[E] // generators that t does not yet account for
}

func newCycle[E any](c *Chain[E], p action.Point[E], group action.Cyclic) *cycle[E] {
	return &cycle[E]{chain: c, point: p, group: group, order: big.NewInt(1), step: p.Data}
}

func (y *cycle[E]) image(g *Element[E]) []uint64 {
	image := make([]uint64, len(y.point.Data))
	y.point.Action.Apply(image, y.point.Data, g.value)
	return image
}

func (y *cycle[E]) extend(ctx context.Context, gens []*Element[E]) error {
	y.waiting = append(y.waiting, gens...)
	for ; len(y.waiting) > 0; y.waiting = y.waiting[1:] {
		g := y.waiting[0]
		n, err := y.group.Order(ctx, y.image(g))
		if err != nil {
			return err
		}
		// A cyclic group has one subgroup of each order, so orders alone tell
		// whether g is new, and which powers of t and g generate the join.
		a, b := coprimeParts(y.order, n)
		order := new(big.Int).Mul(a, b)
		if order.Cmp(y.order) == 0 {
			continue
		}
		t := y.chain.Power(g, new(big.Int).Quo(n, b))
		if a.BitLen() > 1 {
			t = y.chain.Mul(t, y.chain.Power(y.squares[0], new(big.Int).Quo(y.order, a)))
		}
		if err := y.setGenerator(ctx, t, order); err != nil {
			return job.Stopped(err, "storing the powers of a cyclic generator")
		}
	}
	return nil
}

func (y *cycle[E]) setGenerator(ctx context.Context, t *Element[E], order *big.Int) error {
	var squares []*Element[E]
	for i := range order.BitLen() {
		if i > 0 {
			t = y.chain.Mul(t, t)
		}
		err := ctx.Err()
		if err == nil {
			err = y.chain.hold(t)
		}
		if err != nil {
			y.chain.drop(squares)
			return err
		}
		squares = append(squares, t)
	}
	y.chain.drop(y.squares)
	y.order, y.squares, y.step = order, squares, y.image(squares[0])
	return nil
}

// coprimeParts returns coprime divisors a of m and b of n with ab = lcm(m, n).
func coprimeParts(m, n *big.Int) (a, b *big.Int) {
	d := new(big.Int).GCD(nil, nil, m, n)
	a, b = new(big.Int).Set(m), new(big.Int).Quo(n, d)
	for d.GCD(nil, nil, a, b).BitLen() > 1 {
		a.Quo(a, d)
		b.Mul(b, d)
	}
	return a, b
}

func (y *cycle[E]) length() *big.Int { return y.order }

func (y *cycle[E]) depth() int { return len(y.squares) / 2 }

func (y *cycle[E]) unwind(ctx context.Context, word []letter[E], point []uint64) ([]letter[E], bool, error) {
	n, ok, err := y.group.Log(ctx, y.chain.control, y.step, point)
	if !ok || err != nil {
		return word, false, err
	}
	return y.power(word, n, true), true, nil
}

func (y *cycle[E]) period(ctx context.Context, g *Element[E], most *big.Int) (*big.Int, error) {
	n, err := y.group.Order(ctx, y.image(g))
	if err != nil {
		return nil, err
	}
	m := new(big.Int).GCD(nil, nil, n, y.order)
	if m.Quo(n, m).Cmp(most) > 0 {
		return nil, nil
	}
	return m, nil
}

// power appends t^n, or its inverse, for n at most the order.
func (y *cycle[E]) power(word []letter[E], n *big.Int, inverted bool) []letter[E] {
	for i, square := range y.squares {
		if n.Bit(i) == 1 {
			word = append(word, letter[E]{square, inverted})
		}
	}
	return word
}

func (y *cycle[E]) random(word []letter[E], rng *rand.Rand) []letter[E] {
	for n := new(big.Int); ; {
		for i := range y.order.BitLen() {
			n.SetBit(n, i, rng.UintN(2))
		}
		if n.Cmp(y.order) < 0 {
			return y.power(word, n, false)
		}
	}
}

func (y *cycle[E]) free() {
	y.chain.drop(y.squares)
	if tables, ok := y.group.(interface{ Release() }); ok {
		tables.Release()
	}
}
