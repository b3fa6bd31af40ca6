package group

import (
	"context"
	"math/big"

	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/classical"
	"github.com/matbsgs/matbsgs/internal/method"
	"github.com/matbsgs/matbsgs/internal/plan"
	"github.com/matbsgs/matbsgs/internal/quotient"
	"github.com/matbsgs/matbsgs/internal/unipotent"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

// These questions are about the matrices themselves, even in a projective group.

// CompositionSeries returns one for the module of g.
func CompositionSeries(ctx context.Context, g *Group[*matrix.Matrix]) ([]*matrix.Subspace, error) {
	return matrix.CompositionSeries(ctx, g.Space(), g.gens, g.Rand(structureStream))
}

// Classical returns g as a classical group, or nil. Small ones may take a few attempts.
func Classical(ctx context.Context, g *Group[*matrix.Matrix]) (found *classical.Group, err error) {
	const attempts = 3
	for rng, i := g.Rand(structureStream), 0; i < attempts && found == nil && err == nil; i++ {
		found, _, err = classical.Recognise(ctx, g.Options.Control, g.gens, rng)
	}
	return found, err
}

// A Reduction is a homomorphism to matrices or to permutations, with its kernel.
type Reduction struct {
	Name     string
	Kernel   *Group[*matrix.Matrix]
	Matrices *Homomorphism[*matrix.Matrix]
	Perms    *Homomorphism[perm.Perm]
}

// A Homomorphism has the group of the images of the generators.
type Homomorphism[F any] struct {
	Image  *Group[F]
	source *plan.Planner[*matrix.Matrix]
	m      quotient.Map[*matrix.Matrix, F]
}

// Apply reports false outside the domain.
func (h *Homomorphism[F]) Apply(x *matrix.Matrix) (y F, ok bool) {
	if _, err := h.source.Generator(x); err != nil || !h.m.Admits(x) {
		return y, false
	}
	return h.m.Image(x)
}

// Reduce returns the first reduction of g, or nil. It builds a chain of its own, since that of
// g may have had no use for one.
func Reduce(ctx context.Context, g *Group[*matrix.Matrix]) (*Reduction, error) {
	c := chain.New(g.Universe(), g.gens, g.Options.Control)
	defer c.Release()
	if err := g.Meet(ctx, c, method.Goal{Seed: g.Options.Seed, Verify: method.Never, StructureFirst: true}); err != nil || len(c.Levels()) == 0 {
		return nil, Stopped(ctx, err, "finding a reduction")
	}
	r, first := new(Reduction), c.Levels()[0]
	switch l := first.Cosets.(type) {
	case quotient.Mapped[*matrix.Matrix, *matrix.Matrix]:
		y, _ := l.Map().Image(g.Universe().Identity())
		projective, _ := l.(interface{ Projective() bool })
		r.Matrices = newHomomorphism(g, l.Map(), plan.Matrices(y.Space()), projective != nil && projective.Projective())
	case quotient.Mapped[*matrix.Matrix, perm.Perm]:
		y, _ := l.Map().Image(g.Universe().Identity())
		r.Perms = newHomomorphism(g, l.Map(), plan.Perms(len(y)), false)
	default:
		return nil, nil
	}
	gens, _ := chain.Split(c.Generators(1))
	if last, ok := c.Levels()[len(c.Levels())-1].Cosets.(*unipotent.Level); ok {
		gens = append(gens, last.Conjugates()...)
	}
	r.Name, r.Kernel = first.Outline().Method, related(g, g.Planner, gens, false, c.OrderFrom(1))
	return r, nil
}

func newHomomorphism[F any](g *Group[*matrix.Matrix], m quotient.Map[*matrix.Matrix, F], p *plan.Planner[F], projective bool) *Homomorphism[F] {
	images := make([]F, len(g.gens))
	for i, x := range g.gens {
		images[i], _ = m.Image(x)
	}
	return &Homomorphism[F]{related(g, p, images, projective, nil), g.Planner, m}
}

// related returns a group with those options of g that do not depend on its elements.
func related[F any](g *Group[*matrix.Matrix], p *plan.Planner[F], gens []F, projective bool, bound *big.Int) *Group[F] {
	opt := Options[F]{Control: g.Options.Control, Projective: projective}
	opt.Goal = g.Options.Goal
	opt.Order, opt.Bound = nil, bound
	return New(p, gens, opt)
}
