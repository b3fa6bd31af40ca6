package minkwitz

import (
	"encoding/binary"
	"slices"
)

// A ball lists the elements with the shortest words, in order of length.
type ball struct {
	nodes  []node
	images []uint32 // of the base, for each node in turn
}

type node struct {
	parent, length int
	letter         *entry
}

// newBall lists at most size elements.
func newBall(a *alphabet, base []uint32, size int) ball {
	b := ball{nodes: []node{{}}, images: slices.Clone(base)}
	var key []byte
	seen := map[string]bool{}
	fresh := func(images []uint32) bool {
		key = key[:0]
		for _, x := range images {
			key = binary.LittleEndian.AppendUint32(key, x)
		}
		if seen[string(key)] {
			return false
		}
		seen[string(key)] = true
		return true
	}
	fresh(base)
	images := make([]uint32, len(base))
	for i := 0; i < len(b.nodes); i++ {
		for _, letter := range a.letters {
			if len(b.nodes) >= size {
				return b
			}
			copy(images, b.images[i*len(base):])
			if a.move(images, letter); fresh(images) {
				b.nodes, b.images = append(b.nodes, node{i, b.nodes[i].length + 1, letter}), append(b.images, images...)
			}
		}
	}
	return b
}

// load sets x to element i.
func (b *ball) load(x *product, i int) {
	k := len(b.images) / len(b.nodes)
	x.reset(b.images[i*k:][:k])
	x.length = b.nodes[i].length
}

// letters appends the letters of element i.
func (b *ball) letters(dst []*entry, i int) []*entry {
	from := len(dst)
	for ; i > 0; i = b.nodes[i].parent {
		dst = append(dst, b.nodes[i].letter)
	}
	slices.Reverse(dst[from:])
	return dst
}
