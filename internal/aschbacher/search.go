package aschbacher

import (
	"context"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
)

// An irreducible group that is not nearly simple has a normal subgroup that shows
// its structure, and so does every smaller one that is not scalar. One element of
// it is enough. Powers of prime order of random elements often lie in such a
// subgroup, but it is costly to tell which. So the search keeps one element x, and
// replaces it by its commutator with each candidate (Babai and Beals's blind
// descent). That lies in every normal subgroup that holds either of the two, so
// one lucky candidate is never lost, and x needs a test only now and then.

// A search is the state of the descent.
type search struct {
	*Finder
	x      *matrix.Matrix // not central
	pool   []element      // random
	turn   int            // the place in the pool to renew next
	rounds int
	left   int // the effort that this call may still spend
	root   int // the largest dimension of a factor of a tensor power, or 0
	prime  int // that of an extraspecial group, or 0
}

// An element is a matrix with its inverse.
type element struct{ value, inverse *matrix.Matrix }

const (
	poolSize     = 6
	testInterval = 4 // rounds

	// An element with a large prime in its order is slow to power. But that power
	// lies in the normal subgroup of every class but the tensor products, and those
	// are found in a few rounds. So such a round counts for more, up to this.
	largeRoundEffort = 5
)

// Search looks for blocks, a field that is normalised, tensor factors and
// extraspecial groups. A unit of effort is one or two hundred products. A later
// call goes on where this one stopped, so a small effort can be raised.
func (f *Finder) Search(ctx context.Context, effort int) (Map, error) {
	if err := f.classify(ctx); err != nil || f.space.Dim() < 2 {
		return nil, err
	}
	if f.search == nil {
		f.search = &search{Finder: f, root: largestRoot(f.space.Dim()), prime: extraspecialPrime(f.space)}
	}
	s := f.search
	// The closure is held on the space and on a submodule, beside the pool, the
	// slots of the stream and the temporaries of the MeatAxe. Few of them are used
	// enough to get tables.
	bytes := int64(2*s.closureLimit()+len(f.gens)+24)*action.GL(f.space).Bytes() + 2*poolSize*f.gens[0].Bytes()
	if err := f.ctl.Reserve(bytes); err != nil {
		return nil, job.Stopped(err, activity)
	}
	defer f.ctl.Release(bytes)
	for s.left = effort; s.left > 0; {
		f.ctl.Report(activity, int64(effort-s.left), int64(effort))
		if m, err := s.round(ctx); m != nil || err != nil {
			return m, err
		}
	}
	return nil, stopped(ctx)
}

// round takes x down by the powers of one element, and tests it.
func (s *search) round(ctx context.Context) (Map, error) {
	// Every other element comes from the normal closure of x, to get below that.
	below := s.rounds%2 == 0 && s.x != nil
	candidates, large, err := s.candidates(ctx, below)
	if s.left--; large {
		s.left -= min(largeRoundEffort-1, s.space.Dim()/8)
	}
	if s.x == nil || err != nil {
		return nil, err
	}
	s.rounds++
	test := s.left <= 0 || s.rounds <= 2 || s.rounds%testInterval == 0
	for _, y := range candidates {
		if m, err := s.tensorInduced(ctx, y); m != nil || err != nil {
			return m, err
		}
		if !s.descend(y) {
			if test = true; below {
				s.x = y
			}
		}
	}
	if m, err := s.tensorInduced(ctx, s.x); m != nil || err != nil {
		return m, err
	}
	if m := s.extraspecial(ctx, s.x); m != nil {
		return m, nil
	}
	if test {
		if m, err := s.clifford(ctx, s.x); m != nil || err != nil {
			return m, err
		}
	}
	if large || s.rounds <= testInterval {
		return s.twisted(ctx)
	}
	return nil, nil
}

// candidates returns elements that may lie in a normal subgroup, as powers does.
// The first round makes x, and leads it to the derived group.
func (s *search) candidates(ctx context.Context, below bool) (list []*matrix.Matrix, large bool, err error) {
	g, err := s.random(ctx)
	if err != nil {
		return nil, false, err
	}
	if s.x == nil {
		for len(s.pool) < poolSize {
			s.fresh()
		}
		for _, x := range append(slices.Clip(s.gens), s.pool[0].value) {
			if !s.central(x) {
				s.x = x
			}
		}
		return []*matrix.Matrix{g}, false, nil
	}
	if below {
		g = s.mul(s.x, s.conjugate(s.x, s.fresh()))
	}
	return s.powers(ctx, g)
}

// descend replaces x by its commutator with a conjugate of y. It fails if those
// are central, which suggests that x has arrived in a proper normal subgroup.
func (s *search) descend(y *matrix.Matrix) bool {
	if s.central(y) {
		return true
	}
	for range 3 {
		if z := s.commutator(s.x, s.conjugate(y, s.pool[s.rng.IntN(poolSize)])); !s.central(z) {
			s.x = z
			return true
		}
	}
	return false
}

// fresh returns a new random element, which also enters the pool.
func (s *search) fresh() element {
	x, _ := s.stream.Next()
	g := element{x, s.invert(x)}
	if len(s.pool) < poolSize {
		s.pool = append(s.pool, g)
	} else {
		s.pool[s.turn], s.turn = g, (s.turn+1)%poolSize
	}
	return g
}

func (s *search) conjugate(x *matrix.Matrix, g element) *matrix.Matrix {
	return s.mul(s.mul(g.inverse, x), g.value)
}

// twistWith returns the scalar that is the commutator of x and its conjugate by g,
// or 0 if that is not scalar. It looks at a few vectors only.
func (s *search) twistWith(x *matrix.Matrix, g element) gf.Elem {
	const count = 4
	s.chargeVectors(8 * count)
	v := s.vectors(count)
	return ratio(linalg.Mul(v, x, g.inverse, x, g.value), linalg.Mul(v, g.inverse, x, g.value, x))
}
