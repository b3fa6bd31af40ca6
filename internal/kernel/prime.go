package kernel

import "math/bits"

// A Kind says how a digit, an element of a prime field, is stored.
type Kind uint8

// The kinds of digit. Digit 0 of a word is in its lowest bits.
const (
	Bits  Kind = iota // p = 2: one bit
	Trits             // p = 3: a bit of the low half-word for 1, the same bit of the high half for 2
	Bytes             // p <= maxBytePrime: one byte
	Wide              // other p: half a word
)

const (
	maxBytePrime    = 127 // a sum of two products fits a signed 16-bit lane
	maxShufflePrime = 13  // a digit can index a 16-byte shuffle
	maxNibblePrime  = 7   // a sum of two digits fits four bits
)

// A Prime holds the constants for arithmetic on packed digits modulo a prime.
// It never changes.
type Prime struct {
	kind  Kind
	p     uint64
	recip uint64 // floor(2^16 / p) for Bytes, floor(2^64 / p) for Wide
	terms int    // how many products an accumulator can take on top of a digit

	inverse   [maxBytePrime + 1]byte
	multiples [17][16]byte // a*b modulo p, up to maxShufflePrime
	groupings []grouping   // one for each level of tables
}

// NewPrime returns the constants for the prime p.
func NewPrime(p uint32) *Prime {
	f := &Prime{p: uint64(p)}
	square := (f.p - 1) * (f.p - 1)
	switch {
	case p == 2:
		f.kind = Bits
	case p == 3:
		f.kind = Trits
	case p > maxBytePrime:
		f.kind, f.recip = Wide, ^uint64(0)/f.p
		f.terms = int(min((^uint64(0)-f.p)/square, 1<<30))
	default:
		f.kind, f.recip, f.terms = Bytes, 1<<16/f.p, int((1<<16-f.p)/square)
		f.inverse[1] = 1
		for a := uint32(2); a < p; a++ {
			f.inverse[a] = byte((p - p/a) * uint32(f.inverse[p%a]) % p)
		}
		for a := 0; a < len(f.multiples) && p <= maxShufflePrime; a++ {
			for b := range f.multiples[a] {
				f.multiples[a][b] = byte(uint32(a*b) % p)
			}
		}
	}
	f.groupings = f.chooseGroupings()
	return f
}

// Kind returns how digits are stored.
func (f *Prime) Kind() Kind { return f.kind }

// Add3 returns the sum of two words of trits.
func Add3(x, y uint64) uint64 {
	n := Neg3(y)
	return Neg3((y^n)&^x) ^ (x | n)
}

// Neg3 returns the negative of a word of trits.
func Neg3(x uint64) uint64 { return bits.RotateLeft64(x, 32) }

const (
	lowNibbles = 0x0f0f0f0f0f0f0f0f
	nibbleOnes = 0x1111111111111111
	evenBytes  = 0x00ff00ff00ff00ff
	shortOnes  = 0x0001000100010001
	evenShorts = 0x0000ffff0000ffff
	lowHalf    = 1<<32 - 1
)

// reduceShorts takes each 16-bit lane of w modulo p. Barrett's quotient is short
// by at most one, which the last step makes good.
func (f *Prime) reduceShorts(w uint64) uint64 {
	w -= ((w&evenShorts)*f.recip>>16&evenShorts | (w>>16&evenShorts)*f.recip&^evenShorts) * f.p
	return w - (w+(1<<15-f.p)*shortOnes)>>15&shortOnes*f.p
}

// reduceWord returns x modulo a Wide prime.
func (f *Prime) reduceWord(x uint64) uint64 {
	q, _ := bits.Mul64(x, f.recip)
	x -= q * f.p
	return min(x, x-f.p)
}
