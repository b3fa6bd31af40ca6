package groupio

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
)

// maxPowers is the largest field whose elements are written as powers of the
// primitive one, as in GAP. Beyond it, logarithms are costly.
const maxPowers = 1 << 16

// appendElement writes a, which is an integer if it lies in the prime field, in
// terms of the primitive element z.
func appendElement(s []byte, f *gf.Field, z string, a gf.Elem) []byte {
	p := f.Char()
	if a < p {
		return strconv.AppendUint(s, uint64(a), 10)
	}
	power := func(e uint32) {
		s = strconv.AppendUint(append(append(s, z...), '^'), uint64(e), 10)
	}
	if f.Order() <= maxPowers {
		power(f.Log(a))
		return s
	}
	for e := uint32(0); a > 0; e, a = e+1, a/p {
		if a%p == 0 {
			continue
		}
		if a%p > 1 {
			s = append(strconv.AppendUint(s, uint64(a%p), 10), '*')
		}
		power(e)
		s = append(s, '+')
	}
	return s[:len(s)-1]
}

// rows writes the rows of m, each on new lines between opening and closing.
func (o *output) rows(m *matrix.Matrix, z, opening, closing string) {
	var entry []byte
	eachRow(m, func(i int, row []gf.Elem) {
		o.nextLine(i)
		o.text(opening)
		for j, a := range row {
			entry = appendElement(entry[:0], m.Field(), z, a)
			o.item(j, ',', entry)
		}
		o.text(closing)
	})
}

// nextLine begins item i of a list on a new line.
func (o *output) nextLine(i int) {
	if i > 0 {
		o.text(",")
	}
	o.text("\n")
}

// writeGAP names the field of each matrix and lists images, not cycles, so that
// neither fields nor degrees are lost.
func writeGAP(o *output, e *Elements) error {
	o.text("return rec( generators := [")
	for i, m := range e.Matrices {
		f := m.Field()
		order := strconv.Itoa(int(f.Order()))
		if f.Order() > maxPowers && f.Degree() > 1 {
			order = fmt.Sprintf("%d,%d", f.Char(), f.Degree())
		}
		o.nextLine(i)
		o.text("ImmutableMatrix( GF(" + order + "), [")
		o.rows(m, "Z("+order+")", "[", "]")
		o.text(fmt.Sprintf("\n] * Z(%d)^0 )", f.Char()))
	}
	for i, p := range e.Perms {
		o.nextLine(len(e.Matrices) + i)
		o.text("PermList( [")
		o.numbers(',', p, 1)
		o.text("] )")
	}
	o.text("\n] );\n")
	return nil
}

func writeMagma(o *output, e *Elements) error {
	if len(e.Matrices) > 0 {
		return writeMatrixGroup(o, e)
	}
	degree := 1
	for _, p := range e.Perms {
		degree = max(degree, len(p))
	}
	o.text(fmt.Sprintf("G := PermutationGroup< %d |", degree))
	for i, p := range e.Perms {
		o.nextLine(i)
		o.text(`\[`)
		o.numbers(',', p.Extend(degree), 1)
		o.text("]")
	}
	o.text("\n>;\n")
	return nil
}

func writeMatrixGroup(o *output, e *Elements) error {
	a := e.Ambient()
	for _, m := range e.Matrices {
		if rows, cols := m.Dims(); rows != a.Degree || cols != a.Degree || m.Field() != a.Field || len(e.Perms) > 0 {
			return errors.New("a Magma matrix group holds only square matrices of one field and size")
		}
	}
	if a.Field.Degree() == 1 {
		o.text(fmt.Sprintf("F := %v;\n", a.Field))
	} else {
		o.text(fmt.Sprintf("F<w> := %v;\n", a.Field))
	}
	o.text(fmt.Sprintf("G := MatrixGroup< %d, F |", a.Degree))
	for i, m := range e.Matrices {
		o.nextLine(i)
		o.text("[")
		o.rows(m, "w", "", "")
		o.text("]")
	}
	o.text("\n>;\n")
	return nil
}
