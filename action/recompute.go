package action

import "slices"

// A recomputer holds the buffers for finding points that are not kept.
type recomputer struct {
	wanted []int32 // the indices to recompute
	places []int32 // for the caller: what each is wanted for
	steps  []step
	result []uint64
	before []uint64
	after  []uint64
}

// A step is one edge on the way down to the wanted point in some place. It is
// the height of the edge above that point, its label and the place, packed so
// that steps sort in that order.
type step uint64

const (
	placeBits = 16 // partLen is less
	labelBits = 32
)

func (s step) place() int { return int(s & (1<<placeBits - 1)) }
func (s step) label() int { return int(s >> placeBits & (1<<labelBits - 1)) }

// maxRecomputedDepth bounds the work for one point. A deeper tree has to keep
// all its points.
const maxRecomputedDepth = 1000

// recompute returns the points w.wanted. Each starts as its nearest ancestor that
// is kept; then the edges are applied from the top, those with one label together.
func (s *store) recompute(w *scratch) []uint64 {
	width := s.width
	result := sized(&w.result, len(w.wanted)*width)
	w.steps = w.steps[:0]
	for place, j := range w.wanted {
		i := int(j)
		for height := step(0); i >= s.prefix; height++ {
			w.steps = append(w.steps, (height<<labelBits|step(s.label(i)))<<placeBits|step(place))
			i = s.parent(i)
		}
		s.load(result[place*width:], i)
	}
	slices.Sort(w.steps)
	for steps := w.steps; len(steps) > 0; {
		k := len(steps) - 1
		for k > 0 && steps[k-1]>>placeBits == steps[k]>>placeBits {
			k--
		}
		group := steps[k:]
		before, after := sized(&w.before, len(group)*width), sized(&w.after, len(group)*width)
		for i, e := range group {
			copy(before[i*width:][:width], result[e.place()*width:])
		}
		s.mover.move(after, before, group[0].label())
		for i, e := range group {
			copy(result[e.place()*width:][:width], after[i*width:])
		}
		steps = steps[:k]
	}
	return result
}
