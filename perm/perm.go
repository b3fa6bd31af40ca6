package perm

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/internal/parallel"
)

// MaxDegree is the largest degree that the checking constructors accept.
const MaxDegree = 1 << 27

// Perm lists the images of the points 0..n-1, each of which occurs once.
// Its length n is its degree. The nil Perm is the identity of degree 0.
type Perm []uint32

// Identity returns the identity of degree n.
func Identity(n int) Perm { return Perm(nil).Extend(n) }

// FromImages returns the permutation that maps i to images[i], sharing the
// slice. Its errors number the points from 1, as text does.
func FromImages(images []uint32) (Perm, error) {
	n := len(images)
	if n > MaxDegree {
		return nil, errDegree(n)
	}
	seen := newPointSet(n)
	for i, x := range images {
		if uint64(x) >= uint64(n) {
			return nil, fmt.Errorf("the image %d of point %d is not in 1..%d", uint64(x)+1, i+1, n)
		}
		if !seen.add(x) {
			return nil, fmt.Errorf("points %d and %d have the same image %d", slices.Index(images, x)+1, i+1, x+1)
		}
	}
	return images, nil
}

func errDegree(n int) error {
	return fmt.Errorf("the degree %d is not in 0..%d", n, MaxDegree)
}

// Random returns a uniformly random permutation of degree n.
func Random(n int, rng *rand.Rand) Perm {
	p := Identity(n)
	rng.Shuffle(n, func(i, j int) { p[i], p[j] = p[j], p[i] })
	return p
}

// Mul returns x*y, which applies x first. The result is stored in z if that
// has room. z may be nil, and may be x, but must not overlap y.
func Mul(z, x, y Perm) Perm {
	if len(x) != len(y) {
		n := max(len(x), len(y))
		x, y = x.Extend(n), y.Extend(n)
	}
	n := len(x)
	z = z.resize(n)
	if parts := parallel.Spare(n / sharedDegree); parts > 1 {
		mulShared(z, x, y, parts)
	} else {
		mul(z, x, y)
	}
	return z
}

// sharedDegree is the number of points that repays a thread of its own.
const sharedDegree = 1 << 15

func mulShared(z, x, y Perm, parts int) {
	parallel.Do(parts, func(part int) {
		from, to := parallel.Split(len(x), parts, part)
		mul(z[from:to], x[from:to], y)
	})
}

// mul sets z to the images under y of the points x.
func mul(z, x, y Perm) {
	i, n := 0, len(x)
	for ; i+8 <= n; i += 8 {
		a, c := (*[8]uint32)(x[i:i+8]), (*[8]uint32)(z[i:i+8])
		c[0], c[1], c[2], c[3] = y[a[0]], y[a[1]], y[a[2]], y[a[3]]
		c[4], c[5], c[6], c[7] = y[a[4]], y[a[5]], y[a[6]], y[a[7]]
	}
	for ; i < n; i++ {
		z[i] = y[x[i]]
	}
}

// Inverse returns a new permutation, the inverse of p.
func (p Perm) Inverse() Perm { return p.InverseTo(nil) }

// InverseTo returns the inverse of p, stored in z if that has room. z may be
// nil, but must not overlap p.
func (p Perm) InverseTo(z Perm) Perm {
	z = z.resize(len(p))
	for i, x := range p {
		z[x] = uint32(i)
	}
	return z
}

// resize returns room for n images, in the storage of p if they fit.
func (p Perm) resize(n int) Perm {
	if cap(p) < n {
		return make(Perm, n)
	}
	return p[:n]
}

// IsIdentity reports whether p fixes every point.
func (p Perm) IsIdentity() bool { return p.fixesFrom(0) }

func (p Perm) fixesFrom(start int) bool {
	for i, x := range p[start:] {
		if x != uint32(start+i) {
			return false
		}
	}
	return true
}

// Equal reports whether p and q agree on every point, whatever their degrees.
func (p Perm) Equal(q Perm) bool {
	n := min(len(p), len(q))
	return slices.Equal(p[:n], q[:n]) && p.fixesFrom(n) && q.fixesFrom(n)
}

// Extend returns p itself if its degree is at least n, and otherwise a copy of
// degree n.
func (p Perm) Extend(n int) Perm {
	if len(p) >= n {
		return p
	}
	z := make(Perm, n)
	for i := copy(z, p); i < n; i++ {
		z[i] = uint32(i)
	}
	return z
}

// Append returns the permutation that acts as p on its points, and as q on as many more
// as q has. Like append, it may use the storage of p.
func (p Perm) Append(q Perm) Perm {
	shift := uint32(len(p))
	p = slices.Grow(p, len(q))
	for _, x := range q {
		p = append(p, x+shift)
	}
	return p
}

// Order returns the order of p.
func (p Perm) Order() *big.Int {
	order := big.NewInt(1)
	seen := newPointSet(len(p) + 1)
	var length, gcd big.Int
	for cycle := range p.cycles() {
		if seen.add(uint32(len(cycle))) {
			length.SetInt64(int64(len(cycle)))
			gcd.GCD(nil, nil, order, &length)
			order.Mul(order, length.Quo(&length, &gcd))
		}
	}
	return order
}

// Power returns a new permutation, p to the power e, which may be negative.
func (p Perm) Power(e *big.Int) Perm {
	z := Identity(len(p))
	shifts := map[int]int{} // e modulo each cycle length
	for cycle := range p.cycles() {
		n := len(cycle)
		j, ok := shifts[n]
		if !ok {
			j = int(new(big.Int).Mod(e, big.NewInt(int64(n))).Int64())
			shifts[n] = j
		}
		for _, x := range cycle {
			z[x] = cycle[j]
			if j++; j == n {
				j = 0
			}
		}
	}
	return z
}

// IsEven reports whether p is a product of an even number of transpositions.
func (p Perm) IsEven() bool {
	transpositions := 0
	for cycle := range p.cycles() {
		transpositions += len(cycle) - 1
	}
	return transpositions%2 == 0
}

// pointSet holds a bit for each point.
type pointSet []uint64

func newPointSet(n int) pointSet { return make(pointSet, (n+63)/64) }

// add inserts x and reports whether it is new.
func (s pointSet) add(x uint32) bool {
	word, bit := &s[x/64], uint64(1)<<(x%64)
	isNew := *word&bit == 0
	*word |= bit
	return isNew
}
