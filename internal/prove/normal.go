package prove

import (
	"math/big"
	"slices"

	"github.com/matbsgs/matbsgs/internal/chain"
)

// normalStep is the step by an element that takes block d, which U fixes, to block 0.
// If g^-1 U g and g^m lie in U, then <U, g> is the union of the m cosets U g^e.
func (a *ascent[E]) normalStep(d int32) (*step[E], error) {
	g, err := a.Product(a.Ctx, a.tree.Back(nil, a.blocks.point(d))...)
	if err != nil {
		return nil, err
	}
	move, err := a.blocks.permutation(a.Ctx, g)
	if err != nil {
		return nil, err
	}
	cycle := []int32{0}
	for x := move[0]; x != 0; x = move[x] {
		cycle = append(cycle, int32(x))
	}
	home := func(word []chain.Letter[E], x int32) []chain.Letter[E] {
		rest := big.NewInt(int64(len(cycle) - slices.Index(cycle, x)))
		return append(word, chain.Letter[E]{Element: a.Power(g, rest)})
	}
	if err := a.check(home(nil, 0)); err != nil {
		return nil, err
	}
	for _, u := range a.gens {
		if err := a.check(chain.Conjugate(u, g)); err != nil {
			return nil, err
		}
	}
	return &step[E]{g, cycle, home}, nil
}
