package bridge

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/method"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
)

// Method handles a matrix group as permutations, if short orbits span the space.
var Method = method.Entry[*matrix.Matrix]{New: newScout, Kind: method.Bridge, Restore: restore}

// A scout watches the stored levels for such orbits. It spends little until the chain
// itself suggests that there are some.
type scout struct {
	*method.Site[*matrix.Matrix]
	bridge  *Bridge
	wasted  float64 // work on orbits that were too long
	topWork float64 // work up to the end of level 0
	topRoom int     // room when its point was last tried
}

func newScout(site *method.Site[*matrix.Matrix]) method.Method[*matrix.Matrix] {
	gens, _ := chain.Split(site.Chain.Inputs())
	if len(gens) == 0 {
		return nil
	}
	return &scout{Site: site, bridge: New(gens[0].Space(), gens, site.Chain.Control())}
}

// Offer has already weighed the costs, in the room that it allows for the orbits.
func (s *scout) Offer(ctx context.Context, req *basepoints.Request[*matrix.Matrix], _ float64) (*method.Offer[*matrix.Matrix], error) {
	if req == nil || len(req.Base) == 0 || s.Chain.StoredFrom() > 0 {
		return nil, nil
	}
	if found, err := s.look(ctx, req); !found || err != nil {
		return nil, err
	}
	offer := new(method.Offer[*matrix.Matrix])
	offer.Kind, offer.Replace, s.bridge = s.bridge.kind(s.Site), true, New(s.bridge.space, s.bridge.gens, req.Control)
	return offer, nil
}

func (s *scout) Release() { s.bridge.Release() }

// The bridge is crossed if permutations are cheaper, and listing the orbits is too.
const (
	// productGain is the least ratio of a product of matrices to one of permutations.
	productGain = 2
	// cheapProduct is the cost below which a product is mostly its call.
	cheapProduct = 60
	// levelCost is the work for each point in one level of a chain of permutations.
	// It was 240 ns for Fi22 on 3510 points, and 440 ns for Sym(60) on pairs.
	levelCost = 400
	// listProducts is the work allowed for the orbits, in products of matrices.
	// The final test of a chain alone takes about as many.
	listProducts = 150
)

// room returns the number of vectors that the bridge can still take.
func (s *scout) room(depth int) int {
	u, work := s.Chain.Universe(), s.Chain.Work()
	degree := (u.Cost() - cheapProduct) / productGain / (action.Sym(1).Cost() - action.Sym(0).Cost())
	if depth == 1 {
		s.topWork = work // mostly a search, which later levels do not repeat
	} else if s.topWork > 0 {
		degree = max(degree, (work-s.topWork)/float64(depth-1)/levelCost)
	}
	// Each vector is moved twice by each generator: to list it, and to number it.
	degree = min(degree, max(listProducts*u.Cost(), work/4)/(2*s.vectorCost()))
	if int(degree) < s.bridge.space.Dim() || s.wasted > work/8 {
		return 0
	}
	return int(degree) - s.bridge.Degree()
}

func (s *scout) vectorCost() float64 {
	return float64(len(s.bridge.gens)) * action.StepCost(s.Chain.Universe().Natural())
}

// look tries vectors with large stabilisers, which have short orbits: one from the
// last base point, and the eigenvectors of the stabiliser of the base.
func (s *scout) look(ctx context.Context, req *basepoints.Request[*matrix.Matrix]) (bool, error) {
	last := len(req.Base) - 1
	room := s.room(last + 1)
	if last == 0 {
		s.topRoom = room
	} else if v := vectorIn(req.Base[0]); v != nil && room > 2*s.topRoom {
		// The levels cost more than products foretold, so longer orbits will pay.
		s.topRoom = room
		if _, err := s.try(ctx, req, 0, v, nil); err != nil || s.bridge.Faithful() {
			return err == nil, err
		}
	}
	if room <= 0 || req.Orbits[last] == nil {
		return false, nil
	}
	space, stabiliser := s.bridge.space, req.Elements[:min(len(req.Elements), 3)]
	var line []uint64
	var added bool
	var err error
	if p := req.Base[last]; vectorIn(p) != nil {
		if added, err = s.try(ctx, req, last, vectorIn(p), stabiliser); p.Action.(*action.Linear).Dim() == 1 {
			line = p.Data
		}
	}
	if err != nil || s.bridge.Faithful() || (!added && s.Chain.Order().Cmp(big.NewInt(int64(room))) > 0) {
		return s.bridge.Faithful(), err
	}
	for w := range slices.Chunk(eigenspace(space, line, stabiliser).Basis(), space.Words()) {
		if _, err := s.try(ctx, req, last, w, stabiliser); err != nil {
			return false, err
		}
	}
	return s.bridge.Faithful(), nil
}

// vectorIn returns a vector of p, or nil unless p is a vector or a subspace.
func vectorIn(p action.Point[*matrix.Matrix]) []uint64 {
	if on, ok := p.Action.(*action.Linear); ok && on.Modulus() == nil {
		return p.Data[:on.Space().Words()]
	}
	return nil
}

// try adds the orbit of v, which comes from a level with the given elements in
// its stabiliser, to the bridge if it is new and short.
func (s *scout) try(ctx context.Context, req *basepoints.Request[*matrix.Matrix], level int, v []uint64, stabiliser []*matrix.Matrix) (bool, error) {
	vectors, perVector := req.Universe.Natural(), s.vectorCost()
	limit, length := s.room(len(req.Base)), req.Orbits[level].Len()
	if limit < length || s.bridge.Spans(v) {
		return false, nil
	}
	// The orbit under the stabiliser is cheap, and multiplies that of the point.
	within := action.NewOrbit(action.Point[*matrix.Matrix]{Action: vectors, Data: v},
		action.Options[*matrix.Matrix]{Control: req.Control, Limit: limit / length})
	defer within.Release()
	for _, g := range stabiliser {
		within.Add(g)
	}
	err := within.Run(ctx)
	if err != nil {
		s.wasted += float64(limit/length) * perVector
	} else if err = s.bridge.Add(ctx, v, req.Base[level].Origin, limit); err != nil {
		s.wasted += float64(limit) * perVector
	}
	if errors.Is(err, action.ErrTooLong) || errors.Is(err, job.ErrMemory) {
		return false, nil
	}
	return err == nil, err
}

// eigenspace returns the vectors that each element scales as it does v, or
// fixes if v is nil.
func eigenspace(s *matrix.Space, v []uint64, elements []*matrix.Matrix) *matrix.Subspace {
	f, image := s.Field(), make([]uint64, len(v))
	common := matrix.Identity(f, s.Dim()).RowSpace()
	for _, g := range elements {
		m := matrix.Identity(f, s.Dim())
		if v != nil {
			g.Apply(image, v)
			_, a := s.Leading(image) // v is monic
			m.Scale(m, a)
		}
		if common = common.Intersect(m.Sub(g, m).NullSpace()); common.Dim() == 0 {
			break
		}
	}
	return common
}
