package action

import (
	"slices"

	"github.com/matbsgs/matbsgs/gf"
)

// Arithmetic in characteristic 5 to 13 is quickest with a byte for each digit, of
// which half is always zero. Wide points of that kind are folded for storage, two
// words in one, so that twice as many are kept.

const lowNibbles = 0x0f0f_0f0f_0f0f_0f0f

// foldedWidth is the least width at which points are folded. Shorter ones seldom
// outgrow the prefix.
const foldedWidth = 24

// foldable is an action that can tell whether its points are to be folded.
type foldable interface{ folds() bool }

// folds looks at vectors full of each digit, as their packing is private.
func (a *Linear) folds() bool {
	f := a.space.Field()
	if a.Width() < foldedWidth || f.Char() < 5 || f.Char() > 16 {
		return false
	}
	v, ones := make([]uint64, a.space.Words()), (f.Order()-1)/(f.Char()-1)
	for digit := range f.Char() {
		a.space.Pack(v, slices.Repeat([]gf.Elem{digit * ones}, a.space.Dim()))
		if slices.ContainsFunc(v, func(x uint64) bool { return x&^lowNibbles != 0 }) {
			return false
		}
	}
	return true
}

func (s *store) folded() bool { return s.stride < s.width }

func (s *store) kept(i int) []uint64 { return s.points.items[i*s.stride:][:s.stride] }

// keep stores point i. A folded one has its second half in the high nibbles.
func (s *store) keep(i int, point []uint64) {
	kept := s.kept(i)
	copy(kept, point)
	for k, x := range point[s.stride:s.width] {
		kept[k] |= x << 4
	}
}

// load sets dst to the kept point i.
func (s *store) load(dst []uint64, i int) {
	kept := s.kept(i)
	if !s.folded() {
		copy(dst, kept)
		return
	}
	low, high := dst[:len(kept)], dst[len(kept):s.width]
	for k, x := range kept {
		if low[k] = x & lowNibbles; k < len(high) {
			high[k] = x >> 4 & lowNibbles
		}
	}
}

// holds reports whether the kept point i is point.
func (s *store) holds(i int, point []uint64) bool {
	kept := s.kept(i)
	if !s.folded() {
		return slices.Equal(kept, point)
	}
	low, high := point[:len(kept)], point[len(kept):]
	for k, x := range kept {
		if low[k] != x&lowNibbles || k < len(high) && high[k] != x>>4&lowNibbles {
			return false
		}
	}
	return true
}
