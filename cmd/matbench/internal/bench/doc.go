// Package bench measures matbsgs beside GAP, genss, orb, M4RI, FFLAS-FFPACK and ACE.
//
// A [Suite] gives a [Row] for each case, with a [Cell] for each program and
// setting, which holds a [Run] for each seed. Tables, summaries and the plot
// are made from rows alone, so a results file gives them again.
//
// Each run of matbsgs is a fresh process, the calling program itself, which
// must therefore begin with [ServeChild]. docs/benchmark.md gives the method.
package bench
