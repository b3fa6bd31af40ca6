package matrix

import (
	"math/bits"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/kernel"
)

// maxTabulatedOrder is the largest field of characteristic 2 or 3 for which
// multiplication by each element is tabulated.
const maxTabulatedOrder = 256

// A layout says how vectors over one field are packed.
//
// An element of GF(p^d) is d digits, so a packed vector is also a vector over
// GF(p) and the kernels need only know prime fields. Bits and trits of one
// entry lie side by side in a lane whose width is a power of two. With larger
// digits a vector is d planes, one after another, and plane i holds digit i of
// every entry.
type layout struct {
	field    *gf.Field
	prime    *kernel.Prime
	kind     kernel.Kind
	p        uint32
	degree   int
	planes   int
	laneLog  uint   // a lane has 1<<laneLog bits
	wordLog  uint   // a word has 1<<wordLog lanes
	laneMask uint64 // the bits of lane 0, in both half-words for trits
	laneOnes uint64 // the lowest bit of every lane

	overflow  gf.Elem          // the generator to the power degree, in a proper extension
	multiples []kernel.LaneMap // multiplication by each element, in small extensions of GF(2) and GF(3)
}

func newLayout(f *gf.Field) *layout {
	l := &layout{field: f, prime: kernel.NewPrime(f.Char()), p: f.Char(), degree: f.Degree(), planes: 1}
	switch l.kind = l.prime.Kind(); l.kind {
	case kernel.Bytes:
		l.laneLog, l.planes = 3, l.degree
	case kernel.Wide:
		l.laneLog, l.planes = 5, l.degree
	default:
		l.laneLog = uint(bits.Len(uint(l.degree - 1)))
	}
	l.wordLog = 6 - l.laneLog
	l.laneMask = 1<<(1<<l.laneLog) - 1
	l.laneOnes = ^uint64(0) / l.laneMask
	if l.kind == kernel.Trits {
		l.wordLog--
		l.laneMask |= l.laneMask << 32
	}
	if l.degree == 1 {
		return l
	}
	l.overflow = f.Pow(l.p, uint64(l.degree))
	if l.planes == 1 && f.Order() <= maxTabulatedOrder {
		multiples, images := make([]kernel.LaneMap, f.Order()), make([]uint64, int(f.Order())*l.degree)
		for a := range multiples {
			multiples[a] = l.multiplier(gf.Elem(a), images[a*l.degree:])
		}
		l.multiples = multiples
	}
	return l
}

// maxDegree is the largest degree of a field.
const maxDegree = 31

// multiplier returns multiplication by a in an extension of GF(2) or GF(3). It
// uses degree words of storage.
func (l *layout) multiplier(a gf.Elem, storage []uint64) kernel.LaneMap {
	storage = storage[:l.degree]
	storage[0] = l.toLane(a)
	l.powerMultiples(storage, storage[:1])
	return kernel.LaneMap{Ones: l.laneOnes, Images: storage}
}

// powerMultiples fills degree rows of dst with row times the successive powers
// of the generator of an extension of GF(2) or GF(3).
func (l *layout) powerMultiples(dst, row []uint64) {
	n, shift, ones, overflow := len(row), uint(l.degree-1)&63, l.laneOnes, l.toLane(l.overflow)
	copy(dst, row)
	to := dst[n : l.degree*n]
	from := dst[:len(to)]
	// The top digit of each lane leaves it, and comes back times the overflow.
	if l.kind == kernel.Bits {
		for i, w := range from {
			top := w >> shift & ones
			to[i] = (w^top<<shift)<<1 ^ top*overflow
		}
		return
	}
	for i, w := range from {
		top := w >> shift & ones
		to[i] = kernel.Add3((w^top<<shift)<<1, top*uint64(uint32(overflow))|kernel.Neg3(top*(overflow>>32)))
	}
}

// toLane returns lane 0 of a single plane with the entry a.
func (l *layout) toLane(a gf.Elem) uint64 {
	if l.kind == kernel.Trits {
		return toTrits(a)
	}
	return uint64(a)
}

// locate returns the word of a plane that holds entry j, and its first bit there.
func (l *layout) locate(j int) (word int, shift uint) {
	return j >> (l.wordLog & 63), uint(j) & (1<<(l.wordLog&63) - 1) << (l.laneLog & 63) & 63
}

// lanes returns the bits of the first n lanes of a word.
func (l *layout) lanes(n int) uint64 {
	mask := uint64(1)<<(n<<l.laneLog) - 1
	if l.kind == kernel.Trits {
		mask |= mask << 32
	}
	return mask
}

// ternary reads the bits of its index as digits in base 3, and tritLanes holds
// the lanes of the numbers below 3^5.
var ternary, tritLanes = func() (ternary [256]uint32, lanes [243]uint64) {
	for i := 1; i < len(ternary); i++ {
		ternary[i] = 3*ternary[i/2] + uint32(i%2)
	}
	for i := 1; i < len(lanes); i++ {
		lanes[i] = lanes[i/3]<<1 | [3]uint64{0, 1, 1 << 32}[i%3]
	}
	return ternary, lanes
}()

func toTrits(a gf.Elem) uint64 {
	var lane uint64
	for shift := 0; a != 0; shift, a = shift+5, a/243 {
		lane |= tritLanes[a%243] << (shift & 63)
	}
	return lane
}

func fromTrits(lane uint64) gf.Elem {
	var a gf.Elem
	for weight := gf.Elem(1); lane != 0; weight, lane = weight*6561, lane>>8&0x00ffffff00ffffff {
		a += weight * (ternary[byte(lane)] + 2*ternary[byte(lane>>32)])
	}
	return a
}
