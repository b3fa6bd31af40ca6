package numbering

import (
	"math"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/matrix"
)

// linear reads the entries of a vector as the digits of a number.
type linear struct {
	space   *matrix.Space
	q, k    int
	columns []int // those that the modulus leaves free
	entries []gf.Elem
}

func newLinear(on *action.Linear) *linear {
	s := on.Space()
	l := &linear{space: s, q: int(s.Field().Order()), k: on.Dim(), entries: make([]gf.Elem, s.Dim())}
	for j := range s.Dim() {
		if on.Modulus() == nil || !slices.Contains(on.Modulus().Pivots(), j) {
			l.columns = append(l.columns, j)
		}
	}
	return l
}

func (l *linear) size() float64 {
	if l.k == 0 {
		return math.Pow(float64(l.q), float64(len(l.columns))) - 1
	}
	return gaussian(len(l.columns), l.k, float64(l.q))
}

func (l *linear) numbering() Numbering {
	if l.k == 0 {
		return vectors{l}
	}
	return &subspaces{linear: l, count: pascal(len(l.columns), l.k, l.q)}
}

// read returns the number with the digits of v in some columns, the lowest first.
func (l *linear) read(v []uint64, columns []int) int {
	l.space.Unpack(l.entries, v)
	number := 0
	for _, j := range slices.Backward(columns) {
		number = number*l.q + int(l.entries[j])
	}
	return number
}

// write undoes read.
func (l *linear) write(v []uint64, columns []int, number int) {
	for _, j := range columns {
		l.space.Set(v, j, gf.Elem(number%l.q))
		number /= l.q
	}
}

type vectors struct{ *linear }

func (v vectors) Len() int                  { return int(math.Round(v.size())) }
func (v vectors) Number(point []uint64) int { return v.read(point, v.columns) - 1 }

func (v vectors) Point(dst []uint64, i int) {
	clear(dst)
	v.write(dst, v.columns, i+1)
}

// subspaces numbers reduced echelon forms. Of those with r rows, count[r][f-1]
// have fewer than f free entries in the first row. Next come those with f, which
// are the lowest digits, below the number of the other rows.
type subspaces struct {
	*linear
	count [][]int32
	free  []int
}

func (s *subspaces) Len() int { return int(s.count[s.k][len(s.columns)-s.k]) }

// Number goes from the last row up, since the later pivots are not free.
func (s *subspaces) Number(point []uint64) int {
	w, number, next := s.space.Words(), 0, len(s.columns)-1
	s.free = s.free[:0]
	for r := 1; r <= s.k; r++ {
		row := point[(s.k-r)*w:][:w]
		pivot, _ := s.space.Leading(row)
		for ; s.columns[next] > pivot; next-- {
			s.free = append(s.free, s.columns[next])
		}
		next--
		f := len(s.free)
		for range f {
			number *= s.q
		}
		if number += s.read(row, s.free); f > 0 {
			number += int(s.count[r][f-1])
		}
	}
	return number
}

func (s *subspaces) Point(dst []uint64, number int) {
	clear(dst)
	w, n := s.space.Words(), len(s.columns)
	digits, widths := make([]int, s.k), make([]int, s.k)
	for i := range s.k {
		r := s.k - i
		f, _ := slices.BinarySearch(s.count[r], int32(number+1))
		power := 1
		if f > 0 {
			number -= int(s.count[r][f-1])
		}
		for range f {
			power *= s.q
		}
		digits[i], widths[i], number = number%power, f, number/power
	}
	s.free = s.free[:0]
	for i := range slices.Backward(digits) {
		for ; len(s.free) < widths[i]; n-- {
			s.free = append(s.free, s.columns[n-1])
		}
		n--
		s.space.Set(dst[i*w:][:w], s.columns[n], 1)
		s.write(dst[i*w:][:w], s.free, digits[i])
	}
}
