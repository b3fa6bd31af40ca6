package action

import "github.com/matbsgs/matbsgs/internal/parallel"

// The store grows by blocks. A block is a run of points and one element, and has
// two steps, each shared out in parts. First the images are made and looked up,
// with the store unchanged. They are distinct, as the element is a bijection, so
// counting the fresh ones gives each its index. Then they are stored and entered.
// The outcome is that of taking the points one by one, whatever the blocks are.

// minPartCost is the least modelled work, in nanoseconds, that repays a thread.
const minPartCost = 20_000

// searchCost models finding and storing one image, in nanoseconds.
const searchCost = 8

// StepCost models the time of one image of a listed orbit, with its lookup.
func StepCost[E any](a Action[E]) float64 { return a.Cost() + searchCost }

// Threads pass the cache lines of the table between them, which costs each image
// about sharingCost until the table is far larger than the caches, from sharedLen
// points on. On two cores with no common cache, sharing every block made orbits of
// 10^6 and 10^7 cheap points 1.7 and 1.3 times slower.
// They are variables so that tests can share small orbits.
var (
	sharingCost = 40.0
	sharedLen   = 1 << 24
)

// A crew is the scratch for the parts of a block.
type crew struct {
	parts []*scratch
	cost  float64 // of one image
	reads bool    // whether it leaves the table as it is
	most  int     // the number of threads; zero until it is needed
}

// split returns the number of parts for the next block out of n points, and the
// length of that block.
func (s *store) split(c *crew, n int) (parts, length int) {
	parts = 1
	cost := c.cost
	if s.n < sharedLen && !c.reads {
		cost -= searchCost + sharingCost
	}
	if shares := float64(n) * cost / minPartCost; shares >= 2 {
		if c.most == 0 {
			// Scratch is not charged to the budget, so it must be small beside it.
			each := float64(s.partLen() * (32*s.width + 32))
			c.most = int(min(float64(s.control.Workers()), 1+s.budget()/(16*each)))
		}
		parts = int(min(shares, float64(min(c.most, n))))
	}
	for len(c.parts) < parts {
		c.parts = append(c.parts, borrow())
	}
	return parts, min(n, parts*s.partLen())
}

func (c *crew) dismiss() {
	for _, w := range c.parts {
		scratchPool.Put(w)
	}
}

// block adds the new images of the points from..to-1, or of a first run of them,
// under one element. It returns where that run ends. It adds no point once there
// are f.most.
func (s *store) block(c *crew, from, to, label int, f forecast) (end int, err error) {
	count, length := s.split(c, to-from)
	parts := c.parts[:count]
	if count == 1 {
		s.expand(from, from+length, label, parts[0])
	} else {
		s.expandAll(from, length, label, parts)
	}

	n := s.n
	end = from + length
	for _, w := range parts {
		if room := f.most - n; len(w.fresh) > room {
			end = min(end, w.base+int(w.fresh[room]))
			w.fresh = w.fresh[:room]
		}
		n += len(w.fresh)
	}
	if err := s.absorb(parts, label, f); err != nil {
		return from, err
	}
	return end, nil
}

// absorb adds the fresh images of some parts, in order.
func (s *store) absorb(parts []*scratch, label int, f forecast) error {
	n, span := s.n, uint64(0)
	for _, w := range parts {
		w.first = n
		n += len(w.fresh)
		span |= w.span
	}
	if n == s.n {
		return nil
	}
	if span&^s.mask != 0 {
		s.stopMarking()
	}
	err := s.makeRoom(n, label, span, f)
	if err != nil && s.marking() { // its memory may be all that is lacking
		s.stopMarking()
		err = s.makeRoom(n, label, span, f)
	}
	if err != nil {
		return err
	}

	if len(parts) == 1 {
		s.commit(label, false, parts[0])
	} else {
		s.commitAll(label, parts)
	}
	for _, w := range parts {
		s.depth = max(s.depth, w.deepest)
	}
	s.n = n
	return nil
}

func (s *store) expandAll(from, length, label int, parts []*scratch) {
	parallel.Do(len(parts), func(part int) {
		lo, hi := parallel.Split(length, len(parts), part)
		s.expand(from+lo, from+hi, label, parts[part])
	})
}

func (s *store) commitAll(label int, parts []*scratch) {
	parallel.Do(len(parts), func(part int) { s.commit(label, true, parts[part]) })
}

// expand leaves in w the images of the points from..to-1, and the offsets of the
// fresh ones.
func (s *store) expand(from, to, label int, w *scratch) {
	w.base, w.span, w.fresh = from, 0, nil
	if from == to {
		return
	}
	s.mover.move(sized(&w.images, (to-from)*s.width), s.run(from, to, w), label)
	s.sift(w)
}

// sift finds the offsets of the fresh points in w.images.
func (s *store) sift(w *scratch) {
	if s.marking() {
		s.siftMarked(w)
		return
	}
	images, index := w.images, sized(&w.index, len(w.images)/s.width)
	s.findAll(index, images, w)
	n := 0
	for i, j := range index {
		index[n] = int32(i)
		n -= int(j >> 31)
	}
	w.fresh = index[:n]
	if s.width == 1 {
		var span uint64
		for _, i := range w.fresh {
			span |= images[i]
		}
		w.span = span
	}
}

// commit stores the fresh images in w as the points from w.first on.
func (s *store) commit(label int, shared bool, w *scratch) {
	w.deepest = 0
	if len(w.fresh) == 0 {
		return
	}
	images, width := w.images, s.width
	if fresh := w.fresh[:min(len(w.fresh), max(0, s.prefix-w.first))]; len(fresh) > 0 {
		points := s.points.items[w.first*s.stride:]
		switch width {
		case 1:
			for k, i := range fresh {
				points[k] = images[i]
			}
		case 2:
			for k, i := range fresh {
				*(*[2]uint64)(points[2*k:]) = [2]uint64(images[2*i:])
			}
		default:
			for k, i := range fresh {
				s.keep(w.first+k, images[int(i)*width:])
			}
		}
	}
	if s.wide() {
		for k, i := range w.fresh {
			s.hashes.items[w.first+k] = w.hashes[i]
		}
	}
	parents := w.fresh
	if s.router != nil {
		parents = sized(&s.router.zeros, len(parents))
	}
	w.deepest = s.attach(w.first, w.base, parents, label)
	if s.marking() {
		s.mark(w.first, w.first+len(w.fresh), shared, w)
	} else {
		s.enter(w.first, w.first+len(w.fresh), shared, false, w)
	}
}
