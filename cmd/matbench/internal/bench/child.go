package bench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"time"

	"github.com/matbsgs/matbsgs/internal/memory"
	"github.com/matbsgs/matbsgs/job"
)

// taskVariable is the environment variable that makes a process a child, and
// holds its task.
const taskVariable = "MATBENCH_TASK"

// setUpTime is allowed, beyond the time limit, for what is not measured.
const setUpTime = 2 * time.Minute

var errTimeout = errors.New("time limit reached")

// A task is one measurement for a child. One of its pointers is set.
type task struct {
	Seed      uint64
	Threads   int
	MaxMemory int64
	Timeout   time.Duration

	Chain   *chainTask
	Product *productTask
	Orbit   *orbitTask
	Writes  *writesTask
	Cosets  *cosetsTask
	Search  *searchTask
}

// ServeChild does one measurement and reports true, if this process was started
// for that. The caller must then exit.
func ServeChild(out io.Writer) bool {
	text, ok := os.LookupEnv(taskVariable)
	if !ok {
		return false
	}
	// The parent reports output that it cannot read.
	_ = json.NewEncoder(out).Encode(serve(text))
	return true
}

func serve(text string) Run {
	var t task
	if err := json.Unmarshal([]byte(text), &t); err != nil {
		return failed(err)
	}
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	memory.Limit(t.MaxMemory)
	memory.GrowStack()
	go memory.Watch(ctx, t.MaxMemory, func() { cancel(job.ErrMemory) })

	c := &child{task: t, control: &job.Control{MaxMemory: t.MaxMemory, Threads: t.Threads}, cancel: cancel}
	run, err := c.measure(ctx)
	switch {
	case errors.Is(context.Cause(ctx), errTimeout):
		run = Run{Status: Timeout, Limit: t.Timeout.Seconds()}
	case err != nil:
		run = failed(err)
	case run.Status == "":
		run.Status = Answered
	}
	run.PeakBytes = peakMemory()
	return run
}

// A child is a process at work on a task.
type child struct {
	task
	control *job.Control
	cancel  context.CancelCauseFunc
}

func (c *child) measure(ctx context.Context) (Run, error) {
	switch {
	case c.Chain != nil:
		return c.Chain.measure(ctx, c)
	case c.Product != nil:
		return c.Product.measure(c)
	case c.Orbit != nil:
		return c.Orbit.measure(ctx, c)
	case c.Writes != nil:
		return c.Writes.measure(c)
	case c.Cosets != nil:
		return c.Cosets.measure(ctx, c)
	case c.Search != nil:
		return c.Search.measure(ctx, c)
	}
	return Run{}, errors.New("the task is empty")
}

// timed returns the seconds that work takes, and cancels it at the time limit.
func (c *child) timed(work func() error) (float64, error) {
	defer time.AfterFunc(c.Timeout, func() { c.cancel(errTimeout) }).Stop()
	start := time.Now()
	err := work()
	return time.Since(start).Seconds(), err
}

// spawn runs a task in a fresh process.
func (r *Runner) spawn(ctx context.Context, t task, seed uint64) Run {
	t.Seed, t.MaxMemory, t.Timeout = seed, r.MaxMemory, r.Timeout
	text, err := json.Marshal(t)
	if err != nil {
		return failed(err)
	}
	ctx, cancel := context.WithTimeout(ctx, r.Timeout+setUpTime)
	defer cancel()
	cmd := exec.CommandContext(ctx, r.self)
	cmd.Env = append(os.Environ(), taskVariable+"="+string(text))
	out, err := output(cmd)
	if ctx.Err() != nil {
		return Run{Status: Timeout, Limit: r.Timeout.Seconds()}
	}
	var run Run
	if err == nil {
		err = json.Unmarshal(out, &run)
	}
	if err != nil {
		return failed(err)
	}
	return run
}

// output runs a command. Its error includes the start of what that complained of.
func output(cmd *exec.Cmd) ([]byte, error) {
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("%w: %.300s", err, exit.Stderr)
	}
	return out, err
}
