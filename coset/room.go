package coset

import (
	"math"
	"math/bits"

	"github.com/matbsgs/matbsgs/internal/mapped"
	"github.com/matbsgs/matbsgs/job"
)

const (
	firstRows = 64
	// maxWords keeps every offset within 32 bits, and every size within an int.
	maxWords = min(math.MaxUint32, math.MaxInt/8)
	// spareBytes are charged to each row: four for the queue of dying cosets,
	// and one for the deductions and the ranks of a compaction.
	spareBytes = 5
)

// storage holds the memory of the table.
type storage struct {
	table, queue *region
	tableBytes   int64 // reserved for them
	wordBytes    int64 // reserved for the relators and subgroup generators
	compaction   *compaction
}

// makeRoom finds space for another coset, or ends the Run.
func (e *Enumerator) makeRoom() {
	e.cramped = false
	capacity := e.capacity()
	cause := ErrLimit
	switch {
	case e.alive < e.limit && int(e.next) < len(e.tab):
		return
	case e.alive >= e.limit:
	case e.alive+1 <= capacity/2:
		e.startCompaction()
		return
	default:
		if cause = e.grow(); cause == nil {
			return
		}
		if e.alive+1 < capacity-capacity/16 {
			e.startCompaction()
			return
		}
	}
	// Looking ahead is the last resort, but not again for a few cosets' sake.
	if e.stale && e.defined-e.lastResort > int64(e.alive/8) {
		e.lastResort = e.defined
		e.startLookahead()
		return
	}
	e.stop = cause
}

// grow adds rows: half as many again, or what the budget has left.
func (e *Enumerator) grow() error {
	capacity, rowBytes := int64(e.capacity()), 4*int64(e.stride)+spareBytes
	n := min(capacity+max(capacity/2, min(3*capacity, mappedWords/int64(e.stride))), maxWords/int64(e.stride))
	if n == capacity {
		return job.ErrTooLarge
	}
	var copied int64 // rows that exist twice while the table moves
	if !mapped.Supported {
		copied = capacity
	}
	if n = capacity + min(n-capacity, e.control.Available()/rowBytes-copied); n <= capacity {
		return job.ErrMemory
	}
	more := (n - capacity) * rowBytes
	if err := e.control.Reserve(more); err != nil {
		return err
	}
	ok := e.queue.grow(int(n)) && e.table.grow(int(n)*int(e.stride))
	e.tab, e.dying = e.table.words, e.queue.words[:0]
	if !ok {
		e.control.Release(more)
		return job.ErrMemory
	}
	e.tableBytes += more
	return nil
}

// widen moves the rows to a new table with a longer stride. If it fails, the
// old table stands.
func (e *Enumerator) widen(stride uint32) error {
	used := int(e.row(e.next))
	n := min(max(firstRows, used+used/4), maxWords/int(stride))
	if n < used {
		return job.ErrTooLarge
	}
	size := int64(n) * (4*int64(stride) + spareBytes)
	if err := e.control.Reserve(size); err != nil {
		return err
	}
	table, queue := new(region), new(region)
	defer func() {
		table.free()
		queue.free()
		e.control.Release(size)
	}()
	if !table.grow(n*int(stride)) || !queue.grow(n) {
		return job.ErrMemory
	}
	moved := func(c uint32) uint32 { return e.row(c) * stride }
	for c := uint32(0); c < e.next; c += e.stride {
		row := table.words[moved(c):]
		row[0] = e.tab[c]
		for x := uint32(1); x < e.stride; x++ {
			row[x] = moved(e.tab[c+x])
		}
		if e.work += int64(stride); !e.running() {
			return e.stop
		}
	}
	e.renumber(moved)
	e.setStride(stride)
	e.table, table = table, e.table
	e.queue, queue = queue, e.queue
	e.tableBytes, size = size, e.tableBytes
	e.tab, e.dying = e.table.words, e.queue.words[:0]
	return nil
}

// A compaction moves the live rows, in order, to the start of the table. A
// row's new number is its rank among the live ones, which a bitmap with running
// counts gives from the cache. It goes in short steps, so that a Run can stop.
type compaction struct {
	blocks []rankBlock // for 32 rows each
	live   uint32      // the live rows in blocks
	moved  int         // the blocks whose rows are in place
}

type rankBlock struct{ live, before uint32 }

const compactionWords = 1 << 16 // in a step

func (e *Enumerator) startCompaction() {
	e.compaction = &compaction{blocks: make([]rankBlock, 0, e.row(e.next)/32+1)}
}

// compact takes a step of the compaction, during which the table is unusable.
func (e *Enumerator) compact() {
	k, tab, stride, reciprocal := e.compaction, e.tab, e.stride, e.reciprocal
	steps := 1 + compactionWords/32/int(stride)
	e.work += compactionWords / 4
	if len(k.blocks) < cap(k.blocks) {
		for ; steps > 0 && len(k.blocks) < cap(k.blocks); steps-- {
			b, c := rankBlock{before: k.live}, uint32(32*len(k.blocks))*stride
			for i, end := 0, e.after(c, 32); c < end; i, c = i+1, c+stride {
				b.live |= ^tab[c] >> 31 << (i & 31)
			}
			k.blocks, k.live = append(k.blocks, b), k.live+uint32(bits.OnesCount32(b.live))
		}
		return
	}
	blocks := k.blocks
	moved := func(c uint32) uint32 {
		r := uint32(uint64(c) * reciprocal >> 32)
		b := blocks[r/32]
		return (b.before + uint32(bits.OnesCount32(b.live&(1<<(r%32)-1)))) * stride
	}
	for ; steps > 0 && k.moved < len(blocks); steps, k.moved = steps-1, k.moved+1 {
		first, to := uint32(32*k.moved)*stride, blocks[k.moved].before*stride
		for live := blocks[k.moved].live; live != 0; live &= live - 1 {
			c := first + uint32(bits.TrailingZeros32(live))*stride
			from, row := tab[c:c+stride], tab[to:to+stride]
			row[0] = from[0]
			for x := 1; x < len(from); x++ {
				row[x] = moved(from[x])
			}
			to += stride
		}
		clear(tab[max(first, to):e.after(first, 32)])
	}
	if k.moved == len(blocks) {
		e.renumber(moved)
		e.compaction = nil
	}
}
