package coset

// hlt takes a step of the method of Haselgrove, Leech and Trotter: it closes
// every relator at the next n rows, and fills them. Before that, the rows
// already passed catch up with generators and relators that came later.
func (e *Enumerator) hlt(n int) {
	e.stale = e.stale || !e.deducing || e.unrotated
	switch {
	case e.synced < len(e.relators):
		if e.closeRows(&e.caughtUp, min(e.after(e.caughtUp, n), e.scanned), e.relators[e.synced:e.synced+1]); e.caughtUp == e.scanned {
			e.synced++
			e.caughtUp = e.stride
		}
	case e.filled < e.scanned:
		e.fillRow(e.filled)
	default:
		e.closeRows(&e.scanned, e.after(e.scanned, n), e.relators)
	}
}

// closeRows moves *at towards end, over rows at which it has closed the relators.
func (e *Enumerator) closeRows(at *uint32, end uint32, relators []*relator) {
	tab := e.tab
	for ; *at < end; *at += e.stride {
		c := *at
		if tab[c]&dead != 0 {
			continue
		}
		for _, r := range relators {
			if tab[c]&(dead|r.mark) != 0 {
				continue
			}
			if !e.running() || !e.scanAndFill(c, &r.path) || e.stop != nil {
				return
			}
			e.markClosed(r)
			e.trimDeductions()
		}
		if !e.fillRow(c) {
			return
		}
	}
}

// fillRow defines a coset for each hole in a row, and reports if there was room.
func (e *Enumerator) fillRow(c uint32) bool {
	e.work += int64(e.stride)
	for x := uint32(1); x < e.stride && e.tab[c]&dead == 0; x++ {
		if e.tab[c+x] == 0 && e.define(c, x) == 0 {
			return false
		}
	}
	return true
}
