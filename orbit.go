package matbsgs

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/prodrepl"
	"github.com/matbsgs/matbsgs/slp"
)

// An Orbit lists the images of a point, which has the index 0. It is safe for
// concurrent use, but for Release.
type Orbit[E any] struct {
	ambient ambient[E]
	action  action.Action[E]
	gens    []E
	points  *action.Orbit[E]
}

// Orbit lists the orbit of p, for which it needs no chain. Modulo scalars a
// vector stands for its line, and any other point must be fixed by the scalars.
func (g *Group[E]) Orbit(ctx context.Context, p action.Point[E]) (*Orbit[E], error) {
	p, err := g.point(p)
	if err != nil {
		return nil, err
	}
	points, err := g.list(ctx, p, nil)
	if err != nil {
		return nil, err
	}
	return &Orbit[E]{g.ambient, p.Action, g.Generators(), points}, nil
}

// Len returns the number of points.
func (o *Orbit[E]) Len() int { return o.points.Len() }

// Point returns the point with the index i, in canonical form.
func (o *Orbit[E]) Point(i int) action.Point[E] {
	p := action.Point[E]{Action: o.action, Data: make([]uint64, o.action.Width())}
	o.points.Point(p.Data, i)
	return p
}

// Index returns the index of the point with these words, or -1.
func (o *Orbit[E]) Index(data []uint64) int {
	p, err := checkPoint(o.ambient, action.Point[E]{Action: o.action, Data: data})
	if err != nil {
		return -1
	}
	return o.points.Find(p.Data)
}

// Word returns a word in the generators that maps point 0 to point i.
func (o *Orbit[E]) Word(i int) slp.Word {
	var w slp.Word
	for _, label := range o.points.Path(nil, i) {
		w = append(w, int32(label+1))
	}
	return w
}

// Graph returns the Schreier graph, as the permutation of the indices by each
// generator: generator j has an edge from i to graph[j][i].
func (o *Orbit[E]) Graph(ctx context.Context) ([]perm.Perm, error) {
	return permutations(ctx, o.points, o.gens)
}

// Release gives the memory of the orbit back. It must not be used afterwards.
func (o *Orbit[E]) Release() { o.points.Release() }

func permutations[E any](ctx context.Context, o *action.Orbit[E], gens []E) ([]perm.Perm, error) {
	images := make([]perm.Perm, len(gens))
	for i, x := range gens {
		var err error
		if images[i], err = o.Permutation(ctx, x); err != nil {
			return nil, err
		}
	}
	return images, nil
}

// point returns p as a canonical point of an action of the whole group.
func (g *Group[E]) point(p action.Point[E]) (action.Point[E], error) {
	var err error
	if p.Action, err = g.acting(p.Action); err == nil {
		p, err = checkPoint(g.ambient, p)
	}
	if err == nil && g.scalarCount() > 1 && p.MovedBy(g.inputs(nil)[0]) {
		err = errors.New("the scalars move it, so the group modulo scalars does not act")
	}
	if err != nil {
		return p, fmt.Errorf("point: %w", err)
	}
	return p, nil
}

// acting returns the action that a stands for, if the whole group has it.
func (g *Group[E]) acting(a action.Action[E]) (action.Action[E], error) {
	if a == nil {
		return nil, errors.New("it has no action")
	}
	if on, ok := a.(interface{ Space() *matrix.Space }); ok && g.Space() != nil && on.Space() != g.Space() {
		return nil, fmt.Errorf("it lies in %v^%d, not in %v^%d", on.Space().Field(), on.Space().Dim(), g.Space().Field(), g.Degree())
	}
	if on, ok := a.(interface{ Check() error }); ok {
		if err := on.Check(); err != nil {
			return nil, err
		}
	}
	if on, ok := a.(action.Partial[E]); ok {
		if i := slices.IndexFunc(g.gens, func(x E) bool { return !on.Admits(x) }); i >= 0 {
			return nil, fmt.Errorf("generator %d does not act on %v", i+1, a)
		}
	}
	if on, ok := asLinear(a); ok && on.Dim() == 0 && g.scalarCount() > 1 {
		return fromLinear[E](action.Lines(on.Space()).Modulo(on.Modulus())), nil
	}
	return a, nil
}

func asLinear[E any](a action.Action[E]) (*action.Linear, bool) {
	on, ok := any(a).(*action.Linear)
	return on, ok
}

// fromLinear undoes asLinear.
func fromLinear[E any](a *action.Linear) action.Action[E] { return any(a).(action.Action[E]) }

// unstarted returns the orbit of p under the generators, before it is run.
func (g *Group[E]) unstarted(p action.Point[E], shortcut func([]int) E) *action.Orbit[E] {
	o := action.NewOrbit(p, action.Options[E]{Control: g.opt.Control, Shortcut: shortcut})
	for _, x := range g.gens {
		o.Add(x)
	}
	return o
}

// An orbit that passes estimateFrom points is estimated before it goes on, so
// that one with no chance of fitting is refused at once.
const estimateFrom = 1 << 18

// list returns the orbit of a checked point. Its first labels are the generators.
func (g *Group[E]) list(ctx context.Context, p action.Point[E], shortcut func([]int) E) (*action.Orbit[E], error) {
	o := g.unstarted(p, shortcut)
	o.SetLimit(max(estimateFrom/p.Action.Width(), 1<<10))
	err := o.Run(ctx)
	if errors.Is(err, action.ErrTooLong) {
		if err = g.checkRoom(ctx, p); err == nil {
			o.SetLimit(0)
			err = o.Run(ctx)
		}
	}
	if err != nil {
		o.Release()
		return nil, stopped(ctx, err, "listing an orbit")
	}
	return o, nil
}

// checkRoom fails if the orbit of p, which is moved, has no chance of fitting.
func (g *Group[E]) checkRoom(ctx context.Context, p action.Point[E]) error {
	u, rng := g.ambient.universe(), g.rand(orbitStream)
	random, err := g.randomProducts(ctx, 12, rng)
	if err != nil {
		return err
	}
	return basepoints.CheckRoom(ctx, &basepoints.Request[E]{
		Universe: u, Generators: g.gens, Elements: slices.DeleteFunc(append(random, g.gens...), u.IsIdentity),
		Rand: rng, Control: g.opt.Control,
	}, p)
}

// randomProducts returns n elements that are nearly uniform, and needs no chain.
func (g *Group[E]) randomProducts(ctx context.Context, n int, rng *rand.Rand) ([]E, error) {
	r := prodrepl.New(g.ambient.universe(), g.gens, rng, prodrepl.Options{})
	var random []E
	for len(random) < n && ctx.Err() == nil {
		if r.Warm(1) {
			x, _ := r.Next()
			random = append(random, g.ambient.clone(x))
		}
	}
	return random, ctx.Err()
}

// The streams of chance of the queries, apart from those of the constructions.
const (
	orbitStream = 0x40 + iota
	stabilizerStream
	closureStream
	permRepStream
	shortWordStream
)
