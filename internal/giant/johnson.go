package giant

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/method"
	"github.com/matbsgs/matbsgs/internal/quotient"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/prodrepl"
)

// A giant on k-subsets has a long base, and no element of small support. But the orbits of a
// stabiliser are the distances in Johnson's graph, and those tell which subsets share a letter.
// The labels are guessed so, and then checked on the generators.

// leastLetters is the degree below which stored orbits are as quick.
const leastLetters = 10

// offerSubsets looks at the first level.
func (s *scout) offerSubsets(ctx context.Context, gens []perm.Perm) (*method.Offer[perm.Perm], error) {
	c, degree := s.Chain, len(gens[0])
	tree, ok := c.Levels()[0].Cosets.(*chain.Tree[perm.Perm])
	if !ok || tree.Base.Action != action.Points() || tree.Orbit().Len() != degree {
		return nil, nil
	}
	for k := 2; ; k++ {
		n, size := k, 1
		for ; size < degree; n++ {
			size = size * (n + 1) / (n + 1 - k)
		}
		if n <= 2*k || n < leastLetters {
			return nil, nil
		} else if size != degree {
			continue
		}
		sets := &subsets{n: n, k: k, choose: binomials(n, k)}
		if !sets.label(sets.star(c, tree, s.suborbits(tree, k+1)), gens) {
			continue
		}
		images := make([]perm.Perm, len(gens))
		for i, x := range gens {
			if images[i], ok, _ = sets.Image(ctx, x); !ok {
				return nil, nil
			}
		}
		finder := NewFinder(ctx, n, images, s.Rand)
		err := finder.Search(ctx, 4*bits.Len(uint(n)))
		if normal := finder.Normal(); err != nil || normal == nil || normal.Order().Cmp(new(big.Int).MulRange(3, int64(n))) < 0 {
			return nil, err
		}
		offer := new(method.Offer[perm.Perm])
		offer.Replace, offer.Kind = true, func(l *chain.Level[perm.Perm]) chain.Cosets[perm.Perm] {
			return &onSubsets{quotient.NewWhole(l, s.Site, sets, action.Sym(n), s.Perms(n)), sets}
		}
		return offer, nil
	}
}

// suborbits returns the orbits of random elements that fix the base point of a transitive level.
// It takes more elements while there are more orbits than the given rank.
func (s *scout) suborbits(tree *chain.Tree[perm.Perm], rank int) (orbits [][]uint32) {
	gens, _ := chain.Split(s.Chain.Generators(0))
	source := prodrepl.New(s.Chain.Universe(), gens, s.Rand, prodrepl.Options{})
	var elements []perm.Perm
	for len(elements) < 12 && (orbits == nil || len(orbits) > rank) {
		for range max(len(elements), 3) {
			x, _ := source.Next()
			back := tree.Back(nil, tree.Orbit().Find([]uint64{uint64(x[tree.Base.Data[0]])}))
			elements = append(elements, perm.Mul(nil, x, s.Chain.Value(back)))
		}
		orbits = perm.Orbits(tree.Orbit().Len(), elements)
	}
	return orbits
}

// star returns the points that seem to share one letter of the base point a, or nil. If b is a
// with j in the place of i, then the subsets nearer to a than to b are those with i and without j.
func (s *subsets) star(c *chain.Chain[perm.Perm], tree *chain.Tree[perm.Perm], suborbits [][]uint32) (star []uint32) {
	n, k, degree := s.n, s.k, tree.Orbit().Len()
	if len(suborbits) != k+1 {
		return nil
	}
	var neighbours []uint32
	distance := make([]int, degree)
	for d := 1; d <= k; d++ {
		i := slices.IndexFunc(suborbits, func(o []uint32) bool { return len(o) == s.choose[d][k]*s.choose[d][n-k] && distance[o[0]] == 0 })
		if i < 0 {
			return nil
		} else if d == 1 {
			neighbours = suborbits[i]
		}
		for _, x := range suborbits[i] {
			distance[x] = d
		}
	}
	held := make([]bool, degree)
	for _, b := range neighbours {
		if held[b] || len(star) >= s.choose[k-1][n-1] {
			continue
		}
		var fresh []uint32
		for x, y := range c.Value(tree.Forth(nil, tree.Orbit().Find([]uint64{uint64(b)}))) {
			if distance[y] < distance[x] && !held[y] {
				fresh = append(fresh, y)
			}
		}
		// With another i, most of them are fresh.
		if star == nil || 2*len(fresh) < s.choose[k-1][n-2] {
			for _, y := range fresh {
				held[y], star = true, append(star, y)
			}
		}
	}
	return star
}

// label takes the images of a star as the letters. It reports whether each subset is then the
// label of one point.
func (s *subsets) label(star []uint32, gens []perm.Perm) bool {
	degree := len(gens[0])
	if len(star) != s.choose[s.k-1][s.n-1] {
		return false
	}
	s.letters, s.points = make([]uint32, degree*s.k), make([]uint32, degree)
	filled, seen, queue := make([]int, degree), map[uint64]bool{}, [][]uint32{star}
	for ; len(queue) > 0; queue = queue[1:] {
		var hash uint64
		for _, x := range queue[0] {
			hi, lo := bits.Mul64(uint64(x)*0x9e3779b97f4a7c15+1, uint64(x)^0xd6e8feb86659fd93)
			hash += hi ^ lo
		}
		if seen[hash] {
			continue
		}
		for _, x := range queue[0] {
			if filled[x] == s.k {
				return false
			}
			s.of(x)[filled[x]] = uint32(len(seen))
			filled[x]++
		}
		seen[hash] = true
		for _, g := range gens {
			image := slices.Clone(queue[0])
			for i, x := range image {
				image[i] = g[x]
			}
			queue = append(queue, image)
		}
	}
	if len(seen) != s.n {
		return false
	}
	taken := make([]bool, degree)
	for x := range uint32(degree) {
		r := s.rank(s.of(x))
		if taken[r] {
			return false
		}
		taken[r], s.points[r] = true, x
	}
	return true
}
