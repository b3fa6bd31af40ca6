// Package geometric turns the reductions that package aschbacher finds into levels.
package geometric

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/internal/aschbacher"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/method"
	"github.com/matbsgs/matbsgs/internal/prove"
	"github.com/matbsgs/matbsgs/internal/quotient"
	"github.com/matbsgs/matbsgs/internal/sims"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

type mat = *matrix.Matrix

// Method offers a reduction of an irreducible group.
var Method = method.Entry[mat]{
	New:        func(site *method.Site[mat]) method.Method[mat] { return &scout{Site: site} },
	Structural: true, Kind: method.Geometric, Restore: restore,
}

type scout struct {
	*method.Site[mat]
	seen   *basepoints.Request[mat]
	finder *aschbacher.Finder
	effort int // so far
}

func (*scout) Release() {}

// The costs in products: of the tests for another field, and of a unit of effort.
const (
	fieldProducts = 100
	roundProducts = 150
)

// lastEffort is that before a group is refused, unless that would take longer than lastWork.
const (
	lastEffort = 6 * aschbacher.DefaultEffort
	lastWork   = 2e9
)

func (s *scout) Offer(ctx context.Context, req *basepoints.Request[mat], best float64) (*method.Offer[mat], error) {
	product := method.ProductCost(req.Universe)
	if best < fieldProducts*product {
		return nil, nil
	}
	effort := int(min((best/product-fieldProducts)/roundProducts, aschbacher.DefaultEffort))
	if math.IsInf(best, 1) {
		effort = int(min(max(lastWork/product/roundProducts, aschbacher.DefaultEffort/4), lastEffort))
		s.Notes = append(s.Notes, "no geometric reduction is found")
	}
	fresh := req != s.seen
	if fresh {
		s.seen, s.finder, s.effort = req, aschbacher.NewFinder(req.Control, req.Elements, s.Rand), 0
	}
	search, before := s.finder.Search, s.finder.Work()
	if fresh {
		search = s.finder.Find
	}
	m, err := search(ctx, effort-s.effort)
	s.effort, req.Work = max(effort, s.effort), req.Work+s.finder.Work()-before
	if errors.As(err, new(*aschbacher.FieldError)) {
		s.Notes, err = append(s.Notes, err.Error()), nil
	}
	if m == nil {
		return nil, err
	}
	return &method.Offer[mat]{Choice: sims.Choice[mat]{Kind: kind(s.Site, m)}}, nil
}

func restore(_ context.Context, site *method.Site[mat], s chain.Saved[mat]) (chain.Kind[mat], error) {
	m, err := aschbacher.Decode(site.Chain.Universe().Identity().Space(), aschbacher.Code(s.Code), s.Parts)
	if err != nil {
		return nil, &prove.IncompleteError{Reason: err.Error()}
	}
	return kind(site, m), nil
}

func kind(site *method.Site[mat], m aschbacher.Map) chain.Kind[mat] {
	return func(l *chain.Level[mat]) chain.Cosets[mat] {
		switch m := m.(type) {
		case aschbacher.Isomorphism:
			return &rewritten{quotient.NewWhole(l, site, isomorphism{m: m}, action.GL(m.Target()), site.Matrices(m.Target())), m}
		case aschbacher.MatrixMap:
			return quotient.NewImage(l, site, onMatrices{m}, quotient.Matrices(site, m.Target(), m.Projective()))
		}
		p := m.(aschbacher.PermMap)
		return quotient.NewImage[mat, perm.Perm](l, site, onPoints{p}, quotient.Perms(site, p.Degree()))
	}
}

func saved(m aschbacher.Map) chain.Saved[mat] {
	code, lists := m.Encode()
	return chain.Saved[mat]{Kind: method.Geometric, Code: int(code), Parts: lists}
}

type (
	onMatrices struct{ aschbacher.MatrixMap }
	onPoints   struct{ aschbacher.PermMap }
)

func (m onMatrices) Saved() chain.Saved[mat] { return saved(m.MatrixMap) }
func (m onPoints) Saved() chain.Saved[mat]   { return saved(m.PermMap) }

// Split runs programs on the other factor of a tensor product, or on scalars.
func (m onMatrices) Split(_ context.Context, images, lifts []mat) *quotient.Splitting[mat, mat] {
	f, ok := m.MatrixMap.(aschbacher.Factored)
	if !ok {
		return nil
	}
	shadows := make([]mat, len(lifts))
	for i, x := range lifts {
		shadows[i] = f.Cofactor(x, images[i])
	}
	return &quotient.Splitting[mat, mat]{Universe: action.GL(shadows[0].Space()), Shadows: shadows, Join: f.Join}
}

// isomorphism is a change of field, as a [quotient.Split].
type isomorphism struct {
	quotient.NoKernel[mat]
	m aschbacher.Isomorphism
}

func (i isomorphism) Image(_ context.Context, x mat) (mat, bool, error) {
	y, ok := i.m.Image(x)
	return y, ok, nil
}

func (i isomorphism) Lift(y mat, _ *rand.Rand) mat { return i.m.Preimage(y) }

// rewritten is a whole group over another field.
type rewritten struct {
	*quotient.Whole[mat, mat]
	m aschbacher.Isomorphism
}

// IsQuotient implements [chain.Quotient].
func (*rewritten) IsQuotient() {}

func (r *rewritten) Extend(ctx context.Context, gens []*chain.Element[mat]) error {
	return quotient.Within(r.m, r.Whole.Extend(ctx, gens))
}

// Map is that of [quotient.Image].
func (r *rewritten) Map() quotient.Map[mat, mat] { return onMatrices{r.m} }

func (r *rewritten) Listing() chain.Listing { return r.Inner.Listing() }

func (*rewritten) Points() []action.Point[mat] { return nil }

func (r *rewritten) Outline() chain.Outline {
	return chain.Outline{Method: r.m.String(), Inner: r.Inner.Outlines()}
}

func (r *rewritten) Saved() chain.Saved[mat] { return saved(r.m) }
