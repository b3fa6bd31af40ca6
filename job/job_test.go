package job_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/job"
)

func TestNoLimits(t *testing.T) {
	for _, c := range []*job.Control{nil, {}} {
		require.NoError(t, c.Reserve(1<<50))
		c.Release(1 << 50)
		c.Report("points", 1, 2)
		assert.EqualValues(t, int64(math.MaxInt64), c.Available())
		assert.Equal(t, runtime.GOMAXPROCS(0), c.Workers())
	}
}

func TestBudgetIsSharedExactly(t *testing.T) {
	c := &job.Control{MaxMemory: 1005}
	var granted atomic.Int64
	var workers sync.WaitGroup
	for range 8 {
		workers.Go(func() {
			for range 100 {
				if c.Reserve(10) == nil {
					granted.Add(10)
				}
			}
		})
	}
	workers.Wait()
	assert.EqualValues(t, 1000, granted.Load())
	assert.ErrorIs(t, c.Reserve(6), job.ErrMemory)
	assert.NoError(t, c.Reserve(5))
	c.Release(1005)
	assert.EqualValues(t, 1005, c.Available())
}

func TestWorkersAndProgress(t *testing.T) {
	var got job.Progress
	c := &job.Control{Threads: 1, Progress: func(p job.Progress) { got = p }}
	c.Report("points", 3, 4)
	assert.Equal(t, job.Progress{Phase: "points", Done: 3, Total: 4}, got)
	assert.Equal(t, 1, c.Workers())
}

func TestStoppedKeepsTheFirstDetail(t *testing.T) {
	first := job.Stopped(context.Canceled, "at level 2")
	first.OrderAtLeast = big.NewInt(60)
	assert.Same(t, first, job.Stopped(fmt.Errorf("wrapped: %w", first), "later"))
	assert.ErrorIs(t, first, context.Canceled)
	assert.EqualError(t, first, "context canceled: at level 2; the order is at least 60")
}

func BenchmarkReserve(b *testing.B) {
	c := &job.Control{MaxMemory: 1 << 20}
	for b.Loop() {
		_ = c.Reserve(8)
		c.Release(8)
	}
}

func Example() {
	control := &job.Control{MaxMemory: 1000}
	for points := 0; ; points += 10 {
		if err := control.Reserve(80); err != nil {
			fmt.Println(job.Stopped(err, fmt.Sprintf("the orbit has over %d points", points)))
			return
		}
	}
	// Output: memory limit reached: the orbit has over 120 points
}
