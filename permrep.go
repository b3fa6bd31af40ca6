package matbsgs

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/slp"
)

// A PermRep is an isomorphism from a group onto a group of permutations. It is
// safe for concurrent use, but for Release, and serves until either group gets
// another generator.
type PermRep[E any] struct {
	source *Group[E]
	gens   []E
	parts  []constituent[E]
	image  *Group[perm.Perm]
}

// PermRep returns a faithful permutation representation of small degree, which
// need not be the least. It is faithful because the image is seen to have the
// order of g, and so as certainly as that is right, or because its vectors span the
// space. A matrix group must be faithful on some orbits that fit in memory.
func (g *Group[E]) PermRep(ctx context.Context) (*PermRep[E], error) {
	whole, err := g.Summary(ctx)
	if err != nil {
		return nil, err
	}
	s := &repSearch[E]{PermRep: PermRep[E]{source: g, gens: g.Generators()}, whole: whole, rng: g.rand(permRepStream)}
	if err = s.findOrbits(ctx); err == nil {
		err = s.reduce(ctx)
	}
	if err != nil {
		s.Release()
		return nil, stopped(ctx, err, "finding a permutation representation")
	}
	return &s.PermRep, nil
}

// Group returns the image, whose generators correspond to those of the source.
// Its degree is at least 1.
func (r *PermRep[E]) Group() *Group[perm.Perm] { return r.image }

// Image returns the permutation for x, or [ErrNotMember].
func (r *PermRep[E]) Image(ctx context.Context, x E) (perm.Perm, error) {
	if err := r.current(); err != nil {
		return nil, err
	}
	if ok, err := r.source.Contains(ctx, x); err != nil {
		return nil, err
	} else if !ok {
		return nil, ErrNotMember
	}
	x, _ = r.source.ambient.fit(x) // as Contains did
	return r.induce(ctx, x)
}

func (r *PermRep[E]) induce(ctx context.Context, x E) (perm.Perm, error) {
	p := make(perm.Perm, 0, r.image.Degree())
	for _, c := range r.parts {
		q, err := c.induce(ctx, x)
		if err != nil {
			return nil, err
		}
		p = appendShifted(p, q)
	}
	return p.Extend(1), nil
}

// Preimage returns the element for p, or [ErrNotMember].
func (r *PermRep[E]) Preimage(ctx context.Context, p perm.Perm) (E, error) {
	var none E
	if err := r.current(); err != nil {
		return none, err
	}
	w, err := r.image.Word(ctx, p)
	if err != nil {
		return none, err
	}
	return r.eval(ctx, w)
}

func (r *PermRep[E]) eval(ctx context.Context, w *slp.Program) (E, error) {
	x, err := slp.Eval(ctx, w, r.source.ambient.universe(), r.gens)
	if err != nil {
		var none E
		return none, stopped(ctx, err, "finding a preimage")
	}
	return r.source.ambient.clone(x[0]), nil
}

func (r *PermRep[E]) current() error {
	if len(r.source.gens) != len(r.gens) || len(r.image.gens) != len(r.gens) {
		return errors.New("a generator was added after the permutation representation was made")
	}
	return nil
}

// Release gives back the memory of the map, which must not be used afterwards,
// and releases the image.
func (r *PermRep[E]) Release() {
	for _, c := range r.parts {
		c.release()
	}
	if r.parts = nil; r.image != nil {
		r.image.Release()
	}
}

// permGroup returns the group of permutations that lie in Sym(degree), with
// those options of g that do not depend on its elements.
func (g *Group[E]) permGroup(degree int, gens []perm.Perm) *Group[perm.Perm] {
	return &Group[perm.Perm]{
		ambient: symmetric(degree), gens: slices.Clip(gens), initial: len(gens),
		opt: Options[perm.Perm]{
			Seed: g.opt.Seed, Control: g.opt.Control, Verify: g.opt.Verify, Method: g.opt.Method, NoRecognition: g.opt.NoRecognition,
		},
	}
}

// sum returns the image of the group in its action on all the parts at once.
func (r *PermRep[E]) sum(parts []constituent[E]) (*Group[perm.Perm], error) {
	degree := 0
	for _, c := range parts {
		degree += c.degree
	}
	if degree > perm.MaxDegree {
		return nil, fmt.Errorf("%w: a faithful action has more than %d points", action.ErrTooLong, perm.MaxDegree)
	}
	gens := make([]perm.Perm, len(r.gens))
	for i := range gens {
		gens[i] = make(perm.Perm, 0, degree)
		for _, c := range parts {
			gens[i] = appendShifted(gens[i], c.gens[i])
		}
		gens[i] = gens[i].Extend(1)
	}
	return r.source.permGroup(max(degree, 1), gens), nil
}

// appendShifted makes p act as q on further points.
func appendShifted(p, q perm.Perm) perm.Perm {
	shift := uint32(len(p))
	for _, x := range q {
		p = append(p, x+shift)
	}
	return p
}
