// Package coset reads and writes finite presentations, and enumerates the
// cosets of a subgroup by the method of Todd and Coxeter.
//
// Words are [slp.Word]s: the letter g > 0 is generator g, counting from 1, and
// -g is its inverse. Cosets are right cosets Hw, on which the group acts on the
// right. They are numbered from 0, and coset 0 is the subgroup.
//
// [Enumerate] turns a [Presentation] into a [Table]. An [Enumerator] does the
// same in stages: it stops at a limit, takes new generators, relators and
// subgroup generators, and goes on, as the Schreier-Todd-Coxeter-Sims method
// requires (Leon, Math. Comp. 35, 1980, section 3).
//
// No method can tell an infinite index from a large one. An enumeration that
// meets a limit returns a [job.LimitError], and the index remains unknown.
package coset
