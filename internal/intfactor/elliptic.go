package intfactor

import (
	"math/big"
	"math/bits"
)

// Lenstra's method. Modulo an unknown prime r of n, a curve has about r points.
// If that number is smooth, a smooth multiple of any point is the point at
// infinity, whose z coordinate shares r with n. The curves are Montgomery's,
// which need no y coordinate, in Suyama's family, whose orders 12 divides.

type point struct{ x, z residue }

type curve struct {
	*residues
	a24        residue // (A+2)/4 for the curve y^2 = x^3 + Ax^2 + x
	s, t, u, v residue // scratch
}

// ellipticCurve tries the curve with the given number; later ones work harder.
func (z *residues) ellipticCurve(number int) *big.Int {
	sigma := big.NewInt(int64(number) + 6)
	cube := func(x *big.Int) *big.Int { return Product([]*big.Int{x, x, x}) }
	u := new(big.Int).Mul(sigma, sigma)
	u.Sub(u, big.NewInt(5))
	v := new(big.Int).Lsh(sigma, 2)
	denominator := Product([]*big.Int{big.NewInt(16), cube(u), v})
	inverse := new(big.Int).ModInverse(denominator, z.n)
	if inverse == nil {
		z.mul(z.zero(), z.zero(), z.zero()) // a useless curve counts as work too
		return z.properDivisor(z.from(denominator))
	}
	w := new(big.Int).Mul(u, big.NewInt(3))
	a24 := Product([]*big.Int{cube(new(big.Int).Sub(v, u)), w.Add(w, v), inverse})
	c := curve{z, z.from(a24), z.zero(), z.zero(), z.zero(), z.zero()}
	p := point{z.from(cube(u)), z.from(cube(v))}

	bound := wheel + 100*number
	composite := sieve(secondStageRatio*bound + wheel)
	for r := 2; r <= bound && z.err == nil; r++ {
		for power := r; !composite[r] && power <= bound; power *= r {
			p = c.multiple(p, r)
		}
	}
	if d := z.properDivisor(p.z); d != nil {
		return d
	}
	return z.properDivisor(c.secondStage(p, bound, composite))
}

const (
	// wheel is the giant step of the second stage.
	wheel = 2 * 3 * 5 * 7
	// secondStageRatio makes the two stages cost about the same.
	secondStageRatio = 60
)

func sieve(n int) (composite []bool) {
	composite = make([]bool, n)
	for r := 2; r*r < n; r++ {
		for m := r * r; m < n && !composite[r]; m += r {
			composite[m] = true
		}
	}
	return composite
}

// secondStage returns a number that vanishes modulo r if p has there a prime
// order above the bound and within the sieve. That order is i*wheel ± j, so the
// multiples of p by i*wheel and by j have one x coordinate.
func (c *curve) secondStage(p point, bound int, composite []bool) residue {
	var baby [wheel / 2]point
	twice := c.multiple(p, 2)
	baby[1], baby[3] = p, c.multiple(p, 3)
	for j := 5; j < len(baby); j += 2 {
		baby[j] = c.newPoint()
		c.sum(baby[j], baby[j-2], twice, baby[j-4])
	}
	step, first := c.multiple(p, wheel), bound/wheel
	giant, next := c.multiple(step, first), c.multiple(step, first+1)
	product := c.fromInt64(1)
	for at := first * wheel; at+wheel/2 < len(composite) && c.err == nil; at += wheel {
		for j := 1; j < len(baby); j += 2 {
			if !composite[at-j] || !composite[at+j] {
				c.mul(c.s, giant.x, baby[j].z)
				c.mul(c.t, giant.z, baby[j].x)
				c.sub(c.s, c.s, c.t)
				c.mul(product, product, c.s)
			}
		}
		c.sum(giant, next, step, giant)
		giant, next = next, giant
	}
	return product
}

func (c *curve) newPoint() point { return point{c.zero(), c.zero()} }

// multiple returns kp for k > 0, by a ladder of points that differ by p.
func (c *curve) multiple(p point, k int) point {
	rung := [2]point{c.newPoint(), c.newPoint()}
	copy(rung[0].x, p.x)
	copy(rung[0].z, p.z)
	c.double(rung[1], p)
	for i := bits.Len(uint(k)) - 2; i >= 0; i-- {
		bit := k >> i & 1
		c.sum(rung[1-bit], rung[0], rung[1], p)
		c.double(rung[bit], rung[bit])
	}
	return rung[0]
}

// double sets r to 2p.
func (c *curve) double(r, p point) {
	c.add(c.s, p.x, p.z)
	c.mul(c.s, c.s, c.s)
	c.sub(c.t, p.x, p.z)
	c.mul(c.t, c.t, c.t)
	c.mul(r.x, c.s, c.t)
	c.sub(c.s, c.s, c.t)
	c.mul(c.u, c.s, c.a24)
	c.add(c.u, c.u, c.t)
	c.mul(r.z, c.s, c.u)
}

// sum sets r to p+q, given p-q.
func (c *curve) sum(r, p, q, difference point) {
	c.sub(c.s, p.x, p.z)
	c.add(c.t, q.x, q.z)
	c.mul(c.u, c.s, c.t)
	c.add(c.s, p.x, p.z)
	c.sub(c.t, q.x, q.z)
	c.mul(c.v, c.s, c.t)
	c.add(c.s, c.u, c.v)
	c.sub(c.t, c.u, c.v)
	c.mul(c.s, c.s, c.s)
	c.mul(c.t, c.t, c.t)
	c.mul(c.s, c.s, difference.z)
	c.mul(r.z, c.t, difference.x)
	copy(r.x, c.s)
}
