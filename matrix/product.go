package matrix

import "math/big"

type tableCache struct{}

func (c *tableCache) drop() {}

// Apply sets dst to the images under m of the batch src.
func (m *Matrix) Apply(dst, src []uint64) {
	if m.domain.words > 0 {
		dst = dst[:m.domain.count(src)*m.space.words]
	}
	clear(dst)
	addProduct(dst, src, m.domain, m.space, m.data)
}

func addProduct(dst, src []uint64, domain, space *Space, rows []uint64) {
	for i := range domain.count(src) {
		for j := range domain.dim {
			space.AddScaled(space.row(dst, i), space.row(rows, j), domain.At(domain.row(src, i), j))
		}
	}
}

// Bytes returns the storage of m.
func (m *Matrix) Bytes() int64 { return int64(len(m.data)) * 40 }

// ApplyCost models one image.
func (s *Space) ApplyCost() float64 { return 2 + float64(s.words*s.dim)/32 }

// RowCost models one row operation.
func (s *Space) RowCost() float64 { return 4 + float64(s.words)/4 }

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
