// Package matbsgs computes in groups of matrices over finite fields and in
// groups of permutations, by way of a base and strong generating set.
//
// A [Group] is made from generators by [NewMatrixGroup] or [NewPermGroup]. It
// chooses its own methods, and does its work when it is first asked a question.
// Every order comes with its certainty: proved, probable within an error bound,
// or assumed on the caller's word.
//
// Elements act on the right: vectors are rows, and x*y applies x first.
// Points, generators and levels are numbered from 0, except in messages.
//
// Work that meets a limit or is cancelled ends with a [*job.LimitError], which
// tells what was known by then. The group stays as good as it was.
package matbsgs
