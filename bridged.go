package matbsgs

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/internal/bounds"
	"github.com/matbsgs/matbsgs/internal/bridge"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/randomss"
	"github.com/matbsgs/matbsgs/schreier"
	"github.com/matbsgs/matbsgs/slp"
)

// matrixScout looks for short faithful orbits and for classical groups.
type matrixScout struct {
	group   *Group[*matrix.Matrix]
	chain   *schreier.Chain[*matrix.Matrix]
	gens    []*matrix.Matrix
	rng     *rand.Rand
	bridge  *bridge.Bridge
	wasted  float64 // work on orbits that were too long
	topWork float64 // work up to the end of level 0
	topRoom int     // room when its point was last tried
}

func (a linear) scout(g *Group[*matrix.Matrix], c *schreier.Chain[*matrix.Matrix]) scout[*matrix.Matrix] {
	gens, _ := schreier.Split(c.Inputs())
	return &matrixScout{group: g, chain: c, gens: gens, rng: g.rand(2), bridge: bridge.New(a.s, gens, c.Control())}
}

// The bridge is crossed if permutations are cheaper, and listing the orbits is too.
const (
	// productGain is the least ratio of a product of matrices to one of permutations.
	productGain = 2
	// levelCost is the work for each point in one level of a chain of permutations.
	// It was 240 ns for Fi22 on 3510 points, and 440 ns for Sym(60) on pairs.
	levelCost = 400
	// listProducts is the work allowed for the orbits, in products of matrices.
	// The final test of a chain alone takes about as many.
	listProducts = 150
)

// room returns the number of vectors that the bridge can still take.
func (s *matrixScout) room(depth int) int {
	u, work := s.chain.Universe(), s.chain.Work()
	degree := u.Cost() / productGain / (action.Sym(1).Cost() - action.Sym(0).Cost())
	if depth == 1 {
		s.topWork = work // mostly a search, which later levels do not repeat
	} else if s.topWork > 0 {
		degree = max(degree, (work-s.topWork)/float64(depth-1)/levelCost)
	}
	// Each vector is moved twice by each generator: to list it, and to number it.
	degree = min(degree, max(listProducts*u.Cost(), work/4)/(2*s.vectorCost()))
	if int(degree) < s.group.Degree() || s.wasted > work/8 {
		return 0
	}
	return int(degree) - s.bridge.Degree()
}

func (s *matrixScout) vectorCost() float64 {
	return float64(len(s.gens)) * (s.chain.Universe().Natural().Cost() + 8)
}

// look tries vectors with large stabilisers, which have short orbits: one from the
// last base point, and the eigenvectors of the stabiliser of the base.
func (s *matrixScout) look(ctx context.Context, req *basepoints.Request[*matrix.Matrix]) (bool, error) {
	if req == nil || len(req.Base) == 0 {
		return false, nil
	}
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
	space, stabiliser := s.group.Space(), req.Elements[:min(len(req.Elements), 3)]
	var line []uint64
	var added bool
	var err error
	if p := req.Base[last]; vectorIn(p) != nil {
		if added, err = s.try(ctx, req, last, vectorIn(p), stabiliser); p.Action.(*action.Linear).Dim() == 1 {
			line = p.Data
		}
	}
	if err != nil || s.bridge.Faithful() || (!added && s.chain.Order().Cmp(big.NewInt(int64(room))) > 0) {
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
func (s *matrixScout) try(ctx context.Context, req *basepoints.Request[*matrix.Matrix], level int, v []uint64, stabiliser []*matrix.Matrix) (bool, error) {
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

func (s *matrixScout) maximal(_ context.Context, order *big.Int) bool {
	return bounds.Classical(s.group.Space(), s.gens, order, func() *matrix.Matrix { return s.chain.Random(s.rng) })
}

func (s *matrixScout) shortcut(ctx context.Context, opt randomss.Options[*matrix.Matrix]) (engine[*matrix.Matrix], error) {
	b := s.bridge
	image, err := s.group.imageEngine(ctx, s.chain, b.Degree(), b.Generators(), opt.Order, opt.Bound)
	if err != nil {
		return nil, err
	}
	s.bridge = nil
	return &bridged{reduced: reduced[*matrix.Matrix]{image: image}, group: s.group, gens: s.gens, bridge: b}, nil
}

func (s *matrixScout) release() {
	if s.bridge != nil {
		s.bridge.Release()
	}
}

// bridged is the engine of a matrix group that is handled as permutations of
// vectors.
type bridged struct {
	reduced[*matrix.Matrix]
	group  *Group[*matrix.Matrix]
	gens   []*matrix.Matrix
	bridge *bridge.Bridge
}

func (e *bridged) outline() *outline[*matrix.Matrix] { return e.translate(e.image.outline()) }

func (e *bridged) translate(from *outline[perm.Perm]) *outline[*matrix.Matrix] {
	o := &outline[*matrix.Matrix]{certainty: from.certainty, errorBound: from.errorBound}
	for _, l := range from.levels {
		o.levels = append(o.levels, outlineLevel[*matrix.Matrix]{e.bridge.Point(uint32(l.point.Data[0])), l.length, l.generators})
	}
	return o
}

func (e *bridged) program() *slp.Program { return e.image.program() }

func (e *bridged) contains(ctx context.Context, x *matrix.Matrix) (bool, error) {
	p, err := e.bridge.Permutation(ctx, x)
	if p == nil {
		return false, err
	}
	return e.image.contains(ctx, p)
}

func (e *bridged) word(ctx context.Context, x *matrix.Matrix) (*slp.Program, error) {
	p, err := e.bridge.Permutation(ctx, x)
	if err != nil {
		return nil, err
	} else if p == nil {
		return nil, ErrNotMember
	}
	return e.image.word(ctx, p)
}

func (e *bridged) random(ctx context.Context, rng *rand.Rand) (*matrix.Matrix, error) {
	p, err := e.image.random(ctx, rng)
	if err != nil {
		return nil, err
	}
	return e.bridge.Matrix(p), nil
}

func (e *bridged) chain(ctx context.Context) (*schreier.Chain[*matrix.Matrix], error) {
	return e.full.get(ctx, func() (*schreier.Chain[*matrix.Matrix], error) {
		from, err := e.image.chain(ctx)
		if err != nil {
			return nil, err
		}
		var values []*matrix.Matrix
		for _, g := range strongGenerators(from) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			values = append(values, e.bridge.Matrix(g.Value()))
		}
		c := schreier.New(e.group.ambient.universe(), e.gens, from.Control())
		return c, fill(ctx, c, e.translate(outlineOf(from)), plain[perm.Perm]{from}.program(), values)
	})
}

func (e *bridged) present(ctx context.Context, opt schreier.PresentOptions) (*Presentation[*matrix.Matrix], error) {
	from, err := present(ctx, e.image, opt)
	if err != nil {
		return nil, err
	}
	p := &Presentation[*matrix.Matrix]{
		Presentation: from.Presentation, Program: from.Program, Inputs: from.Inputs, Order: from.Order, Stages: from.Stages,
	}
	for _, x := range from.Values {
		p.Values = append(p.Values, e.bridge.Matrix(x))
	}
	return p, nil
}

func (e *bridged) release() {
	e.reduced.release()
	e.bridge.Release()
}
