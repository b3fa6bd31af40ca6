package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"github.com/matbsgs/matbsgs/job"
)

// progress keeps the latest report of a computation, and shows it on a terminal
// whenever nothing else has been printed for a while.
type progress struct {
	reports sync.Mutex
	latest  job.Progress

	screen  sync.Mutex // guards the rest
	bars    *mpb.Progress
	bar     *mpb.Bar
	printed time.Time
	closed  bool
}

// silence is how long the terminal stays still before a bar appears.
const silence = 400 * time.Millisecond

func (p *progress) report(r job.Progress) {
	p.reports.Lock()
	p.latest = r
	p.reports.Unlock()
}

func (p *progress) current() job.Progress {
	p.reports.Lock()
	defer p.reports.Unlock()
	return p.latest
}

// String tells how far the work is. It is empty before the first report.
func (p *progress) String() string {
	switch r := p.current(); {
	case r.Phase == "":
		return ""
	case r.Total >= max(r.Done, 1):
		return fmt.Sprintf("%s: %d of about %d", r.Phase, r.Done, r.Total)
	default:
		return fmt.Sprintf("%s: %d", r.Phase, r.Done)
	}
}

// open starts to show progress on f, if that is a terminal.
func (p *progress) open(ctx context.Context, f *os.File) {
	if !term.IsTerminal(int(f.Fd())) || os.Getenv("TERM") == "dumb" {
		return
	}
	start := time.Now()
	go func() {
		for tick := time.Tick(silence); ctx.Err() == nil; {
			<-tick
			p.show(f, start)
		}
	}()
}

func (p *progress) show(f *os.File, start time.Time) {
	p.screen.Lock()
	defer p.screen.Unlock()
	if p.closed || p.bar != nil || time.Since(p.printed) < silence || p.String() == "" {
		return
	}
	// One bar serves all phases, and spins in those of unknown length.
	bar, spinner := mpb.BarStyle().Build(), mpb.SpinnerStyle().PositionLeft().Build()
	filler := mpb.BarFillerFunc(func(w io.Writer, s decor.Statistics) error {
		r := p.current()
		if r.Total < max(r.Done, 1) {
			return spinner.Fill(w, s)
		}
		s.Current, s.Total = r.Done, r.Total
		return bar.Fill(w, s)
	})
	p.bars = mpb.New(mpb.WithOutput(f), mpb.WithWidth(24))
	p.bar, _ = p.bars.Add(0, filler, // only a container that has ended fails
		mpb.PrependDecorators(decor.NewElapsed(decor.ET_STYLE_GO, start)),
		mpb.AppendDecorators(decor.Any(func(decor.Statistics) string { return p.String() })))
}

// erase takes the bar off the screen. With final, it does not come back.
func (p *progress) erase(final bool) {
	p.screen.Lock()
	defer p.screen.Unlock()
	if p.bar != nil {
		p.bar.Abort(true)
		p.bars.Wait()
		p.bar = nil
	}
	p.printed, p.closed = time.Now(), p.closed || final
}

func (p *progress) close() { p.erase(true) }

// above returns a writer to w that keeps clear of the bar.
func (p *progress) above(w io.Writer) io.Writer { return erasingWriter{p, w} }

type erasingWriter struct {
	progress *progress
	w        io.Writer
}

func (e erasingWriter) Write(b []byte) (int, error) {
	e.progress.erase(false)
	return e.w.Write(b)
}
