package action

import (
	"encoding/binary"
	"math"
)

// A tree is a Schreier tree in six bytes a point. A parent precedes its children.
type tree struct {
	links array[link]
	// Once a label or a depth outgrows its byte, all later points have theirs in
	// spill, which starts with point spillFrom.
	spill     array[spilled]
	spillFrom int
	depth     int
}

// A link is a parent in four bytes, a label and a depth.
type link [6]byte

type spilled struct{ label, depth uint32 }

func (t *tree) parent(i int) int { return int(binary.LittleEndian.Uint32(t.links.items[i][:])) }

func (t *tree) label(i int) int {
	if i >= t.spillFrom {
		return int(t.spill.items[i-t.spillFrom].label)
	}
	return int(t.links.items[i][4])
}

func (t *tree) depthOf(i int) int {
	if i >= t.spillFrom {
		return int(t.spill.items[i-t.spillFrom].depth)
	}
	return int(t.links.items[i][5])
}

// spills reports whether children with this label might not fit their links.
func (t *tree) spills(label int) bool {
	return t.spill.items != nil || label > math.MaxUint8 || t.depth >= math.MaxUint8
}

// attach makes the points from first on the children of base+offsets[i], and
// returns their greatest depth.
func (t *tree) attach(first, base int, offsets []int32, label int) int {
	all, deepest := t.links.items, 0
	links := all[first:][:len(offsets)]
	if first >= t.spillFrom {
		for i, offset := range offsets {
			parent := base + int(offset)
			depth := t.depthOf(parent) + 1
			binary.LittleEndian.PutUint32(links[i][:], uint32(parent))
			t.spill.items[first+i-t.spillFrom] = spilled{uint32(label), uint32(depth)}
			deepest = max(deepest, depth)
		}
		return deepest
	}
	for i, offset := range offsets {
		parent := base + int(offset)
		depth := int(all[parent][5]) + 1
		binary.LittleEndian.PutUint32(links[i][:], uint32(parent))
		binary.LittleEndian.PutUint16(links[i][4:], uint16(depth<<8|label))
		deepest = max(deepest, depth)
	}
	return deepest
}
