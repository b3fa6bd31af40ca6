package numbering

import (
	"slices"

	"github.com/matbsgs/matbsgs/action"
)

type points int

func (n points) Len() int                { return int(n) }
func (points) Number(point []uint64) int { return int(point[0]) }
func (points) Point(dst []uint64, i int) { dst[0] = uint64(i) }

// sets is the combinatorial number system: the members x_1 < ... < x_k give the
// sum of the binomial coefficients C(x_r, r).
type sets struct {
	on      *action.OnSets
	count   [][]int32
	members []uint32
}

func newSets(on *action.OnSets) *sets {
	return &sets{on, pascal(on.Degree(), on.Size(), 1), make([]uint32, on.Size())}
}

func (s *sets) Len() int { return int(s.count[s.on.Size()][s.on.Degree()-s.on.Size()]) }

func (s *sets) Number(point []uint64) int {
	number := 0
	for i, x := range s.on.Unpack(s.members[:0], point) {
		if f := int(x) - i - 1; f >= 0 {
			number += int(s.count[i+1][f])
		}
	}
	return number
}

func (s *sets) Point(dst []uint64, number int) {
	for i := range slices.Backward(s.members) {
		f, _ := slices.BinarySearch(s.count[i+1], int32(number+1))
		if s.members[i] = uint32(i + f); f > 0 {
			number -= int(s.count[i+1][f-1])
		}
	}
	set, _ := s.on.Pack(s.members) // they increase
	copy(dst, set)
}
