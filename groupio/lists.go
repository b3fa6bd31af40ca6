package groupio

import (
	"bytes"

	"github.com/matbsgs/matbsgs/gf"
)

// Nearly all of a large script is lists of scalars. Their entries are integers,
// or come from a small stock such as "0*Z(2)" and "Z(2)^0". So the value of each
// spelling is kept, and the grammar sees it only once.

// Bounds on the spellings that are kept: enough for every element of GF(2^16).
const (
	maxSpelling  = 32
	maxSpellings = 1 << 16
)

// entry is a scalar value without the rest of the struct.
type entry struct {
	field *gf.Field
	n     int64
}

// list reads a list or a range. A list of scalars becomes a vector at once, to
// keep it small.
func (p *script) list(closing string) value {
	v := value{kind: kindVector}
	p.separated(closing, func() {
		start := p.tok.pos
		x := p.expression()
		switch {
		case len(v.entries)+len(v.items) == 0 && p.accept(".."):
			v.entries = p.interval(x, p.expression())
		case v.kind == kindVector && x.isScalar():
			if p.appendEntry(&v, x); p.tok.is(",") {
				p.remember(p.text[start:p.tok.pos], x)
				p.appendFamiliar(&v)
			}
		case p.allot(x.pos, valueBytes*int64(1+len(v.entries))):
			for _, n := range v.entries {
				v.items = append(v.items, scalar(v.field, n))
			}
			v = value{kind: kindList, items: append(v.items, x)}
		}
	})
	return v
}

func (p *script) interval(from, to value) []int64 {
	first, last := p.integerIn(from, 0, MaxDegree), p.integerIn(to, 0, MaxDegree)
	var entries []int64
	if p.allot(from.pos, 8*max(0, last-first+1)) {
		for n := first; n <= last; n++ {
			entries = append(entries, n)
		}
	}
	return entries
}

// appendEntry extends the vector v, which is not yet shared.
func (p *script) appendEntry(v *value, x value) {
	if f := p.join(x.pos, v.field, x.field); f != v.field {
		for i, n := range v.entries {
			v.entries[i] = p.embed(n, v.field, f)
		}
		v.field = f
	}
	if p.allot(x.pos, 8) {
		v.entries = append(v.entries, p.embed(x.n, x.field, v.field))
	}
}

func (p *script) remember(spelling []byte, x value) {
	if x.field == nil || len(spelling) >= maxSpelling || len(p.spellings) == maxSpellings {
		return
	}
	if p.spellings == nil {
		p.spellings = map[string]entry{}
	}
	p.spellings[string(spelling)] = entry{x.field, x.n}
}

// familiar returns the integer or known spelling that stands between the start
// of text and a comma, and its size, which is zero if there is none.
func (p *script) familiar(text []byte) (entry, int) {
	if n, size, fits := parseInteger(text); fits && size < len(text) && text[size] == ',' {
		return entry{n: n}, size
	}
	size := max(0, bytes.IndexByte(text[:min(len(text), maxSpelling)], ','))
	if x, ok := p.spellings[string(text[:size])]; ok {
		return x, size
	}
	return entry{}, 0
}

// appendFamiliar goes from one comma to a later one, over familiar entries that
// lie in the field of v.
func (p *script) appendFamiliar(v *value) {
	const batch = 1 << 16 // entries between checks of the budget
	comma, count := p.tok.pos, 0
	for ; count < batch; count++ {
		p.pos = comma + 1
		p.skipSpace()
		x, size := p.familiar(p.text[p.pos:])
		if size == 0 || !holds(v.field, x.field) {
			break
		}
		v.entries, comma = append(v.entries, p.embed(x.n, x.field, v.field)), p.pos+size
	}
	p.pos = comma
	p.advance()
	p.allot(comma, 8*int64(count))
}

// holds reports whether sub maps into f; nil stands for the integers.
func holds(f, sub *gf.Field) bool {
	return f == sub || sub == nil || f != nil && f.Char() == sub.Char() && f.Degree()%sub.Degree() == 0
}
