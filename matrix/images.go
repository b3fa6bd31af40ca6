package matrix

import (
	"github.com/matbsgs/matbsgs/internal/kernel"
	"github.com/matbsgs/matbsgs/internal/parallel"
)

// A product takes one batch through a matrix, by a method of its plan.
type product struct {
	domain, space *Space
	rows          []uint64
	ready         *prepared // or nil
	fresh         bool      // whether the images replace what is there
}

// addProduct adds to dst the images of src under the matrix with the given rows.
func addProduct(dst, src []uint64, count int, domain, space *Space, rows []uint64) {
	if shape, ok := wordShape(domain, space); ok {
		space.prime.AddProduct(dst, src, rows, shape, count)
		return
	}
	var p plan
	p.init(domain, space)
	x := product{domain: domain, space: space, rows: rows}
	how, cost := p.cheapest(count)
	x.add(&p, how, cost, dst[:count*space.words], src, count)
}

// sharedCost is the work that repays a thread of its own, where cores share no cache.
const sharedCost kernel.Cost = 20e6

// add takes the quicker of what is ready and a method that costs so much with its setting up.
func (x *product) add(p *plan, how method, cost kernel.Cost, dst, src []uint64, count int) {
	ready := x.isReady(count, cost)
	if ready {
		cost = kernel.Cost(count) * x.ready.each
	}
	if cost >= 2*sharedCost {
		if parts := parallel.Spare(int(min(cost/sharedCost, kernel.Cost(count)))); parts > 1 {
			x.share(*p, dst, src, count, parts)
			return
		}
	}
	x.run(p, how, ready, dst, src, count)
}

// share gives each thread a run of the vectors. Each sets up what is not ready.
func (x product) share(p plan, dst, src []uint64, count, parts int) {
	in, out := x.domain.words, x.space.words
	parallel.Do(parts, func(part int) {
		from, to := parallel.Split(count, parts, part)
		how, cost := p.cheapest(to - from)
		x.run(&p, how, x.isReady(to-from, cost), dst[from*out:to*out], src[from*in:to*in], to-from)
	})
}

// isReady reports whether what is ready takes so many vectors within a cost.
func (x *product) isReady(count int, cost kernel.Cost) bool {
	return x.ready != nil && kernel.Cost(count)*x.ready.each <= cost
}

func (x *product) run(p *plan, how method, ready bool, dst, src []uint64, count int) {
	if x.fresh {
		clear(dst)
	}
	switch {
	case !ready:
		p.addProduct(how, dst, src, count, x.domain, x.space, x.rows)
	case x.ready.method == byDigits:
		x.space.prime.AddProduct(dst, src, x.ready.rows, p.shape, count)
	default:
		x.ready.table.AddProduct(dst, src, count)
	}
}

func (p *plan) addProduct(how method, dst, src []uint64, count int, domain, space *Space, rows []uint64) {
	f, level := space.prime, int(how-byTables)
	switch how {
	case byEntries:
		for i := range count {
			z, x := space.row(dst, i), domain.row(src, i)
			for j := range domain.dim {
				space.AddScaled(z, space.row(rows, j), domain.At(x, j))
			}
		}
		return
	case p.first:
		f.AddProduct(dst, src, rows, p.shape, count)
		return
	}
	tableWords := 0
	if level >= 0 {
		tableWords = f.PassWords(p.shape, level)
	}
	t := borrow(tableWords + p.words[byDigits])
	defer t.release()
	if space.degree > 1 {
		space.expand(t.words[tableWords:], rows, domain)
		rows = t.words[tableWords:]
	}
	if level < 0 {
		f.AddProduct(dst, src, rows, p.shape, count)
	} else {
		f.AddGreasedProduct(dst, src, rows, t.words[:tableWords], p.shape, count, level)
	}
}
