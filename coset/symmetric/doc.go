// Package symmetric enumerates the cosets of a symmetrically generated group
// over its control group, after Sayed.
//
// A permutation group N on n points acts on the free product of n involutions
// t_i, with t_i^p = t_(i^p). The split extension 2^{*n}:N is the progenitor, and
// G is its quotient by relations p = w, where p lies in N and w is a word in the
// t_i. Every element of G is then such a permutation followed by a short word.
//
// Permutations act on the right, and the cosets are the Nw. Points, generators
// and cosets are numbered from 0, except in text; coset 0 is N.
//
// No presentation of N is needed. Give a coset table a column for each t_i, and
// one for each generator of N and each permutation of a relation. Impose only
// the given relations, t_i^2 = 1 and t_i^x = t_(i^x), and let the permutations
// generate the subgroup. A product of them that is trivial in N commutes with
// every t_i and lies in the subgroup, so it fixes every coset: the table is
// that of G over N. The short relators carry each relation to all of its
// conjugates, which are never listed.
//
// The relations may make part of N trivial. [Group.Kernel] tells which.
package symmetric
