// Package giant recognises alternating and symmetric groups inside a
// permutation group, with a proof, and works with them without a chain.
//
// Suppose that G holds a cycle of prime length p. The supports of its conjugates
// fall into connected classes of equal size k, which are blocks for G. Those in
// one class generate a transitive group on it. That group is primitive, since a
// p-cycle could permute blocks only if they were single points. By Jordan's
// theorem it is the symmetric group if p = 2, and the alternating group if p = 3
// or p <= k-3. So G has a normal subgroup N that is a direct product of such
// giants, one on each block.
//
// G/N acts faithfully on a smaller set, which has a point for each symmetric
// block, two for each alternating block (its orderings, up to even
// permutations), and the points outside the blocks. Every question about G
// reduces to one about that group. For a giant it has at most two points; for
// subdirect and wreath products it holds what ties the factors together.
package giant
