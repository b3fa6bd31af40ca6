package aschbacher

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/prodrepl"
)

// DefaultEffort is an effort for [Finder.Search] that rarely misses.
const DefaultEffort = 48

// Find returns a reduction of the group that gens generate, or nil if it finds
// none. It runs the methods of a [Finder] in turn. It returns the [*FieldError] of
// [Finder.Extension] at once for an abelian group, and otherwise if all else fails.
func Find(ctx context.Context, ctl *job.Control, gens []*matrix.Matrix, rng *rand.Rand, effort int) (Map, error) {
	return NewFinder(ctl, gens, rng).Find(ctx, effort)
}

// A Finder looks for reductions of one group. It is not safe for concurrent use.
//
// Each map that it returns admits the generators and makes progress: it is an
// isomorphism to a smaller dimension or field, or some generator has an image
// that is not trivial.
type Finder struct {
	ctl   *job.Control
	space *matrix.Space
	gens  []*matrix.Matrix
	rng   *rand.Rand

	stream *prodrepl.Replacer[*matrix.Matrix]
	whole  *constituent // the type of the module, once known
	search *search
	work   float64
}

// NewFinder takes one or more invertible matrices that act irreducibly. On a
// reducible module the maps are still right, but few are found.
func NewFinder(ctl *job.Control, gens []*matrix.Matrix, rng *rand.Rand) *Finder {
	s := gens[0].Space()
	return &Finder{ctl: ctl, space: s, gens: gens, rng: rng, stream: prodrepl.New(action.GL(s), gens, rng, prodrepl.Options{})}
}

// Find is the function [Find], on this finder.
func (f *Finder) Find(ctx context.Context, effort int) (Map, error) {
	m, fieldErr := f.Extension(ctx)
	var large *FieldError
	if m != nil || fieldErr != nil && (!errors.As(fieldErr, &large) || large.Abelian()) {
		return m, fieldErr
	}
	if m, err := f.Subfield(ctx); m != nil || err != nil {
		return m, err
	}
	if m, err := f.Search(ctx, effort); m != nil || err != nil {
		return m, err
	}
	return nil, fieldErr
}

// Work returns the work so far, in the nanoseconds of [matrix.Space.ApplyCost].
func (f *Finder) Work() float64 { return f.work + float64(f.stream.Products())*productCost(f.space) }

func (f *Finder) charge(products int) { f.work += float64(products) * productCost(f.space) }

func (f *Finder) chargeVectors(n int) { f.work += float64(n) * (100 + 4*f.space.ApplyCost()) }

func (f *Finder) chargeRows(n int) { f.work += float64(n) * f.space.RowCost() }

// chargePolys counts products modulo a polynomial of the given degree.
func (f *Finder) chargePolys(products, degree int) {
	f.work += float64(products) * polyCost(f.space.Field(), degree)
}

func polyCost(f *gf.Field, degree int) float64 {
	each := scalarCost(f)
	if f.Order() == 2 {
		each = 0.1
	}
	return 100 + each*float64(degree*degree)
}

// chargeEval counts the value of a polynomial at a matrix.
func (f *Finder) chargeEval(p gf.Poly) { f.charge(int(3 * math.Sqrt(float64(len(p))))) }

const activity = "looking for a geometric reduction"

func stopped(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return job.Stopped(err, activity)
	}
	return nil
}

// random returns a random element of the group.
func (f *Finder) random(ctx context.Context) (*matrix.Matrix, error) {
	for !f.stream.Warm(1) {
		if err := stopped(ctx); err != nil {
			return nil, err
		}
	}
	x, _ := f.stream.Next()
	return x, stopped(ctx)
}

func (f *Finder) mul(x, y *matrix.Matrix) *matrix.Matrix {
	f.charge(1)
	return linalg.Mul(x, y)
}

func (f *Finder) invert(x *matrix.Matrix) *matrix.Matrix {
	f.charge(3)
	return action.GL(f.space).Inverse(x)
}

func (f *Finder) commutator(x, y *matrix.Matrix) *matrix.Matrix {
	return f.mul(f.invert(f.mul(y, x)), f.mul(x, y))
}

// vectors returns n random rows.
func (f *Finder) vectors(n int) *matrix.Matrix {
	return matrix.Random(f.space.Field(), n, f.space.Dim(), f.rng)
}

// classify finds the type of the module, once.
func (f *Finder) classify(ctx context.Context) (err error) {
	if f.whole == nil {
		f.whole, err = f.constituent(ctx, f.gens, nil)
	}
	return err
}

// centralField returns a generator of the field that commutes with the group, or nil
// if that is the scalars.
func (f *Finder) centralField() *matrix.Matrix {
	if f.whole == nil {
		return nil
	}
	return f.whole.field
}

// central reports whether x is scalar, or lies in the central field.
func (f *Finder) central(x *matrix.Matrix) bool {
	return linalg.IsScalar(x) || f.centralField() != nil && f.centralises(x)
}

// centralises reports whether x commutes with the group.
func (f *Finder) centralises(x *matrix.Matrix) bool {
	return !slices.ContainsFunc(f.gens, func(g *matrix.Matrix) bool {
		f.charge(2)
		return !commute(g, x)
	})
}

// accepted returns m if it admits every generator, and nil if not or once ctx is done.
func (f *Finder) accepted(ctx context.Context, m Map) Map {
	if m == nil || slices.ContainsFunc(f.gens, func(g *matrix.Matrix) bool {
		f.work += m.Cost()
		return ctx.Err() != nil || !m.Admits(g)
	}) {
		return nil
	}
	return m
}

func second[T *matrix.Matrix | perm.Perm](_ T, ok bool) bool { return ok }
