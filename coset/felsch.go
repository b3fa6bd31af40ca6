package coset

import "slices"

// Felsch's method defines a coset only after every relator has been traced
// through every new entry. Here that list of deductions is a guide and no part
// of the proof, so it may be dropped at any time in favour of a lookahead.

// gapRing remembers the latest places where one new coset would close a relator.
type gapRing struct {
	entries    [gapRingSize]entry
	head, tail uint32
}

const gapRingSize = 256

func (g *gapRing) clear() { g.head = g.tail }

func (g *gapRing) push(x entry) {
	if g.tail-g.head == gapRingSize {
		g.head++
	}
	g.entries[g.tail%gapRingSize] = x
	g.tail++
}

func (g *gapRing) pop() (x entry, ok bool) {
	if g.head == g.tail {
		return entry{}, false
	}
	g.head++
	return g.entries[(g.head-1)%gapRingSize], true
}

// trimDeductions gives up a backlog that would cost more than a lookahead.
func (e *Enumerator) trimDeductions() {
	if len(e.deductions) > 1<<12+e.alive/32 {
		e.dropDeductions()
	}
}

func (e *Enumerator) dropDeductions() {
	e.deductions = e.deductions[:0]
	e.stale, e.dropped = true, true
}

// deduce traces every relator through some of the newest entries.
func (e *Enumerator) deduce() {
	rest := max(0, len(e.deductions)-e.blockRows())
	if len(e.deductions)-rest < minProbe*int(e.stride)/2 {
		rest = len(e.deductions) - 1
		d := e.deductions[rest]
		e.deductions = e.deductions[:rest]
		e.deduceAt(d)
		return
	}
	e.batch = append(e.batch[:0], e.deductions[rest:]...)
	e.deductions = e.deductions[:rest]
	var starts [probeWidth]uint32
	for x := uint32(1); x < e.stride; x++ {
		y := e.inverse[x]
		if y < x {
			continue
		}
		n := 0
		for _, d := range e.batch {
			if (d.column == x || d.column == y) && e.tab[d.coset]&dead == 0 {
				if starts[n] = d.coset; d.column != x {
					starts[n] = e.tab[d.coset+y]
				}
				n++
			}
		}
		if n > 0 && !e.deduceAlong(starts[:n], x) {
			e.dropDeductions()
			return
		}
	}
}

// deduceAlong traces the relator cycles that leave the given cosets by column
// x, and reports whether the Run goes on.
func (e *Enumerator) deduceAlong(starts []uint32, x uint32) bool {
	q := e.getProbe()
	for i := range e.rotations[x] {
		p, alive := &e.rotations[x][i], e.alive
		found, work := q.run(e.tab, copy(q.starts[:], starts), p, 2, false)
		e.work += work
		for _, c := range found {
			if e.scan(e.find(c), p); e.stop != nil {
				return false
			}
		}
		if !e.running() {
			return false
		}
		if e.alive < alive {
			starts = slices.DeleteFunc(starts, func(c uint32) bool { return e.tab[c]&dead != 0 })
		}
	}
	return true
}

func (e *Enumerator) deduceAt(d entry) {
	rotations := e.rotations[d.column]
	for i := 0; i < len(rotations) && e.tab[d.coset]&dead == 0; i++ {
		if e.scan(d.coset, &rotations[i]); !e.running() {
			e.deductions = append(e.deductions, d)
			return
		}
	}
}

// felsch defines up to n cosets. It prefers those that close a relator at once
// (Havas, ISSAC 1991), but only while the first hole is not left too far
// behind, for the enumeration ends only if every row is filled in time.
func (e *Enumerator) felsch(n int) {
	e.stale = e.stale || e.unrotated
	fillFactor := 5 * uint64(e.stride+1) / 4
	for ; n > 0; n-- {
		x := e.firstHole()
		if x == 0 {
			return
		}
		at := entry{e.filled, x}
		for uint64(e.filled)*fillFactor >= uint64(e.next) {
			g, ok := e.gaps.pop()
			if !ok {
				break
			}
			if e.tab[g.coset]&dead == 0 && e.tab[g.coset+g.column] == 0 {
				at = g
				break
			}
		}
		if e.define(at.coset, at.column) == 0 {
			return
		}
	}
}
