package matrix

import (
	"math/bits"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/kernel"
)

// Add sets z = x + y.
func (s *Space) Add(z, x, y []uint64) { s.prime.MulAdd(z[:s.words], x[:s.words], y[:s.words], 1) }

// Sub sets z = x - y.
func (s *Space) Sub(z, x, y []uint64) { s.prime.MulAdd(z[:s.words], x[:s.words], y[:s.words], s.p-1) }

// Scale sets z = a*x.
func (s *Space) Scale(z, x []uint64, a gf.Elem) {
	s.checkScalar(a)
	s.mulAdd(z, x, x, s.field.Sub(a, 1))
}

// AddScaled sets z = z + a*x.
func (s *Space) AddScaled(z, x []uint64, a gf.Elem) {
	switch {
	case a == 0:
	case a < s.p:
		s.prime.MulAdd(z[:s.words], z, x, a)
	default:
		s.checkScalar(a)
		s.mulAdd(z, z, x, a)
	}
}

// negate sets a batch to its negative.
func (l *layout) negate(batch []uint64) {
	if l.p != 2 {
		l.prime.MulAdd(batch, batch, batch, l.p-2)
	}
}

// mulAdd sets the vector z = y + a*x.
func (s *Space) mulAdd(z, y, x []uint64, a gf.Elem) {
	z, y, x = z[:s.words], y[:s.words], x[:s.words]
	switch {
	case s.words == 0:
	case a < s.p:
		s.prime.MulAdd(z, y, x, a)
	case s.multiples != nil:
		s.prime.MapAdd(z, y, x, &s.multiples[a])
	case s.planes > 1:
		s.mulAddPlanes(z, y, x, a)
	default:
		var storage [maxDegree]uint64
		m := s.multiplier(a, storage[:])
		s.prime.MapAdd(z, y, x, &m)
	}
}

// timesGenerator sets the batch z to x times the generator of a field with
// several planes. They must not overlap.
func (s *Space) timesGenerator(z, x []uint64) {
	n := s.planeWords
	for ; len(x) > 0; z, x = z[s.words:], x[s.words:] {
		clear(z[:n])
		copy(z[n:s.words], x)
		s.spreadPlane(z, x[s.words-n:s.words], s.overflow)
	}
}

// spreadPlane adds to the vector z a plane, as a vector over the prime field, times a.
func (s *Space) spreadPlane(z, plane []uint64, a gf.Elem) {
	for n := len(plane); a != 0; z, a = z[n:], a/s.p {
		s.prime.MulAdd(z[:n], z, plane, a%s.p)
	}
}

// mulAddPlanes is mulAdd for vectors of several planes: plane i of x goes into
// each plane of z, weighted by the digits of a times the ith power of the
// field's generator.
func (s *Space) mulAddPlanes(z, y, x []uint64, a gf.Elem) {
	if &z[0] == &x[0] {
		t := borrow(len(x))
		defer t.release()
		copy(t.words, x)
		x = t.words
	}
	copy(z, y)
	n := s.planeWords
	for ; len(x) > 0; x, a = x[n:], s.field.Mul(a, s.p) {
		s.spreadPlane(z, x[:n], a)
	}
}

// Monic scales every nonzero vector of a batch so that its leading entry is 1.
func (s *Space) Monic(batch []uint64) {
	if s.count(batch) > 0 {
		s.monic(batch)
	}
}

func (s *Space) monic(batch []uint64) {
	switch {
	case s.degree == 1:
		s.prime.Monic(batch, s.words)
	case s.words == 1 && s.multiples != nil && s.kind == kernel.Trits:
		for i, w := range batch {
			if w != 0 {
				a := fromTrits(w >> s.laneStart(w|w>>32) & s.laneMask)
				batch[i] = s.multiples[s.field.Inv(a)].MapTrits(w)
			}
		}
	case s.words == 1 && s.multiples != nil:
		for i, w := range batch {
			if w != 0 {
				a := gf.Elem(w >> s.laneStart(w) & s.laneMask)
				batch[i] = s.multiples[s.field.Inv(a)].MapBits(w)
			}
		}
	default:
		for ; len(batch) > 0; batch = batch[s.words:] {
			col, a := s.Leading(batch)
			switch {
			case a <= 1:
			case s.dim-col <= maxEntrywise:
				a = s.field.Inv(a)
				s.Set(batch, col, 1)
				for j := col + 1; j < s.dim; j++ {
					s.Set(batch, j, s.field.Mul(a, s.At(batch, j)))
				}
			default:
				s.Scale(batch, batch, s.field.Inv(a))
			}
		}
	}
}

// maxEntrywise is the most entries that are quicker scaled one by one than as a row.
const maxEntrywise = 3

// laneStart returns the first bit of the first nonzero lane of w.
func (l *layout) laneStart(w uint64) uint {
	return uint(bits.TrailingZeros64(w)) &^ (1<<(l.laneLog&63) - 1) & 63
}
