package groupio

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

type kind uint8

// The kinds of value in a script, with the fields that each uses. Those from
// kindVector on are data.
const (
	kindNone    kind = iota // the result of an error
	kindInteger             // n
	kindElement             // field, and the number n
	kindString              // text
	kindField               // field
	kindGL                  // field, and the dimension n
	kindSym                 // the degree n
	kindVector              // entries: integers if field is nil, else its elements
	kindList                // items, not all of them scalars
	kindMatrix              // matrix
	kindPerm                // perm
	kindGroup               // items, each a matrix or a permutation
	kindRecord              // items: its generators component, if it has one
)

func (k kind) String() string {
	return [...]string{
		"nothing", "an integer", "a field element", "a string", "a field", "the name of a group", "the name of a group",
		"a flat list", "a nested list", "a matrix", "a permutation", "a group", "a record",
	}[k]
}

// value is the result of an expression. Its slices are shared and never change.
type value struct {
	kind    kind
	pos     int
	n       int64
	field   *gf.Field
	text    []byte
	entries []int64
	items   []value
	matrix  *matrix.Matrix
	perm    perm.Perm
}

const valueBytes = 136

func (v value) isScalar() bool { return v.kind == kindInteger || v.kind == kindElement }

// scalar returns the element of f numbered n, or the integer n if f is nil.
func scalar(f *gf.Field, n int64) value {
	if f == nil {
		return value{kind: kindInteger, n: n}
	}
	return value{kind: kindElement, field: f, n: n}
}

func primitive(f *gf.Field) value { return scalar(f, int64(f.Primitive())) }

// fieldGenerator returns Magma's F.1, which is 1 in a prime field.
func fieldGenerator(f *gf.Field) value {
	if f.Degree() == 1 {
		return scalar(f, 1)
	}
	return primitive(f)
}

func (p *script) wrongKind(v value, wanted string) {
	p.fail(v.pos, fmt.Errorf("expected %s, found %v", wanted, v.kind))
}

// integerIn returns v, which must be an integer in lo..hi; after an error, lo.
func (p *script) integerIn(v value, lo, hi int64) int64 {
	if v.kind != kindInteger {
		p.wrongKind(v, "an integer")
	} else if v.n < lo || v.n > hi {
		p.fail(v.pos, fmt.Errorf("expected an integer in %d..%d, found %d", lo, hi, v.n))
	}
	if p.err != nil {
		return lo
	}
	return v.n
}

func errTooLarge(digits []byte) error {
	return fmt.Errorf("the integer %s is too large", quote(digits))
}

// number reads a literal. One that is too large for an integer can still be
// reduced, if a field was given.
func (p *script) number(t token) value {
	n, _, fits := parseInteger(t.text)
	if fits {
		return scalar(nil, n)
	}
	if p.field == nil {
		p.fail(t.pos, errTooLarge(t.text))
		return value{}
	}
	n = 0
	for _, c := range t.text {
		n = (10*n + int64(c-'0')) % int64(p.field.Char())
	}
	return scalar(p.field, n)
}

// join returns the least field that holds both; nil stands for the integers.
func (p *script) join(pos int, f, g *gf.Field) *gf.Field {
	h, err := commonField(f, g)
	if err != nil {
		p.fail(pos, err)
		return f
	}
	return h
}

// embed moves the scalar n from one field, or the integers, into a field that
// holds it.
func (p *script) embed(n int64, from, to *gf.Field) int64 {
	switch {
	case from == to || p.err != nil:
		return n
	case from == nil:
		return int64(to.FromInt(n))
	case from.Degree() == 1:
		return n
	}
	key := [2]*gf.Field{from, to}
	if p.embeddings[key] == nil {
		embed, err := to.Embed(from)
		if p.fail(p.tok.pos, err); err != nil {
			return 0
		}
		p.embeddings[key] = embed
	}
	return int64(p.embeddings[key](gf.Elem(n)))
}

var errArithmetic = errors.New("only scalars can be added, divided or raised to a power, " +
	"and only a list can be multiplied by one: write the elements out")

// operate applies one of + - * /.
func (p *script) operate(op token, x, y value) value {
	switch {
	case x.isScalar() && y.isScalar():
		v := p.arithmetic(op.pos, op.text[0], x, y)
		v.pos = x.pos
		return v
	case op.is("*") && y.isScalar():
		return p.scale(op.pos, x, y, 0)
	case op.is("*") && x.isScalar():
		return p.scale(op.pos, y, x, 0)
	}
	p.fail(op.pos, errArithmetic)
	return value{}
}

func (p *script) arithmetic(pos int, op byte, x, y value) value {
	f := p.join(pos, x.field, y.field)
	if f == nil && op == '/' && y.n != 0 && x.n%y.n != 0 {
		if f = p.field; f == nil {
			p.fail(pos, errors.New("a fraction needs a field: give --field"))
		}
	}
	a, b := p.embed(x.n, x.field, f), p.embed(y.n, y.field, f)
	if op == '/' && b == 0 {
		p.fail(pos, errors.New("division by zero"))
	}
	if p.err != nil {
		return value{}
	}
	if f != nil {
		apply := f.Mul
		switch op {
		case '+':
			apply = f.Add
		case '-':
			apply = f.Sub
		case '/':
			apply = f.Div
		}
		return scalar(f, int64(apply(gf.Elem(a), gf.Elem(b))))
	}
	if op == '*' && b == -1 { // a minus sign
		return scalar(nil, -a)
	}
	z := big.NewInt(a)
	switch op {
	case '+':
		z.Add(z, big.NewInt(b))
	case '-':
		z.Sub(z, big.NewInt(b))
	case '*':
		z.Mul(z, big.NewInt(b))
	case '/':
		z.Quo(z, big.NewInt(b))
	}
	return p.smallInteger(pos, z)
}

func (p *script) smallInteger(pos int, z *big.Int) value {
	if z.BitLen() > 63 {
		p.fail(pos, errors.New("the result is too large"))
	}
	return scalar(nil, z.Int64())
}

func (p *script) power(pos int, x, exponent value) value {
	switch x.kind {
	case kindInteger:
		e := p.integerIn(exponent, 0, 63)
		return p.smallInteger(pos, new(big.Int).Exp(big.NewInt(x.n), big.NewInt(e), nil))
	case kindElement:
		e := p.integerIn(exponent, -math.MaxInt64, math.MaxInt64)
		if e < 0 {
			x, e = p.arithmetic(pos, '/', scalar(nil, 1), x), -e
		}
		if p.err == nil {
			return scalar(x.field, int64(x.field.Pow(gf.Elem(x.n), uint64(e))))
		}
	}
	p.fail(pos, errArithmetic)
	return value{}
}

// scale multiplies by the scalar c a scalar, a vector, a list of vectors or a
// list of those.
func (p *script) scale(pos int, v, c value, depth int) value {
	z := value{kind: v.kind, pos: v.pos}
	switch {
	case v.isScalar():
		return p.arithmetic(pos, '*', v, c)
	case v.kind == kindVector && c.field != nil:
		z.field = p.join(pos, v.field, c.field)
		if !p.allot(pos, 8*int64(len(v.entries))) {
			break
		}
		factor := gf.Elem(p.embed(c.n, c.field, z.field))
		z.entries = make([]int64, len(v.entries))
		for i, n := range v.entries {
			z.entries[i] = int64(z.field.Mul(gf.Elem(p.embed(n, v.field, z.field)), factor))
		}
	case v.kind == kindVector:
		for i := 0; i < len(v.entries) && p.err == nil; i++ {
			p.appendEntry(&z, p.arithmetic(pos, '*', scalar(v.field, v.entries[i]), c))
		}
	case v.kind == kindList && depth < 2:
		for i := 0; i < len(v.items) && p.allot(pos, valueBytes); i++ {
			z.items = append(z.items, p.scale(pos, v.items[i], c, depth+1))
		}
	default:
		p.fail(pos, errArithmetic)
	}
	if p.err != nil {
		return value{}
	}
	return z
}
