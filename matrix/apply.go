package matrix

import (
	"sync"
	"sync/atomic"

	"github.com/matbsgs/matbsgs/internal/kernel"
)

// There are several ways to apply a matrix, and those that are quicker for each
// vector take longer to set up. A call picks the cheapest for its batch, setting
// up in scratch storage. A matrix also keeps what it has set up, as one decides
// to buy skis: once the time lost by doing without would have paid for them.
// That never costs much more than twice the best choice in hindsight.

// A method is a way to apply a matrix.
type method int

const (
	byEntries method = iota // a row operation for each entry; for extension fields
	byDigits                // the product kernel, on a row for each digit
	byTables                // lookups; byTables+k uses the kernel's level k
	methods   = byTables + kernel.MaxLevels
)

const (
	// The most that a matrix keeps. The larger of two tables pays only while
	// those of a few matrices fit the second-level cache together.
	maxKeptBytes  = 2 << 20
	maxLargeBytes = 192 << 10

	// The most scratch for the digit rows of an extension field.
	maxExpandedBytes = 64 << 20

	// Beside the kernels; see BenchmarkMethods.
	entryCost   kernel.Cost = 6000    // reading an entry and branching on it
	callCost    kernel.Cost = 25_000  // choosing a method
	scratchCost kernel.Cost = 15_000  // borrowing scratch
	allocCost   kernel.Cost = 200_000 // allocating what is kept
	wordCost    kernel.Cost = 10_000  // each word of that, with its page faults and collection
)

// A plan holds the costs of the methods for matrices of one shape.
type plan struct {
	shape       kernel.Shape
	first, last method // those that are possible
	kept        method // the last that is worth keeping; first if none is
	setup, each [methods]kernel.Cost
	words       [methods]int // the storage to keep
}

func (p *plan) init(domain, space *Space) {
	f := space.prime
	p.shape = kernel.Shape{Digits: domain.digits(), In: domain.words, Out: space.words}
	p.first, p.last = byDigits, byDigits+method(f.Levels())
	p.each[byDigits] = f.ProductCost(p.shape)
	if space.degree > 1 {
		p.first, p.each[byEntries] = byEntries, kernel.Cost(domain.dim)*(entryCost+space.rowCost())
		p.words[byDigits] = p.shape.Digits * space.words
		p.setup[byDigits] = scratchCost + kernel.Cost(domain.dim)*space.expandCost()
		if p.words[byDigits] > maxExpandedBytes/8 {
			p.last = byEntries
		}
	}
	p.kept = p.first
	for m := p.first + 1; m <= p.last; m++ {
		if level := int(m - byTables); level >= 0 {
			p.setup[m], p.each[m] = f.TableCost(p.shape, level)
			p.setup[m] += p.setup[byDigits] + scratchCost
			p.words[m] = f.TableWords(p.shape, level)
		}
		limit := maxKeptBytes
		if m > byTables {
			limit = maxLargeBytes
		}
		if p.words[m] <= limit/8 && p.each[m] < p.each[p.kept] {
			p.kept = m
		}
	}
}

// cheapest returns the best method for count vectors when nothing is set up.
func (p *plan) cheapest(count int) (best method, cost kernel.Cost) {
	best, cost = p.first, kernel.Cost(count)*p.each[p.first]
	for m := p.first + 1; m <= p.last; m++ {
		if c := p.setup[m] + kernel.Cost(count)*p.each[m]; c < cost {
			best, cost = m, c
		}
	}
	return best, cost
}

// A prepared matrix is what a method sets up. It never changes.
type prepared struct {
	method method
	each   kernel.Cost
	rows   []uint64     // for byDigits
	table  kernel.Table // for the later methods
	final  bool         // there are tables, and nothing is quicker
}

// A tableCache is what a matrix keeps between calls of Apply.
type tableCache struct {
	kept     atomic.Pointer[prepared]
	rent     atomic.Int64 // the time lost so far for want of the best that may be kept
	building sync.Mutex
}

// drop forgets everything. Only a writer of the matrix calls it.
func (c *tableCache) drop() {
	if c.rent.Load() != 0 {
		*c = tableCache{}
	}
}

// Apply sets dst to the images under m of the batch src. The two must not overlap.
//
// A matrix that is applied to many vectors, at once or over time, tabulates
// combinations of its rows and keeps the tables until it is changed. Apply
// allocates nothing else.
func (m *Matrix) Apply(dst, src []uint64) {
	if m.domain.words == 0 {
		clear(dst)
		return
	}
	count := m.domain.count(src)
	if len(dst) < count*m.space.words {
		panic("matrix: no room for the images")
	}
	if shape, ok := wordShape(m.domain, m.space); ok {
		clear(dst[:count])
		m.space.prime.AddProduct(dst, src, m.data, shape, count)
		return
	}
	if k := m.cache.kept.Load(); k != nil && k.final && kernel.Cost(count)*k.each < 2*sharedCost {
		k.table.Product(dst, src, count)
		return
	}
	m.addImages(dst[:count*m.space.words], src, count, true)
}

// wordShape reports whether matrices of a shape need no plan, as the kernel is quickest by itself.
func wordShape(domain, space *Space) (kernel.Shape, bool) {
	shape := kernel.Shape{Digits: domain.dim, In: domain.words, Out: space.words}
	return shape, space.degree == 1 && space.prime.NeedsNoTables(shape)
}

// addImages adds to dst the images of count vectors. It first clears dst if that is fresh.
func (m *Matrix) addImages(dst, src []uint64, count int, fresh bool) {
	if len(dst) == 0 || len(src) == 0 {
		return
	}
	p := &m.space.square
	if m.domain != m.space {
		p = new(plan)
		p.init(m.domain, m.space)
	}
	x := product{domain: m.domain, space: m.space, rows: m.data, ready: m.cache.kept.Load(), fresh: fresh}
	how, cost := p.cheapest(count)
	if p.kept != p.first && (x.ready == nil || x.ready.method < p.kept) {
		x.ready = m.payRent(p, x.ready, count, cost)
	}
	x.add(p, how, cost, dst, src, count)
}

// payRent accounts for count vectors, which cost so much with nothing kept. It
// returns k, or something better if that is now paid for.
func (m *Matrix) payRent(p *plan, k *prepared, count int, cost kernel.Cost) *prepared {
	have := p.first
	if k != nil {
		have, cost = k.method, min(cost, kernel.Cost(count)*p.each[k.method])
	}
	lost := cost - kernel.Cost(count)*p.each[p.kept]
	if lost <= 0 {
		return k
	}
	rent := kernel.Cost(m.cache.rent.Add(int64(lost)))
	worthBuying := func(how method) bool { // a lesser method must save a fair part of the loss
		return rent >= p.setup[how]+allocCost+wordCost*kernel.Cost(p.words[how]) &&
			2*(cost-kernel.Cost(count)*p.each[how]) >= lost && p.words[how] <= p.words[p.kept]
	}
	how := p.kept
	for how > have && !worthBuying(how) {
		how--
	}
	if how == have || !m.cache.building.TryLock() { // others carry on as they were
		return k
	}
	defer m.cache.building.Unlock()
	if k = m.cache.kept.Load(); k == nil || k.method < how {
		k = m.prepare(p, how)
		m.cache.kept.Store(k)
	}
	return k
}

func (m *Matrix) prepare(p *plan, how method) *prepared {
	s, rows := m.space, m.data
	k := &prepared{method: how, each: p.each[how], final: how == p.last && how >= byTables}
	if how == byDigits {
		k.rows = make([]uint64, p.words[byDigits])
		s.expand(k.rows, rows, m.domain)
		return k
	}
	if s.degree > 1 {
		t := borrow(p.words[byDigits])
		defer t.release()
		s.expand(t.words, rows, m.domain)
		rows = t.words
	}
	k.table = s.prime.Tabulate(rows, p.shape, int(how-byTables))
	return k
}

// expand writes the matrix with the given rows as a map over the prime field.
// Digit i of entry j of a vector of domain gets row j times the ith power of the
// field's generator, and padding gets a zero row.
func (s *Space) expand(dst, rows []uint64, domain *Space) {
	clear(dst)
	if s.planes > 1 {
		copy(dst, rows)
		n := domain.planeWords << s.wordLog * s.words
		for i := 1; i < s.degree; i++ {
			s.timesGenerator(dst[i*n:][:len(rows)], dst[(i-1)*n:][:len(rows)])
		}
		return
	}
	for j := range domain.dim {
		s.powerMultiples(dst[j*s.words<<s.laneLog:], s.row(rows, j))
	}
}

// Bytes returns the most memory that m occupies: its entries, and the largest
// tables that Apply keeps. It depends only on the field and the shape.
func (m *Matrix) Bytes() int64 {
	const header = 256
	if m.space == nil {
		return header
	}
	var p plan
	p.init(m.domain, m.space)
	allocated := func(words int) int64 { // the runtime rounds sizes up, by at most a page
		return 8*int64(words) + min(2*int64(words), 8<<10)
	}
	return header + allocated(len(m.data)) + allocated(p.words[p.kept])
}

// ApplyCost returns the time in nanoseconds for each vector of a large batch
// under a square matrix that is in constant use. It comes from a model, and
// depends only on the field and the dimension.
func (s *Space) ApplyCost() float64 { return float64(max(s.square.each[s.square.kept], 500)) / 1000 }

// BatchCost returns the time in nanoseconds for so many vectors under a square matrix that is
// seldom used, by the model of ApplyCost.
func (s *Space) BatchCost(count int) float64 {
	cost, ok := s.prime.WordCost(s.square.shape, count)
	if !ok || s.degree > 1 {
		_, cost = s.square.cheapest(count)
		cost += callCost
	}
	return float64(cost) / 1000
}

// RowCost returns the time in nanoseconds for AddScaled, by the model of ApplyCost.
func (s *Space) RowCost() float64 { return float64(s.rowCost()) / 1000 }

func (s *Space) rowCost() kernel.Cost {
	if s.degree == 1 {
		return s.prime.RowCost(s.words)
	}
	if s.planes > 1 {
		return kernel.Cost(s.degree*s.degree) * (3000 + s.prime.RowCost(s.planeWords))
	}
	cost := s.prime.MapCost(s.words, s.degree)
	if s.multiples == nil {
		cost += 3500 * kernel.Cost(s.degree)
	}
	return cost
}

// expandCost returns the cost of each row in expand.
func (s *Space) expandCost() kernel.Cost {
	if s.planes > 1 {
		return kernel.Cost(s.degree*(s.degree-1)) * (6000 + s.prime.RowCost(s.planeWords))
	}
	return 7000 + 700*kernel.Cost(s.p-1)*kernel.Cost((s.degree-1)*s.words)
}
