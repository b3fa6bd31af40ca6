package coset

// trace follows p from c, forwards and then backwards, as far as the table
// allows. The letters from i up to j remain, between cosets trail[i] and
// trail[j]; if i = j, the two ends meet at a and b.
func (e *Enumerator) trace(c uint32, p *path) (i, j int, a, b uint32) {
	tab, n := e.tab, len(p.forward)
	trail := e.trail[:n+1]
	a, b = c, c
	for _, x := range p.forward {
		trail[i] = a
		d := tab[a+x]
		if d == 0 {
			break
		}
		a = d
		i++
	}
	j = n
	for _, x := range p.backward[:n-i] {
		d := tab[b+x]
		if d == 0 {
			break
		}
		b = d
		j--
		trail[j] = b
	}
	e.work += int64(8 + i + n - j)
	return i, j, a, b
}

// scan traces p from c and draws the conclusion, if there is one, without
// defining a coset. It reports whether p is then closed at c.
func (e *Enumerator) scan(c uint32, p *path) bool {
	i, j, a, b := e.trace(c, p)
	switch j - i {
	case 0:
		if a != b {
			e.coincide(a, b)
		}
	case 1:
		e.join(a, p.forward[i], b)
	case 2:
		e.gaps.push(entry{a, p.forward[i]})
		fallthrough
	default:
		return false
	}
	return true
}

// scanAndFill closes p at c, defining cosets as needed. It reports false if
// there is no room for them.
func (e *Enumerator) scanAndFill(c uint32, p *path) bool {
	for {
		i, j, a, b := e.trace(c, p)
		if i == j {
			if a != b {
				e.coincide(a, b)
			}
			return true
		}
		// A reduced path runs through new cosets unhindered, but its first
		// new edge may be its last one too.
		last := b + e.inverse[p.forward[j-1]]
		for ; i < j-1 && e.tab[last] == 0; i++ {
			if a = e.define(a, p.forward[i]); a == 0 {
				return false
			}
			e.trail[i+1] = a
		}
		if e.tab[last] == 0 {
			e.join(a, p.forward[i], b)
			return true
		}
	}
}

// markClosed records that r closes along the trail. A coincidence may have
// killed cosets there, whose headers are no longer theirs to mark.
func (e *Enumerator) markClosed(r *relator) {
	if r.mark == 0 {
		return
	}
	tab, trail := e.tab, e.trail[:len(r.forward)]
	for i := 0; i < len(trail); i += r.period {
		if c := trail[i]; tab[c]&dead == 0 {
			tab[c] |= r.mark
		}
		if r.mirror > 0 {
			if c := trail[i+r.mirror]; tab[c]&dead == 0 {
				tab[c] |= r.mark
			}
		}
	}
}
