package matrix

import "math/big"

// Mul sets m = x*y and returns m.
func (m *Matrix) Mul(x, y *Matrix) *Matrix {
	if x.space != y.domain {
		panic("matrix: factors differ in field or shape")
	}
	if m != x && m != y {
		m.reshape(x.domain, y.space)
		y.Apply(m.data, x.data)
		return m
	}
	t := borrow(x.domain.dim * y.space.words)
	defer t.release()
	y.Apply(t.words, x.data)
	m.reshape(x.domain, y.space)
	copy(m.data, t.words)
	return m
}

// Power returns m^e for a square matrix m and e >= 0.
func (m *Matrix) Power(e *big.Int) *Matrix {
	switch {
	case m.domain != m.space:
		panic("matrix: power of a matrix that is not square")
	case e.Sign() < 0:
		panic("matrix: negative exponent")
	case e.Sign() == 0:
		return Identity(m.Field(), m.space.dim)
	}
	z, square := m.Clone(), new(Matrix)
	for i := e.BitLen() - 2; i >= 0; i-- {
		square.Mul(z, z)
		if e.Bit(i) == 1 {
			z.Mul(square, m)
		} else {
			z, square = square, z
		}
	}
	return z
}
