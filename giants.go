package matbsgs

import (
	"context"
	"errors"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/internal/bounds"
	"github.com/matbsgs/matbsgs/internal/giant"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/randomss"
	"github.com/matbsgs/matbsgs/schreier"
	"github.com/matbsgs/matbsgs/slp"
)

// permScout looks for giants and for wreath products.
type permScout struct {
	group  *Group[perm.Perm]
	chain  *schreier.Chain[perm.Perm]
	gens   []perm.Perm
	rng    *rand.Rand
	finder *giant.Finder
	normal *giant.Normal
	next   int // the least depth for another search
	bound  *big.Int
}

func (symmetric) scout(g *Group[perm.Perm], c *schreier.Chain[perm.Perm]) scout[perm.Perm] {
	gens, _ := schreier.Split(c.Inputs())
	return &permScout{group: g, chain: c, gens: gens, rng: g.rand(2)}
}

// look searches when the chain looks like that of a giant: where the last levels
// show a stabiliser to be 4-transitive, as in Kocay's method, or the base is
// longer than that of any affine group. Other groups never pay for a search.
func (s *permScout) look(ctx context.Context, req *basepoints.Request[perm.Perm]) (bool, error) {
	degree, elements := s.group.Degree(), 0
	if req == nil {
		s.finder = giant.NewFinder(ctx, degree, s.gens, s.rng)
		if s.group.opt.Method != MethodRandom {
			elements = 4 * bits.Len(uint(degree)) // no level will be seen
		}
	} else if depth := len(req.Orbits); depth >= s.next && (transitivity(req.Orbits) >= 4 || depth > bits.Len(uint(degree))+1) {
		elements, s.next = 4*depth, 2*depth
	}
	if elements > 0 && len(s.gens) > 1 {
		if err := s.finder.Search(ctx, elements); err != nil {
			return false, err
		}
	}
	s.normal = s.finder.Normal()
	return s.normal != nil, nil
}

// transitivity counts the last orbits that each lose just the base point before.
func transitivity(orbits []*action.Orbit[perm.Perm]) int {
	i := len(orbits) - 1
	for i > 0 && orbits[i-1] != nil && orbits[i] != nil && orbits[i-1].Len() == orbits[i].Len()+1 {
		i--
	}
	return len(orbits) - i
}

func (s *permScout) maximal(ctx context.Context, order *big.Int) bool {
	if s.bound == nil {
		// A group that meets the bound has a base point for every few that it moves.
		if movesMore(s.gens, 4*len(s.chain.Levels())) {
			return false
		}
		samples := make([]perm.Perm, 3)
		for i := range samples {
			samples[i] = s.chain.Random(s.rng)
		}
		s.bound, _ = bounds.Wreath(ctx, s.group.Degree(), s.gens, samples) // nil if cancelled
	}
	return s.bound != nil && s.bound.Cmp(order) == 0
}

// movesMore reports whether gens move more than n points.
func movesMore(gens []perm.Perm, n int) bool {
	for x := 0; len(gens) > 0 && x < len(gens[0]) && n >= 0; x++ {
		if slices.ContainsFunc(gens, func(g perm.Perm) bool { return g[x] != uint32(x) }) {
			n--
		}
	}
	return n < 0
}

func (s *permScout) shortcut(ctx context.Context, opt randomss.Options[perm.Perm]) (engine[perm.Perm], error) {
	n := s.normal
	images := make([]perm.Perm, len(s.gens))
	for i, g := range s.gens {
		images[i] = n.Image(g)
	}
	var order, bound *big.Int
	if opt.Order != nil || opt.Bound != nil {
		kernel := n.Order()
		order, bound = divide(opt.Order, kernel), divide(opt.Bound, kernel)
	}
	image, err := s.group.imageEngine(ctx, s.chain, n.QuotientDegree(), images, order, bound)
	if e, ok := errors.AsType[*OrderError](err); ok {
		e.Given, e.Reached = opt.Order, new(big.Int).Mul(e.Reached, n.Order())
	}
	if e, ok := errors.AsType[*job.LimitError](err); ok && e.OrderAtLeast != nil {
		e.OrderAtLeast = new(big.Int).Mul(e.OrderAtLeast, n.Order())
	}
	if err != nil {
		return nil, err
	}
	return &giants{reduced: reduced[perm.Perm]{image: image}, group: s.group, gens: s.gens, normal: n}, nil
}

func (*permScout) release() {}

// giants is the engine of a group with a normal product of giants. It stores no
// transversals for them.
type giants struct {
	reduced[perm.Perm]
	group  *Group[perm.Perm]
	gens   []perm.Perm
	normal *giant.Normal
	writer lazy[*giant.Writer]
}

// pointLevels returns the levels of an image, which are all on points, and the
// outline of the chain at its end. Their sources number the levels of that from 1.
func pointLevels(e engine[perm.Perm]) ([]giant.Level, *outline[perm.Perm]) {
	if e, ok := e.(*giants); ok {
		levels, o := pointLevels(e.image)
		return e.normal.Levels(levels), o
	}
	c := e.(plain[perm.Perm]).c
	var levels []giant.Level
	for i, l := range c.Levels() {
		if orbit := l.Orbit(); orbit.Len() > 1 {
			holds := func(x uint32) bool { return orbit.Find([]uint64{uint64(x)}) >= 0 }
			levels = append(levels, giant.Level{Point: uint32(l.Point().Data[0]), Length: orbit.Len(), Holds: holds, Source: i + 1})
		}
	}
	return levels, outlineOf(c)
}

func (e *giants) outline() *outline[perm.Perm] {
	levels, last := pointLevels(e)
	o := &outline[perm.Perm]{certainty: last.certainty, errorBound: last.errorBound}
	for _, l := range levels {
		p := action.Point[perm.Perm]{Action: action.Points(), Data: []uint64{uint64(l.Point)}, Origin: "Jordan's theorem"}
		generators := 0
		if l.Source > 0 {
			source := last.levels[l.Source-1]
			p.Origin, generators = source.point.Origin, source.generators
		}
		o.levels = append(o.levels, outlineLevel[perm.Perm]{p, big.NewInt(int64(l.Length)), generators})
	}
	return o
}

func (*giants) program() *slp.Program { return nil }

func (e *giants) contains(ctx context.Context, x perm.Perm) (bool, error) {
	image := e.normal.Image(x)
	if image == nil {
		return false, nil
	}
	return e.image.contains(ctx, image)
}

// word writes an element y with the same image as x, and then x/y.
func (e *giants) word(ctx context.Context, x perm.Perm) (*slp.Program, error) {
	image := e.normal.Image(x)
	if image == nil {
		return nil, ErrNotMember
	}
	p, err := e.image.word(ctx, image)
	if err != nil {
		return nil, err
	}
	y, err := slp.Eval(ctx, p, action.Sym(len(x)), e.gens)
	if err != nil {
		return nil, err
	}
	w, err := e.writer.get(ctx, func() (*giant.Writer, error) { return e.normal.Writer(ctx, e.group.rand(3)) })
	if err != nil {
		return nil, err
	}
	inputs := make([]slp.Ref, len(e.gens))
	for i := range inputs {
		inputs[i] = p.Input(i)
	}
	rest := p.Append(w.Word(perm.Mul(nil, x, y[0].Inverse())), inputs)
	p.SetOutputs(p.Mul(rest[0], p.Outputs()[0]))
	return p, nil
}

func (e *giants) random(ctx context.Context, rng *rand.Rand) (perm.Perm, error) {
	image, err := e.image.random(ctx, rng)
	if err != nil {
		return nil, err
	}
	return e.normal.Lift(image, rng), nil
}

func (e *giants) chain(ctx context.Context) (*schreier.Chain[perm.Perm], error) {
	return e.full.get(ctx, func() (*schreier.Chain[perm.Perm], error) {
		return e.group.chainLike(ctx, e.gens, e.outline())
	})
}
