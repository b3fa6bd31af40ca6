package groupio

import (
	"errors"
	"fmt"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/perm"
)

// This file turns the values of a script into matrices, permutations and sets.

// isSequence reports whether v is a list of objects, not the rows of one.
func (v value) isSequence() bool {
	for _, item := range v.items {
		if item.kind != kindVector {
			return v.kind == kindList
		}
	}
	return v.kind == kindVector && len(v.entries) == 0
}

// shape returns the size that v has as a matrix.
func (v value) shape() (rows, cols int64) {
	if v.kind == kindList {
		return int64(len(v.items)), int64(len(v.items[0].entries))
	}
	if v.kind == kindMatrix {
		r, c := v.matrix.Dims()
		return int64(r), int64(c)
	}
	return 1, int64(len(v.entries))
}

// appendObjects adds the objects that a result stands for.
func (p *script) appendObjects(objects []object, v value) []object {
	if v.kind == kindRecord {
		if len(v.items) == 0 {
			p.fail(v.pos, errors.New("this record has no component called generators"))
			return nil
		}
		v = v.items[0]
	}
	sets := p.points && p.field == nil
	items := []value{v}
	if v.kind == kindGroup || v.isSequence() || sets && v.kind == kindList {
		items = v.items
	}
	for _, item := range items {
		if len(objects) == MaxObjects {
			p.fail(item.pos, errTooMany)
		}
		if p.err != nil {
			return nil
		}
		if sets {
			objects = append(objects, p.set(item))
		} else {
			g := p.element(item)
			objects = append(objects, object{matrix: g.matrix, perm: g.perm})
		}
	}
	return objects
}

func (p *script) set(v value) object {
	if v.kind == kindInteger {
		v.entries = []int64{v.n}
	} else if v.field != nil || len(v.entries) == 0 {
		p.wrongKind(v, "a point or a set of points")
	}
	if !p.allot(v.pos, 4*int64(len(v.entries))) {
		return object{}
	}
	set, err := makeSet(v.entries)
	p.fail(v.pos, err)
	return set
}

// element returns v as a permutation, or as a matrix over the least field that
// holds the fields named in it.
func (p *script) element(v value) value {
	switch v.kind {
	case kindPerm, kindMatrix:
		return v
	case kindVector, kindList:
		f := v.field
		for _, row := range v.items {
			f = p.join(row.pos, f, row.field)
		}
		if f == nil {
			f = p.field
			p.fail(v.pos, p.checkIntegers(v))
		}
		rows, cols := v.shape()
		return p.matrixOver(f, rows, cols, v)
	}
	p.wrongKind(v, "a matrix or a permutation")
	return value{}
}

// checkIntegers tells whether a matrix of bare integers can be reduced into the
// field given. Outside a prime field its author may have meant the numbers of
// elements, unless some entry cannot be one.
func (r *reader) checkIntegers(v value) error {
	f := r.field
	if f == nil {
		return r.errNoField(integerMatrix)
	}
	var largest int64
	for _, row := range append([]value{v}, v.items...) {
		for _, n := range row.entries {
			if n < 0 || n >= int64(f.Order()) {
				return nil
			}
			largest = max(largest, n)
		}
	}
	if largest < int64(f.Char()) {
		return nil
	}
	return fmt.Errorf("the integer %d could be a residue modulo %d or the number of an element of %v: "+
		"multiply the list by Z(%[2]d)^0, or write plain rows", largest, f.Char(), f)
}

// matrixOver returns a matrix, a list of rows or a flat list of entries as a
// matrix of the given field and shape.
func (p *script) matrixOver(f *gf.Field, rows, cols int64, v value) value {
	switch r, c := v.shape(); {
	case v.kind != kindVector && v.kind != kindList && v.kind != kindMatrix:
		p.wrongKind(v, "a matrix")
	case v.kind == kindVector && c != rows*cols:
		p.fail(v.pos, fmt.Errorf("expected %d entries for a %d x %d matrix, found %d", rows*cols, rows, cols, c))
	case v.kind != kindVector && (r != rows || c != cols):
		p.fail(v.pos, fmt.Errorf("expected a %d x %d matrix, found one that is %d x %d", rows, cols, r, c))
	}
	for _, row := range v.items {
		if row.kind != kindVector {
			p.wrongKind(row, "a row of a matrix")
		} else if int64(len(row.entries)) != cols {
			p.fail(row.pos, errRowLength(len(row.entries), int(cols)))
		}
	}
	if p.err != nil {
		return value{}
	}
	z := value{kind: kindMatrix, pos: v.pos}
	var err error
	if v.kind == kindMatrix {
		z.matrix, err = p.rewrite(v.matrix, f)
	} else {
		z.matrix, err = p.build(f, rows, cols, func(i int, row []gf.Elem) error {
			source := v
			if v.kind == kindList {
				source = v.items[i]
			} else {
				source.entries = v.entries[i*len(row):]
			}
			if p.join(source.pos, f, source.field) != f {
				return fmt.Errorf("the entries lie in %v, not in %v", source.field, f)
			}
			for j := range row {
				row[j] = gf.Elem(p.embed(source.entries[j], source.field, f))
			}
			return p.err
		})
	}
	if p.fail(v.pos, err); p.err != nil {
		return value{}
	}
	return z
}

// permutation takes a list of images.
func (p *script) permutation(v value) value {
	if v.kind != kindVector || v.field != nil {
		p.wrongKind(v, "a list of images")
	}
	if !p.allot(v.pos, 4*int64(len(v.entries))) {
		return value{}
	}
	images := make([]uint32, len(v.entries))
	for i, x := range v.entries {
		if x < 1 || x > MaxDegree {
			p.fail(v.pos, errPoint(x))
			return value{}
		}
		images[i] = uint32(x - 1)
	}
	g, err := fromImages(images)
	p.fail(v.pos, err)
	return value{kind: kindPerm, perm: g}
}

// identity returns the identity of GL(d,q) or Sym(n).
func (p *script) identity(pos int, parent value) value {
	if parent.kind != kindGL || p.err != nil {
		return p.coerce(parent, value{kind: kindPerm, pos: pos, perm: perm.Perm{}})
	}
	m, err := p.build(parent.field, parent.n, parent.n, func(i int, row []gf.Elem) error {
		clear(row)
		row[i] = 1
		return nil
	})
	if p.fail(pos, err); err != nil {
		return value{}
	}
	return value{kind: kindMatrix, matrix: m}
}
