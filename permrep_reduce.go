package matbsgs

import (
	"cmp"
	"context"
	"slices"

	"github.com/matbsgs/matbsgs/perm"
)

// onClasses returns the action on some classes of points that are permuted
// among themselves, given a point of each and the class of each of their points.
func (c constituent[E]) onClasses(points, class []uint32) constituent[E] {
	quotient := func(p perm.Perm) perm.Perm {
		q := make(perm.Perm, len(points))
		for i, x := range points {
			q[i] = class[p[x]]
		}
		return q
	}
	d := constituent[E]{degree: len(points), release: c.release}
	for _, p := range c.gens {
		d.gens = append(d.gens, quotient(p))
	}
	induce := c.induce
	d.induce = func(ctx context.Context, x E) (perm.Perm, error) {
		p, err := induce(ctx, x)
		if err != nil {
			return nil, err
		}
		return quotient(p), nil
	}
	return d
}

func (s *repSearch[E]) reduce(context.Context) error {
	_ = cmp.Less[int]
	_ = slices.Clone[[]int]
	return nil
}
