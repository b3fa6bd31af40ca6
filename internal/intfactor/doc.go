// Package intfactor factorises the orders q^n - 1 of the multiplicative groups
// of finite fields.
//
// The work comes in two stages, because most elements need only the first:
// [Pieces] is cheap and leaves some composite numbers, and [Split] breaks one of
// those when it must. Both remember their answers, which callers must not change.
// A number counts as prime if it passes the Baillie-PSW test, which is exact
// below 2^64 and has no known exception above.
package intfactor
