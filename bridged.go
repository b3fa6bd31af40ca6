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
	group  *Group[*matrix.Matrix]
	chain  *schreier.Chain[*matrix.Matrix]
	gens   []*matrix.Matrix
	rng    *rand.Rand
	bridge *bridge.Bridge
	wasted float64 // work on orbits that were too long
}

func (a linear) scout(g *Group[*matrix.Matrix], c *schreier.Chain[*matrix.Matrix]) scout[*matrix.Matrix] {
	gens, _ := schreier.Split(c.Inputs())
	return &matrixScout{group: g, chain: c, gens: gens, rng: g.rand(2), bridge: bridge.New(a.s, gens, c.Control())}
}

// The bridge is crossed if a product of permutations is bridgeGain times cheaper
// than one of matrices, and the orbits cost at most bridgeProducts of the latter.
const (
	bridgeGain     = 4.0
	bridgeProducts = 150.0
)

// look tries the orbit of a vector from the last base point. Base points are
// chosen for their large stabilisers, so that is where short orbits are.
func (s *matrixScout) look(ctx context.Context, req *basepoints.Request[*matrix.Matrix]) (bool, error) {
	if req == nil || len(req.Base) == 0 {
		return false, nil
	}
	space, p := s.group.Space(), req.Base[len(req.Base)-1]
	on, ok := p.Action.(*action.Linear)
	if !ok || on.Modulus() != nil {
		return false, nil
	}
	v, stabiliser := p.Data[:space.Words()], req.Elements[:min(len(req.Elements), 3)]
	added, err := s.try(ctx, req, v, stabiliser)
	if added && !s.bridge.Faithful() && on.Dim() <= 1 {
		// The orbit spans a submodule, but its like may lie outside.
		for w := range slices.Chunk(eigenspace(space, v, stabiliser).Basis(), space.Words()) {
			if err == nil {
				_, err = s.try(ctx, req, w, stabiliser)
			}
		}
	}
	return s.bridge.Faithful(), err
}

// try adds the orbit of v to the bridge if it is new and short. The stabiliser
// is that of the base.
func (s *matrixScout) try(ctx context.Context, req *basepoints.Request[*matrix.Matrix], v []uint64, stabiliser []*matrix.Matrix) (bool, error) {
	// Each vector is moved twice by each generator: to list it, and to number it.
	vectors, product := req.Universe.Natural(), req.Universe.Cost()
	perVector, perPoint := float64(len(s.gens))*vectors.Cost(), action.Sym(1).Cost()-action.Sym(0).Cost()
	degree := int(min(product/bridgeGain/perPoint, bridgeProducts*product/(2*perVector)))
	last := len(req.Base) - 1
	limit, length := degree-s.bridge.Degree(), req.Orbits[last].Len()
	if degree < s.group.Degree() || limit < length || s.wasted > s.chain.Work()/8 || s.bridge.Spans(v) {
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
	} else if err = s.bridge.Add(ctx, v, req.Base[last].Origin, limit); err != nil {
		s.wasted += float64(limit) * perVector
	}
	if errors.Is(err, action.ErrTooLong) || errors.Is(err, job.ErrMemory) {
		return false, nil
	}
	return err == nil, err
}

// eigenspace returns the vectors that each element scales as it does v.
func eigenspace(s *matrix.Space, v []uint64, elements []*matrix.Matrix) *matrix.Subspace {
	f, image := s.Field(), make([]uint64, len(v))
	col, lead := s.Leading(v)
	common := matrix.Identity(f, s.Dim()).RowSpace()
	for _, g := range elements {
		g.Apply(image, v)
		m := linear{s}.scalar(f.Div(s.At(image, col), lead))
		common = common.Intersect(m.Sub(g, m).NullSpace())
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
	p := &Presentation[*matrix.Matrix]{Presentation: from.Presentation, Program: from.Program, Order: from.Order, Stages: from.Stages}
	for _, x := range from.Values {
		p.Values = append(p.Values, e.bridge.Matrix(x))
	}
	return p, nil
}

func (e *bridged) release() {
	e.reduced.release()
	e.bridge.Release()
}
