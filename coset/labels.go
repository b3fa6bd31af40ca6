package coset

import "slices"

// In the complete table for a cyclic subgroup <w>, each edge has a label: the n for which the
// representative of its start, times its letter, is w^n times that of its end. By Reidemeister
// and Schreier, <w> is defined by these rules: the labels of a spanning tree are zero, those
// along w sum to 1, and those along a relator to 0.
//
// A cycle with one unknown label gives that label. When there is none, a label becomes a
// variable, and later cycles relate the variables to w, and w to the identity.

// A labeller finds the labels of a table. An edge is named by the lesser of its two entries.
type labeller struct {
	*Enumerator
	paths [][]uint32 // the first is w
	steps []labelStep
	vars  int // w is variable 0
}

// A labelStep finds the label of an edge from a cycle. With no cycle it takes a variable, and
// with no edge the cycle is a relation. Cycle c*len(paths)+i is path i from row c.
type labelStep struct{ cycle, edge uint32 }

// The labels are given up beyond so many cycles and entries, or coefficients, or when their
// arithmetic is so many times the work of the enumeration.
const maxLabelled, maxCoefficients, labelPatience = 1 << 22, 1 << 24, 32

// labels returns the order m of w, and the label of each entry modulo m. If it gives up, or w has
// no finite order, m is 0.
func (e *Enumerator) labels(w []uint32) (labels []uint32, m int) {
	l := &labeller{Enumerator: e, paths: [][]uint32{w}, vars: 1}
	for _, r := range e.relators {
		l.paths = append(l.paths, r.forward)
	}
	for x := uint32(1); x < e.stride; x++ {
		if e.inverse[x] == x {
			l.paths = append(l.paths, []uint32{x, x})
		}
	}
	size := int64(e.row(e.next))*int64(len(l.paths)) + int64(e.next)
	const bytesEach = 64
	if size > maxLabelled || e.control.Reserve(bytesEach*size) != nil {
		return nil, 0
	}
	defer e.control.Release(bytesEach * size)
	patience := labelPatience * e.work
	if !l.order() {
		return nil, 0
	}
	values, multiple := l.solve(patience)
	if values == nil {
		return nil, 0
	}
	return l.evaluate(values, multiple)
}

// edge names that from c by x. Its direction is -1 if it is read backwards, and otherwise 1.
func (l *labeller) edge(c, x uint32) (edge uint32, direction int64) {
	if back := l.tab[c+x] + l.inverse[x]; back < c+x {
		return back, -1
	}
	return c + x, 1
}

// along visits the edges of a cycle.
func (l *labeller) along(cycle uint32, visit func(edge uint32, direction int64)) {
	n := uint32(len(l.paths))
	c, path := cycle/n*l.stride, l.paths[cycle%n]
	for _, x := range path {
		visit(l.edge(c, x))
		c = l.tab[c+x]
	}
	l.work += 4 * int64(len(path))
}

// isW reports whether a cycle is w itself, whose labels sum to 1.
func (l *labeller) isW(cycle uint32) bool { return cycle == uint32(len(l.paths)) }

// order lists the steps. Each open cycle watches two of its unknown edges, and is looked at
// again only when one of those is found.
func (l *labeller) order() bool {
	known, cosets := l.spanningTree()
	cycles := l.row(l.next) * uint32(len(l.paths))
	first, next, watched := make([]uint32, l.next), make([]uint32, 2*cycles), make([]uint32, 2*cycles)
	closed := make([]bool, cycles)
	var found, unknown []uint32
	take := func(cycle, edge uint32) {
		l.steps, closed[cycle] = append(l.steps, labelStep{cycle, edge}), true
		if edge != 0 {
			known[edge], found = true, append(found, edge)
		}
	}
	look := func(watch uint32) {
		if closed[watch/2] {
			return
		}
		unknown = unknown[:0]
		l.along(watch/2, func(edge uint32, _ int64) {
			if !known[edge] {
				unknown = append(unknown, edge)
			}
		})
		if len(unknown) <= 1 {
			take(watch/2, append(unknown, 0)[0])
			return
		}
		edge := unknown[max(slices.IndexFunc(unknown, func(edge uint32) bool { return edge != watched[watch^1] }), 0)]
		watched[watch], next[watch], first[edge] = edge, first[edge], watch
	}
	for _, c := range cosets {
		start := l.row(c) * uint32(len(l.paths))
		for cycle := start; cycle < start+uint32(len(l.paths)) && l.running(); cycle++ {
			if cycle > start || l.isW(cycle) {
				look(2 * cycle)
				look(2*cycle + 1)
			}
		}
	}
	for i, x := 0, uint32(1); l.running() && l.vars*len(l.steps) <= maxCoefficients; {
		switch {
		case len(found) > 0:
			watch := first[found[0]]
			for found = found[1:]; watch != 0; {
				after := next[watch]
				look(watch)
				watch = after
			}
		case i == len(cosets):
			return true
		case x == l.stride:
			i, x = i+1, 1
		default:
			if edge, _ := l.edge(cosets[i], x); !known[edge] {
				take(0, edge)
				l.vars++
			}
			x++
		}
	}
	return false
}

// spanningTree marks the edges of one, and lists the cosets from its root on.
func (l *labeller) spanningTree() (edges []bool, cosets []uint32) {
	edges, cosets = make([]bool, l.next), []uint32{l.stride}
	reached := make([]bool, l.row(l.next))
	reached[1] = true
	for i := 0; i < len(cosets); i++ {
		for c, x := cosets[i], uint32(1); x < l.stride; x++ {
			if d := l.tab[c+x]; !reached[l.row(d)] {
				edge, _ := l.edge(c, x)
				edges[edge], reached[l.row(d)], cosets = true, true, append(cosets, d)
			}
		}
	}
	return edges, cosets
}

// solve takes the steps on combinations of the variables, until the relations give each variable
// as a power of w, and a multiple of the order of w. The values are nil if they never do.
func (l *labeller) solve(patience int64) (values []int64, multiple int64) {
	bytes := 8 * int64(l.vars) * int64(len(l.steps))
	if l.control.Reserve(bytes) != nil {
		return nil, 0
	}
	defer l.control.Release(bytes)
	labels, vars, due := make([]combination, l.next), 1, 8
	seen, small := make([]int32, l.next), true // the rows by which each label is simplified
	var relations lattice
	for _, s := range l.steps {
		sum, sign := make(combination, l.vars), int64(1)
		if s.cycle == 0 {
			sum[vars], vars = 1, vars+1
		} else {
			if l.isW(s.cycle) {
				sum[0] = -1
			}
			l.along(s.cycle, func(edge uint32, direction int64) {
				if labels[edge] != nil {
					small = small && relations.simplify(labels[edge], int(seen[edge]))
				}
				seen[edge] = int32(len(relations.rows))
				if sum.add(direction, labels[edge]); edge == s.edge {
					sign = -direction
				}
				relations.work += int64(len(labels[edge]))
			})
		}
		if l.work += int64(l.vars); !l.running() || !small || !relations.reduce(sum) || relations.work > patience {
			return nil, 0
		}
		if s.edge != 0 {
			for i := range sum[:vars] {
				sum[i] *= sign
			}
			labels[s.edge] = sum
			continue
		}
		if !relations.insert(sum) {
			return nil, 0
		}
		if len(relations.waiting) >= due {
			if due *= 2; !relations.settle() {
				return nil, 0
			}
		}
		if values = relations.solution(l.vars); values != nil {
			return values, relations.multiple
		}
	}
	if !relations.settle() {
		return nil, 0
	}
	return relations.solution(l.vars), relations.multiple
}

// evaluate takes the steps on numbers, and cuts the multiple down to the order.
func (l *labeller) evaluate(values []int64, m int64) ([]uint32, int) {
	labels := make([]uint32, l.next)
	for _, s := range l.steps {
		if s.cycle == 0 {
			values = values[1:]
			labels[s.edge] = uint32(values[0])
			continue
		}
		sum, sign := int64(0), int64(1)
		if l.isW(s.cycle) {
			sum = -1
		}
		l.along(s.cycle, func(edge uint32, direction int64) {
			if sum += direction * int64(labels[edge]); edge == s.edge {
				sign = -direction
			}
		})
		if s.edge != 0 {
			labels[s.edge] = uint32((sign*sum%m + m) % m)
		} else {
			m = gcd(m, sum)
		}
		if !l.running() {
			return nil, 0
		}
	}
	for c := l.stride; c < l.next; c += l.stride {
		for x := uint32(1); x < l.stride && l.tab[c]&dead == 0; x++ {
			edge, direction := l.edge(c, x)
			labels[c+x] = uint32((direction*int64(labels[edge])%m + m) % m)
		}
	}
	return labels, int(m)
}
