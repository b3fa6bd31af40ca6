package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/matbsgs/matbsgs/internal/cluster"
	"github.com/matbsgs/matbsgs/internal/memory"
	"github.com/matbsgs/matbsgs/job"
)

// tool is what all commands share: the common flags, the limits and the output.
type tool struct {
	json, quiet bool
	seed        uint64
	threads     uint16
	maxMemory   byteSize
	timeout     duration

	// In a job of MPI, leader is set on rank 0, and neighbours counts the ranks on this machine.
	leader     *cluster.Leader
	neighbours int

	// control is set while a command runs.
	control *job.Control
	// out is standard output. It keeps its first error for finish to report, so
	// only a command that writes without end needs to check.
	out      *bufio.Writer
	progress progress
	// remarks, if set, takes them in place of standard error.
	remarks *[]string
}

func newTool() *tool {
	// A closed pipe is to be an error like any other.
	signal.Ignore(syscall.SIGPIPE)
	t := new(tool)
	t.out = bufio.NewWriterSize(t.progress.above(os.Stdout), 1<<16)
	return t
}

func (t *tool) addFlags(flags *pflag.FlagSet) {
	flags.BoolVar(&t.json, "json", false, "print the answer as one JSON object")
	flags.BoolVarP(&t.quiet, "quiet", "q", false, "print no progress and no remarks")
	flags.Uint64Var(&t.seed, "seed", 1, "seed `N` of all random choices")
	flags.Uint16Var(&t.threads, "threads", 0, "use at most `N` threads (default: all processors)")
	flags.Var(&t.maxMemory, "max-memory", "memory limit, such as 4GiB (default: 3/4 of the machine or cgroup)")
	flags.Var(&t.timeout, "timeout", "time limit, such as 90s or 10m")
}

// grace is how long cancelled work has to say how far it got. Work that cannot
// stop, such as a read from a terminal, is left behind after that.
const grace = 600 * time.Millisecond

// run makes work the body of a command, under the limits that the flags set.
func (t *tool) run(work func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		ctx, cancel := context.WithCancelCause(cmd.Context())
		defer cancel(nil)
		t.limit(ctx, cancel)
		defer t.progress.close()

		done := make(chan error, 1)
		go func() {
			memory.GrowStack()
			err := t.explainLimit(ctx, work(ctx, args))
			if flushErr := t.out.Flush(); err == nil {
				err = flushErr
			}
			done <- err
		}()
		select {
		case err := <-done:
			return err
		case <-ctx.Done():
		}
		wait := grace
		if errors.Is(context.Cause(ctx), job.ErrMemory) {
			wait = 5 * time.Millisecond // the process is still growing
		}
		select {
		case err := <-done:
			return err
		case <-time.After(wait):
			return abandoned{job.Stopped(context.Cause(ctx), t.progress.String())}
		}
	}
}

// setControl puts the limits on memory and threads into force.
func (t *tool) setControl() {
	if t.maxMemory == 0 {
		t.maxMemory = byteSize(memory.Default() / int64(max(t.neighbours, 1)))
	}
	limit := int64(t.maxMemory)
	t.control = &job.Control{MaxMemory: memory.Budget(limit), Threads: int(t.threads), Progress: t.progress.report}
	runtime.GOMAXPROCS(t.control.Workers()) // which bounds the threads of a large product
	memory.Limit(limit)
}

var errOutgrown = fmt.Errorf("%w by the process as a whole", job.ErrMemory)

// limit sets up the control, and cancels on a signal or at a limit.
func (t *tool) limit(ctx context.Context, cancel context.CancelCauseFunc) {
	t.setControl()
	go memory.Watch(ctx, int64(t.maxMemory), func() { cancel(errOutgrown) })
	if t.timeout > 0 {
		time.AfterFunc(time.Duration(t.timeout), func() { cancel(t.timeout.reached()) })
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		cancel(errors.New("interrupted"))
	}()
	if !t.quiet {
		t.progress.open(ctx, os.Stderr)
	}
}
