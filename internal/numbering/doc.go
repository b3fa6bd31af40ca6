// Package numbering numbers all the points of a built-in action, so that a set
// of them takes one bit for each.
package numbering
