package matrix

import (
	"math/bits"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/kernel"
)

// A digitKind says how a digit, an element of the prime field, is stored.
type digitKind uint8

const (
	bitDigits  digitKind = iota // p = 2: one bit
	tritDigits                  // p = 3: a bit of the low half-word for 1, the same bit of the high half for 2
	byteDigits                  // p <= kernel.MaxSmallPrime: one byte
	wideDigits                  // other p: half a word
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
	kind     digitKind
	p        uint32
	degree   int
	planes   int
	laneLog  uint   // a lane has 1<<laneLog bits
	wordLog  uint   // a word has 1<<wordLog lanes
	laneMask uint64 // the bits of lane 0, in both half-words for trits
	laneOnes uint64 // the lowest bit of every lane

	small *kernel.SmallPrime // for byteDigits
	large *kernel.LargePrime // for wideDigits

	// Multiplication by each element, in small proper extensions of GF(2) and GF(3).
	byteMaps []kernel.ByteMap
	tritMaps []tritMap
}

// A tritMap holds the lanes a, a*z, a*z^2, ... for the field's generator z.
type tritMap [5]uint64

func newLayout(f *gf.Field) *layout {
	l := &layout{field: f, p: f.Char(), degree: f.Degree(), planes: 1}
	switch {
	case l.p == 2:
		l.kind, l.laneLog = bitDigits, uint(bits.Len(uint(l.degree-1)))
	case l.p == 3:
		l.kind, l.laneLog = tritDigits, uint(bits.Len(uint(l.degree-1)))
	case l.p <= kernel.MaxSmallPrime:
		l.kind, l.laneLog, l.planes, l.small = byteDigits, 3, l.degree, kernel.NewSmallPrime(l.p)
	default:
		l.kind, l.laneLog, l.planes, l.large = wideDigits, 5, l.degree, kernel.NewLargePrime(l.p)
	}
	l.wordLog = 6 - l.laneLog
	l.laneMask = 1<<(1<<l.laneLog) - 1
	l.laneOnes = ^uint64(0) / l.laneMask
	if l.kind == tritDigits {
		l.wordLog--
		l.laneMask |= l.laneMask << 32
	}
	if l.p <= 3 && l.degree > 1 && f.Order() <= maxTabulatedOrder {
		l.tabulateScalars()
	}
	return l
}

func (l *layout) tabulateScalars() {
	f := l.field
	if l.kind == tritDigits {
		l.tritMaps = make([]tritMap, f.Order())
		for a := range l.tritMaps {
			for i, b := 0, gf.Elem(a); i < l.degree; i, b = i+1, f.Mul(b, 3) {
				l.tritMaps[a][i] = toTrits(b)
			}
		}
		return
	}
	l.byteMaps = make([]kernel.ByteMap, f.Order())
	for a := range l.byteMaps {
		for bit := range 8 {
			digit := bit % (1 << l.laneLog)
			if digit >= l.degree {
				continue
			}
			image := byte(f.Mul(gf.Elem(a), 1<<digit)) << (bit - digit)
			half, n := l.byteMaps[a][bit/4*16:], 1<<(bit%4)
			for i := range 16 {
				if i&n != 0 {
					half[i] ^= image
				}
			}
		}
	}
}

// locate returns the word of a plane that holds entry j, and its first bit there.
func (l *layout) locate(j int) (word int, shift uint) {
	return j >> (l.wordLog & 63), uint(j) & (1<<(l.wordLog&63) - 1) << (l.laneLog & 63) & 63
}

// lanes returns the bits of the first n lanes of a word.
func (l *layout) lanes(n int) uint64 {
	mask := uint64(1)<<(n<<l.laneLog) - 1
	if l.kind == tritDigits {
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
