package gf

import (
	"cmp"
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
)

// Factor is a monic irreducible polynomial with its multiplicity.
type Factor struct {
	Poly Poly
	Mult int
}

// Factor returns the irreducible factors of p, ordered by degree and then by
// coefficients from the constant term up. A constant has none.
func (r Ring) Factor(p Poly) []Factor { return r.SmallFactors(p, p.Degree()) }

// SmallFactors returns those of the factors of p whose degree is at most
// maxDegree, in the order of [Ring.Factor]. Its cost grows with maxDegree.
func (r Ring) SmallFactors(p Poly, maxDegree int) []Factor {
	factors, _ := r.factor(context.Background(), p, maxDegree)
	return factors
}

// maxBlock is the greatest number of degrees that share one long gcd.
const maxBlock = 16

// factor takes the degrees d in turn. When all smaller factors are gone,
// gcd(p, x^(q^d) - x) is the product of those of degree d, each once. Most
// degrees have none, so a block of degrees is tried at once, by their product.
func (r Ring) factor(ctx context.Context, p Poly, maxDegree int) ([]Factor, error) {
	var factors []Factor
	rest, x := r.Monic(p), Poly{0, 1}
	done := 0
	if r.f.q <= maxSearchedField && maxDegree > 0 {
		factors, rest = r.linearFactors(rest)
		done = 1
	}
	z, power := &frobenius{modulus: r.newModulus(rest)}, x
	if done == 1 && min(maxDegree, rest.Degree()/2) > 1 {
		power = z.apply(power)
	}
	for done < min(maxDegree, rest.Degree()/2) {
		if len(rest) < len(z.m) && (z.rows == nil || 2*len(rest) < len(z.m)) {
			z, power = &frobenius{modulus: r.newModulus(rest)}, r.Mod(power, rest)
		}
		block := make([]Poly, min(max(2, done), maxBlock, min(maxDegree, rest.Degree()/2)-done))
		product := Poly{1}
		for i := range block {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			power = z.apply(power)
			block[i] = r.Sub(power, x)
			product = z.mul(product, block[i])
		}
		found := r.GCD(rest, product)
		for _, b := range block {
			done++
			if found.Degree() < done {
				continue
			}
			for _, g := range r.splitEqualDegrees(r.GCD(b, found), done) {
				var mult int
				rest, mult = r.divideOut(rest, g)
				found, _ = r.divideOut(found, g)
				factors = append(factors, Factor{g, mult})
			}
		}
	}
	if d := rest.Degree(); d > 0 && d <= maxDegree {
		factors = append(factors, Factor{rest, 1})
	}
	slices.SortFunc(factors, func(a, b Factor) int {
		return cmp.Or(cmp.Compare(len(a.Poly), len(b.Poly)), slices.Compare(a.Poly, b.Poly))
	})
	return factors, nil
}

// maxSearchedField is the largest field in which roots are found by trying every element.
const maxSearchedField = 128

// linearFactors returns those of p, and what is left of it.
func (r Ring) linearFactors(p Poly) (factors []Factor, rest Poly) {
	// Horner's rule runs for all elements at once, so that its steps overlap.
	var storage [maxSearchedField]Elem
	values := storage[:r.f.q]
	for _, c := range slices.Backward(p) {
		for x, y := range values {
			values[x] = r.f.Add(r.f.Mul(y, Elem(x)), c)
		}
	}
	for x, y := range values {
		if y != 0 || len(p) == 0 {
			continue
		}
		factor := Factor{Poly: Poly{r.f.Neg(Elem(x)), 1}}
		p, factor.Mult = r.divideOut(p, factor.Poly)
		factors = append(factors, factor)
	}
	return factors, p
}

// divideOut returns p/g^n and n, for the greatest n that leaves no remainder.
func (r Ring) divideOut(p, g Poly) (Poly, int) {
	quotient, remainder := r.DivMod(p, g)
	if len(remainder) > 0 {
		return p, 0
	}
	p, n := quotient, 0
	if len(p) >= 2*len(g)-1 {
		p, n = r.divideOut(p, r.Mul(g, g))
	}
	if quotient, remainder = r.DivMod(p, g); len(remainder) == 0 {
		return quotient, 2*n + 2
	}
	return p, 2*n + 1
}

// splitEqualDegrees factorises a product of distinct monic irreducibles of degree
// d, after Cantor and Zassenhaus: the trace of a random remainder is a random
// scalar modulo each factor, and a gcd parts the factors by a property of it.
func (r Ring) splitEqualDegrees(p Poly, d int) []Poly {
	if p.Degree() < d {
		return nil
	}
	if p.Degree() == d {
		return []Poly{p}
	}
	rng := rand.New(rand.NewPCG(uint64(len(p)), uint64(p[0])))
	z := &frobenius{modulus: r.newModulus(p)}
	for {
		a := make(Poly, p.Degree())
		for i := range a {
			a[i] = rng.Uint32N(r.f.q)
		}
		t := r.orbitSum(a.Trim(), d, z.apply)
		if r.f.p == 2 {
			t = r.orbitSum(t, r.f.k, func(a Poly) Poly { return z.mul(a, a) })
		} else {
			t = r.Sub(z.pow(t, big.NewInt(int64(r.f.q/2))), Poly{1})
		}
		if g := r.GCD(p, t); len(g) > 1 && len(g) < len(p) {
			h, _ := r.DivMod(p, g)
			return append(r.splitEqualDegrees(g, d), r.splitEqualDegrees(h, d)...)
		}
	}
}

// orbitSum returns the sum of n terms a, step(a), step(step(a)), ...
func (r Ring) orbitSum(a Poly, n int, step func(Poly) Poly) Poly {
	sum := a
	for range n - 1 {
		a = step(a)
		sum = r.Add(sum, a)
	}
	return sum
}
