package coset

// rows is the working table: one row of stride words for each coset.
//
// A coset is known by the offset of its row, so its image under column x is
// tab[c+x], with no multiplication. Row 0 is all zeros and means "undefined",
// so a trace that falls off the table stays at 0 without a test. The subgroup
// is the next row, at offset stride.
//
// Word 0 of a row is its header. For a live coset it has a bit for each of a
// few relators, set when that relator is known to close there. For a dead one
// it has the dead bit and the row number of an earlier coset that is equal.
// When no coincidence is pending, live rows name live cosets only, and
// tab[c+x] = d exactly when tab[d+inverse[x]] = c.
type rows struct {
	tab        []uint32
	stride     uint32
	reciprocal uint64   // 2^32/stride, rounded up
	inverse    []uint32 // of each column
	next       uint32   // the first unused row

	alive, peak int
	defined     int64

	dying   []uint32 // dead cosets whose rows have yet to be moved; it has room for all
	touched uint32   // keeps the compiler from dropping loads made only for the cache
}

// An entry is a place in the table.
type entry struct{ coset, column uint32 }

const dead = 1 << 31

// row returns the number of the row at offset c.
func (t *rows) row(c uint32) uint32 { return uint32(uint64(c) * t.reciprocal >> 32) }

func (t *rows) setStride(stride uint32) {
	t.stride, t.reciprocal = stride, (1<<32+uint64(stride)-1)/uint64(stride)
}

func (t *rows) capacity() int { return len(t.tab) / int(t.stride) }

// after returns the row n rows after c, or the first unused one.
func (t *rows) after(c uint32, n int) uint32 {
	return uint32(min(uint64(c)+uint64(n)*uint64(t.stride), uint64(t.next)))
}

// reset makes the table of one coset and no columns.
func (e *Enumerator) reset() {
	e.tab, e.inverse, e.rotations = make([]uint32, 2), []uint32{0}, make([][]path, 1)
	e.setStride(1)
	e.next, e.alive, e.defined = 2, 1, 1
	e.filled, e.scanned, e.caughtUp, e.swept = 1, 1, 1, 1
}

// renumber applies f to every coset that is kept outside the table.
func (e *Enumerator) renumber(f func(uint32) uint32) {
	for _, c := range []*uint32{&e.filled, &e.scanned, &e.caughtUp, &e.swept, &e.next} {
		*c = f(*c)
	}
	e.gaps.clear()
	if len(e.deductions) > 0 {
		e.dropDeductions()
	}
}

// define makes a new coset the image of c under x and returns it. If there is
// no room, or the Run stops, it returns 0 and the caller must give way.
func (e *Enumerator) define(c, x uint32) uint32 {
	d := e.next
	if int(d) == len(e.tab) || e.alive >= e.limit {
		e.cramped = true
		return 0
	}
	if e.work += 4 + int64(e.stride/8); !e.running() {
		return 0
	}
	e.next += e.stride
	e.alive++
	e.defined++
	e.join(c, x, d)
	return d
}

// join records that x takes c to d. Both entries are empty.
func (e *Enumerator) join(c, x, d uint32) {
	e.tab[c+x], e.tab[d+e.inverse[x]] = d, c
	if e.deducing {
		e.deductions = append(e.deductions, entry{c, x})
	}
}

// firstHole moves filled to the first row with a hole and returns its column.
// It returns 0 if the table is complete, or if the Run stops first.
func (e *Enumerator) firstHole() uint32 {
	for ; e.filled < e.next; e.filled += e.stride {
		row := e.tab[e.filled : e.filled+e.stride]
		for x := 1; x < len(row) && row[0]&dead == 0; x++ {
			if row[x] == 0 {
				return uint32(x)
			}
		}
		if e.work++; !e.running() {
			break
		}
	}
	return 0
}
