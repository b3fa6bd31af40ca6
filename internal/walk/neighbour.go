package walk

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/birthday"
	"github.com/matbsgs/matbsgs/internal/torsion"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/prodrepl"
)

// A search looks for a point with a short orbit under the stabiliser K of the base point.
//
// Such a point has a large stabiliser in K, so it is far likelier than others to be fixed by a
// given involution of K. The centraliser of that involution in H takes the base point to points
// that it fixes. The same is then done inside the centraliser, where short orbits are commoner
// still.
type search struct {
	torsion.Tools
	ctx          context.Context
	base         action.Point[mat]
	length       float64 // of the orbit
	above, below *source // H and K
	cube         birthday.Cube[mat]
	start        float64 // the count of work before the search
	limit        float64 // of its work
	// check models the proof's checks, for each point of the suborbit that it is given.
	check float64
	// known, if set, reports points that will not do.
	known func([]uint64) (bool, error)

	seen    map[uint64]bool
	spans   map[int]int // how many wide points have spanned so much with the base point
	best    neighbour
	least   float64 // the length of its suborbit
	foundAt float64
}

// A source draws random elements, and keeps the first as the sides of a cube.
type source struct {
	torsion.Tools
	replacer *prodrepl.Replacer[mat]
	sides    []mat
}

func newSource(t torsion.Tools, space *matrix.Space, gens []mat) *source {
	return &source{Tools: t, replacer: prodrepl.New(action.GL(space), gens, t.Rand, prodrepl.Options{Mixed: true})}
}

func (s *source) next() mat {
	before := s.replacer.Products()
	x, _ := s.replacer.Next()
	*s.Work += float64(s.replacer.Products()-before) * torsion.ProductCost(x.Space())
	return x
}

func (s *source) side(i int) mat {
	for len(s.sides) <= i {
		s.sides = append(s.sides, s.next())
	}
	return s.sides[i]
}

// centraliser returns one for the centraliser of the involution z.
func (s *source) centraliser(z mat) *source {
	gens := []mat{z}
	for uniform := 0; uniform < 2 && len(gens) < 6; {
		r := s.next()
		inverse, _ := r.Inverse() // it lies in a group
		*s.Work += torsion.EliminationCost(r.Space())
		x, odd := s.Centralising(z, r, inverse)
		if gens = append(gens, x); odd {
			uniform++
		}
	}
	return newSource(s.Tools, z.Space(), gens)
}

// involution returns a random one, or nil.
func (s *source) involution() mat {
	for range 6 {
		g := s.next()
		if z := s.OfOrder(g, s.Exponent(g), 2); z != nil {
			return z
		}
	}
	return nil
}

func newSearch(ctx context.Context, base action.Point[mat], length float64, above, below []mat, rng *rand.Rand, work *float64, ctl *job.Control) *search {
	t, space := torsion.Tools{Rand: rng, Work: work}, above[0].Space()
	s := &search{Tools: t, ctx: ctx, base: base, length: length, start: *work, limit: math.Inf(1), seen: map[uint64]bool{birthday.Hash(base.Data): true}, spans: map[int]int{}}
	s.above, s.below = newSource(t, space, above), newSource(t, space, below)
	s.cube = birthday.Cube[mat]{Action: base.Action, Side: s.below.side, Control: ctl}
	return s
}

func (s *search) spent() float64 { return *s.Work - s.start }

// cost models a pass over the suborbit of n, with its share of the checks.
func (s *search) cost(n neighbour) float64 { return n.cost() + n.proxy.Estimate*s.check/3 }

// done weighs the search against the passes over the best suborbit that a proof makes. When
// nothing better has turned up for a long while, little will.
func (s *search) done() bool {
	pass := s.cost(s.best)
	return s.spent() > min(3*pass, max(pass/4, 6*s.foundAt), s.patience(), s.limit)
}

// patience bounds a search that finds nothing, by what a proof takes in any case.
func (s *search) patience() float64 {
	return 1e4*torsion.ProductCost(s.above.side(0).Space()) + 300*math.Sqrt(s.length)*action.StepCost(s.base.Action)
}

// run returns the best neighbour, which is at worst the given point, with a suborbit of about
// the given length.
func (s *search) run(fallback []uint64, length float64) (_ neighbour, err error) {
	if s.best, err = s.neighbourAt(fallback, length); err != nil {
		return s.best, err
	}
	s.least, s.foundAt, s.start = length, math.Inf(1), *s.Work
	// Many involutions may have the base point as an isolated one.
	for barren := 0; !s.done() && barren < 40; {
		above, below := s.above, s.below
		barren++
		for depth := 0; depth < 4 && !s.done(); depth++ {
			before := *s.Work
			z := below.involution()
			if z == nil {
				break
			}
			above = above.centraliser(z)
			fresh, err := s.tryOrbit(above, 2*(*s.Work-before))
			if err != nil {
				return s.best, err
			} else if fresh == 0 {
				break
			}
			barren, below = 0, below.centraliser(z)
		}
	}
	err = s.lastResort(&s.best)
	return s.best, err
}

// tryOrbit spends about so much work on images of the base point under a subgroup, and returns
// how many were new.
func (s *search) tryOrbit(group *source, work float64) (fresh int, err error) {
	point, image := slices.Clone(s.base.Data), make([]uint64, len(s.base.Data))
	step := action.StepCost(s.base.Action)
	work += *s.Work
	for stale := 0; stale < 8 && (*s.Work < work || fresh < 4) && !s.done(); {
		s.base.Action.Apply(image, point, group.side(s.Rand.IntN(4)))
		point, image = image, point
		*s.Work += 3 * step
		hash := birthday.Hash(point)
		if s.seen[hash] {
			stale++
			continue
		}
		s.seen[hash], fresh = true, fresh+1
		length, err := s.measure(point)
		if err != nil {
			return fresh, err
		} else if length > s.least/1.5 {
			continue
		}
		if s.known != nil {
			if known, err := s.known(point); err != nil {
				return fresh, err
			} else if known {
				continue
			}
		}
		n, err := s.neighbourAt(slices.Clone(point), length)
		if err != nil {
			return fresh, err
		}
		if s.least, s.foundAt = length, s.spent(); s.cost(n) < s.cost(s.best) {
			s.best = n
		}
	}
	return fresh, s.ctx.Err()
}

// measure estimates the suborbit of a point, or returns infinity if it seems too long.
func (s *search) measure(point []uint64) (float64, error) {
	// A search needs both many points and long samples.
	most := min(s.least/2, 32*s.spent()/action.StepCost(s.base.Action))
	// Wide points mostly show their suborbit by how they meet the base point, so few of each
	// sort are sampled, but those to the end.
	if on := s.base.Action.(*action.Linear); on.Dim() >= wide {
		*s.Work += 3 * on.Cost()
		span := on.Space().Echelonize(slices.Concat(point, s.base.Data))
		if s.spans[span]++; s.spans[span] == 1 {
			most = min(s.least/2, 1e5)
		} else if n := s.spans[span]; len(s.spans) > 1 && n&(n-1) != 0 {
			return math.Inf(1), nil
		}
	}
	sample, err := estimate(s.ctx, &s.cube, point, most, stateRepeats, s.Work)
	if !sample.Settled(stateRepeats) {
		return math.Inf(1), err
	}
	return sample.Length(), err
}

// estimate samples the orbit of a point until it has so many repeats, or seems longer than most.
func estimate(ctx context.Context, cube *birthday.Cube[mat], point []uint64, most float64, repeats int, work *float64) (*birthday.Sample, error) {
	sample, table := &birthday.Sample{Start: point}, &birthday.Table{Control: cube.Control}
	defer table.Release()
	for !sample.Settled(repeats) && sample.Length() <= most {
		*work += 400 + float64(sample.Routes)*birthday.StepCost(cube.Action, float64(sample.Routes))
		if _, _, err := cube.Double(ctx, sample, table, nil); err != nil {
			return sample, err
		}
	}
	return sample, nil
}
