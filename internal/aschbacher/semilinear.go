package aschbacher

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

// semilinear is the action of the normaliser of a field GF(q)[z] on the conjugates
// z, z^q, z^(q^2), ... of its generator.
type semilinear struct {
	z          *matrix.Matrix
	conjugates []gf.Poly // as polynomials in z
}

// newSemilinear takes z with its minimal polynomial, which is irreducible.
func newSemilinear(z *matrix.Matrix, minPoly gf.Poly) *semilinear {
	m := &semilinear{z, []gf.Poly{{0, 1}}}
	field, q := gf.NewExtension(z.Field(), minPoly), big.NewInt(int64(z.Field().Order()))
	for i := 1; i < minPoly.Degree(); i++ {
		m.conjugates = append(m.conjugates, field.Pow(m.conjugates[i-1], q))
	}
	return m
}

func (m *semilinear) String() string {
	return "semilinear over " + fieldName(m.z.Field(), m.Degree())
}

// fieldName names the extension of f of degree e.
func fieldName(f *gf.Field, e int) string { return fmt.Sprintf("GF(%d^%d)", f.Char(), f.Degree()*e) }

func (m *semilinear) Space() *matrix.Space { return m.z.Space() }

func (m *semilinear) Degree() int { return len(m.conjugates) }

func (m *semilinear) Cost() float64 {
	return (4 + 2*math.Sqrt(float64(m.Degree()))) * productCost(m.Space())
}

func (m *semilinear) Admits(x *matrix.Matrix) bool { return second(m.Image(x)) }

// Image solves z x = x z^(q^i) for i on the first row, and checks it on all.
func (m *semilinear) Image(x *matrix.Matrix) (perm.Perm, bool) {
	s, e := m.Space(), m.Degree()
	if !isUnit(s, x) {
		return nil, false
	}
	left, powers := linalg.Mul(m.z, x), []*matrix.Matrix{rowOf(x, 0)}
	for i := 1; i < e; i++ {
		powers = append(powers, linalg.Mul(powers[i-1], m.z))
	}
	v := make([]uint64, s.Words())
	shift := slices.IndexFunc(m.conjugates, func(p gf.Poly) bool {
		clear(v)
		for i, c := range p {
			s.AddScaled(v, powers[i].Data(), c)
		}
		return slices.Equal(v, left.Row(0))
	})
	if shift < 0 || !left.Equal(linalg.Mul(x, m.z.Eval(m.conjugates[shift]))) {
		return nil, false
	}
	image := make(perm.Perm, e)
	for i := range image {
		image[i] = uint32((i + shift) % e)
	}
	return image, true
}
