package gf

import (
	"fmt"
	"math"
	"math/bits"
	"sync"
)

// Elem is a field element, given by its MeatAxe number.
type Elem = uint32

// A method is the way in which a field multiplies.
type method uint8

const (
	byResidues method = iota // prime fields
	byTables                 // extension fields of up to tableLimit elements
	byLogs                   // extension fields of up to logLimit elements
	byBits                   // larger fields of characteristic 2
	byDigits                 // larger extension fields of odd characteristic
)

// Field is a finite field. There is one Field for each order, so fields are
// equal when their pointers are.
type Field struct {
	q, p      uint32
	k         int
	method    method
	char      divisor
	primitive Elem
	primes    []uint32 // the prime divisors of q-1
	conway    []Elem   // nil for a prime field

	tables
	digits *digitArithmetic // for odd extension fields
	binary *bitArithmetic   // for extension fields of characteristic 2

	unitsOnce sync.Once
	units     *Extension // of degree 1, for logarithms without tables
}

var fields struct {
	sync.Mutex
	byOrder map[uint64]*Field
}

// New returns the field with q elements, for a prime power q < 2^32.
func New(q uint64) (*Field, error) {
	if q > math.MaxUint32 {
		return nil, fmt.Errorf("field size %d is too large: it must be less than 2^32", q)
	}
	fields.Lock()
	defer fields.Unlock()
	if f := fields.byOrder[q]; f != nil {
		return f, nil
	}
	f, err := build(uint32(q))
	if err != nil {
		return nil, err
	}
	if fields.byOrder == nil {
		fields.byOrder = make(map[uint64]*Field)
	}
	fields.byOrder[q] = f
	return f, nil
}

func build(q uint32) (*Field, error) {
	primes := primeDivisors(q)
	if len(primes) != 1 {
		return nil, fmt.Errorf("field size %d is not a prime power", q)
	}
	p := primes[0]
	f := &Field{q: q, p: p, char: newDivisor(p), primes: primeDivisors(q - 1)}
	for n := q; n > 1; n /= p {
		f.k++
	}
	if f.k == 1 {
		for f.primitive = 1; f.ElemOrder(f.primitive) != q-1; {
			f.primitive++
		}
	} else {
		var err error
		if f.conway, err = conway(p, f.k); err != nil {
			return nil, err
		}
		f.primitive = p
		if p == 2 {
			f.method, f.binary = byBits, newBitArithmetic(f.conway)
		} else {
			f.method, f.digits = byDigits, newDigitArithmetic(p, f.conway)
		}
	}
	f.tabulate()
	return f, nil
}

// primeDivisors returns the distinct primes that divide n, ascending.
func primeDivisors(n uint32) []uint32 {
	var primes []uint32
	for d := uint32(2); d < 1<<16 && d*d <= n; d += 1 + d&1 {
		if n%d == 0 {
			primes = append(primes, d)
			for n%d == 0 {
				n /= d
			}
		}
	}
	if n > 1 {
		primes = append(primes, n)
	}
	return primes
}

// A divisor divides by a fixed number d > 1 with two products (Barrett).
type divisor struct{ d, reciprocal uint64 }

func newDivisor(d uint32) divisor { return divisor{uint64(d), math.MaxUint64 / uint64(d)} }

// mod returns x modulo d.
func (d divisor) mod(x uint64) uint32 {
	quotient, _ := bits.Mul64(x, d.reciprocal)
	r := x - quotient*d.d
	return uint32(min(r, r-d.d))
}

// divMod returns the quotient and remainder of x. The reciprocal, rounded up,
// is exact for numbers of 32 bits.
func (d divisor) divMod(x uint32) (quotient, remainder uint32) {
	hi, _ := bits.Mul64(uint64(x), d.reciprocal+1)
	return uint32(hi), x - uint32(hi*d.d)
}

// Order returns the number of elements, q.
func (f *Field) Order() uint32 { return f.q }

// Char returns the characteristic, p.
func (f *Field) Char() uint32 { return f.p }

// Degree returns the degree over the prime field.
func (f *Field) Degree() int { return f.k }

// Primitive returns GAP's Z(q), which generates the multiplicative group: the
// least primitive root of a prime, or else a root of the Conway polynomial.
func (f *Field) Primitive() Elem { return f.primitive }

// String returns the name of the field, such as "GF(9)".
func (f *Field) String() string { return fmt.Sprintf("GF(%d)", f.q) }

// FromInt returns the image of an integer in the prime field.
func (f *Field) FromInt(n int64) Elem {
	r := n % int64(f.p)
	if r < 0 {
		r += int64(f.p)
	}
	return Elem(r)
}

// Add returns a+b.
func (f *Field) Add(a, b Elem) Elem {
	if f.p == 2 {
		return a ^ b
	}
	switch f.method {
	case byResidues:
		s := uint64(a) + uint64(b)
		return Elem(min(s, s-uint64(f.p)))
	case byTables:
		return Elem(f.sum[a][uint8(b)])
	case byLogs:
		return f.addByLogs(a, b)
	default:
		return f.digits.add(a, b)
	}
}

// Sub returns a-b.
func (f *Field) Sub(a, b Elem) Elem { return f.Add(a, f.Neg(b)) }

// Neg returns -a.
func (f *Field) Neg(a Elem) Elem {
	if f.p == 2 || a == 0 {
		return a
	}
	switch f.method {
	case byResidues:
		return f.p - a
	case byDigits:
		return f.digits.neg(a)
	default:
		return f.exp[f.log[a]+f.q/2]
	}
}

// Mul returns ab.
func (f *Field) Mul(a, b Elem) Elem {
	switch f.method {
	case byResidues:
		return f.char.mod(uint64(a) * uint64(b))
	case byTables:
		return Elem(f.product[a][uint8(b)])
	case byLogs:
		if a == 0 || b == 0 {
			return 0
		}
		return f.exp[f.log[a]+f.log[b]]
	case byBits:
		return f.binary.mul(a, b)
	default:
		return f.digits.mul(a, b)
	}
}

// Inv returns 1/a. It panics if a is zero.
func (f *Field) Inv(a Elem) Elem {
	switch {
	case a == 0:
		panic("gf: division by zero")
	case f.log != nil:
		return f.exp[f.q-1-f.log[a]]
	case a == 1:
		return 1
	case a < f.p:
		return f.power(a, uint64(f.p-2))
	default:
		return f.power(a, uint64(f.q-2))
	}
}

// Div returns a/b. It panics if b is zero.
func (f *Field) Div(a, b Elem) Elem { return f.Mul(a, f.Inv(b)) }

// Pow returns a^n, with 0^0 = 1.
func (f *Field) Pow(a Elem, n uint64) Elem {
	switch {
	case n == 0:
		return 1
	case a == 0:
		return 0
	}
	units := uint64(f.q - 1)
	if f.log != nil {
		return f.exp[uint64(f.log[a])*(n%units)%units]
	}
	return f.power(a, n%units)
}

func (f *Field) power(a Elem, n uint64) Elem {
	r := Elem(1)
	for i := bits.Len64(n) - 1; i >= 0; i-- {
		r = f.Mul(r, r)
		if n>>i&1 != 0 {
			r = f.Mul(r, a)
		}
	}
	return r
}

// ElemOrder returns the multiplicative order of a. It panics if a is zero.
func (f *Field) ElemOrder(a Elem) uint32 {
	if a == 0 {
		panic("gf: order of zero")
	}
	order := f.q - 1
	for _, r := range f.primes {
		for order%r == 0 && f.Pow(a, uint64(order/r)) == 1 {
			order /= r
		}
	}
	return order
}

// Embed returns the embedding of sub in f that sends the primitive element of
// sub to a power of that of f, as in GAP. It changes the numbers of elements
// outside the prime field.
func (f *Field) Embed(sub *Field) (func(Elem) Elem, error) {
	if sub.p != f.p || f.k%sub.k != 0 {
		return nil, fmt.Errorf("%v is not a subfield of %v", sub, f)
	}
	if sub == f || sub.k == 1 {
		return func(a Elem) Elem { return a }, nil
	}
	// A proper subfield has fewer than 2^16 elements, and so has tables.
	z := f.Pow(f.primitive, uint64((f.q-1)/(sub.q-1)))
	images := make([]Elem, sub.q)
	x := Elem(1)
	for _, a := range sub.exp[:sub.q-1] {
		images[a], x = x, f.Mul(x, z)
	}
	return func(a Elem) Elem { return images[a] }, nil
}
