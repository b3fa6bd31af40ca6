package basepoints

import (
	"context"
	"math"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/matrix"
)

type (
	mat      = *matrix.Matrix
	matPoint = action.Point[mat]
)

// Auto returns the default strategy for matrix groups; docs/base-points.md
// explains it. At each level it takes the first of these that applies:
//
//   - a random vector or a point of an earlier orbit, if its orbit is so short
//     that no search could pay;
//   - a point of the smallest composition factor on which the group acts: a
//     cyclic action if it is abelian there, and otherwise the winner of a race
//     among eigenvectors and invariant subspaces of subgroups;
//   - a vector modulo a subspace, with at most q images, once the group is
//     unipotent.
func Auto() Strategy[*matrix.Matrix] { return new(auto) }

type auto struct {
	flag  *flag
	racer racer[mat]
	// A few elements of a group that needs many generators make a random vector
	// look good. After one has been sent back, no more are tried.
	randomLevel int // the level, plus 1, of the latest one
	wary        bool
}

func (*auto) Samples() int { return 4 }

func (a *auto) Next(ctx context.Context, req *Request[mat]) (matPoint, error) {
	space := req.Elements[0].Space()
	if a.flag == nil || len(req.Base) == 0 {
		a.flag = newFlag(space)
	}
	a.racer.ctx, a.racer.control = ctx, req.Control
	defer a.racer.release()
	l := &level{Request: req, ctx: ctx, flag: a.flag, racer: &a.racer, space: space}
	l.group = newGroup(req.Universe, req.Elements, true, req.Rand, &req.Work)
	if len(req.Base) == 0 {
		// The generators come first, and need not look random.
		l.group.cube = l.group.cube[min(len(req.Generators), len(req.Elements)):]
	}
	for _, orbit := range req.Orbits {
		if orbit != nil {
			l.longest = max(l.longest, float64(orbit.Len()))
		}
	}
	if a.wary = a.wary || len(req.Base) < a.randomLevel; !a.wary {
		if p, err := l.randomVector(); p.Action != nil || err != nil {
			a.randomLevel = len(req.Base) + 1
			return p, err
		}
	}
	return l.choose()
}

// A level is the choice of one base point.
type level struct {
	*Request[mat]
	ctx     context.Context
	flag    *flag
	racer   *racer[mat]
	space   *matrix.Space
	group   *group[mat]
	longest float64 // the longest orbit so far
}

func (l *level) choose() (matPoint, error) {
	known, err := l.earlierPoint()
	if err != nil || (known.Action != nil && known.Estimate <= l.negligible(known.Action)) {
		return known, err
	}
	sec, err := l.smallestFactor()
	switch {
	case err != nil:
		return matPoint{}, err
	case sec == nil:
		return l.unipotentPoint(), nil
	}
	if p := l.abelianPoint(sec); p.Action != nil {
		return p, nil
	}
	return newSearch(l, sec, known).run()
}

// listCost models the work of listing an orbit of length n under two generators.
func listCost(a action.Action[mat], n float64) float64 { return 2 * n * action.StepCost(a) }

// Looking for structure costs about so many products, and so much more work.
const (
	negligibleProducts = 150
	negligibleWork     = 2e4
)

// negligible returns the length up to which an orbit is taken as it comes: it
// costs less than looking for structure, and is not the longest of the chain.
func (l *level) negligible(a action.Action[mat]) float64 {
	n := (negligibleProducts*l.group.productCost() + negligibleWork) / listCost(a, 1)
	if len(l.Base) > 0 {
		return min(n, l.longest)
	}
	return min(n, float64(l.space.Dim()*l.space.Dim())/16)
}

// randomVector returns a random vector if its orbit is negligible. Such an
// orbit is mostly regular, and ends the chain.
func (l *level) randomVector() (matPoint, error) {
	p := matPoint{Action: l.Universe.Natural(), Data: make([]uint64, l.space.Words()), Origin: "random vector"}
	l.space.Random(p.Data, l.Rand)
	return l.ifShorter(p, 0.7*l.negligible(p.Action)) // with room for an error in the estimate
}

// earlierPoint returns a moved point of one of the latest orbits, if there is
// one. Its orbit lies inside that one, which bounds what any search must accept.
func (l *level) earlierPoint() (matPoint, error) {
	const levels, tries = 3, 4
	var best matPoint
	target := math.Inf(1)
	for i := len(l.Base) - 1; i >= max(len(l.Base)-levels, 0); i-- {
		orbit := l.Orbits[i]
		if orbit == nil || orbit.Len() < 3 {
			continue
		}
		p := matPoint{Action: l.Base[i].Action, Data: make([]uint64, len(l.Base[i].Data)), Origin: "earlier orbit"}
		for range tries {
			orbit.Point(p.Data, 1+l.Rand.IntN(orbit.Len()-1))
			if !l.Moves(p) {
				continue
			}
			p, err := l.ifShorter(p, min(target/listCost(p.Action, 1), 2*float64(orbit.Len())))
			if err != nil {
				return p, err
			}
			if p.Action != nil {
				p.Estimate = min(p.Estimate, float64(orbit.Len()))
				best, target = p, listCost(p.Action, p.Estimate)
			}
			break
		}
		if best.Action != nil && best.Estimate <= l.negligible(best.Action) {
			break
		}
	}
	return best, nil
}

// ifShorter returns p with its estimate if it is moved and its orbit is at most
// as long as target, and otherwise a point with no action.
func (l *level) ifShorter(p matPoint, target float64) (matPoint, error) {
	if target < 2 || !l.Moves(p) {
		return matPoint{}, nil
	}
	res, err := l.racer.race(l.group, p.Action, p.Data, target)
	if !res.settled || res.length > target {
		return matPoint{}, err
	}
	p.Estimate = res.length
	return p, nil
}
