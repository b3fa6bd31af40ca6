package action

import (
	"context"
	"fmt"
	"math/bits"

	"github.com/matbsgs/matbsgs/job"
)

// The search is breadth first, in rounds: each generator in turn is applied to
// those of the points known when the round began that it has not yet seen.
//
// A tree that grows too deep gets a shortcut, after the cube doubling of Babai,
// Cooperman, Finkelstein and Seress: the element that leads to the last point is
// applied once to all the points so far. That carries them beyond the frontier,
// so it can double the orbit at the price of one level.

// search is where the enumeration stands, so that it can stop anywhere.
type search struct {
	generators []sweep
	turn       int // the generator at work
	end        int // the number of points when the round began; zero between rounds
	gain       int // the number of points that the last round added
	full       int // the number of all points of the action, or zero if unknown

	jump     sweep // the shortcut at work
	jumpEnd  int   // the number of points when it was made; zero if there is none
	stage    stage
	failures int // of shortcuts
	allowed  int // the depth up to which no shortcut is tried after a failure
}

// A sweep is an element with the number of points that it has been applied to.
type sweep struct{ label, done int }

// A stage is a run of points from..to-1 for a shortcut, begun with n points known.
type stage struct{ from, to, n int }

// A run is the state of one call to Run.
type run struct {
	crew
	ctx  context.Context
	work float64 // modelled nanoseconds since the last report
}

// reportCost is the modelled work between reports of progress, in nanoseconds.
const reportCost = 200_000

// Run closes the orbit under its generators, doing only the work that earlier
// calls left. It fails with a [job.LimitError] if it is cancelled, or the orbit
// passes its limit or the budget. The points so far then stay valid, and Run may
// be called again.
func (o *Orbit[E]) Run(ctx context.Context) error {
	var one [1]*scratch
	r := run{crew: crew{parts: one[:0], cost: StepCost(o.action)}, ctx: ctx}
	defer r.dismiss()
	o.tried = 0
	defer o.stopMarking()
	if err := o.close(&r); err != nil {
		e := &job.LimitError{Cause: err, Detail: fmt.Sprintf("an orbit has at least %d %v", o.n, o.action)}
		if o.estimate >= float64(o.n) {
			e.OrbitEstimate = o.estimate
		}
		return e
	}
	o.trim()
	return nil
}

func (o *Orbit[E]) close(r *run) error {
	s := &o.search
	for {
		if s.jumpEnd > 0 {
			if err := o.jump(r); err != nil {
				return err
			}
		}
		if s.end == 0 {
			s.end, s.turn = o.n, 0
		}
		for ; s.turn < len(s.generators); s.turn++ {
			if err := o.advance(r, &s.generators[s.turn], s.end); err != nil {
				return err
			}
		}
		if o.n > o.limit {
			return ErrTooLong
		}
		if o.router != nil {
			gain, err := o.endRound(r)
			if s.end = 0; err != nil || gain == 0 {
				return err
			}
			continue
		}
		gain, before := o.n-s.end, s.gain
		if s.end, s.gain = 0, gain; gain == 0 {
			return nil
		}
		// Rounds that shrink fast herald the end, when a shortcut has nowhere to lead.
		if o.shortcut != nil && gain >= before-before/8 && o.n != s.full && o.depthOf(o.n-1) > max(s.allowed, shallow(o.n)) {
			o.stopMarking() // the callback may look for points
			g := o.shortcut(o.Path(nil, o.n-1))
			s.jump, s.jumpEnd = sweep{label: len(o.elements)}, o.n
			s.stage = stage{0, min(o.n, firstStage), o.n}
			o.elements = append(o.elements, g)
		}
	}
}

// shallow returns the depth that is tolerated in a tree of n points. It allows
// more in long orbits, where a shortcut is dear and early ones did most of the good.
func shallow(n int) int {
	b := bits.Len(uint(n))
	return 2*b + 4 + max(0, b-14)
}

// firstStage is the number of points on which a shortcut has to prove its worth.
const firstStage = 256

// jump applies the shortcut in growing stages, for as long as a quarter of the
// images are new. If the tree went on deepening after such a failure, the orbit
// has holes that close slowly, and later shortcuts are applied in full.
func (o *Orbit[E]) jump(r *run) error {
	s := &o.search
	for {
		if err := o.advance(r, &s.jump, s.stage.to); err != nil {
			return err
		}
		if s.stage.to == s.jumpEnd || s.failures == 0 && o.n-s.stage.n < (s.stage.to-s.stage.from)/4 {
			break
		}
		s.stage = stage{s.stage.to, s.stage.to + min(s.stage.to, s.jumpEnd-s.stage.to), o.n}
	}
	if o.n-s.jumpEnd <= s.jumpEnd/8 {
		s.allowed = o.depth + 4<<s.failures
		s.failures++
	}
	s.jumpEnd = 0
	return nil
}

// advance applies an element to the points before end that it has not seen.
func (o *Orbit[E]) advance(r *run, g *sweep, end int) error {
	if o.router != nil {
		return o.advanceAll(r, g, end)
	}
	if o.n != o.search.full {
		o.startMarking(end - g.done)
	}
	for g.done < end {
		f := forecast{estimate: o.estimate, most: o.limit + 1}
		switch full := o.search.full; {
		case o.n > o.limit:
			return ErrTooLong
		case o.n == full:
			g.done = end
			return nil
		case o.n < full:
			f.most = min(f.most, full)
		}
		if err := r.ctx.Err(); err != nil {
			return err
		}
		done, err := o.block(&r.crew, g.done, end, g.label, f)
		if err != nil {
			return err
		}
		if r.work += float64(done-g.done) * r.cost; r.work >= reportCost {
			r.work = 0
			o.control.Report("orbit", int64(o.n), int64(min(o.estimate, 1<<62)))
		}
		g.done = done
	}
	return nil
}
