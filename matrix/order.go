package matrix

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/job"
)

// Order returns the least n > 0 with m^n = 1, or ErrSingular. It fails with a
// [job.LimitError] if the order has a factor that is too hard to factorise.
func (m *Matrix) Order(ctx context.Context) (*big.Int, error) {
	order, _, err := m.orders(ctx)
	return order, err
}

// ProjectiveOrder returns the least n > 0 for which m^n is scalar. It fails as
// [Matrix.Order] does.
func (m *Matrix) ProjectiveOrder(ctx context.Context) (*big.Int, error) {
	_, projective, err := m.orders(ctx)
	return projective, err
}

// orders returns the order and the projective order. The length of the orbit of
// a line divides both, so while such orbits are short it passes to that power of
// m. What is left is read from the minimal polynomial.
func (m *Matrix) orders(ctx context.Context) (order, projective *big.Int, err error) {
	s := m.Space()
	if rows, _ := m.Dims(); rows != s.Dim() {
		return nil, nil, ErrSingular
	}
	power := big.NewInt(1)
	if s.Dim() == 0 {
		return power, big.NewInt(1), nil
	}
	for rng := rand.New(rand.NewPCG(1, 1)); ; {
		if err := ctx.Err(); err != nil {
			return nil, nil, job.Stopped(err, "finding the order of an element")
		}
		if c, ok := m.Scalar(); ok && c != 0 {
			order = big.NewInt(int64(s.Field().ElemOrder(c)))
			return order.Mul(order, power), power, nil
		}
		length := big.NewInt(m.lineOrbitLength(rng))
		if length.Sign() == 0 {
			break
		}
		m = m.Power(length)
		power.Mul(power, length)
	}
	p := m.MinPoly()
	if p[0] == 0 {
		return nil, nil, ErrSingular
	}
	if order, projective, err = s.Field().Polys().Order(ctx, p); err != nil {
		return nil, nil, err
	}
	return order.Mul(order, power), projective.Mul(projective, power), nil
}

// lineOrbitLength returns the length of the orbit of a random line, or 0 if it
// does not close for about the cost of a minimal polynomial.
func (m *Matrix) lineOrbitLength(rng *rand.Rand) int64 {
	s := m.Space()
	w := s.Words()
	buf := make([]uint64, 4*w)
	start, v, next, multiple := buf[:w], buf[w:2*w], buf[2*w:3*w], buf[3*w:]
	col := -1
	for col < 0 {
		s.Random(start, rng)
		col, _ = s.Leading(start)
	}
	s.Monic(start)
	copy(v, start)
	for length := range min(4*int64(s.Dim())+16, 256) {
		m.Apply(next, v)
		v, next = next, v
		if c := s.At(v, col); c != 0 {
			if s.Scale(multiple, start, c); slices.Equal(multiple, v) {
				return length + 1
			}
		}
	}
	return 0
}
