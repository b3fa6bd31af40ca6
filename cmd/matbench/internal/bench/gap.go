package bench

import (
	"bufio"
	"context"
	_ "embed" // for the GAP code
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/matbsgs/matbsgs/groupio"
)

// The peers that [Settings.Peers] can name.
const (
	peerGAP    = "gap"
	peerGenss  = "genss"
	peerOrb    = "orb"
	peerM4RI   = "m4ri"
	peerFFLAS  = "fflas"
	peerFerret = "ferret"
	peerRecog  = "recog"
)

var knownPeers = []string{peerGAP, peerGenss, peerOrb, peerM4RI, peerFFLAS, peerFerret, peerRecog}

// chainPeers find orders and test members.
var chainPeers = []string{peerGAP, peerGenss, peerRecog}

//go:embed peers.g
var gapCode string

// greetings make a fresh GAP one of the peers, and reply with its version. Plain
// GAP loads no package, since one could replace its methods.
var greetings = map[string]string{
	peerGAP:    `build := IdFunc;; BenchWarm(build); searches := BenchWarmSearches(BenchOwnSearches);; BenchReply("GAP", GAPInfo.Version);`,
	peerGenss:  loadPackage("genss") + `build := StabilizerChain;; BenchWarm(build); BenchReply("genss", GAPInfo.PackagesLoaded.genss[2]);`,
	peerRecog:  loadPackage("recog") + `build := RecogniseGroup;; BenchWarm(build); BenchReply("recog", GAPInfo.PackagesLoaded.recog[2]);`,
	peerOrb:    loadPackage("orb") + `BenchReply("orb", GAPInfo.PackagesLoaded.orb[2]);`,
	peerFerret: loadPackage("ferret") + `searches := BenchWarmSearches(BenchFerretSearches());; BenchReply("ferret", GAPInfo.PackagesLoaded.ferret[2]);`,
}

func loadPackage(name string) string {
	return fmt.Sprintf("if LoadPackage(%q, false) <> true then Error(\"the package does not load\"); fi;\n", name)
}

// A session is a GAP that serves one request after another. An error or a
// timeout ends the process, and the next request starts another.
type session struct {
	command  []string
	greeting string
	version  string

	cmd *exec.Cmd // nil unless it runs
	in  io.Writer
	out *bufio.Reader
}

// peer returns the session of a peer, or nil if that takes no part.
func (r *Runner) peer(ctx context.Context, name string) *session {
	s, known := r.sessions[name]
	if known || !slices.Contains(r.Peers, name) {
		return s
	}
	code := filepath.Join(r.scratch, "peers.g")
	s = &session{
		command:  []string{r.GAP, "-q", "-b", "-A", "--quitonbreak", "-o", fmt.Sprintf("%dk", r.peerMemory()>>10)},
		greeting: fmt.Sprintf("Read(%s);\n%s", gapString(code), greetings[name]),
	}
	for _, root := range r.GAPRoots {
		s.command = append(s.command, "-l", ";"+root)
	}
	err := os.WriteFile(code, []byte(gapCode), 0o600)
	if err == nil {
		err = s.start(ctx)
	}
	if err != nil {
		r.missing(ctx, name, err)
		s = nil
	}
	r.sessions[name] = s
	return s
}

// missing remarks that a peer could not be started.
func (r *Runner) missing(ctx context.Context, name string, err error) {
	if ctx.Err() == nil {
		r.remark(fmt.Sprintf("%s takes no part: %v", name, err))
	}
}

func (r *Runner) peerMemory() int64 {
	if r.Together {
		return r.MaxMemory / 2
	}
	return r.MaxMemory
}

func (s *session) start(ctx context.Context) error {
	cmd := exec.Command(s.command[0], s.command[1:]...)
	in, err := cmd.StdinPipe()
	if err != nil {
		return err
	}
	out, err := cmd.StdoutPipe()
	if err != nil {
		return err
	}
	cmd.Stderr = cmd.Stdout
	if err := cmd.Start(); err != nil {
		return err
	}
	s.cmd, s.in, s.out = cmd, in, bufio.NewReader(out)
	version, err := s.ask(ctx, setUpTime, s.greeting)
	if err == nil {
		s.version = version
	}
	return err
}

func (s *session) stop() {
	if s.cmd != nil {
		// Both fail on a process that is killed or has ended, as it should be.
		_ = s.cmd.Process.Kill()
		_ = s.cmd.Wait()
		s.cmd = nil
	}
}

// ask sends a request and returns the reply.
func (s *session) ask(ctx context.Context, limit time.Duration, request string) (string, error) {
	type result struct {
		reply string
		err   error
	}
	done := make(chan result, 1)
	go func(in io.Writer, out *bufio.Reader) {
		_, _ = io.WriteString(in, request+"\n") // if GAP has ended, its output says why
		reply, err := readReply(out)
		done <- result{reply, err}
	}(s.in, s.out)

	var r result
	select {
	case r = <-done:
	case <-time.After(limit):
		r.err = errTimeout
	case <-ctx.Done():
		r.err = ctx.Err()
	}
	if r.err != nil {
		s.stop()
	}
	return r.reply, r.err
}

func readReply(out *bufio.Reader) (string, error) {
	var said []string
	for {
		line, err := out.ReadString('\n')
		if err != nil {
			return "", fmt.Errorf("GAP ended: %.200s", strings.Join(said, " "))
		}
		if reply, ok := strings.CutPrefix(line, "@"); ok {
			return strings.TrimSpace(reply), nil
		}
		said = append(said, strings.Fields(line)...)
	}
}

// A trial is GAP code: statements that are not timed, and then a call that
// replies with nanoseconds and an answer.
type trial struct{ load, call, answer string }

// try measures a trial for each seed.
func (r *Runner) try(ctx context.Context, s *session, t trial) Cell {
	var err error
	if s.cmd == nil {
		err = s.start(ctx)
	}
	if err == nil {
		_, err = s.ask(ctx, setUpTime, t.load+" BenchReply();")
	}
	if err != nil {
		return Cell{failed(err)}
	}
	return r.repeat(ctx, func(seed uint64) Run {
		if _, err := s.ask(ctx, setUpTime, fmt.Sprintf("BenchReset(%d);", seed)); err != nil {
			return failed(err)
		}
		reply, err := s.ask(ctx, r.PeerTimeout, t.call)
		if errors.Is(err, errTimeout) {
			return Run{Status: Timeout, Limit: r.PeerTimeout.Seconds()}
		}
		run := Run{Status: Answered}
		if err == nil {
			_, err = fmt.Sscan(reply, &run.Seconds, &run.Answer)
		}
		if err != nil {
			return failed(err)
		}
		run.Seconds /= 1e9
		return run.expect(t.answer)
	})
}

// assign writes elements to a file, and returns the statement that reads them
// into a variable. The matrices are compressed if the field allows.
func (r *Runner) assign(variable string, e *groupio.Elements) (string, error) {
	if e == nil {
		return variable + " := [];;", nil
	}
	file, err := r.write(variable+".g", groupio.GAP, e)
	return fmt.Sprintf("%s := ReadAsFunction(%s)().generators;;", variable, gapString(file)), err
}

func gapString(s string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace(s) + `"`
}

// peerChains measures the peers on the order of s or, if there are members,
// on testing those.
func (r *Runner) peerChains(ctx context.Context, s subject, members *groupio.Elements) (map[string]Cell, error) {
	cells := map[string]Cell{}
	var peers []string
	for _, name := range chainPeers {
		switch {
		case r.peer(ctx, name) == nil:
		case r.SkipUnanswered && s.unanswered[name]:
			cells[name] = Cell{{Status: NotRun}}
		default:
			peers = append(peers, name)
		}
	}
	if len(peers) == 0 {
		return cells, nil
	}
	loadGens, err := r.assign("gens", s.gens)
	if err != nil {
		return nil, err
	}
	loadMembers, err := r.assign("members", members)
	if err != nil {
		return nil, err
	}
	t := trial{loadGens + loadMembers, "BenchChain(build, gens, members);", s.order}
	r.measurePeers(cells, peers, func(name string) Cell { return r.try(ctx, r.sessions[name], t) })
	return cells, nil
}

// measurePeers fills the cells of some peers, at the same time if that is allowed.
func (r *Runner) measurePeers(cells map[string]Cell, peers []string, measure func(name string) Cell) {
	results := make([]Cell, len(peers))
	var running sync.WaitGroup
	for i, name := range peers {
		running.Go(func() { results[i] = measure(name) })
		if !r.Together {
			running.Wait()
		}
	}
	running.Wait()
	for i, name := range peers {
		cells[name] = results[i]
	}
}
