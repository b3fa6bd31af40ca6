// Package memory finds how much memory a process may use, and holds it to that.
package memory

import (
	"context"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/matbsgs/matbsgs/internal/hugeheap"
)

// floor is the least limit that the process as a whole is held to: the program
// and the Go runtime need a part of it.
const floor = 64 << 20

// firstHeap is how far the heap grows before it is first collected, so that a
// short run never is.
const firstHeap = 32 << 20

// Default returns three quarters of what the machine or its cgroup allows.
func Default() int64 {
	total := allowed()
	if total <= 0 {
		total = 4 << 30
	}
	return total / 4 * 3
}

// Budget returns the part of limit that is left for computations.
func Budget(limit int64) int64 { return limit - min(limit/8, 16<<20) }

// Limit makes the collector keep the Go heap near the budget for limit. A margin
// saves a computation that fills its budget from collecting all the time.
func Limit(limit int64) {
	limit = max(limit, floor)
	debug.SetMemoryLimit(Budget(limit) + limit/16)
	defer hugeheap.Prepare(limit)

	// The first collection comes at 4 MiB times the percentage.
	const patient = 100 * firstHeap / (4 << 20)
	if usual := debug.SetGCPercent(patient); usual != patient {
		runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
}

// sweepStep is the growth after which garbage is given back to the system.
const sweepStep = 1 << 30

// Watch calls exceeded if the process outgrows limit by an eighth, which only
// memory that no budget accounts for can bring about. It returns then, or when
// ctx is done.
func Watch(ctx context.Context, limit int64, exceeded func()) {
	limit = max(limit, floor)
	size := resident
	if shadowed {
		size = heldByRuntime
	}
	tick := time.NewTicker(10 * time.Millisecond)
	defer tick.Stop()
	for swept := int64(0); ; {
		select {
		case <-ctx.Done():
			return
		case <-tick.C:
		}
		// Long orbits lie outside the heap, so their growth starts no collection.
		if now := size(); now > limit+limit/8 || now > swept+sweepStep {
			debug.FreeOSMemory()
			if swept = size(); swept > limit+limit/8 {
				exceeded()
				return
			}
		}
	}
}

// heldByRuntime returns the bytes that the Go runtime has from the system.
func heldByRuntime() int64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.Sys - stats.HeapReleased)
}
