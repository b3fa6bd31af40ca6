package coset

// A probe traces one path from many cosets at once, to find the few at which a
// scan would learn something.
//
// One trace is a chain of dependent loads that ends in a branch nobody can
// predict. Here all the traces take each letter together, and those that fall
// off the table are dropped by arithmetic, so the loads overlap and nothing
// branches on the data.
type probe struct {
	starts  [probeWidth]uint32
	reached [probeWidth]uint32 // letters read from each start
	lanes   [2][probeWidth]lane
	found   [probeWidth]uint32
}

// A lane holds the index of a start above the coset that it has reached.
type lane uint64

const (
	probeWidth = 256
	// minProbe is the number of cosets from which a probe beats plain scans.
	minProbe = 8
	// cachedWords is the size of a table that the cache is expected to hold.
	cachedWords = 1 << 18
)

// run returns those of starts[:n] from which p does not close, yet has at most
// gap letters missing. It includes those where it closes if closed is set.
func (q *probe) run(tab []uint32, n int, p *path, gap int, closed bool) (found []uint32, work int64) {
	for i, c := range q.starts[:n] {
		q.reached[i], q.lanes[0][i] = 0, lane(i)<<32|lane(c)
	}
	ends, work := q.follow(tab, n, p.forward)
	length := uint32(len(p.forward))
	for _, l := range ends {
		if i := uint8(l >> 32); !closed && uint32(l) == q.starts[i] {
			q.starts[i] = 0
		}
	}
	m := 0
	for i, c := range q.starts[:n] {
		q.lanes[0][uint8(m)] = lane(i)<<32 | lane(c)
		m += int((q.reached[i] - length) >> 31)
	}
	_, more := q.follow(tab, m, p.backward)
	m = 0
	for i, c := range q.starts[:n] {
		if q.reached[i]+uint32(gap) >= length && c != 0 {
			q.found[uint8(m)] = c
			m++
		}
	}
	return q.found[:m], work + more + int64(n)
}

// follow takes lanes[0][:n] along w, counting in reached, and returns the lanes
// that get to its end.
func (q *probe) follow(tab []uint32, n int, w []uint32) (ends []lane, work int64) {
	from, to := &q.lanes[0], &q.lanes[1]
	for _, x := range w {
		if n == 0 {
			break
		}
		work += int64(n)
		n = advanceLanes(to, from[:n], &q.reached, tab[x:])
		from, to = to, from
	}
	return from[:n], work / 2
}

//go:noinline
func advanceLanes(to *[probeWidth]lane, from []lane, reached *[probeWidth]uint32, column []uint32) int {
	_, _ = to[0], reached[0]
	m := 0
	for _, l := range from {
		d := uint64(column[uint32(l)])
		ok := -d >> 63
		reached[uint8(l>>32)] += uint32(ok)
		to[uint8(m)] = l>>32<<32 | lane(d)
		m += int(ok)
	}
	return m
}

func (e *Enumerator) getProbe() *probe {
	if e.probe == nil {
		e.probe = new(probe)
	}
	return e.probe
}
