package groupio

import (
	"encoding/binary"
	"fmt"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
)

// writeBinary uses the small kernel where it can, and numbers points from 0.
func writeBinary(o *output, e *Elements) error {
	for _, m := range e.Matrices {
		if m.Field().Order() > maxBigKernel {
			return fmt.Errorf("the binary format holds fields of at most %d elements, not %v", maxBigKernel, m.Field())
		}
	}
	if e.Len() == 0 {
		o.binaryHeader(typePerms, 1, 0)
	}
	for _, m := range e.Matrices {
		rows, cols := m.Dims()
		o.binaryHeader(int(m.Field().Order()), rows, cols)
		if m.Field().Order() <= maxSmallKernel {
			o.packedRows(m)
		} else {
			o.logarithmRows(m)
		}
	}
	for _, p := range e.Perms {
		p = p.Extend(1)
		o.binaryHeader(typePerms, len(p), 1)
		o.words(p...)
	}
	return nil
}

func (o *output) binaryHeader(kind, rows, cols int) {
	o.words(uint32(kind), uint32(rows), uint32(cols))
}

func (o *output) words(words ...uint32) {
	for _, w := range words {
		o.bytes(binary.LittleEndian.AppendUint32(o.AvailableBuffer(), w))
	}
}

func (o *output) packedRows(m *matrix.Matrix) {
	q := m.Field().Order()
	size := perByte(q)
	var packed []byte
	eachRow(m, func(_ int, row []gf.Elem) {
		packed = packed[:0]
		for start := 0; start < len(row); start += size {
			var v uint32
			for j := start; j < start+size; j++ {
				if v *= q; j < len(row) {
					v += row[j]
				}
			}
			packed = append(packed, byte(v))
		}
		o.bytes(packed)
	})
}

func (o *output) logarithmRows(m *matrix.Matrix) {
	f := m.Field()
	eachRow(m, func(_ int, row []gf.Elem) {
		for _, a := range row {
			log := uint16(logOfZero)
			if a != 0 {
				log = uint16(f.Log(a))
			}
			o.bytes(binary.LittleEndian.AppendUint16(o.AvailableBuffer(), log))
		}
	})
}
