package matbsgs

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/matbsgs/matbsgs/action"
)

// Stabilizer returns the subgroup that fixes p, a point as for [Group.Orbit].
// Its order is that of g over the length of the orbit, and has the certainty of
// that of g.
func (g *Group[E]) Stabilizer(ctx context.Context, p action.Point[E]) (*Group[E], error) {
	p, err := g.point(p)
	if err != nil {
		return nil, err
	}
	if on, ok := asLinear(p.Action); ok && on.Dim() == 0 && on.Space().Field().Order() > byLineFrom {
		line := action.Point[E]{Action: fromLinear[E](action.Lines(on.Space()).Modulo(on.Modulus())), Data: p.Data}
		if line, err := g.point(line); err == nil { // the zero vector has none
			if g, err = g.stabilizer(ctx, line); err != nil {
				return nil, err
			}
			defer g.Release()
		}
	}
	return g.stabilizer(ctx, p)
}

// Over a field of more than byLineFrom elements the line of a vector is fixed
// first. That takes a second chain, but shortens the orbit by up to q-1 times.
const byLineFrom = 32

func (g *Group[E]) stabilizer(ctx context.Context, p action.Point[E]) (*Group[E], error) {
	whole, err := g.Summary(ctx)
	if err != nil {
		return nil, err
	}
	t, err := g.transversal(ctx, p)
	if err != nil {
		return nil, err
	}
	defer t.orbit.Release()
	order, err := stabilizerOrder(whole.Order, t.orbit.Len())
	if err != nil {
		return nil, err
	}
	rng := g.rand(stabilizerStream)
	return g.generated(ctx, order, whole, func() (E, error) {
		x, err := g.Random(ctx, rng)
		if err != nil {
			return x, err
		}
		return t.strip(ctx, x)
	})
}

// A transversal is an orbit with a shallow tree, and the elements on its edges.
type transversal[E any] struct {
	group  *Group[E]
	point  action.Point[E]
	orbit  *action.Orbit[E]
	labels []E
}

func (g *Group[E]) transversal(ctx context.Context, p action.Point[E]) (*transversal[E], error) {
	t := &transversal[E]{group: g, point: p, labels: g.Generators()}
	var err error
	t.orbit, err = g.list(ctx, p, func(path []int) E {
		x := t.along(path)
		t.labels = append(t.labels, x)
		return x
	})
	return t, err
}

func (t *transversal[E]) along(path []int) E {
	u := t.group.ambient.universe()
	x := u.Identity()
	var spare E
	for _, label := range path {
		x, spare = u.Mul(spare, x, t.labels[label]), x
	}
	return x
}

// strip divides x by the element of the transversal that moves the point as x
// does. If x is uniform in the group, the result is uniform in the stabiliser.
func (t *transversal[E]) strip(ctx context.Context, x E) (E, error) {
	p, image := t.point, make([]uint64, len(t.point.Data))
	p.Action.Apply(image, p.Data, x)
	i := t.orbit.Find(image)
	if i >= 0 {
		x = t.group.mul(x, t.group.ambient.universe().Inverse(t.along(t.orbit.Path(nil, i))))
	}
	if p.MovedBy(x) {
		return x, fmt.Errorf("the action on %v does not respect products, or its points are not canonical", p.Action)
	}
	return x, stopped(ctx, ctx.Err(), "finding a stabiliser")
}

// errWrongOrder is the result of a query that contradicts an unproved order.
var errWrongOrder = errors.New("the order of the group is wrong")

func stabilizerOrder(order *big.Int, length int) (*big.Int, error) {
	if n := divide(order, big.NewInt(int64(length))); n != nil {
		return n, nil
	}
	return nil, fmt.Errorf("%w: %v is no multiple of the orbit length %d", errWrongOrder, order, length)
}

func (g *Group[E]) mul(x, y E) E {
	var fresh E
	return g.ambient.universe().Mul(fresh, x, y)
}
