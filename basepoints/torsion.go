package basepoints

import (
	"math/big"
	"slices"

	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
)

// smallOrders collects elements of small prime order modulo scalars. They fix many
// points of every short orbit, and a few of them often lie in a proper subgroup.
type smallOrders struct {
	classes []*class // those with the largest eigenspaces first
	drawn   int      // elements used by tryElement
	powered int      // elements used by findClasses
	// Conjugates are made by a random walk on these, with their inverses.
	conjugators [][2]mat
}

// A class stands for the conjugacy class of an element, as far as the dimension
// of its largest eigenspace tells them apart.
type class struct {
	prime       int
	fixed       int
	sieve       mat  // the matrix whose null space is that eigenspace; nil if it is zero
	x           mat  // the latest conjugate
	centralised bool // whether its centraliser has been tried
}

var smallPrimes = []int{2, 3, 5, 7}

// tryClass looks for new classes, less and less often as few are left to find.
func (s *search) tryClass() bool {
	return s.Rand.IntN(max(s.powered, 1)) < 16 && s.findClasses()
}

// findClasses powers a random element down to prime orders.
func (s *search) findClasses() bool {
	g := s.group.draw(&s.powered)
	n := s.tools.Cycle(g)
	if n == 0 {
		s.powerDown(g)
		return true
	}
	primes := slices.DeleteFunc(slices.Clone(smallPrimes), func(p int) bool { return n%p != 0 })
	for i, p := range primes {
		if i == 0 || p <= 3 || len(s.classes) < 2 {
			s.addClass(s.tools.Power(g, big.NewInt(int64(n/p))), p)
		}
	}
	return true
}

// powerDown is for an element of large order.
func (s *search) powerDown(g mat) {
	exponent, p := s.tools.Exponent(g), smallPrimes[s.Rand.IntN(2)]
	if char := int(s.space.Field().Char()); slices.Contains(smallPrimes, char) && s.Rand.IntN(3) == 0 {
		p = char
	}
	// A long power cannot be interrupted, so it must be affordable.
	if float64(exponent.BitLen())*s.group.productCost() <= min(s.budget(), 3e8) {
		if x := s.tools.OfOrder(g, exponent, p); x != nil {
			s.addClass(x, p)
		}
	}
}

// addClass records x, of order p modulo scalars, unless its class is known.
func (s *search) addClass(x mat, p int) {
	if linalg.IsScalar(x) {
		return
	}
	c, d := &class{prime: p, x: x}, s.space.Dim()
	for _, m := range s.shifts(x) {
		if 2*c.fixed >= d {
			break
		}
		s.group.eliminations(0.5)
		if fixed := d - m.Rank(); fixed > c.fixed {
			c.fixed, c.sieve = fixed, m
		}
	}
	if slices.ContainsFunc(s.classes, func(o *class) bool { return o.prime == p && o.fixed == c.fixed }) {
		return
	}
	s.classes = append(s.classes, c)
	slices.SortStableFunc(s.classes, func(a, b *class) int { return b.fixed - a.fixed })
	// The centraliser preserves the image, which is small for a reflection, a
	// root element, or an element that acts in one block.
	if 5*c.fixed >= 3*d {
		const origin = "image of an element of prime order"
		s.group.eliminations(0.5)
		image := c.sieve.RowSpace()
		s.shelve(image, origin, 8)
		s.shelve(s.randomLine(image), origin, 2)
	}
}

// pickClass returns a random class, of odd order if that is asked for and known.
// It favours small orders, and eigenspaces that are larger than a free action
// would give, since such elements lie in many conjugates of a large subgroup.
func (s *search) pickClass(odd bool) *class {
	chosen, total := s.classes[0], 0.0
	for _, c := range s.classes {
		if odd && c.prime == 2 {
			continue
		}
		p := float64(c.prime)
		excess := 1 + 12*max(float64(c.fixed)/float64(s.space.Dim())-1/p, 0)
		weight := excess * excess / ((p - 1) * (p - 1))
		if total += weight; s.Rand.Float64()*total < weight {
			chosen = c
		}
	}
	return chosen
}

// conjugator returns one of a few random elements, and its inverse.
func (s *search) conjugator() (r, inverse mat) {
	for len(s.conjugators) < 3 {
		r := s.group.side(len(s.conjugators))
		s.conjugators = append(s.conjugators, [2]mat{r, s.group.inverse(r)})
	}
	// Products keep the walk from going round in a small circle.
	i := s.Rand.IntN(3)
	a, b := &s.conjugators[i], s.conjugators[(i+1+s.Rand.IntN(2))%3]
	a[0], a[1] = s.group.mul(a[0], b[0]), s.group.mul(b[1], a[1])
	return a[0], a[1]
}

// conjugate returns a random member of a class.
func (s *search) conjugate(c *class) *matrix.Matrix {
	r, inverse := s.conjugator()
	c.x = s.group.mul(s.group.mul(inverse, c.x), r)
	return c.x
}
