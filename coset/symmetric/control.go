package symmetric

import (
	"context"
	"errors"
	"math/big"

	"github.com/matbsgs/matbsgs"
	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/slp"
)

var errNotControl = errors.New("the permutation is not in the control group")

// permGroup returns a group whose answers are proved, and its order.
func permGroup(ctx context.Context, degree int, gens []perm.Perm, control *job.Control) (*matbsgs.Group[perm.Perm], *big.Int, error) {
	group, err := matbsgs.NewPermGroup(degree, gens, matbsgs.Options[perm.Perm]{Control: control, Verify: matbsgs.VerifyAlways})
	if err != nil {
		return nil, nil, err
	}
	order, err := group.Order(ctx)
	if err != nil {
		group.Release()
		return nil, nil, &job.LimitError{Cause: cause(err), Detail: "while finding the order of the control group"}
	}
	return group, order, nil
}

// checkControl returns nil if p lies in N.
func (g *Group) checkControl(ctx context.Context, p perm.Perm) error {
	ok, err := g.control.Contains(ctx, p)
	if err == nil && !ok {
		return errNotControl
	}
	return err
}

// preimage returns the element of N that acts on the cosets as y does.
func (g *Group) preimage(ctx context.Context, y perm.Perm) (perm.Perm, error) {
	image, order, err := permGroup(ctx, g.Index(), g.ControlAction(), g.account.control)
	if err != nil {
		return nil, err
	}
	defer image.Release()
	program, err := image.Word(ctx, y)
	if err != nil {
		return nil, err
	}
	if new(big.Int).Mul(order, g.kernelOrder).Cmp(g.controlOrder) != 0 {
		return nil, ErrUnfaithful
	}
	values, err := slp.Eval(ctx, program, action.Sym(g.p.Degree), g.p.Control)
	if err != nil {
		return nil, err
	}
	return values[0], nil
}
