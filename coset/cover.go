package coset

import (
	"slices"

	"github.com/matbsgs/matbsgs/slp"
)

// Over the trivial subgroup there is a shortcut. Enumerate the n cosets of a cyclic subgroup <w>,
// find the order m of w, and write down the table of the nm elements with no tracing.
//
// Mostly w^m is a relator, and w has a cycle of length m on those cosets or on an abelian quotient.
// With y in that cycle, only the identity fixes the pair of <w> and y, so the table is the action on
// the images of that pair. Otherwise labels.go finds m.

// coverFrom is the number of live cosets at which the shortcut is tried.
const coverFrom = 1 << 12

// highestPower returns the root w and the exponent m of the relator w^m with the largest m.
func (e *Enumerator) highestPower() (root []uint32, m int) {
	m = 1
	for _, r := range e.relators {
		if k := len(r.forward) / r.period; k > m {
			root, m = r.forward[:r.period], k
		}
	}
	return root, m
}

// cover completes the table by the shortcut, if that applies. Otherwise it changes no entry.
func (e *Enumerator) cover() {
	p := *e.whole
	e.whole = nil
	root, m := e.highestPower()
	if m < 3 {
		x := uint32(1)
		for x < e.stride && e.inverse[x] == x {
			x++
		}
		if root, m = []uint32{x}, 0; x == e.stride {
			return
		}
	}
	var w slp.Word
	for _, x := range root {
		g := slices.IndexFunc(e.columns, func(pair [2]uint32) bool { return pair[0] == x || pair[1] == x })
		if w = append(w, int32(g+1)); e.columns[g][0] != x {
			w[len(w)-1] *= -1
		}
	}
	p.Subgroup = []slp.Word{w}
	small, err := New(&p, Options{}, e.control) // with the same columns as e
	if err != nil {
		return
	}
	defer small.Close()
	err = small.Run(e.ctx)
	e.defined, e.peak = e.defined+small.defined, max(e.peak, e.alive+small.Stats().Peak)
	if e.poll(); err != nil {
		return
	}
	if m > 0 && e.liftByWitness(p, small, root, m) {
		return
	}
	labels, m := small.labels(root)
	if e.poll(); m > 0 && e.holds(small.alive, m) {
		e.liftByLabels(small, labels, uint32(m))
	}
}

// holds makes room for n times m cosets, if it can.
func (e *Enumerator) holds(n, m int) bool {
	if int64(n)*int64(m) > maxWords/int64(e.stride) || int64(n)*int64(m)*4*int64(e.stride)-e.tableBytes > e.control.Available() {
		return false
	}
	for e.capacity() <= n*m {
		if e.grow() != nil {
			return false
		}
	}
	return true
}

// liftByWitness reports whether w is seen to have the order m. Then it lifts, if there is room.
func (e *Enumerator) liftByWitness(p Presentation, small *Enumerator, w []uint32, m int) bool {
	witness, cycle := small, small.cycle(w, m)
	if cycle == nil && p.Generators <= maxAbelianised {
		var err error
		if witness, err = New(abelianised(p, m), Options{MaxCosets: coverFrom}, e.control); err != nil {
			return false
		}
		defer witness.Close()
		if witness.Run(e.ctx) == nil {
			cycle = witness.cycle(w, m)
		}
	}
	if cycle != nil && e.holds(small.alive, m) {
		e.lift(small, witness.tab, cycle)
	}
	return cycle != nil
}

// liftByLabels gives each coset of small m rows in a run, as lift does.
func (e *Enumerator) liftByLabels(small *Enumerator, labels []uint32, m uint32) {
	e.empty()
	below, stride, run := small.tab, e.stride, m*e.stride
	cosets := small.dying[:0]
	for c := stride; c < small.next; c += stride {
		if below[c]&dead == 0 {
			below[c], cosets = stride+uint32(len(cosets))*run, append(cosets, c)
		}
	}
	e.next = stride + uint32(len(cosets))*run
	for _, c := range cosets {
		for x := uint32(1); x < stride; x++ {
			e.joinRuns(below[c]+x, below[below[c+x]], labels[c+x]*stride, run)
		}
		if e.work += int64(run); !e.running() {
			e.empty()
			return
		}
	}
	e.finishLift()
}

// joinRuns points a column of one run, from its first entry on, at another run, turned by a shift.
func (e *Enumerator) joinRuns(entry, to, shift, run uint32) {
	for k := uint32(0); k < run; k += e.stride {
		e.tab[entry+k] = to + shift
		if shift += e.stride; shift == run {
			shift = 0
		}
	}
}

func (e *Enumerator) finishLift() {
	e.alive = int(e.row(e.next)) - 1
	e.defined += int64(e.alive)
	e.filled, e.scanned, e.synced, e.proved = e.next, e.next, len(e.relators), len(e.relators)
}

// maxAbelianised bounds the generators whose commutators are written out.
const maxAbelianised = 32

// abelianised presents the largest abelian quotient of exponent dividing m.
func abelianised(p Presentation, m int) *Presentation {
	p.Relators, p.Subgroup = slices.Clip(p.Relators), nil
	for a := int32(1); int(a) <= p.Generators; a++ {
		p.Relators = append(p.Relators, slices.Repeat(slp.Word{a}, m))
		for b := int32(1); b < a; b++ {
			p.Relators = append(p.Relators, slp.Word{-a, -b, a, b})
		}
	}
	return &p
}

// cycle returns a cycle of length m of the word w in a complete table, or nil.
func (e *Enumerator) cycle(w []uint32, m int) (cycle []uint32) {
	for c := e.stride; c < e.next && e.running(); c += e.stride {
		cycle = cycle[:0]
		for d := c; e.tab[c]&dead == 0 && (d != c || len(cycle) == 0); e.work += int64(len(w)) {
			cycle = append(cycle, d)
			for _, x := range w {
				d = e.tab[d+x]
			}
		}
		if len(cycle) == m {
			return cycle
		}
	}
	return nil
}

// lift replaces the table by that of the pairs. Each coset c of small gets m rows in a run, for
// the elements w^k t, where t leads to c. Meanwhile the header of c holds the first of these,
// and their headers hold the images under t of the cycle, which lies in the table witness.
func (e *Enumerator) lift(small *Enumerator, witness, cycle []uint32) {
	e.empty()
	tab, below, stride := e.tab, small.tab, e.stride
	run := uint32(len(cycle)) * stride
	for c := stride; c < small.next; c += stride {
		below[c] = 0
	}
	for k, y := range cycle {
		tab[stride+uint32(k)*stride] = y
	}
	below[stride], e.next = stride, stride+run
	queue := append(small.dying[:0], stride)
	for head := 0; head < len(queue); head++ {
		c := queue[head]
		from := below[c]
		for x := uint32(1); x < stride; x++ {
			d := below[c+x]
			if below[d] == 0 {
				for k := uint32(0); k < run; k += stride {
					tab[e.next+k] = witness[tab[from+k]+x]
				}
				below[d], e.next, queue = e.next, e.next+run, append(queue, d)
			}
			to, shift := below[d], uint32(0)
			for y := witness[tab[from]+x]; tab[to+shift] != y; {
				shift += stride
			}
			e.joinRuns(from+x, to, shift, run)
		}
		if e.work += int64(run); !e.running() {
			e.empty()
			return
		}
	}
	for c := stride; c < e.next; c += stride {
		tab[c] = 0
	}
	e.finishLift()
}

// empty forgets all cosets but the first.
func (e *Enumerator) empty() {
	clear(e.tab[:e.next])
	e.next, e.alive = 2*e.stride, 1
	e.filled, e.scanned, e.caughtUp, e.swept = e.stride, e.stride, e.stride, e.stride
	e.plan = plan{unrotated: e.unrotated}
}
