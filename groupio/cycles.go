package groupio

import (
	"errors"

	"github.com/matbsgs/matbsgs/perm"
)

// startsCycle tells a cycle from an expression in parentheses.
func (p *script) startsCycle() bool {
	ahead := p.lexer
	if ahead.advance(); ahead.tok.is(")") {
		return true
	}
	return ahead.advance().kind == tokenNumber &&
		(ahead.tok.is(",") || ahead.tok.kind == tokenNumber || ahead.accept(")") && (ahead.tok.is("(") || p.depth == 1))
}

// cycles reads a permutation in cycle notation.
func (p *script) cycles() value {
	start := p.tok.pos
	var points, ends []int
	degree := 0
	for p.accept("(") {
		commas := false
		for n := 0; p.err == nil && !p.accept(")"); n++ {
			if n == 1 {
				commas = p.accept(",")
			} else if commas && !p.accept(",") {
				p.unexpected(`"," or ")"`)
			}
			x := p.point()
			p.allot(start, 8)
			points, degree = append(points, x), max(degree, x)
		}
		p.allot(start, 32)
		if ends = append(ends, len(points)); p.tok.newLine && p.depth == 1 && p.tok.is("(") && p.linesSeparatePerms() {
			break
		}
	}
	if !p.allot(start, 4*int64(degree)+objectBytes) {
		return value{}
	}
	cycles, begin := make([][]int, len(ends)), 0
	for i, end := range ends {
		cycles[i], begin = points[begin:end], end
	}
	g, err := perm.FromCycles(degree, cycles...)
	p.fail(start, err)
	return value{kind: kindPerm, perm: g}
}

func (p *script) point() int {
	if p.tok.kind != tokenNumber {
		p.unexpected("a point")
		return 0
	}
	t := p.advance()
	x, _, fits := parseInteger(t.text)
	if !fits {
		p.fail(t.pos, errTooLarge(t.text))
	} else if x < 1 || x > MaxDegree {
		p.fail(t.pos, errPoint(x))
	}
	return int(x)
}

// linesSeparatePerms decides, once for the whole text, what a line break
// between two cycles means outside brackets. People write a permutation to a
// line, but GAP wraps a long one between its cycles.
//
// If commas or semicolons separate the permutations, line breaks mean nothing.
// Otherwise they separate, unless they look like GAP's. GAP's Print also pads
// small numbers, and that settles it for a text with a single permutation.
func (p *script) linesSeparatePerms() bool {
	if p.linesKnown {
		return p.linesSeparate
	}
	p.linesKnown = true
	var breaks, wraps, firstWrap, depth int
	var previous token
	var lastStart int64                       // of the cycle before
	padded, seen := false, map[int64]uint64{} // a bit for each point
	for l := p.start; l.tok.kind != tokenEnd && p.allot(p.tok.pos, 0); {
		t := l.advance()
		if depth == 0 && (t.is(",") || t.is(";")) {
			return false
		}
		x, _, _ := parseInteger(l.tok.text)
		if depth == 0 && t.is("(") {
			if t.newLine && previous.is(")") {
				breaks++
				if x > lastStart && seen[x/64]>>(x&63)&1 == 0 && l.isFullLine(previous.pos, t.pos) {
					if wraps++; wraps == 1 {
						firstWrap = t.pos
					}
				} else {
					seen = map[int64]uint64{}
				}
			}
			lastStart, padded = x, padded || l.tok.pos > t.pos+1
		}
		seen[x/64] |= 1 << (x & 63)
		depth, previous = depth+t.nesting(), t
	}
	if wraps > 0 && padded != (wraps == breaks) {
		p.fail(firstWrap, errors.New("this line could continue the permutation above or begin a new one: "+
			"end each permutation with a semicolon"))
	}
	p.linesSeparate = wraps == 0 || !padded
	return p.linesSeparate
}

// isFullLine reports whether GAP might have broken the line that ends at end,
// because the cycle at next did not fit.
func (s *scanner) isFullLine(end, next int) bool {
	const width = 80
	length := end + 1 - s.lineStart(end)
	cycle := 1
	for next+cycle < len(s.text) && cycle < width && s.text[next+cycle-1] != ')' {
		cycle++
	}
	return width/2 <= length && length <= width && length+cycle >= width-2
}
