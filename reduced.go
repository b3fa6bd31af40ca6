package matbsgs

import (
	"context"
	"math/big"

	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/schreier"
)

// reduced is the part that the engines share which leave their work to the image
// of the group under a homomorphism to permutations.
type reduced[E any] struct {
	image engine[perm.Perm]
	full  lazy[*schreier.Chain[E]] // made only if it is asked for
}

// imageEngine returns the engine for the images of the inputs of c. The order
// and the bound are those of the image, or nil.
func (g *Group[E]) imageEngine(ctx context.Context, c *schreier.Chain[E], degree int, images []perm.Perm, order, bound *big.Int) (engine[perm.Perm], error) {
	h := &Group[perm.Perm]{
		ambient: symmetric(degree), spent: g.spent + c.Work(),
		opt: Options[perm.Perm]{Seed: g.opt.Seed, Control: g.opt.Control, Verify: g.opt.Verify, Method: g.opt.Method},
	}
	opt := h.randomOptions(h.rand(1))
	opt.Order, opt.Bound = order, bound
	return h.construct(ctx, h.newChain(images), opt)
}

func (e *reduced[E]) prove(ctx context.Context, strict bool) error {
	e.dropChain()
	return e.image.prove(ctx, strict)
}

func (e *reduced[E]) dropChain() {
	if c := e.full.take(); c != nil {
		c.Release()
	}
}

func (e *reduced[E]) release() {
	e.dropChain()
	e.image.release()
}
