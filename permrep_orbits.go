package matbsgs

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

// A repSearch is a representation in the making.
type repSearch[E any] struct {
	PermRep[E]
	whole *Summary // of the source
	rng   *rand.Rand
	tests int // of faithfulness, since the first success
}

// findOrbits adds orbits until the action on them is faithful.
func (s *repSearch[E]) findOrbits(ctx context.Context) error {
	if gens, ok := any(s.gens).([]perm.Perm); ok {
		s.parts = any(naturalOrbits(s.source.Degree(), gens)).([]constituent[E])
	}
	for {
		if s.image != nil {
			s.image.Release()
		}
		var err error
		if s.image, err = s.sum(s.parts); err != nil {
			return err
		}
		if ok, err := s.image.reach(ctx, s.whole.Order, s.whole); ok || err != nil {
			return err
		}
		k, err := s.kernelElement(ctx)
		if err != nil {
			return err
		}
		if err := s.addOrbits(ctx, k); err != nil {
			return err
		}
	}
}

// naturalOrbits returns the actions on the orbits of moved points.
func naturalOrbits(degree int, gens []perm.Perm) []constituent[perm.Perm] {
	var parts []constituent[perm.Perm]
	index := make([]uint32, degree)
	whole := constituent[perm.Perm]{
		gens: gens, release: func() {},
		induce: func(_ context.Context, x perm.Perm) (perm.Perm, error) { return x, nil },
	}
	for _, orbit := range perm.Orbits(degree, gens) {
		if len(orbit) > 1 {
			slices.Sort(orbit)
			for i, x := range orbit {
				index[x] = uint32(i)
			}
			parts = append(parts, whole.onClasses(orbit, index))
		}
	}
	return parts
}

// kernelElement returns an element other than the identity that acts trivially.
// At least half of the attempts succeed.
func (s *repSearch[E]) kernelElement(ctx context.Context) (E, error) {
	g := s.source
	var none E
	for range 64 {
		x, err := g.Random(ctx, s.rng)
		if err != nil {
			return none, err
		}
		p, err := s.induce(ctx, x)
		if err != nil {
			return none, err
		}
		y, err := s.Preimage(ctx, p)
		if errors.Is(err, ErrNotMember) { // the chain of the image is only probable
			continue
		} else if err != nil {
			return none, err
		}
		if k := g.mul(x, g.ambient.universe().Inverse(y)); !g.trivial(k) {
			return k, nil
		}
	}
	return none, fmt.Errorf("%w: a faithful action does not reach %v", errWrongOrder, s.whole.Order)
}

// Orbits race in rounds, each raceGrowth times as long as the last. At most
// maxRunners of them go on beyond crowdedLength points.
const (
	raceGrowth    = 2
	maxRunners    = 6
	crowdedLength = 1 << 12
)

// addOrbits lists the orbits of the candidates side by side, and adds the first
// to end on which k acts.
func (s *repSearch[E]) addOrbits(ctx context.Context, k E) error {
	points, err := s.candidates(ctx, k)
	if err != nil {
		return err
	}
	runners := make([]*action.Orbit[E], len(points)) // nil for those that are out
	for i, p := range points {
		runners[i] = s.source.unstarted(p, nil)
	}
	retire := func(i int) {
		if runners[i] != nil {
			runners[i].Release()
			runners[i] = nil
		}
	}
	defer func() {
		for i := range runners {
			retire(i)
		}
	}()
	known := len(s.parts)
	var failure error
	for limit := 64; len(s.parts) == known; limit = min(limit*raceGrowth, perm.MaxDegree) {
		running := 0
		for i, o := range runners {
			if o == nil {
				continue
			}
			// The last runner is sure to serve, if it ends.
			if limit > crowdedLength && running >= maxRunners && i < len(runners)-1 {
				retire(i)
				continue
			}
			o.SetLimit(limit)
			err := o.Run(ctx)
			for j := i + 1; j < len(runners); j++ {
				if runners[j] != nil && sameKind(points[i], points[j]) && o.Find(points[j].Data) >= 0 {
					retire(j)
				}
			}
			switch {
			case errors.Is(err, action.ErrTooLong) && limit < perm.MaxDegree:
				running++
			case errors.Is(err, job.ErrTooLarge) || errors.Is(err, job.ErrMemory):
				failure = err
				retire(i)
			case err != nil:
				return err
			default:
				if p, err := o.Permutation(ctx, k); err != nil {
					return err
				} else if p.IsIdentity() {
					retire(i)
					continue
				}
				runners[i] = nil
				c, err := onOrbit(ctx, o, s.gens)
				if err != nil {
					return err
				}
				s.parts = append(s.parts, c)
			}
		}
		if running == 0 && len(s.parts) == known {
			return failure
		}
	}
	return nil
}

// sameKind reports whether two candidates have the same action.
func sameKind[E any](p, q action.Point[E]) bool {
	a, _ := asLinear(p.Action)
	b, _ := asLinear(q.Action)
	return a != nil && b != nil && a.Dim() == b.Dim() && a.Modulus() == b.Modulus()
}

// candidates returns points that may have short orbits under the whole matrix
// group: its base points, or what is left of those that have an action of a
// stabiliser only, and their vectors. The last is moved by k.
func (s *repSearch[E]) candidates(ctx context.Context, k E) ([]action.Point[E], error) {
	g := s.source
	e, err := g.engine(ctx)
	if err != nil {
		return nil, err
	}
	var points []action.Point[E]
	offer := func(a action.Action[E], data []uint64) bool {
		p, err := g.point(action.Point[E]{Action: a, Data: data})
		if err == nil {
			points = append(points, p)
		}
		return err == nil
	}
	space, vectors := g.Space(), g.ambient.universe().Natural()
	for _, l := range e.outline().levels {
		p := l.point
		offer(p.Action, p.Data)
		if _, builtIn := p.Action.(action.Partial[E]); builtIn && len(p.Data) >= space.Words() {
			v := p.Data[:space.Words()]
			if on, ok := asLinear(p.Action); ok && on.Modulus() != nil {
				offer(fromLinear[E](action.Vectors(space).Modulo(on.Modulus())), v)
			}
			offer(vectors, v)
		}
	}
	offer(vectors, movedVector(any(k).(*matrix.Matrix), g.opt.Projective))
	return points, nil
}

// movedVector returns a vector that k moves, or one whose line it moves. A matrix
// that fixes the lines of a basis and of its sum is scalar.
func movedVector(k *matrix.Matrix, line bool) []uint64 {
	s, on := k.Space(), action.Vectors(k.Space())
	if line {
		on = action.Lines(s)
	}
	sum := make([]uint64, s.Words())
	for i := range s.Dim() {
		v := make([]uint64, s.Words())
		s.Set(v, i, 1)
		if (action.Point[*matrix.Matrix]{Action: on, Data: v}).MovedBy(k) {
			return v
		}
		s.Set(sum, i, 1)
	}
	return sum
}
