package schreier_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/schreier"
	"github.com/stretchr/testify/require"
)

var provers = map[string]schreier.Prover{
	"cheapest":            schreier.Cheapest,
	"Schreier generators": schreier.SchreierGenerators,
	"suborbits":           schreier.Suborbits,
	"soluble":             schreier.Soluble,
}

func permGroup(name string, order int64, gens ...perm.Perm) stcsGroup[perm.Perm] {
	return stcsGroup[perm.Perm]{name: name, universe: action.Sym(len(gens[0])), gens: gens, order: big.NewInt(order), even: perm.Perm.IsEven}
}

func permOf(n int, image func(x int) int) perm.Perm {
	p := make(perm.Perm, n)
	for x := range p {
		p[x] = uint32(image(x))
	}
	return p
}

// elementsOf lists a group of permutations.
func elementsOf(gens []perm.Perm) []perm.Perm {
	all := []perm.Perm{perm.Identity(len(gens[0]))}
	seen := map[string]bool{fmt.Sprint([]uint32(all[0])): true}
	for i := 0; i < len(all); i++ {
		for _, g := range gens {
			x := perm.Mul(nil, all[i], g)
			if key := fmt.Sprint([]uint32(x)); !seen[key] {
				seen[key], all = true, append(all, x)
			}
		}
	}
	return all
}

// randomPermGroup returns a random subgroup of S6, S2 wr S4, S3 wr S3 or S4 wr S2.
func randomPermGroup(rng *rand.Rand) stcsGroup[perm.Perm] {
	shape := [][2]int{{6, 1}, {2, 4}, {3, 3}, {4, 2}}[rng.IntN(4)]
	size, count := shape[0], shape[1]
	gens := make([]perm.Perm, 2+rng.IntN(2))
	for i := range gens {
		top := perm.Random(count, rng)
		for block := range count {
			for _, x := range perm.Random(size, rng) {
				gens[i] = append(gens[i], top[block]*uint32(size)+x)
			}
		}
	}
	return permGroup(fmt.Sprint(gens), int64(len(elementsOf(gens))), gens...)
}

// onPairs returns the action of g on ordered pairs, which has blocks and many suborbits.
func onPairs(g stcsGroup[perm.Perm]) stcsGroup[perm.Perm] {
	var gens []perm.Perm
	for _, p := range g.gens {
		n := len(p)
		gens = append(gens, permOf(n*n, func(x int) int { return (int(p[(x+1)%n]) + n*int(p[(x+1)/n%n]) + n*n - 1) % (n * n) })) // (1,0) comes first
	}
	return permGroup(g.name+" on pairs", g.order.Int64(), gens...)
}

// projectiveLine returns PGL(2,p) on p+1 points.
func projectiveLine(p int) stcsGroup[perm.Perm] {
	f := families.Field(uint64(p))
	affine := func(a, b uint32) perm.Perm {
		return permOf(p, func(x int) int { return int(f.Add(f.Mul(a, uint32(x)), b)) }).Extend(p + 1)
	}
	swap := permOf(p+1, func(x int) int {
		if x%p == 0 {
			return p - x
		}
		return int(f.Inv(uint32(x)))
	})
	q := int64(p)
	return permGroup(fmt.Sprintf("PGL(2,%d)", p), q*(q*q-1), affine(1, 1), affine(f.Primitive(), 0), swap)
}

func permGroups() []stcsGroup[perm.Perm] {
	groups := stcsPermGroups()
	for _, g := range groups[:8] {
		groups = append(groups, onPairs(g))
	}
	return append(groups, projectiveLine(7), projectiveLine(23), onPairs(projectiveLine(11)))
}

// matrixGroups adds bases of vectors, whose orbits are long and imprimitive.
func matrixGroups() []stcsGroup[*matrix.Matrix] {
	groups := stcsMatrixGroups()
	for _, g := range groups {
		g.name, g.strategy = g.name+" on vectors", nil
		if g.order.BitLen() < 20 && g.gens[0].Field().Order() < 100 {
			groups = append(groups, g)
		}
	}
	return groups
}

// eachGroup runs a test on groups of both kinds.
func eachGroup(t *testing.T, perms func(*testing.T, stcsGroup[perm.Perm]), matrices func(*testing.T, stcsGroup[*matrix.Matrix])) {
	for _, g := range permGroups() {
		t.Run(g.name, func(t *testing.T) { perms(t, g) })
	}
	for _, g := range matrixGroups() {
		t.Run(g.name, func(t *testing.T) { matrices(t, g) })
	}
}

func requireProved[E any](t testing.TB, g stcsGroup[E], c *schreier.Chain[E]) {
	t.Helper()
	require.Equal(t, schreier.Proved, c.Certainty(), g.name)
	require.Equal(t, g.order.String(), c.Order().String(), g.name)
	require.NoError(t, c.CheckProgram(t.Context()), g.name)
}

func point(x int) action.Point[perm.Perm] {
	return action.Point[perm.Perm]{Action: action.Points(), Data: []uint64{uint64(x)}}
}

// requireReleases checks that c gives back its memory, but for the tables of
// logarithms, which belong to the cyclic actions.
func requireReleases[E any](t testing.TB, c *schreier.Chain[E]) {
	t.Helper()
	c.Release()
	require.InDelta(t, c.Control().MaxMemory, c.Control().Available(), 100)
}
