package matbsgs_test

import (
	"context"
	"fmt"

	"github.com/matbsgs/matbsgs"
	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/perm"
)

// onPairs is the action on ordered pairs. A point is two words.
type onPairs struct{}

func (onPairs) Width() int     { return 2 }
func (onPairs) Cost() float64  { return 2 }
func (onPairs) String() string { return "pairs" }

func (onPairs) Apply(dst, src []uint64, g perm.Perm) {
	for i, x := range src {
		dst[i] = uint64(g[x])
	}
}

// byPairs takes a moved point and its image as one base point.
type byPairs struct{}

func (byPairs) Samples() int { return 1 }

func (byPairs) Next(_ context.Context, req *basepoints.Request[perm.Perm]) (action.Point[perm.Perm], error) {
	g := req.Elements[0]
	x := req.Universe.Witness(g).Data[0]
	return action.Point[perm.Perm]{Action: onPairs{}, Data: []uint64{x, uint64(g[x])}, Origin: "an arc"}, nil
}

// A caller's own action serves for orbits, for stabilisers and, through a strategy,
// for the levels of the chain.
func Example_ownActionAndStrategy() {
	ctx := context.Background()
	m11 := []perm.Perm{
		orExit(perm.Parse("(1,2,3,4,5,6,7,8,9,10,11)")),
		orExit(perm.Parse("(3,7,11,8)(4,10,5,6)")),
	}
	g := orExit(matbsgs.NewPermGroup(0, m11, matbsgs.Options[perm.Perm]{
		Strategy: func() basepoints.Strategy[perm.Perm] { return byPairs{} },
	}))
	for _, level := range orExit(g.Summary(ctx)).Levels {
		fmt.Println(level.Length, level.Kind, "from", level.Origin)
	}

	pair := action.Point[perm.Perm]{Action: onPairs{}, Data: []uint64{4, 7}}
	fmt.Println("orbit:", orExit(g.Orbit(ctx, pair)).Len())
	fmt.Println("stabiliser:", orExit(orExit(g.Stabilizer(ctx, pair)).Order(ctx)))
	// Output:
	// 110 pairs from an arc
	// 72 pairs from an arc
	// orbit: 110
	// stabiliser: 72
}
