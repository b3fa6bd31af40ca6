// Package minkwitz writes permutations as short words in generators.
//
// It follows Minkwitz, "An algorithm for solving the factorization problem in
// permutation groups" (J. Symbolic Comput. 26, 1998). A table holds a word for
// each point of each basic orbit. Short words, and products of two entries, are
// sifted through it, and each takes the place of any longer entry that it meets.
//
// Two things are added. Sifting moves only the images of the base, so the degree
// hardly matters. And a query sifts u*x for many short u, and keeps the best.
// All limits count steps, so the words are the same on every machine.
package minkwitz
