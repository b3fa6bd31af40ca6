package action

import (
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/matrix"
)

// GL returns the group of the invertible matrices that act on s.
func GL(s *matrix.Space) Universe[*matrix.Matrix] {
	// Some factors are in constant use, and others are fresh.
	fresh := s.BatchCost(s.Dim())
	return &generalLinear{s, Vectors(s), 20 + min(fresh, (fresh+float64(s.Dim())*s.ApplyCost())/2)}
}

type generalLinear struct {
	space   *matrix.Space
	vectors *Linear
	cost    float64
}

func (u *generalLinear) Identity() *matrix.Matrix {
	return matrix.Identity(u.space.Field(), u.space.Dim())
}

func (*generalLinear) Mul(z, x, y *matrix.Matrix) *matrix.Matrix {
	if z == nil {
		z = new(matrix.Matrix)
	}
	return z.Mul(x, y)
}

func (*generalLinear) Inverse(x *matrix.Matrix) *matrix.Matrix {
	inverse, err := x.Inverse()
	if err != nil {
		panic("action: a singular matrix is no element of GL")
	}
	return inverse
}

func (*generalLinear) IsIdentity(x *matrix.Matrix) bool { return x.IsIdentity() }

func (u *generalLinear) Bytes() int64 { return 8 * int64(u.space.Dim()) * int64(u.space.Words()) }

func (u *generalLinear) Cost() float64 { return u.cost }

func (*generalLinear) Concurrent() {}

func (u *generalLinear) Natural() Action[*matrix.Matrix] { return u.vectors }

func (u *generalLinear) Witness(g *matrix.Matrix) Point[*matrix.Matrix] {
	v := make([]uint64, u.space.Words())
	for i := range u.space.Dim() {
		u.space.Set(v, i, 1)
		if !slices.Equal(v, g.Row(i)) {
			break
		}
		u.space.Set(v, i, 0)
	}
	return Point[*matrix.Matrix]{Action: u.vectors, Data: v, Origin: "basis vector"}
}

func (u *generalLinear) Prober([]*matrix.Matrix, []Point[*matrix.Matrix]) func(*rand.Rand) []uint64 {
	return u.Sample
}

// Sample draws t vectors, where q^t >= 16: a matrix other than the identity
// fixes at most one vector in q.
func (u *generalLinear) Sample(rng *rand.Rand) []uint64 {
	t := 0
	for n := uint64(1); n < 16; n *= uint64(u.space.Field().Order()) {
		t++
	}
	batch := make([]uint64, t*u.space.Words())
	u.space.Random(batch, rng)
	return batch
}
