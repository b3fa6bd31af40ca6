package coset

// A sweep scans some relators at every coset, and defines none. On a table with
// holes it is a lookahead. On a complete table it is the proof: such a table
// stays complete under coincidences, and what has closed stays closed.

// startSweep begins a sweep with the given relators, and with any whose sweep
// is unfinished.
func (e *Enumerator) startSweep(relators []*relator) {
	if len(e.sweeping) > 0 {
		relators = e.relators
	}
	e.sweeping, e.swept = relators, e.scanned
	if e.synced < len(e.relators) {
		e.swept = e.stride
	}
}

// startLookahead begins a sweep with every relator.
func (e *Enumerator) startLookahead() {
	e.stale = false
	e.startSweep(e.relators)
}

// sweep continues the sweep for a block of cosets.
func (e *Enumerator) sweep() {
	start, end := e.swept, e.after(e.swept, e.blockRows())
	for _, r := range e.sweeping {
		if e.sweepRows(start, end, r); !e.running() {
			return
		}
	}
	if e.swept = end; end == e.next {
		e.sweeping = nil
	}
}

// blockRows is the number of cosets from which to trace a relator at once.
func (e *Enumerator) blockRows() int { return max(1, min(probeWidth, 4*pollWork/(len(e.trail)+1))) }

// open puts in the probe the live cosets of a block at which r is not marked,
// and returns their number.
func (e *Enumerator) open(start, end uint32, r *relator) int {
	q, tab, mask, n := e.getProbe(), e.tab, dead|r.mark, 0
	for c := start; c < end; c += e.stride {
		q.starts[uint8(n)] = c
		n += int((uint64(tab[c]&mask) - 1) >> 63)
	}
	e.work += int64(e.row(end-start)/4 + 1)
	return n
}

func (e *Enumerator) sweepRows(start, end uint32, r *relator) {
	n := e.open(start, end, r)
	found := e.probe.starts[:n]
	if n >= minProbe {
		var work int64
		found, work = e.probe.run(e.tab, n, &r.path, 1, r.mark != 0)
		e.work += work
	}
	for _, c := range found {
		if e.tab[c]&(dead|r.mark) == 0 && e.scan(c, &r.path) {
			if e.stop != nil {
				return
			}
			e.markClosed(r)
		}
	}
}
