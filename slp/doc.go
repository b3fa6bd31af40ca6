// Package slp implements straight-line programs and words, the two ways of
// writing a group element in terms of generators.
//
// A [Program] is a list of lines, each an input, the product of two earlier
// lines or the inverse of one. Since a line can be used many times, a program
// stays short where a [Word] would be exponentially long. Neither mentions a
// group: [Eval] runs a program in any group that has an [Arithmetic].
//
// Inputs of a program are numbered from 0. Letters of a word are numbered from
// 1, so that a sign can mark an inverse.
package slp
