package groupio

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
)

// Format names a way of writing elements.
type Format string

// The formats. In the first three, the outputs of several calls of [Write] may
// follow each other in one file.
const (
	MeatAxe Format = "meataxe" // text, with a keyword header for each element
	Binary  Format = "binary"  // C MeatAxe binary, for fields of at most 65536 elements
	Cycles  Format = "cycles"  // a line for each permutation; the degree is lost
	GAP     Format = "gap"     // a record with the component generators, for ReadAsFunction
	Magma   Format = "magma"   // a group G, for square matrices of one field and size, or permutations
)

var writers = map[Format]func(*output, *Elements) error{
	MeatAxe: writeMeatAxe, Binary: writeBinary, Cycles: writeCycles, GAP: writeGAP, Magma: writeMagma,
}

// Check returns an error, which lists the formats, unless f is one of them.
func (f Format) Check() error {
	if writers[f] == nil {
		return fmt.Errorf("%q is not a format: choose %s, %s, %s, %s or %s", string(f), MeatAxe, Binary, Cycles, GAP, Magma)
	}
	return nil
}

// Write writes the matrices and then the permutations of e, so that [Parse]
// reads them back. If the format cannot hold them, it writes nothing.
func Write(w io.Writer, format Format, e *Elements) error {
	if err := format.Check(); err != nil {
		return err
	}
	out := &output{Writer: bufio.NewWriter(w)}
	if err := writers[format](out, e); err != nil {
		return err
	}
	return out.Flush()
}

// output writes text in lines of bounded width. A failure is kept until Flush.
type output struct {
	*bufio.Writer
	column int
	number [20]byte
}

const lineWidth = 80

// text writes s, which ends in a line break or has none.
func (o *output) text(s string) {
	_, _ = o.WriteString(s)
	if o.column += len(s); s != "" && s[len(s)-1] == '\n' {
		o.column = 0
	}
}

func (o *output) bytes(b []byte) { _, _ = o.Write(b) }

// item writes item i of a list. A blank separator is left out at a line break.
func (o *output) item(i int, separator byte, item []byte) {
	const closing = 2 // room for what ends the line
	wrap := o.column > 0 && o.column+1+len(item)+closing > lineWidth
	b := o.AvailableBuffer()
	if i > 0 && (separator != ' ' || !wrap) {
		b = append(b, separator)
		o.column++
	}
	if wrap {
		b, o.column = append(b, '\n'), 0
	}
	o.bytes(append(b, item...))
	o.column += len(item)
}

// numbers writes a list of numbers, each raised by offset.
func (o *output) numbers(separator byte, list []uint32, offset uint64) {
	for i, n := range list {
		o.item(i, separator, strconv.AppendUint(o.number[:0], uint64(n)+offset, 10))
	}
}

// eachRow calls visit with the entries of each row of m, in one buffer.
func eachRow(m *matrix.Matrix, visit func(i int, row []gf.Elem)) {
	rows, cols := m.Dims()
	row := make([]gf.Elem, cols)
	for i := range rows {
		m.Space().Unpack(row, m.Row(i))
		visit(i, row)
	}
}

// writeMeatAxe keeps to what GAP and both lines of the C MeatAxe read.
func writeMeatAxe(o *output, e *Elements) error {
	if e.Len() == 0 {
		o.text("12 1 1 0\n")
	}
	for _, m := range e.Matrices {
		q := m.Field().Order()
		rows, cols := m.Dims()
		o.text(fmt.Sprintf("matrix field=%d rows=%d cols=%d\n", q, rows, cols))
		eachRow(m, func(_ int, row []gf.Elem) {
			if q < 9 {
				o.digits(row)
			} else {
				o.numbers(' ', row, 0)
				o.text("\n")
			}
		})
	}
	for _, p := range e.Perms {
		p = p.Extend(1)
		o.text(fmt.Sprintf("permutation degree=%d\n", len(p)))
		o.numbers(' ', p, 1)
		o.text("\n")
	}
	return nil
}

func (o *output) digits(row []gf.Elem) {
	for len(row) > 0 {
		n, line := min(len(row), lineWidth), o.AvailableBuffer()
		for _, a := range row[:n] {
			line = append(line, '0'+byte(a))
		}
		o.bytes(append(line, '\n'))
		row = row[n:]
	}
}

// writeCycles ends each line with a semicolon, lest the next be taken for its
// continuation.
func writeCycles(o *output, e *Elements) error {
	if len(e.Matrices) > 0 {
		return errors.New("matrices cannot be written as cycles")
	}
	if len(e.Perms) == 0 {
		o.text("[];\n")
	}
	for _, p := range e.Perms {
		o.text(p.String())
		o.text(";\n")
	}
	return nil
}
