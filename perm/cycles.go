package perm

import (
	"fmt"
	"iter"
	"strconv"
	"strings"
)

// FromCycles returns the permutation of degree n with the given disjoint
// cycles, whose points are numbered from 1.
func FromCycles(n int, cycles ...[]int) (Perm, error) {
	if n < 0 || n > MaxDegree {
		return nil, errDegree(n)
	}
	p, seen := Identity(n), newPointSet(n)
	for _, cycle := range cycles {
		for i, x := range cycle {
			if x < 1 || x > n {
				return nil, fmt.Errorf("point %d is not in 1..%d", x, n)
			}
			if !seen.add(uint32(x - 1)) {
				return nil, fmt.Errorf("point %d occurs twice, but cycles must be disjoint", x)
			}
			p[x-1] = uint32(cycle[(i+1)%len(cycle)] - 1)
		}
	}
	return p, nil
}

// Parse reads disjoint cycles such as "(1,2,3)(4,5)" or "(1 2 3)(4 5)", or
// "()" for the identity. The degree is the largest point named.
func Parse(s string) (Perm, error) {
	var cycles [][]int
	degree := 0
	for rest := strings.TrimSpace(s); rest != "" || cycles == nil; rest = strings.TrimSpace(rest) {
		body, after, closed := strings.Cut(rest, ")")
		body, opened := strings.CutPrefix(body, "(")
		if !opened || !closed {
			return nil, fmt.Errorf("expected a cycle such as (1,2,3), found %.20q", rest)
		}
		points := strings.Fields(body)
		if strings.Contains(body, ",") {
			points = strings.Split(body, ",")
		}
		cycle := make([]int, len(points))
		for i, point := range points {
			x, err := strconv.Atoi(strings.TrimSpace(point))
			if err != nil || x < 1 || x > MaxDegree {
				return nil, fmt.Errorf("expected a point in 1..%d, found %.20q", MaxDegree, point)
			}
			cycle[i], degree = x, max(degree, x)
		}
		cycles, rest = append(cycles, cycle), after
	}
	return FromCycles(degree, cycles...)
}

// Cycles returns the cycles of p other than fixed points, with points numbered
// from 1. Each begins with its least point, and they are sorted by it.
func (p Perm) Cycles() [][]int {
	var cycles [][]int
	for cycle := range p.cycles() {
		points := make([]int, len(cycle))
		for i, x := range cycle {
			points[i] = int(x) + 1
		}
		cycles = append(cycles, points)
	}
	return cycles
}

// String returns p in cycle notation, such as "(1,2,3)(4,5)" or "()".
func (p Perm) String() string {
	var s []byte
	for cycle := range p.cycles() {
		s = append(s, '(')
		for _, x := range cycle {
			s = append(strconv.AppendUint(s, uint64(x)+1, 10), ',')
		}
		s[len(s)-1] = ')'
	}
	if s == nil {
		return "()"
	}
	return string(s)
}

// cycles yields each cycle of moved points, numbered from 0, in one buffer.
func (p Perm) cycles() iter.Seq[[]uint32] {
	return func(yield func([]uint32) bool) {
		seen := newPointSet(len(p))
		var cycle []uint32
		for i, image := range p {
			if image == uint32(i) {
				continue
			}
			cycle = cycle[:0]
			for x := uint32(i); seen.add(x); x = p[x] {
				cycle = append(cycle, x)
			}
			if len(cycle) > 0 && !yield(cycle) {
				return
			}
		}
	}
}
