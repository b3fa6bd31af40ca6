package chain

import (
	"context"

	"github.com/matbsgs/matbsgs/internal/parallel"
)

// factor returns the product of the next letters, and counts them as done.
func (r *Residue[E]) factor() E {
	if !r.phrased || r.word[r.done].recipe != nil {
		r.done++
		return r.chain.valueOf(r.word[r.done-1])
	}
	value, n, products := r.chain.longest(r.word[r.done:])
	r.done += n
	r.chargeProducts(products)
	return value
}

func (r *Residue[E]) chargeProducts(n int) {
	if n > 0 && !r.quiet {
		r.chain.Charge(float64(n) * r.chain.universe.Cost())
	}
}

// Debt models the work of multiplying the residue out.
func (r *Residue[E]) Debt() float64 {
	return float64(len(r.word)-r.done) * r.chain.universe.Cost()
}

// MultiplyOut does the products that Value and Element need, and unlike them
// can be cancelled.
func (r *Residue[E]) MultiplyOut(ctx context.Context) error {
	c := r.chain
	slow := c.universe.Cost() > slowProduct
	if n := len(r.word) - r.done; n >= 2*sharedLetters && r.Debt() >= 2*sharedWork {
		_, safe := c.universe.(concurrent)
		if parts := parallel.Spare(min(n/sharedLetters, int(r.Debt()/sharedWork), c.control.Workers())); safe && parts > 1 {
			return r.multiplyShared(ctx, parts)
		}
	}
	products := 0
	for ; r.done < len(r.word); products++ {
		if slow && ctx.Err() != nil {
			return ctx.Err()
		}
		var product E
		if n := len(r.spares); n > 0 {
			product, r.spares = r.spares[n-1], r.spares[:n-1]
		}
		product = c.universe.Mul(product, r.head, r.factor())
		if r.owned {
			r.spares = append(r.spares, r.head)
		}
		r.head, r.owned = product, true
	}
	r.chargeProducts(products)
	r.rent = 0
	return nil
}

// A concurrent universe allows several products at once. That of a user may not.
type concurrent interface{ Concurrent() }

// A thread of its own needs so many letters, and so much work.
const sharedLetters, sharedWork = 2, 3e4

// multiplyShared gives each thread a run of the letters, whose partial products stay in its cache.
func (r *Residue[E]) multiplyShared(ctx context.Context, parts int) error {
	u, done, factors := r.chain.universe, r.done, []E{r.head}
	for r.done < len(r.word) {
		if err := ctx.Err(); err != nil {
			r.done = done
			return err
		}
		factors = append(factors, r.factor())
	}
	product := func(factors []E) E {
		var spare, z E
		x := factors[0]
		for i := 1; i < len(factors) && ctx.Err() == nil; i++ {
			z, spare = u.Mul(spare, x, factors[i]), z
			x = z
		}
		return x
	}
	runs := make([]E, max(min(parts, len(factors)/2), 1))
	parallel.Do(len(runs), func(part int) {
		runs[part] = product(factors[part*len(factors)/len(runs) : (part+1)*len(factors)/len(runs)])
	})
	head := product(runs)
	if err := ctx.Err(); err != nil {
		r.done = done
		return err
	}
	r.head, r.owned, r.rent = head, true, 0
	r.chargeProducts(len(factors) - 1)
	return nil
}

// slowProduct is the cost from which cancellation is checked at every product.
const slowProduct = 1e4
