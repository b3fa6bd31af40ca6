package coset

import (
	"cmp"
	"slices"

	"github.com/matbsgs/matbsgs/slp"
)

// columnMap gives the columns of each generator and of its inverse.
type columnMap [][2]uint32

func (m columnMap) of(letter int32) uint32 {
	if letter < 0 {
		return m[-letter-1][1]
	}
	return m[letter-1][0]
}

// A path is a word in columns, together with its inverse.
type path struct{ forward, backward []uint32 }

// A relator is a cyclically reduced path that must close at every coset.
//
// If the cycle reads the same from another of its points, in either direction,
// closing it at one coset closes it at others too: at k cosets for a k-th
// power. Marking those in their headers saves all but one of the traces.
type relator struct {
	path
	period int
	mirror int    // where the cycle reads the same backwards, or -1
	mark   uint32 // its bit in the headers, or 0
}

const (
	// letterBytes is charged for each letter of a word: its path, the trail,
	// and the search for its symmetries.
	letterBytes = 32
	// maxRotated is the length of the longest relator that deductions reach.
	// Each cycle of such a relator is traced once for each of its edges.
	maxRotated    = 1000
	rotationBytes = 128 // for each letter of a rotated period
)

// compile gives columns to new generators and turns new words into paths.
func (e *Enumerator) compile() error {
	if len(e.columns) < e.generators {
		if err := e.addColumns(); err != nil {
			return err
		}
	}
	old := len(e.relators)
	slices.SortStableFunc(e.newRelators, func(v, w slp.Word) int { return cmp.Compare(len(v), len(w)) })
	err := e.compileWords(&e.newRelators, e.addRelator)
	if added := e.relators[old:]; len(added) > 0 {
		// The longest relators gain most from the few bits of the headers.
		for _, r := range slices.Backward(added) {
			if e.marks < 31 && (r.period < len(r.forward) || r.mirror > 0) {
				r.mark = 1 << e.marks
				e.marks++
			}
		}
		if e.scanned == e.stride {
			e.synced = len(e.relators)
		}
		e.startSweep(added)
	}
	if err != nil {
		return err
	}
	if err := e.compileWords(&e.newSubgroup, func(w []uint32) { e.subgroup = append(e.subgroup, e.newPath(w)) }); err != nil {
		return err
	}
	// Short of room, these may yet tell something without a definition.
	for i := 0; i < len(e.subgroup) && e.running(); i++ {
		e.stale = e.scan(e.stride, &e.subgroup[i]) || e.stale
	}
	return e.stop
}

// compileWords takes words from a list, and passes them to add in columns.
func (e *Enumerator) compileWords(list *[]slp.Word, add func([]uint32)) error {
	for ; len(*list) > 0 && e.running(); *list = (*list)[1:] {
		w := (*list)[0]
		size := letterBytes * int64(len(w))
		if len(w) <= maxRotated {
			size += rotationBytes * int64(len(w))
		}
		if err := e.control.Reserve(size); err != nil {
			return err
		}
		e.wordBytes += size
		e.work += size / 8
		add(e.reduce(w))
	}
	return e.stop
}

func (e *Enumerator) addColumns() error {
	involution := make([]bool, e.generators+1)
	for _, w := range e.newRelators {
		if len(w) == 2 && w[0] == w[1] {
			involution[max(w[0], -w[0])] = true
		}
	}
	columns, inverse := e.columns, e.inverse
	for g := len(columns) + 1; g <= e.generators; g++ {
		if x := uint32(len(inverse)); involution[g] {
			columns, inverse = append(columns, [2]uint32{x, x}), append(inverse, x)
		} else {
			columns, inverse = append(columns, [2]uint32{x, x + 1}), append(inverse, x+1, x)
		}
	}
	if err := e.widen(uint32(len(inverse))); err != nil {
		return err
	}
	e.columns, e.inverse, e.filled, e.proved = columns, inverse, e.stride, 0
	e.rotations = append(e.rotations, make([][]path, len(inverse)-len(e.rotations))...)
	return nil
}

// reduce writes w in columns and cancels what it can, involutions included.
func (e *Enumerator) reduce(w slp.Word) []uint32 {
	z := make([]uint32, 0, len(w))
	for _, letter := range w {
		if x := e.columns.of(letter); len(z) > 0 && z[len(z)-1] == e.inverse[x] {
			z = z[:len(z)-1]
		} else {
			z = append(z, x)
		}
	}
	return z
}

func (e *Enumerator) newPath(w []uint32) path {
	backward := make([]uint32, len(w))
	for i, x := range w {
		backward[len(w)-1-i] = e.inverse[x]
	}
	if len(e.trail) <= len(w) {
		e.trail = make([]uint32, len(w)+1)
	}
	return path{w, backward}
}

// addRelator adds w to the relators, unless it holds in every table.
func (e *Enumerator) addRelator(w []uint32) {
	for len(w) > 1 && w[0] == e.inverse[w[len(w)-1]] {
		w = w[1 : len(w)-1]
	}
	if len(w) == 0 {
		return
	}
	r := &relator{path: e.newPath(w), period: period(w), mirror: -1}
	// Seek the root of w in two turns of its inverse, past a column that is in neither.
	p := r.period
	if i := slices.Index(borders(slices.Concat(w[:p], []uint32{0}, r.backward[:p], r.backward[:p])), int32(p)); i >= 0 {
		r.mirror = (3*p + 1 - i) % p
	}
	e.relators = append(e.relators, r)
	if len(w) <= maxRotated {
		e.rotate(r)
	} else {
		e.unrotated = true
	}
}

// rotate lists the distinct rotations of r and of its inverse by first column.
func (e *Enumerator) rotate(r *relator) {
	n, p := len(r.forward), r.period
	forward, backward := slices.Concat(r.forward, r.forward[:p]), slices.Concat(r.backward, r.backward[:p])
	for i := range p {
		u, v := forward[i:i+n], backward[p-i:p-i+n]
		e.rotations[u[0]] = append(e.rotations[u[0]], path{u, v})
		if r.mirror < 0 {
			e.rotations[v[0]] = append(e.rotations[v[0]], path{v, u})
		}
	}
}
