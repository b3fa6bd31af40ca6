package kernel

import "math/bits"

// Add3 returns the sum of two words of trits.
func Add3(x, y uint64) uint64 {
	n := Neg3(y)
	return Neg3((y^n)&^x) ^ (x | n)
}

// Neg3 returns the negative of a word of trits.
func Neg3(x uint64) uint64 { return bits.RotateLeft64(x, 32) }

func xorGeneric(z, y, x []uint64) {
	for i := range z {
		z[i] = y[i] ^ x[i]
	}
}

func addTritsGeneric(z, y, x []uint64) {
	for i := range z {
		z[i] = Add3(y[i], x[i])
	}
}

func subTritsGeneric(z, y, x []uint64) {
	for i := range z {
		z[i] = Add3(y[i], Neg3(x[i]))
	}
}

// A ByteMap is a GF(2)-linear map on bytes: the images of the sixteen low
// half-bytes, then those of the sixteen high ones.
type ByteMap [32]byte

// Image applies m to each byte of w.
func (m *ByteMap) Image(w uint64) uint64 {
	var image uint64
	for shift := 0; w != 0; shift, w = shift+8, w>>8 {
		image |= uint64(m[w&15]^m[16+w>>4&15]) << (shift & 63)
	}
	return image
}

func xorMappedGeneric(z, y, x []uint64, m *ByteMap) {
	for i := range z {
		z[i] = y[i] ^ m.Image(x[i])
	}
}

// MaxSmallPrime is the largest prime whose residues are packed as bytes: a sum
// of two products must fit a signed 16-bit lane.
const MaxSmallPrime = 127

// A SmallPrime holds the constants for arithmetic on bytes modulo a prime.
type SmallPrime struct {
	p       uint64
	recip   uint64 // floor(2^16 / p)
	pairs   int    // how many sums of two products a 16-bit lane below 2p can take
	inverse [MaxSmallPrime + 1]byte
}

// NewSmallPrime returns the constants for an odd prime p <= MaxSmallPrime.
func NewSmallPrime(p uint32) *SmallPrime {
	m := &SmallPrime{p: uint64(p), recip: 1 << 16 / uint64(p), pairs: int((1<<16 - 2*p) / (2 * (p - 1) * (p - 1)))}
	m.inverse[1] = 1
	for a := uint32(2); a < p; a++ {
		m.inverse[a] = byte((p - p/a) * uint32(m.inverse[p%a]) % p)
	}
	return m
}

const (
	evenBytes  = 0x00ff00ff00ff00ff
	evenShorts = 0x0000ffff0000ffff
	shortOnes  = 0x0001000100010001
)

// reduce takes each 16-bit lane of w modulo p. Barrett's quotient is short by
// at most one, which the last step makes good.
func (m *SmallPrime) reduce(w uint64) uint64 {
	w -= ((w&evenShorts)*m.recip>>16&evenShorts | (w>>16&evenShorts)*m.recip&^evenShorts) * m.p
	return w - (w+(1<<15-m.p)*shortOnes)>>15&shortOnes*m.p
}

func mulAddBytesGeneric(z, y, x []uint64, a uint64, m *SmallPrime) {
	for i := range z {
		even := y[i]&evenBytes + x[i]&evenBytes*a
		odd := y[i]>>8&evenBytes + x[i]>>8&evenBytes*a
		z[i] = m.reduce(even) | m.reduce(odd)<<8
	}
}

func clearBytesGeneric(batch, pivot []uint64, col int, m *SmallPrime) {
	for n := len(pivot); len(batch) > 0; batch = batch[n:] {
		if a := batch[col/8] >> (col % 8 * 8) & 0xff; a != 0 {
			mulAddBytesGeneric(batch[:n], batch, pivot, m.p-a, m)
		}
	}
}

func monicBytesGeneric(batch []uint64, words int, m *SmallPrime) {
	for ; len(batch) > 0; batch = batch[words:] {
		v := batch[:words]
		for _, w := range v {
			if w != 0 {
				a := m.inverse[w>>(bits.TrailingZeros64(w)&^7)&MaxSmallPrime]
				mulAddBytesGeneric(v, v, v, uint64(a-1), m)
				break
			}
		}
	}
}

// A LargePrime holds the constants for arithmetic on 32-bit lanes modulo a prime.
type LargePrime struct {
	p     uint64
	recip uint64 // floor(2^64 / p)
}

// NewLargePrime returns the constants for an odd prime p.
func NewLargePrime(p uint32) *LargePrime {
	return &LargePrime{p: uint64(p), recip: ^uint64(0) / uint64(p)}
}

// Reduce returns x modulo the prime.
func (m *LargePrime) Reduce(x uint64) uint64 {
	q, _ := bits.Mul64(x, m.recip)
	x -= q * m.p
	return min(x, x-m.p)
}

func mulAddWideGeneric(z, y, x []uint64, a uint64, m *LargePrime) {
	const low = 1<<32 - 1
	for i := range z {
		z[i] = m.Reduce(y[i]&low+x[i]&low*a) | m.Reduce(y[i]>>32+x[i]>>32*a)<<32
	}
}

func clearBitsGeneric(batch, pivot []uint64, col int) {
	for ; len(batch) > 0; batch = batch[len(pivot):] {
		mask := -(batch[col/64] >> (col & 63) & 1)
		for i, w := range pivot {
			batch[i] ^= w & mask
		}
	}
}

func clearTritsGeneric(batch, pivot []uint64, col int) {
	for ; len(batch) > 0; batch = batch[len(pivot):] {
		trit := batch[col/32] >> (col & 31)
		one, two := -(trit & 1), -(trit >> 32 & 1)
		for i, w := range pivot {
			batch[i] = Add3(batch[i], Neg3(w)&one|w&two)
		}
	}
}
