// Matbench measures matbsgs beside GAP, genss, recog, orb, ferret, M4RI, FFLAS and ACE, and
// checks the answers.
//
// Usage:
//
//	matbench [flags] [SUITE...]
//
// "matbench --help" lists the suites, and docs/benchmark.md describes them.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/matbsgs/matbsgs/cmd/matbench/internal/bench"
)

var errWrong = errors.New("matbsgs gave a WRONG answer")

func main() {
	if bench.ServeChild(os.Stdout) {
		return
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := execute(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

// execute returns the exit status.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	t := &tool{stdout: stdout, stderr: stderr}
	cmd := &cobra.Command{
		Use:           "matbench [flags] [SUITE...]",
		Long:          help(),
		Example:       "  matbench\n  matbench --list groups.tsv --tier core,perm --auto --out results groups table1",
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE:          func(_ *cobra.Command, suites []string) error { return t.run(ctx, suites) },
	}
	t.addFlags(cmd.Flags())
	cmd.SetArgs(args)
	cmd.SetOut(stdout)
	err := cmd.Execute()
	if t.wrong {
		err = errors.Join(err, errWrong)
	}
	if err == nil {
		return 0
	}
	fmt.Fprintln(stderr, "matbench:", err)
	switch {
	case t.wrong:
		return 1
	case ctx.Err() != nil:
		return 3
	}
	return 2
}

func help() string {
	text := "matbench measures matbsgs beside the peers that are installed, and checks the answers.\n\nSuites (default: groups):\n"
	for _, s := range bench.Suites() {
		text += fmt.Sprintf("  %-11s %s\n", s.Name, s.Title)
	}
	return text + "\nExit status: 0 done, 1 matbsgs gave a wrong answer, 2 bad input or usage, 3 interrupted."
}

// tool holds the flags and the output.
type tool struct {
	settings   bench.Settings
	match, out string
	memoryMiB  uint32
	from       []string

	stdout, stderr io.Writer
	wrong          bool
}

func (t *tool) addFlags(f *pflag.FlagSet) {
	s := &t.settings
	f.SortFlags = false
	f.StringArrayVar(&s.Lists, "list", nil, "take the groups in the table `FILE`, which may be repeated (default: the embedded groups)")
	f.StringSliceVar(&s.Tiers, "tier", nil, "only groups of these `TIERS` (default: all but horizon)")
	f.StringVar(&t.match, "match", "", "only cases whose name matches `REGEXP`")
	f.BoolVar(&s.Conjugate, "conjugate", false, "write each group in a random basis first")
	f.BoolVar(&s.Rescramble, "rescramble", false, "give each group random generators first")
	f.Uint64Var(&s.ScrambleSeed, "scramble-seed", 1, "seed `N` of those bases and generators")
	f.BoolVar(&s.OneThread, "one-thread", true, "measure --verify never on one thread too")
	f.BoolVar(&s.Auto, "auto", false, "measure --verify auto too")
	f.BoolVar(&s.Always, "always", false, "measure --verify always too")
	f.IntVar(&s.Seeds, "seeds", 5, "take medians over the seeds 1 to `N`")
	f.DurationVar(&s.Patience, "patience", 10*time.Second, "try no further seed once those before have taken `TIME`; 0 tries all")
	f.DurationVar(&s.Timeout, "timeout", 5*time.Minute, "`TIME` limit for one run of matbsgs")
	f.Uint32Var(&t.memoryMiB, "max-mib", 0, "memory limit of one run, `N` MiB (default: 3/4 of the machine or cgroup)")
	f.StringSliceVar(&s.Peers, "peers", []string{"gap", "genss", "m4ri", "ferret"}, "`NAMES` out of gap, genss, recog, orb, m4ri, fflas and ferret; --peers= for none")
	f.DurationVar(&s.PeerTimeout, "peer-timeout", time.Minute, "`TIME` limit for one run of a peer")
	f.BoolVar(&s.SkipUnanswered, "skip-unanswered", false, "do not run a peer where the list records that it gave no answer")
	f.BoolVar(&s.Together, "together", false, "let two peers run at once; matbsgs always runs alone")
	f.StringVar(&s.GAP, "gap", "gap", "the `COMMAND` that starts GAP")
	f.StringArrayVar(&s.GAPRoots, "gap-root", filepath.SplitList(os.Getenv("MATBENCH_GAP_ROOTS")), "a further GAP root `DIR`, also from $MATBENCH_GAP_ROOTS")
	f.StringVar(&s.ACE, "ace", "", "compare coset enumerations with the ACE binary `FILE`")
	f.StringVar(&s.Baseline, "baseline", "", "compare orders with the matbsgs binary `FILE`; the default suite is then baseline")
	f.StringVar(&s.Presentations, "presentations", "", "the `DIR` of .ace files for cosets")
	f.StringVar(&s.Searches, "searches", "", "the table `FILE` of cases for searches")
	f.StringVar(&s.Co1, "co1", "", "generators `INPUT` of Co1 for orbits (default: the embedded ones)")
	f.StringVar(&t.out, "out", "", "write results, tables and plots into `DIR`")
	f.StringSliceVar(&t.from, "from", nil, "measure nothing, and present the results `FILES` of earlier runs")
}

func (t *tool) run(ctx context.Context, names []string) error {
	if len(t.from) > 0 {
		if len(names) > 0 {
			return errors.New("--from takes no suites; separate its files by commas")
		}
		return t.presentFiles()
	}
	if len(names) == 0 {
		names = []string{"groups"}
		if t.settings.Baseline != "" {
			names[0] = "baseline"
		}
	}
	if t.settings.Baseline != "" && !slices.Contains(names, "baseline") {
		return errors.New("--baseline is for the suite baseline")
	}
	suites := make([]bench.Suite, len(names))
	var err error
	for i, name := range names {
		if suites[i], err = bench.FindSuite(name); err != nil {
			return err
		}
	}
	if t.settings.Match, err = regexp.Compile(t.match); err != nil {
		return fmt.Errorf("--match: %w", err)
	}
	t.settings.MaxMemory = int64(t.memoryMiB) << 20
	runner, err := bench.NewRunner(t.settings, t.remark)
	if err != nil {
		return err
	}
	defer runner.Close()
	for _, s := range suites {
		if err := t.measure(ctx, runner, s); err != nil {
			return err
		}
	}
	return nil
}
