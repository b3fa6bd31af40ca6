package groupio

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/matbsgs/matbsgs/gf"
)

// makesData reports whether a lower-case name is that of a function or
// constructor that makes data. The names of groups and fields are left out,
// since they also occur in titles.
func makesData(name string) bool {
	switch name {
	case "z", "one", "rec", "group", "groupwithgenerators", "groupbygenerators", "permlist", "matrix", "immutablematrix",
		"vector", "cambridgematrix", "identitymat", "matrixgroup", "permutationgroup", "sub":
		return true
	}
	return false
}

// call reads the arguments of a function and applies it.
func (p *script) call(name token) value {
	if string(name.text) == "Z" { // nearly every call, so spare it the copies
		return p.primitiveElement(name.pos)
	}
	function := strings.ToLower(string(name.text))
	if function == "rec" {
		return p.record()
	}
	if function == "z" {
		return p.primitiveElement(name.pos)
	}
	args := p.values(")")
	takes := func(least, most int) bool {
		if len(args) < least || len(args) > most {
			p.fail(name.pos, fmt.Errorf("%v cannot have %d argument(s) here", name, len(args)))
		}
		return p.err == nil
	}
	switch function {
	case "gf", "finitefield", "galoisfield":
		if takes(1, 2) {
			return value{kind: kindField, field: p.fieldOfOrder(name.pos, args...)}
		}
	case "zmodpzobj", "zmodnzobj":
		if takes(2, 2) {
			f := p.fieldOf(args[1])
			if f.Degree() > 1 {
				p.fail(name.pos, fmt.Errorf("the integers modulo %d are not a field", f.Order()))
			}
			return p.coerce(value{kind: kindField, field: f}, args[0])
		}
	case "zero", "one", "primitiveelement", "primitiveroot":
		if takes(1, 1) {
			return p.constant(function, args[0])
		}
	case "gl", "generallineargroup", "matrixalgebra", "matrixring":
		if takes(2, 2) {
			if args[0].kind == kindField {
				args[0], args[1] = args[1], args[0]
			}
			return p.generalLinear(args[0], args[1])
		}
	case "sym", "symmetricgroup":
		if takes(1, 1) {
			return value{kind: kindSym, n: p.integerIn(args[0], 1, MaxDegree)}
		}
	case "permlist":
		if takes(1, 1) {
			return p.permutation(args[0])
		}
	case "identitymat":
		if takes(2, 2) {
			return p.identity(name.pos, p.generalLinear(args[0], args[1]))
		}
	case "matrix", "immutablematrix", "vector":
		if takes(2, 4) {
			return p.matrixCall(function, args)
		}
	case "cambridgematrix":
		if takes(4, 4) {
			return p.cambridgeMatrix(p.generalLinear(args[2], args[1]), args[3])
		}
	case "group", "groupwithgenerators", "groupbygenerators":
		if takes(1, math.MaxInt) {
			return p.group(args)
		}
	default:
		p.unknown(name)
	}
	return value{}
}

func (p *script) unknown(name token) {
	p.fail(name.pos, fmt.Errorf("%v is not understood: only data is read, so write the generators out", name))
}

// primitiveElement reads the rest of Z(q) or Z(p,d).
func (p *script) primitiveElement(pos int) value {
	args := append(make([]value, 0, 2), p.expression())
	if p.accept(",") {
		args = append(args, p.expression())
	}
	p.expect(")")
	return primitive(p.fieldOfOrder(pos, args...))
}

// fieldOfOrder returns GF(q) or GF(p,d); after an error, some other field.
func (p *script) fieldOfOrder(pos int, args ...value) *gf.Field {
	q := args[0]
	if len(args) == 2 {
		q = p.power(pos, q, args[1])
	}
	order := p.integerIn(q, 2, math.MaxInt64)
	if p.lastField == nil || int64(p.lastField.Order()) != order {
		f, err := newField(order)
		if p.fail(pos, err); err != nil {
			f, _ = gf.New(2)
		}
		p.lastField = f
	}
	return p.lastField
}

// fieldOf takes a field, or its order.
func (p *script) fieldOf(v value) *gf.Field {
	if v.kind == kindField {
		return v.field
	}
	return p.fieldOfOrder(v.pos, v)
}

func (p *script) constant(function string, domain value) value {
	switch {
	case domain.kind != kindField && domain.kind != kindElement:
		p.wrongKind(domain, "a field")
		return value{}
	case function == "zero":
		return scalar(domain.field, 0)
	case function == "one":
		return scalar(domain.field, 1)
	}
	return primitive(domain.field)
}

func (p *script) generalLinear(dimension, field value) value {
	return value{kind: kindGL, n: p.integerIn(dimension, 1, MaxDimension), field: p.fieldOf(field)}
}

// matrixCall handles Matrix(F, rows), Matrix(F, n, entries) and
// Matrix(F, r, c, entries), and Vector with or without its length.
func (p *script) matrixCall(function string, args []value) value {
	if args[0].kind != kindField && function != "immutablematrix" {
		p.wrongKind(args[0], "a field")
	}
	f, data := p.fieldOf(args[0]), args[len(args)-1]
	rows, cols := data.shape()
	if len(args) > 2 {
		cols = p.integerIn(args[len(args)-2], 1, MaxDimension)
		if len(args) == 4 {
			rows = p.integerIn(args[1], 1, MaxDimension)
		} else if function != "vector" && data.kind == kindVector {
			rows = max(1, int64(len(data.entries))/cols)
		}
	}
	return p.matrixOver(f, rows, cols, data)
}

// cambridgeMatrix reads MeatAxe numbers, as integers or as strings of digits.
func (p *script) cambridgeMatrix(gl, data value) value {
	numbers := data.entries
	if data.field != nil || data.kind != kindVector && data.kind != kindList {
		p.wrongKind(data, "a list of strings or integers")
	}
	for _, item := range data.items {
		if item.kind != kindString || gl.field.Order() > 9 {
			p.wrongKind(item, "a string of digits, over a field of at most 9 elements")
		}
		if !p.allot(item.pos, 8*int64(len(item.text))) {
			return value{}
		}
		for _, c := range item.text {
			if isDigit(c) {
				numbers = append(numbers, int64(c-'0'))
			} else if c != '\n' && !isBlank(c) {
				p.fail(item.pos, fmt.Errorf("expected digits, found %s", quote(item.text)))
			}
		}
	}
	for _, n := range numbers {
		if n < 0 || n >= int64(gl.field.Order()) {
			p.fail(data.pos, errEntry(n, gl.field))
			break
		}
	}
	return p.coerce(gl, value{kind: kindVector, pos: data.pos, field: gl.field, entries: numbers})
}

// group handles Group(g, h), Group([g, h]) and Group([g, h], identity).
func (p *script) group(args []value) value {
	if first := args[0]; len(args) <= 2 && first.isSequence() {
		if len(first.items) > 0 {
			args = first.items
		} else {
			args = args[1:] // the identity tells what acts on what
		}
	}
	v := value{kind: kindGroup}
	if !p.allot(p.tok.pos, valueBytes*int64(len(args))) {
		return v
	}
	for _, arg := range args {
		v.items = append(v.items, p.element(arg))
	}
	return v
}

// construct reads the rest of MatrixGroup<d, F | ...>, PermutationGroup<n | ...>
// or sub<G | ...>. With no generators, the identity keeps the dimension or degree.
func (p *script) construct(name token) value {
	var parent value
	switch constructor, args := strings.ToLower(string(name.text)), p.values("|"); {
	case constructor == "matrixgroup" && len(args) == 2:
		parent = p.generalLinear(args[0], args[1])
	case constructor == "permutationgroup" && len(args) == 1:
		parent = value{kind: kindSym, n: p.integerIn(args[0], 1, MaxDegree)}
	case constructor == "sub" && len(args) == 1 && (args[0].kind == kindGL || args[0].kind == kindSym):
		parent = args[0]
	default:
		p.unknown(name)
	}
	v := value{kind: kindGroup}
	for _, arg := range p.values(">") {
		items := []value{arg}
		rows, cols := arg.shape()
		if arg.isSequence() || arg.kind == kindList && (parent.kind == kindSym || rows != parent.n || cols != parent.n) {
			items = arg.items
		}
		for _, item := range items {
			if p.allot(item.pos, valueBytes) {
				v.items = append(v.items, p.coerce(parent, item))
			}
		}
	}
	if len(v.items) == 0 {
		v.items = []value{p.identity(name.pos, parent)}
	}
	return v
}

// coerce handles Magma's parent!x.
func (p *script) coerce(parent, x value) value {
	switch {
	case p.err != nil:
		return value{}
	case parent.kind == kindField && x.isScalar():
		return p.arithmetic(x.pos, '*', x, scalar(parent.field, 1))
	case parent.kind == kindGL:
		return p.matrixOver(parent.field, parent.n, parent.n, x)
	case parent.kind != kindSym:
		p.fail(x.pos, errors.New("only a field, GL(d,q) and Sym(n) can stand before \"!\""))
		return value{}
	}
	g := x
	if x.kind != kindPerm {
		g = p.permutation(x)
	}
	if n := int64(len(g.perm)); n > parent.n || n < parent.n && x.kind != kindPerm {
		p.fail(x.pos, fmt.Errorf("this permutation has %d points, but the degree is %d", n, parent.n))
	}
	if p.allot(x.pos, 4*parent.n) {
		g.perm = g.perm.Extend(int(parent.n))
	}
	return g
}
