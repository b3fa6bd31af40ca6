package schreier_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/randomss"
	"github.com/matbsgs/matbsgs/schreier"
)

// A stcsGroup is a group whose order is known by formula or by listing it.
type stcsGroup[E any] struct {
	name     string
	universe action.Universe[E]
	gens     []E
	order    *big.Int
	strategy func() basepoints.Strategy[E]
	coarse   []action.Point[E] // base points whose stabiliser is the scalars, or the like
	even     func(E) bool      // a subgroup of index at most 2
}

func stcsRand(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 7)) }

// random returns a chain by the random method that starts with the given base.
func (g stcsGroup[E]) random(t testing.TB, seed int, ctl *job.Control, base ...action.Point[E]) *schreier.Chain[E] {
	t.Helper()
	c := schreier.New(g.universe, g.gens, ctl)
	opt := randomss.Options[E]{Base: base, Rand: stcsRand(seed), Order: g.order}
	if g.strategy != nil {
		opt.Strategy = g.strategy()
	}
	require.NoError(t, randomss.Complete(context.Background(), c, opt), g.name)
	return c
}

func stcsMatrices(g families.Group) stcsGroup[*matrix.Matrix] {
	s := g.Space()
	// A matrix that fixes the lines of a basis and of its sum is a scalar.
	var frame []action.Point[*matrix.Matrix]
	sum := make([]uint64, s.Words())
	for i := range s.Dim() {
		v := make([]uint64, s.Words())
		s.Set(v, i, 1)
		s.Set(sum, i, 1)
		frame = append(frame, action.Point[*matrix.Matrix]{Action: action.Lines(s), Data: v})
	}
	frame = append(frame, action.Point[*matrix.Matrix]{Action: action.Lines(s), Data: sum})
	f := s.Field()
	square := func(m *matrix.Matrix) bool { return f.Order()%2 == 0 || f.Pow(m.Det(), uint64(f.Order()/2)) == 1 }
	return stcsGroup[*matrix.Matrix]{g.Name, action.GL(s), g.Gens, g.Order, basepoints.Auto, frame, square}
}

// stcsPerms returns the group of some permutations, which keep the pairs
// {1,2}, {3,4}, ... if paired is set.
func stcsPerms(name string, order int64, paired bool, cycles ...string) stcsGroup[perm.Perm] {
	g := stcsGroup[perm.Perm]{name: name, order: big.NewInt(order), even: perm.Perm.IsEven}
	n := 1
	for _, text := range cycles {
		p, err := perm.Parse(text)
		if err != nil {
			panic(err)
		}
		g.gens, n = append(g.gens, p), max(n, len(p))
	}
	for i, p := range g.gens {
		g.gens[i] = p.Extend(n)
	}
	g.universe = action.Sym(n)
	for i := uint32(0); paired && int(i) < n; i += 2 {
		pairs := action.Sets(n, 2)
		pair, _ := pairs.Pack([]uint32{i, i + 1})
		g.coarse = append(g.coarse, action.Point[perm.Perm]{Action: pairs, Data: pair})
	}
	return g
}

// stcsCycle writes the cycle (1,2,...,n).
func stcsCycle(n int) string {
	text := "(1"
	for i := 2; i <= n; i++ {
		text += fmt.Sprint(",", i)
	}
	return text + ")"
}

func stcsPermGroups() []stcsGroup[perm.Perm] {
	const m11 = "(3,7,11,8)(4,10,5,6)"
	return []stcsGroup[perm.Perm]{
		stcsPerms("S5", 120, false, stcsCycle(5), "(1,2)"),
		stcsPerms("A7", 2520, false, stcsCycle(7), "(1,2,3)"),
		stcsPerms("S8", 40320, false, stcsCycle(8), "(1,2)"),
		stcsPerms("M11", 7920, false, stcsCycle(11), m11),
		stcsPerms("M12", 95040, false, stcsCycle(11), m11, "(1,12)(2,11)(3,6)(4,8)(5,9)(7,10)"),
		stcsPerms("AGL(1,13)", 156, false, stcsCycle(13), "(2,3,5,9,4,7,13,12,10,6,11,8)"),
		stcsPerms("2 wr S4", 384, true, "(1,2)", "(1,3)(2,4)", "(1,3,5,7)(2,4,6,8)"),
		stcsPerms("2 wr 5", 160, true, "(1,2)", "(1,3,5,7,9)(2,4,6,8,10)"),
		stcsPerms("2 x S4", 48, true, "(1,4)(2,3)(5,6)(7,8)", "(1,3,5,7)(2,4,6,8)"),
		stcsPerms("S3 x S4 x 5", 720, false, "(1,2,3)(4,5)", "(1,2)(8,9,10,11,12)", "(4,5,6,7)"),
	}
}

// stcsMatrixGroups have bases with lines, quotients and cyclic actions.
func stcsMatrixGroups() (groups []stcsGroup[*matrix.Matrix]) {
	for i, g := range []families.Group{
		families.GL(2, 5), families.GL(3, 3), families.GL(4, 2), families.GL(2, 9),
		families.Parabolic(1, 2, 3), families.Unitriangular(4, 3), families.Diagonal(2, 13),
		families.Wreath(families.GL(1, 7), 3), families.Tensor(2, 2, 3),
	} {
		groups = append(groups, stcsMatrices(g.Conjugated(stcsRand(i))))
	}
	return groups
}

// stcsEach runs a test on the small groups of both kinds.
func stcsEach(t *testing.T, perms func(*testing.T, stcsGroup[perm.Perm]), matrices func(*testing.T, stcsGroup[*matrix.Matrix])) {
	for _, g := range stcsPermGroups() {
		t.Run(g.name, func(t *testing.T) { perms(t, g) })
	}
	for _, g := range stcsMatrixGroups() {
		t.Run(g.name, func(t *testing.T) { matrices(t, g) })
	}
}
