// Package action defines how group elements move points, and lists orbits.
//
// Groups act on the right. A point is a fixed number of words in a canonical
// form, and an [Action] maps a whole batch of points under one element. The
// built-in actions are
//
//	Points, Sets                  permutations on points and on sets of points
//	Vectors, Lines, Subspaces     matrices on a space, or with Modulo on a quotient
//	NewCharacter, NewShear        matrices on a cyclic group, whose orbits are never listed
//
// A [Universe], [GL] or [Sym], supplies the arithmetic of the elements.
//
// # Orbits
//
// An [Orbit] numbers the images of a point and keeps a Schreier tree, whose edges
// bear the labels of elements. Generators may be added at any time, and a run that
// meets a limit can go on later. The result is the same at any thread count and
// within any budget that it fits.
//
// Beside its own words, a point takes 6 bytes of tree and usually 8 to 14 of
// table. A point of more than four words takes 4 more for its hash, and only the
// first such points are stored, in a share of the budget, at most 2.75 GiB. The rest are
// recomputed from their ancestors, so an equal hash is always confirmed by the
// point itself. On Linux the large arrays lie outside the Go heap, where
// GOMEMLIMIT does not count them; [Orbit.Release] returns them at once.
//
// With [Options].Shortcut, a tree that grows deeper than about twice the binary
// logarithm of its size gets products of generators as further labels. Edges never
// change, so this cannot help where each step needs a generator of its own, as
// with the adjacent transpositions of a symmetric group.
package action
