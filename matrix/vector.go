package matrix

import (
	"math/bits"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/kernel"
)

// Add sets z = x + y.
func (s *Space) Add(z, x, y []uint64) { s.mulAddDigit(z[:s.words], x[:s.words], y[:s.words], 1) }

// Sub sets z = x - y.
func (s *Space) Sub(z, x, y []uint64) { s.mulAddDigit(z[:s.words], x[:s.words], y[:s.words], s.p-1) }

// Scale sets z = a*x.
func (s *Space) Scale(z, x []uint64, a gf.Elem) {
	s.checkScalar(a)
	s.mulAdd(z, x, x, s.field.Sub(a, 1))
}

// AddScaled sets z = z + a*x.
func (s *Space) AddScaled(z, x []uint64, a gf.Elem) {
	if a != 0 {
		s.checkScalar(a)
		s.mulAdd(z, z, x, a)
	}
}

// mulAddDigit sets z = y + a*x for a in the prime field. That acts on each digit
// alone, so the slices may be planes or whole batches.
func (l *layout) mulAddDigit(z, y, x []uint64, a gf.Elem) {
	switch {
	case l.kind == byteDigits:
		l.small.MulAdd(z, y, x, a)
	case l.kind == wideDigits:
		l.large.MulAdd(z, y, x, a)
	case a == 0:
		copy(z, y)
	case l.kind == bitDigits:
		kernel.Xor(z, y, x)
	case a == 1:
		kernel.AddTrits(z, y, x)
	default:
		kernel.SubTrits(z, y, x)
	}
}

// negate sets a batch to its negative.
func (l *layout) negate(batch []uint64) {
	if l.p != 2 {
		l.mulAddDigit(batch, batch, batch, l.p-2)
	}
}

// mulAdd sets the vector z = y + a*x.
func (s *Space) mulAdd(z, y, x []uint64, a gf.Elem) {
	z, y, x = z[:s.words], y[:s.words], x[:s.words]
	switch {
	case s.byteMaps != nil:
		kernel.XorMapped(z, y, x, &s.byteMaps[a])
	case s.tritMaps != nil:
		m := s.tritMaps[a][:s.degree]
		for i := range z {
			z[i] = kernel.Add3(y[i], mapTrits(x[i], m, s.laneOnes))
		}
	case a < s.p || s.words == 0:
		s.mulAddDigit(z, y, x, a)
	case s.planes > 1:
		s.mulAddPlanes(z, y, x, a)
	default:
		for j := range s.dim {
			s.Set(z, j, s.field.Add(s.At(y, j), s.field.Mul(a, s.At(x, j))))
		}
	}
}

// mapTrits multiplies every lane of w by the scalar that m belongs to. An
// integer product copies the image of a digit into each lane that has the digit.
func mapTrits(w uint64, m []uint64, laneOnes uint64) uint64 {
	var sum uint64
	for _, image := range m {
		digits := w & laneOnes
		sum = kernel.Add3(sum, digits*uint64(uint32(image))|kernel.Neg3(digits*(image>>32)))
		w >>= 1
	}
	return sum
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
		for plane, b := z, a; b != 0; plane, b = plane[n:], b/s.p {
			s.mulAddDigit(plane[:n], plane[:n], x[:n], b%s.p)
		}
	}
}

// Monic scales every nonzero vector of a batch so that its leading entry is 1.
func (s *Space) Monic(batch []uint64) {
	switch {
	case s.field.Order() == 2 || len(batch) == 0:
	case s.field.Order() == 3:
		monicTrits(batch, s.words)
	case s.kind == byteDigits && s.planes == 1:
		s.small.Monic(batch, s.words)
	case s.words == 1 && s.tritMaps != nil:
		for i, w := range batch {
			if w != 0 {
				a := fromTrits(w >> s.laneStart(w|w>>32) & s.laneMask)
				batch[i] = mapTrits(w, s.tritMaps[s.field.Inv(a)][:s.degree], s.laneOnes)
			}
		}
	case s.words == 1 && s.byteMaps != nil:
		for i, w := range batch {
			if w != 0 {
				a := gf.Elem(w >> s.laneStart(w) & s.laneMask)
				batch[i] = s.byteMaps[s.field.Inv(a)].Image(w)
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

func monicTrits(batch []uint64, words int) {
	// flip returns all ones if the first nonzero trit of w is 2.
	flip := func(w uint64) uint64 {
		support := w | w>>32
		return uint64(-int64(support&-support&(w>>32)) >> 63)
	}
	if words == 1 {
		for i, w := range batch {
			batch[i] = w ^ (w^kernel.Neg3(w))&flip(w)
		}
		return
	}
	for ; len(batch) > 0; batch = batch[words:] {
		v := batch[:words]
		for len(v) > 1 && v[0] == 0 {
			v = v[1:]
		}
		mask := flip(v[0])
		for i, w := range v {
			v[i] = w ^ (w^kernel.Neg3(w))&mask
		}
	}
}
