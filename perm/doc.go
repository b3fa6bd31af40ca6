// Package perm implements permutations, and the orbits and block systems of
// the groups that they generate.
//
// Permutations act on the right, so the product x*y applies x first:
// (1,2)*(2,3) = (1,3,2). Points are numbered from 0, except in cycle notation
// ([FromCycles], [Perm.Cycles], [Parse] and [Perm.String]), where they are
// numbered from 1 as in GAP and Magma.
//
// A permutation fixes every point beyond its degree, so operands may differ
// in degree.
package perm
