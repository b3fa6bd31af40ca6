package coset

// find returns the live coset equal to c.
func (t *rows) find(c uint32) uint32 {
	tab := t.tab
	for tab[c]&dead != 0 {
		parent := tab[c] &^ dead * t.stride
		if tab[parent]&dead != 0 {
			tab[c] = tab[parent]
		}
		c = parent
	}
	return c
}

// merge makes the later of two distinct live cosets die in favour of the
// earlier. What closed at either closes at the survivor.
func (t *rows) merge(a, b uint32) {
	a, b = min(a, b), max(a, b)
	t.tab[a] |= t.tab[b]
	t.tab[b] = dead | t.row(a)
	t.alive--
	t.dying = append(t.dying, b)
}

// coincide identifies two distinct live cosets, with all that follows. If the
// Run stops meanwhile, the table must be left alone until collapse has finished.
func (e *Enumerator) coincide(a, b uint32) {
	e.peak = max(e.peak, e.alive)
	e.merge(a, b)
	e.collapse()
}

// collapseBatch is the number of dying cosets whose neighbours are fetched together.
const collapseBatch = 32

// collapse moves the edges of each dying coset to the coset that replaces it.
// Where that has the edge already, the two ends are equal in turn.
func (e *Enumerator) collapse() {
	for head := 0; head < len(e.dying); {
		batch := e.dying[head:min(head+collapseBatch, len(e.dying))]
		head += len(batch)
		if len(batch) > 2 && len(e.tab) > cachedWords {
			e.touchNeighbours(batch)
		}
		for _, c := range batch {
			e.moveEdges(c)
		}
		e.work += 4 * int64(len(batch)) * int64(e.stride)
		e.trimDeductions()
		if stopped := !e.running(); stopped || head > 1<<12 && 2*head > len(e.dying) {
			e.dying = e.dying[:copy(e.dying, e.dying[head:])]
			if head = 0; stopped {
				return
			}
		}
	}
	e.dying = e.dying[:0]
}

func (e *Enumerator) moveEdges(c uint32) {
	tab := e.tab
	for x := uint32(1); x < e.stride; x++ {
		d := tab[c+x]
		if d == 0 {
			continue
		}
		y := e.inverse[x]
		tab[d+y] = 0
		a, b := e.find(c), e.find(d)
		if image := tab[a+x]; image != 0 {
			if image = e.find(image); image != b {
				e.merge(image, b)
			}
		} else if source := tab[b+y]; source != 0 {
			if source = e.find(source); source != a {
				e.merge(source, a)
			}
		} else {
			e.join(a, x, b)
		}
	}
}

// touchNeighbours reads the rows that moveEdges is about to need. These loads
// do not wait for one another, so their cache misses overlap.
func (e *Enumerator) touchNeighbours(batch []uint32) {
	tab, stride := e.tab, e.stride
	var sum uint32
	for _, c := range batch {
		a := tab[c] &^ dead * stride
		for x := uint32(1); x < stride; x++ {
			sum += tab[tab[c+x]] + tab[tab[a+x]]
		}
	}
	e.touched = sum
}
