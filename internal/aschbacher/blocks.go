package aschbacher

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

// blocks is the action on the summands of a direct sum. Each has a run of size
// basis vectors.
type blocks struct {
	frame
	size int
}

func (m *blocks) String() string {
	return fmt.Sprintf("imprimitive, %d blocks of dimension %d", m.Degree(), m.size)
}

func (m *blocks) Degree() int { return m.Space().Dim() / m.size }

func (m *blocks) Admits(x *matrix.Matrix) bool { return second(m.Image(x)) }

// Image checks that each block goes into one block. As x is invertible, no two go
// into the same.
func (m *blocks) Image(x *matrix.Matrix) (perm.Perm, bool) {
	y, ok := m.read(x)
	if !ok {
		return nil, false
	}
	d, image := m.Space().Dim(), make(perm.Perm, m.Degree())
	for i := range d {
		row := y[i*d:][:d]
		to := slices.IndexFunc(row, nonzero) / m.size
		if i%m.size == 0 {
			image[i/m.size] = uint32(to)
		}
		if int(image[i/m.size]) != to || slices.ContainsFunc(row[(to+1)*m.size:], nonzero) {
			return nil, false
		}
	}
	return image, true
}

// minimalBlocks finds the finest system of two or more blocks that has u inside a
// block (Holt, Leedham-Green, O'Brien and Rees), and returns its coarsest, or nil.
func (f *Finder) minimalBlocks(ctx context.Context, u *matrix.Subspace) Map {
	for 2*u.Dim() <= f.space.Dim() && ctx.Err() == nil {
		orbit, independent := f.independentImages(u)
		if independent {
			if c, ok := newFrame(linalg.Stack(orbit)); ok {
				return f.coarsest(&blocks{c, u.Dim()})
			}
			break
		}
		// Each image lies inside a block, and the sum of the blocks is direct. So a
		// relation of the last image with the independent ones stays in one block.
		f.charge(3)
		relations := linalg.Basis(linalg.Stack(orbit).NullSpace()).Transpose()
		var related []*matrix.Matrix
		for i, image := range orbit {
			w := relations.Space().Words() * u.Dim()
			if slices.ContainsFunc(relations.Data()[i*w:][:w], func(word uint64) bool { return word != 0 }) {
				related = append(related, image)
			}
		}
		u = linalg.Stack(related).RowSpace()
	}
	return nil
}

// coarsest merges blocks until they are permuted primitively. Such an image has few
// relators, and the rest of the group is then met in a smaller dimension.
func (f *Finder) coarsest(m *blocks) Map {
	n, images := m.Degree(), make([]perm.Perm, len(f.gens))
	for i, g := range f.gens {
		f.work += m.Cost()
		if images[i], _ = m.Image(g); images[i] == nil {
			return nil
		}
	}
	for b := 1; b < n; b++ {
		class := perm.MinimalBlocks(n, images, 0, uint32(b))
		count := int(slices.Max(class)) + 1
		if count == 1 || n%count != 0 {
			continue
		}
		w, rows := m.size*f.space.Words(), make([][]uint64, count)
		for i, c := range class {
			rows[c] = append(rows[c], m.basis.Data()[i*w:][:w]...)
		}
		c, _ := newFrame(matrix.FromRows(f.space, slices.Concat(rows...)))
		return f.coarsest(&blocks{c, f.space.Dim() / count})
	}
	return m
}

// independentImages lists bases of the subspaces in the orbit of u, and stops
// after the first that meets the sum of those before it.
func (f *Finder) independentImages(u *matrix.Subspace) (orbit []*matrix.Matrix, independent bool) {
	seen, sum := map[string]bool{}, span{s: f.space}
	visit := func(w *matrix.Subspace) bool {
		key, _ := binary.Append(nil, binary.LittleEndian, w.Basis())
		if seen[string(key)] {
			return true
		}
		seen[string(key)], orbit = true, append(orbit, linalg.Basis(w))
		for v := range slices.Chunk(w.Basis(), f.space.Words()) {
			if f.chargeRows(len(sum.pivots)); !sum.add(v) {
				return false
			}
		}
		return true
	}
	visit(u)
	for i := 0; i < len(orbit); i++ {
		for _, g := range f.gens {
			if f.chargeVectors(2 * u.Dim()); !visit(linalg.Mul(orbit[i], g).RowSpace()) {
				return orbit, false
			}
		}
	}
	return orbit, true
}
