// Package job holds what every long computation shares beside its context: a
// memory budget, a thread count, a progress callback, and the error that tells
// how far the work got when a limit ended it.
package job

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"sync/atomic"
)

// Control limits and observes computations. Those that share a Control share
// its budget. A nil *Control is valid: no budget, all processors, no reports.
type Control struct {
	// MaxMemory bounds the bytes held in orbits, tables and stored elements.
	// Zero means no bound.
	MaxMemory int64
	// Threads bounds the number of workers. Zero means GOMAXPROCS. No answer
	// depends on it. A product of large elements is bounded by GOMAXPROCS alone.
	Threads int
	// Progress, if set, is called often and must return quickly.
	Progress func(Progress)

	used atomic.Int64
}

// Progress tells how far one phase of a computation is.
type Progress struct {
	Phase string // what is being counted, in a few words
	Done  int64
	Total int64 // an estimate; zero if unknown
}

// ErrMemory is the cause of a failure that a larger budget might avoid.
var ErrMemory = errors.New("memory limit reached")

// ErrTooLarge is the cause of a failure that no budget avoids.
var ErrTooLarge = errors.New("size limit reached")

// Reserve takes n bytes from the budget, or fails with [ErrMemory].
func (c *Control) Reserve(n int64) error {
	if c == nil {
		return nil
	}
	if used := c.used.Add(n); c.MaxMemory > 0 && used > c.MaxMemory {
		c.used.Add(-n)
		return ErrMemory
	}
	return nil
}

// Release returns n reserved bytes to the budget.
func (c *Control) Release(n int64) {
	if c != nil {
		c.used.Add(-n)
	}
}

// Available returns the number of bytes that can still be reserved.
func (c *Control) Available() int64 {
	if c == nil || c.MaxMemory <= 0 {
		return math.MaxInt64
	}
	return c.MaxMemory - c.used.Load()
}

// Workers returns the number of goroutines that may work at once.
func (c *Control) Workers() int {
	n := runtime.GOMAXPROCS(0)
	if c != nil && c.Threads > 0 {
		n = min(n, c.Threads)
	}
	return n
}

// Report passes progress to the callback, if there is one.
func (c *Control) Report(phase string, done, total int64) {
	if c != nil && c.Progress != nil {
		c.Progress(Progress{Phase: phase, Done: done, Total: total})
	}
}

// LimitError reports that a limit or a cancellation ended a computation, with
// what was known by then.
type LimitError struct {
	// Cause is [ErrMemory], [ErrTooLarge] or the context's error.
	Cause error
	// Detail says how far the work got.
	Detail string
	// OrderAtLeast is a proved lower bound for the group order, or nil.
	OrderAtLeast *big.Int
	// OrbitEstimate is the estimated length of the orbit at hand, or zero.
	OrbitEstimate float64
}

// Stopped wraps cause in a [LimitError], unless it already is one.
func Stopped(cause error, detail string) *LimitError {
	if e, ok := errors.AsType[*LimitError](cause); ok {
		return e
	}
	return &LimitError{Cause: cause, Detail: detail}
}

func (e *LimitError) Error() string {
	s := e.Cause.Error()
	if e.Detail != "" {
		s += ": " + e.Detail
	}
	if e.OrderAtLeast != nil && e.OrderAtLeast.BitLen() > 1 {
		s += fmt.Sprintf("; the order is at least %v", e.OrderAtLeast)
	}
	return s
}

// Unwrap returns the cause.
func (e *LimitError) Unwrap() error { return e.Cause }
