// Package bounds proves upper bounds for the order of a group from what its
// generators preserve. The order of a chain divides that of its group, so a chain
// that reaches such a bound is complete.
package bounds

import (
	"context"
	"math/big"
	"slices"

	"github.com/matbsgs/matbsgs/perm"
)

// Wreath returns a multiple of the order of the group of gens, which have the
// given degree. The samples are a few of its elements, best random ones.
//
// On each orbit a chain of block systems embeds the group in an iterated wreath
// product of symmetric groups. The signs of the actions on the m systems map the
// direct product W of these onto GF(2)^m. If the signs of the generators span a
// space of dimension r, then the group lies in a subgroup of index 2^(m-r) in W.
func Wreath(ctx context.Context, degree int, gens, samples []perm.Perm) (*big.Int, error) {
	all := slices.Concat(gens, samples)
	bound, index := big.NewInt(1), make([]uint32, degree)
	var signs signSpace
	for _, orbit := range perm.Orbits(degree, gens) {
		if len(orbit) == 1 {
			continue
		}
		for i, x := range orbit {
			index[x] = uint32(i)
		}
		for layer := induce(all, orbit, index); len(layer[0]) > 1; {
			block, k, err := minimalSystem(ctx, layer[:len(gens)], layer[len(gens):])
			if err != nil {
				return nil, err
			}
			leaders := make([]uint32, len(block)/k)
			for x, b := range block {
				leaders[b] = uint32(x)
			}
			factor := new(big.Int).MulRange(1, int64(k))
			if bound.Mul(bound, factor.Exp(factor, big.NewInt(int64(len(leaders))), nil)); !signs.add(layer[:len(gens)]) {
				bound.Rsh(bound, 1)
			}
			layer = induce(layer, leaders, block)
		}
	}
	return bound, nil
}

// induce returns the actions on classes, given a point in each and the class of
// each point.
func induce(elements []perm.Perm, leaders, class []uint32) []perm.Perm {
	images := make([]perm.Perm, len(elements))
	for i, g := range elements {
		images[i] = make(perm.Perm, len(leaders))
		for c, x := range leaders {
			images[i][c] = class[g[x]]
		}
	}
	return images
}

// minimalSystem returns the block of each point, and their size, in a finest
// system of blocks larger than points for a transitive group.
func minimalSystem(ctx context.Context, gens, samples []perm.Perm) (block []uint32, size int, err error) {
	n := len(gens[0])
	block, size = make([]uint32, n), n
	joined := func(elements []perm.Perm, x int) ([]uint32, int) {
		class, k := perm.MinimalBlocks(n, elements, 0, uint32(x)), 0
		for _, c := range class {
			if c == 0 {
				k++
			}
		}
		return class, k
	}
	for x := 1; x < n; x++ {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		if block[x] != 0 {
			continue
		}
		// What a few elements join, many generators join too.
		if len(gens) > 2*len(samples) {
			if _, k := joined(samples, x); k == size {
				continue
			}
		}
		if class, k := joined(gens, x); k < size {
			block, size = class, k
		}
	}
	return block, size, nil
}

// A signSpace is an echelon basis of vectors with a bit for each generator.
type signSpace []*big.Int

// add reports whether the signs of gens are independent of the earlier ones.
func (s *signSpace) add(gens []perm.Perm) bool {
	v := new(big.Int)
	for i, g := range gens {
		if !g.IsEven() {
			v.SetBit(v, i, 1)
		}
	}
	for _, b := range *s {
		if v.Bit(b.BitLen()-1) == 1 {
			v.Xor(v, b)
		}
	}
	if v.Sign() != 0 {
		*s = append(*s, v)
	}
	return v.Sign() != 0
}
