// Package schreier implements the stabiliser chain, for any type of element.
//
// A [Chain] for a group G has base points b_0, ..., b_(k-1), each with an
// action of its own. Level i holds generators of a subgroup H_i of G that fix
// b_0, ..., b_(i-1), and the orbit of b_i under H_i with a way back from each
// point. Every construction keeps H_(i+1) inside H_i, so the product of the
// orbit lengths divides the order of G. The chain is complete when H_0 = G,
// the stabiliser of b_i in H_i is H_(i+1), and H_k = 1. Then that product is
// the order, and an element lies in G exactly if it sifts to the identity.
//
// [Chain.Deterministic] and [Chain.STCS] complete a chain from any start, and
// package randomss does so far more quickly. [Chain.Prove] then shows that it is
// complete; docs/proofs.md gives the arguments.
//
// Elements act on the right, and levels are numbered from 0. Every stored
// element has a line in one straight-line program in the input generators.
package schreier
