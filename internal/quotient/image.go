package quotient

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/ambient"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/method"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/slp"
)

// A Map is a homomorphism on the elements that it admits, which form a group.
type Map[E, F any] interface {
	Admits(x E) bool
	// Image may report false, or return anything of the right shape, for the others.
	Image(x E) (F, bool)
	// String describes it to users.
	String() string
	Saved() chain.Saved[E]
}

// Mapped is an [Image] as other levels and queries see it.
type Mapped[E, F any] interface {
	Map() Map[E, F]
	Inner() *chain.Chain[F]
	Projective() bool
}

// A Target is where the images lie.
type Target[F any] struct {
	universe action.Universe[F]
	complete method.Completer[F]
	trivial  func(F) bool
	// An image modulo scalars has them as the first input of its chain.
	scalar  []F
	scalars uint32
}

// Perms returns the target of a degree.
func Perms[E any](site *method.Site[E], degree int) Target[perm.Perm] {
	return Target[perm.Perm]{action.Sym(degree), site.Perms(degree), perm.Perm.IsIdentity, nil, 1}
}

// Matrices returns the target that acts on s, perhaps modulo scalars.
func Matrices[E any](site *method.Site[E], s *matrix.Space, projective bool) Target[*matrix.Matrix] {
	t := Target[*matrix.Matrix]{action.GL(s), site.Matrices(s), (*matrix.Matrix).IsIdentity, nil, 1}
	if f := s.Field(); projective && f.Order() > 2 {
		t.scalar, t.scalars = []*matrix.Matrix{ambient.Linear{S: s}.Scalar(f.Primitive())}, f.Order()-1
		t.trivial = func(x *matrix.Matrix) bool {
			_, scalar := x.Scalar()
			return scalar
		}
	}
	return t
}

// Image is a level whose cosets are the elements of an image. The next group is the
// kernel. A representative is the program of the image, run on the generators.
type Image[E, F any] struct {
	Target[F]
	m     Map[E, F]
	level *chain.Level[E]
	inner *chain.Chain[F] // its inputs are the scalar and the images of the sources
	goal  method.Goal

	// sources are the generators that the image needed. A proof may multiply each by elements
	// of the next group, which gives the lift of its image.
	sources, inputs []*chain.Element[E]
	// The lines of the inner program that have been run, in order. Under a splitting the values
	// of the lifts are their shadows.
	known     []slp.Ref
	lifts     map[slp.Ref]*chain.Element[E]
	splitting *Splitting[E, F]

	behind   bool      // whether the inner chain has inputs that it does not account for
	relators []slp.Ref // nil until the image is proved
}

// NewImage returns the cosets of l for the image under m.
func NewImage[E, F any](l *chain.Level[E], site *method.Site[E], m Map[E, F], t Target[F]) *Image[E, F] {
	c := l.Chain()
	goal := method.Goal{Seed: site.Seed, Verify: method.Draft, Lifted: true, LiftCost: max(site.LiftCost, c.Universe().Cost())}
	if site.Restoring {
		goal.Verify, goal.Order = method.Never, new(big.Int).Mul(site.Order, big.NewInt(int64(t.scalars)))
	}
	return &Image[E, F]{Target: t, m: m, level: l, inner: chain.New(t.universe, t.scalar, c.Control()), goal: goal}
}

// IsQuotient implements [chain.Quotient].
func (*Image[E, F]) IsQuotient() {}

// Map returns the homomorphism.
func (m *Image[E, F]) Map() Map[E, F] { return m.m }

// Inner returns the chain of the image, with the scalars if it is taken modulo them.
func (m *Image[E, F]) Inner() *chain.Chain[F] { return m.inner }

// Projective reports whether the image is taken modulo scalars.
func (t Target[F]) Projective() bool { return t.scalars > 1 }

func (m *Image[E, F]) Length() *big.Int {
	order := m.inner.Order()
	return order.Quo(order, new(big.Int).GCD(nil, nil, order, big.NewInt(int64(m.scalars))))
}

func (m *Image[E, F]) Provisional() bool { return m.inner.Provisional() }

func (m *Image[E, F]) Admits(g E) bool { return m.m.Admits(g) }

func (m *Image[E, F]) Fixes(g E) bool {
	y, ok := m.m.Image(g)
	return ok && m.trivial(y)
}

// Extend gives the inner chain only the generators that it lacks, since each costs a proof
// of the level a sift and a share of the checks of normality.
func (m *Image[E, F]) Extend(ctx context.Context, gens []*chain.Element[E]) error {
	for _, g := range gens {
		y, _ := m.m.Image(g.Value())
		if m.trivial(y) {
			continue
		}
		if !m.behind {
			if member, err := m.inner.Contains(ctx, y); err != nil {
				return err
			} else if member {
				continue
			}
		}
		m.inner.AddInput(y)
		m.sources, m.inputs, m.relators, m.behind = append(m.sources, g), append(m.inputs, g), nil, true
	}
	if !m.behind {
		return nil
	}
	err := m.meet(ctx, m.goal)
	if err == nil {
		err = m.liftInputs(ctx, false)
	}
	if err == nil {
		err = m.liftLevels(ctx)
	}
	m.goal.Verify, m.goal.Order, m.behind = method.Draft, nil, err != nil
	return err
}

// meet extends the inner chain.
func (m *Image[E, F]) meet(ctx context.Context, goal method.Goal) error {
	work := m.inner.Work()
	err := m.complete(ctx, m.inner, goal)
	m.level.Chain().Charge(m.inner.Work() - work)
	return Within(m.m, err)
}

// Within adds to the error for a limit the image in which it was reached.
func Within(m fmt.Stringer, err error) error {
	if limit, ok := errors.AsType[*job.LimitError](err); ok {
		limit.Detail = fmt.Sprintf("%v: %s", m, limit.Detail)
	}
	return err
}

func (m *Image[E, F]) Strip(ctx context.Context, r *chain.Residue[E]) (bool, error) {
	if identity, err := r.IsIdentity(ctx); identity || err != nil {
		return identity, err
	}
	y, ok := m.m.Image(r.Value())
	if !ok || m.trivial(y) {
		return ok, nil
	}
	inner, err := m.inner.Factor(ctx, y)
	if err != nil {
		return false, r.Refusal(err)
	}
	chain.Invert(inner)
	word, err := m.lift(ctx, inner, func() F { return m.universe.Inverse(y) })
	r.Append(word...)
	return err == nil, err
}

func (m *Image[E, F]) Random(word []chain.Letter[E], rng *rand.Rand) []chain.Letter[E] {
	inner := chain.RandomWord(nil, m.inner.Levels(), rng)
	letters, _ := m.lift(context.Background(), inner, func() F { return m.inner.Value(inner) }) // only cancellation can fail it
	return append(word, letters...)
}

func (m *Image[E, F]) Lines() []slp.Ref {
	_, lines := chain.Split(m.liftsOf(m.known))
	return lines
}

func (m *Image[E, F]) AddCost() float64 { return 2 * m.level.Chain().Universe().Cost() }

func (m *Image[E, F]) SiftCost() float64 {
	products := 1.0
	for _, l := range m.inner.Levels() {
		products += l.SiftCost() / m.universe.Cost()
	}
	return products * m.level.Chain().Universe().Cost()
}

// Listing implements [chain.Unlisted].
func (m *Image[E, F]) Listing() chain.Listing {
	l := m.inner.Listing()
	l.Faithful /= float64(m.scalars)
	return l
}

func (*Image[E, F]) Points() []action.Point[E] { return nil }

func (m *Image[E, F]) Outline() chain.Outline {
	o := chain.Outline{Method: m.m.String(), Inner: m.inner.Outlines()}
	chain.Divide(chain.Rows(o), m.scalars)
	return o.Trimmed()
}

func (m *Image[E, F]) Saved() chain.Saved[E] { return m.m.Saved() }

func (m *Image[E, F]) Free() {
	m.level.Chain().Drop(m.liftsOf(m.known))
	m.inner.Release()
}
