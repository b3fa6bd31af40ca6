package groupio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
)

// An object of a C MeatAxe binary file begins with three little-endian 32-bit
// integers: its type, which for a matrix is the order of the field, and its
// numbers of rows and columns.
const (
	binaryHeader = 12

	typePerms      = -1
	typePolynomial = -2
	typeIntegers   = -8

	maxSmallKernel = 256    // packs several element numbers into a byte
	maxBigKernel   = 65536  // stores logarithms in 16 bits
	logOfZero      = 0xffff // in the big kernel
)

func int32At(data []byte, i int) int64 { return int64(int32(binary.LittleEndian.Uint32(data[4*i:]))) }

// isBinary reports whether data begins with a type. No text does, UTF-32 aside.
func isBinary(data []byte) bool {
	return len(data) >= 4 && typeIntegers <= int32At(data, 0) && int32At(data, 0) <= maxBigKernel &&
		!bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00"))
}

// perByte returns how many entries the small kernel packs into a byte.
func perByte(q uint32) int {
	m := 1
	for power := q * q; power <= maxSmallKernel; power *= q {
		m++
	}
	return m
}

// readBinary reads every object of a binary file. Nothing in the file names the
// kernel, so it is the one under which the sizes add up.
func (r *reader) readBinary(name string, data []byte) ([]object, error) {
	blocks, err := splitBinary(data, false)
	if err != nil {
		var bigErr error
		if blocks, bigErr = splitBinary(data, true); bigErr != nil {
			return nil, &Error{File: name, Err: err}
		}
	}
	var objects []object
	for i, b := range blocks {
		var m *matrix.Matrix
		switch {
		case b.mode == modePerms:
			objects, err = b.appendPerms(r, objects)
		case b.mode == modeIntegers && r.field == nil:
			err = r.errNoField(integerMatrix)
		case b.mode == modeIntegers:
			m, err = r.build(r.field, b.rows, b.cols, func(i int, row []gf.Elem) error {
				for j := range row {
					row[j] = r.field.FromInt(int32At(b.row(i), j))
				}
				return nil
			})
		case b.big:
			m, err = r.build(b.field, b.rows, b.cols, b.logarithms)
		default:
			m, err = r.build(b.field, b.rows, b.cols, b.unpacker())
		}
		if err != nil {
			return nil, &Error{File: objectName(name, i, len(blocks)), Err: err}
		}
		if m != nil {
			objects = append(objects, object{matrix: m})
		}
	}
	return objects, nil
}

// binaryBlock is a header and its data.
type binaryBlock struct {
	header
	field *gf.Field
	big   bool
	data  []byte
}

func splitBinary(data []byte, big bool) ([]binaryBlock, error) {
	var blocks []binaryBlock
	for offset := 0; offset < len(data); {
		b, err := cutBlock(data[offset:], big)
		if err != nil && offset > 0 {
			err = fmt.Errorf("surplus or damaged data at byte %d: %w", offset, err)
		}
		if err != nil {
			return nil, err
		}
		if blocks = append(blocks, b); len(blocks) > MaxObjects {
			return nil, errTooMany
		}
		offset += binaryHeader + len(b.data)
	}
	return blocks, nil
}

func cutBlock(data []byte, big bool) (binaryBlock, error) {
	if len(data) < binaryHeader {
		return binaryBlock{}, errors.New("the file is too short for a binary MeatAxe header")
	}
	b := binaryBlock{header: header{modeNumbers, int32At(data, 0), int32At(data, 1), int32At(data, 2)}}
	switch {
	case b.q == typePerms:
		b.mode = modePerms
	case b.q == typeIntegers:
		b.mode = modeIntegers
	case b.q == typePolynomial:
		return b, errPolynomial
	case b.q < 2 || b.q > maxBigKernel:
		return b, fmt.Errorf("%d is not a known type of binary MeatAxe object", b.q)
	}
	var err error
	if b.field, err = b.check(); err != nil {
		return b, err
	}
	size := 4 * b.rows * b.cols
	if b.big = big || b.q > maxSmallKernel; b.field != nil && b.big {
		size /= 2
	} else if b.field != nil {
		m := int64(perByte(b.field.Order()))
		size = b.rows * ((b.cols + m - 1) / m)
	}
	if data = data[binaryHeader:]; int64(len(data)) < size {
		return b, fmt.Errorf("the file is too short: the header promises %s in %d bytes, but only %d follow", b.promise(), size, len(data))
	}
	b.data = data[:size]
	return b, nil
}

func (b binaryBlock) row(i int) []byte {
	size := len(b.data) / int(b.rows)
	return b.data[i*size : (i+1)*size]
}

func (b binaryBlock) logarithms(i int, row []gf.Elem) error {
	data := b.row(i)
	for j := range row {
		switch log := binary.LittleEndian.Uint16(data[2*j:]); {
		case log == logOfZero:
			row[j] = 0
		case int64(log) < b.q-1:
			row[j] = b.field.Pow(b.field.Primitive(), uint64(log))
		default:
			return fmt.Errorf("row %d: the logarithm %d is out of range for %v", i+1, log, b.field)
		}
	}
	return nil
}

// unpacker returns the reader of rows for the small kernel, in which the
// entries of a byte are its base-q digits, most significant first.
func (b binaryBlock) unpacker() func(i int, row []gf.Elem) error {
	q := b.field.Order()
	m, values := perByte(q), 1
	for range m {
		values *= int(q)
	}
	table := make([]gf.Elem, values*m)
	for v := range values {
		for k, rest := m-1, uint32(v); k >= 0; k, rest = k-1, rest/q {
			table[v*m+k] = rest % q
		}
	}
	return func(i int, row []gf.Elem) error {
		for k, v := range b.row(i) {
			if int(v) >= values {
				return fmt.Errorf("row %d: the byte %d is out of range for %v", i+1, v, b.field)
			}
			entries := table[int(v)*m:][:m]
			if n := copy(row[k*m:], entries); n < m && slices.Max(entries[n:]) != 0 {
				return fmt.Errorf("row %d has surplus entries in its last byte", i+1)
			}
		}
		return nil
	}
}

// appendPerms reads images numbered from 0 or from 1, and in either byte order:
// all four occur, and only one can give a permutation.
func (b binaryBlock) appendPerms(r *reader, objects []object) ([]object, error) {
	if err := r.spend((4*b.rows + objectBytes) * b.cols); err != nil {
		return nil, err
	}
	for i := range int(b.cols) {
		images := make([]uint32, b.rows)
		for j := range images {
			images[j] = uint32(int32At(b.data, i*len(images)+j))
		}
		outside := func(x uint32) bool { return int64(x) > b.rows }
		if slices.ContainsFunc(images, outside) &&
			!slices.ContainsFunc(images, func(x uint32) bool { return outside(bits.ReverseBytes32(x)) }) {
			for j, x := range images {
				images[j] = bits.ReverseBytes32(x)
			}
		}
		if !slices.Contains(images, 0) {
			for j := range images {
				images[j]--
			}
		}
		p, err := fromImages(images)
		if err != nil {
			return nil, err
		}
		objects = append(objects, object{perm: p})
	}
	return objects, nil
}
