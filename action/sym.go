package action

import (
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/perm"
)

// Sym returns the symmetric group on 0..n-1. Its elements have degree exactly n.
func Sym(n int) Universe[perm.Perm] { return symmetric(n) }

type symmetric int

func (u symmetric) Identity() perm.Perm           { return perm.Identity(int(u)) }
func (symmetric) Mul(z, x, y perm.Perm) perm.Perm { return perm.Mul(z, x, y) }
func (symmetric) Inverse(x perm.Perm) perm.Perm   { return x.Inverse() }
func (symmetric) IsIdentity(x perm.Perm) bool     { return x.IsIdentity() }
func (u symmetric) Bytes() int64                  { return 4 * int64(u) }
func (u symmetric) Cost() float64                 { return 4 + float64(u)/2 }
func (symmetric) Concurrent()                     {}
func (symmetric) Natural() Action[perm.Perm]      { return Points() }

func (symmetric) Witness(g perm.Perm) Point[perm.Perm] {
	x := 0
	for x < len(g) && g[x] == uint32(x) {
		x++
	}
	return Point[perm.Perm]{Action: Points(), Data: []uint64{uint64(x)}, Origin: "first moved point"}
}

// Prober rests on a lemma. Let K be the stabiliser in G of b points. If a
// conjugate of the base by g misses the support of K, then K lies in K^g, so g
// normalises K. Should the support hold less than 1/(2b) of the orbit of each
// base point, that is true of more than half of G, and K is normal. So either
// 6b random points from each of those orbits all miss the support with
// probability at most e^-3 < 1/16, or the support is a union of orbits of G,
// and one point from each orbit finds it.
func (u symmetric) Prober(gens []perm.Perm, base []Point[perm.Perm]) func(*rand.Rand) []uint64 {
	n, draws := int(u), 6*len(base)
	if n < 8 {
		return nil
	}
	inBase := make([]bool, n)
	for _, p := range base {
		if _, ok := p.Action.(OnPoints); !ok {
			return nil
		}
		if p.Data[0] < uint64(n) {
			inBase[p.Data[0]] = true
		}
	}
	var always []uint64
	var sampled [][]uint32
	for _, orbit := range perm.Orbits(n, gens) {
		switch {
		case len(orbit) == 1:
		case !slices.ContainsFunc(orbit, func(x uint32) bool { return inBase[x] }):
			always = append(always, uint64(orbit[0]))
		case len(orbit) > draws:
			sampled = append(sampled, orbit)
		default:
			for _, x := range orbit {
				always = append(always, uint64(x))
			}
		}
	}
	size := len(always) + draws*len(sampled)
	if size > n/8 {
		return nil
	}
	return func(rng *rand.Rand) []uint64 {
		batch := append(make([]uint64, 0, size), always...)
		for _, orbit := range sampled {
			for range draws {
				batch = append(batch, uint64(orbit[rng.IntN(len(orbit))]))
			}
		}
		return batch
	}
}
