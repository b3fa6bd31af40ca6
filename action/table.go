package action

import (
	"math/bits"
	"sync/atomic"
	"unsafe"

	"github.com/cespare/xxhash/v2"
)

// A table maps the 32-bit hash of a point to the indices that may be its own.
//
// It is open addressing by buckets. One load and a few operations on words try
// all the slots of a bucket, so a batch is probed with no branch that depends on
// the data, and its cache misses overlap.
type table []bucket

// A bucket is half a cache line.
type bucket struct {
	_     [0]atomic.Uint64 // aligns tags
	index [slots]int32
	// Byte k of tags is the low byte of the hash in slot k. The top byte counts
	// the slots in use, and becomes slots+1 when an entry has to go further.
	tags uint64
}

const (
	slots      = 6
	countShift = 56
	lowBits    = 0x0000_0101_0101_0101
	highBits   = lowBits << 7
)

// A table holds up to 9 entries in 2 buckets, three quarters of its slots.
const tableBytesPerPoint = 2 * 32.0 / 9

func (t table) capacity() int { return len(t) * 9 / 2 }

func bucketsFor(n int) int { return (2*n + 8) / 9 }

func (t table) home(hash uint32) int { return int(uint64(hash) * uint64(len(t)) >> 32) }

func (t table) next(b int) int {
	if b++; b == len(t) {
		return 0
	}
	return b
}

// matches sets the top bit of each byte of tags that agrees with hash, and
// perhaps of others. An empty slot may match too; it names point 0.
func matches(tags uint64, hash uint32) uint64 {
	x := tags ^ uint64(uint8(hash))*lowBits
	return (x - lowBits) &^ x & highBits
}

// overflowed returns 1 if a search must go on past the bucket, and else 0.
func overflowed(tags uint64) uint64 { return (tags>>countShift + 1) >> 3 }

// first returns the index in the first slot that matches, or -1.
func (b *bucket) first(hash uint32) int32 {
	m := matches(b.tags, hash)
	// With no match this reads the tags as a seventh slot, and masks them.
	k := bits.TrailingZeros64(m|1<<(8*slots)) >> 3
	return (*[8]int32)(unsafe.Pointer(b))[k&7] | int32(int64(m-1)>>63)
}

// candidates sets index[i] to the first entry that matches hashes[i], or to -1.
// It uses todo, of the same length, as scratch.
func (t table) candidates(index []int32, hashes []uint32, todo []int32) {
	index, todo = index[:len(hashes)], todo[:len(hashes)]
	n := 0
	for i, h := range hashes {
		b := &t[t.home(h)]
		j := b.first(h)
		index[i], todo[n] = j, int32(i)
		n += int(overflowed(b.tags)) & int(j>>31)
	}
	for step := 1; n > 0; step++ {
		rest := todo[:n]
		n = 0
		for _, i := range rest {
			h := hashes[i]
			at := t.home(h) + step
			if at >= len(t) {
				at -= len(t)
			}
			b := &t[at]
			j := b.first(h)
			index[i], todo[n] = j, i
			n += int(overflowed(b.tags)) & int(j>>31)
		}
	}
}

// insert enters the indices from first on, which have these hashes.
func (t table) insert(first int, hashes []uint32) {
	for i, h := range hashes {
		for at := t.home(h); ; at = t.next(at) {
			b := &t[at]
			if k := b.tags >> countShift; k < slots {
				b.tags += 1<<countShift | uint64(uint8(h))<<(8*k&63)
				b.index[k] = int32(first + i)
				break
			}
			b.tags |= 1 << countShift
		}
	}
}

// insertShared is insert for several goroutines at once. Which slot an entry
// gets then varies, but nothing that a search returns does.
func (t table) insertShared(first int, hashes []uint32) {
	for i, h := range hashes {
		for at := t.home(h); ; {
			b := &t[at]
			tags := atomic.LoadUint64(&b.tags)
			if k := tags >> countShift; k >= slots {
				if k == slots {
					atomic.StoreUint64(&b.tags, tags|1<<countShift)
				}
				at = t.next(at)
			} else if atomic.CompareAndSwapUint64(&b.tags, tags, tags+(1<<countShift|uint64(uint8(h))<<(8*k&63))) {
				b.index[k] = int32(first + i)
				break
			}
		}
	}
}

// warm starts to bring the home buckets of hashes into the cache. It uses homes,
// which is at least as long, as scratch.
func (t table) warm(hashes []uint32, homes []int32) {
	homes = homes[:len(hashes)]
	for i, h := range hashes {
		homes[i] = int32(t.home(h))
	}
	prefetchAt(unsafe.Pointer(&t[0].tags), int(unsafe.Sizeof(t[0])), homes)
}

// narrow is the greatest width at which points are hashed afresh whenever their
// hash is needed, and always stored.
const narrow = 4

// A hasher is the odd multiplier that ends a hash. Tests force collisions with
// even ones.
type hasher uint64

const goodHasher hasher = 0xd6e8_feb8_6659_fd93

func mix(x uint64) uint64 {
	hi, lo := bits.Mul64(x^0x243f_6a88_85a3_08d3, 0x9e37_79b9_7f4a_7c15)
	return hi ^ lo
}

func (f hasher) finish(x uint64) uint32 { return uint32(x * uint64(f) >> 32) }

func (f hasher) one(point []uint64) uint32 {
	if len(point) > narrow {
		return f.finish(xxhash.Sum64(unsafe.Slice((*byte)(unsafe.Pointer(&point[0])), 8*len(point))))
	}
	var x uint64
	for _, word := range point {
		x = mix(x ^ word)
	}
	return f.finish(x)
}

// all hashes as many points of the given width as hashes has room for.
func (f hasher) all(hashes []uint32, batch []uint64, width int) {
	switch width {
	case 1:
		for i, x := range batch[:len(hashes)] {
			hashes[i] = f.finish(mix(x))
		}
	case 2:
		for i := range hashes {
			hashes[i] = f.finish(mix(mix(batch[2*i]) ^ batch[2*i+1]))
		}
	default:
		for i := range hashes {
			hashes[i] = f.one(batch[i*width:][:width])
		}
	}
}
