// Package parallel shares short steps of work among goroutines.
//
// A step of a few dozen microseconds is over before a sleeping thread has woken,
// so the members of a team spin between steps. They sleep when spinning does
// not pay, and the caller takes over the part of any member that is late, so a
// team on a busy machine is about as quick as one goroutine.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// Do calls step(0), ..., step(parts-1) at once and waits for them. A part goes to
// the same goroutine each time if it can, so that its data stay in one cache.
// Parts must not wait for each other.
func Do(parts int, step func(part int)) {
	if parts <= 1 {
		for part := range parts {
			step(part)
		}
		return
	}
	busy.Add(int32(parts - 1))
	defer busy.Add(int32(1 - parts))
	t := hire()
	t.do(parts, step)
	resting.Lock()
	resting.teams = append(resting.teams, t)
	resting.Unlock()
}

// busy counts the members that are at work beside their callers.
var busy atomic.Int32

// Spare returns the number of parts for a step that repays so many: one for each processor that
// this package is not already using. The result of the step must not depend on their number.
func Spare(most int) int {
	if most <= 1 {
		return 1
	}
	return max(min(most, runtime.GOMAXPROCS(0)-int(busy.Load())), 1)
}

// A team runs the parts of one step at a time. All kinds of step take the latest team, since
// the members of two would spin against each other.
type team struct {
	members []*member
	caller  sleeper
}

var resting struct {
	sync.Mutex
	teams []*team
}

func hire() *team {
	resting.Lock()
	defer resting.Unlock()
	if n := len(resting.teams) - 1; n >= 0 {
		t := resting.teams[n]
		resting.teams = resting.teams[:n]
		return t
	}
	t := new(team)
	t.caller.init()
	return t
}

// The states of a member.
const (
	gone int32 = iota // it has no goroutine
	idle
	offered
	working
)

type member struct {
	state atomic.Int32
	step  func(part int) // belongs to whoever moves state away from offered
	fault func()         // repeats a panic of the step
	sleeper
	_ [64]byte // keeps members on separate cache lines
}

func (t *team) do(parts int, step func(part int)) {
	for len(t.members) < parts-1 {
		t.members = append(t.members, new(member))
		t.members[len(t.members)-1].init()
	}
	members := t.members[:parts-1]
	for i, m := range members {
		if m.step = step; m.state.Swap(offered) == gone {
			go m.serve(i+1, &t.caller)
		}
		m.wake()
	}
	defer t.collect(members)
	step(0)
	for i, m := range members {
		if m.state.CompareAndSwap(offered, idle) {
			step(i + 1)
		}
	}
}

// collect waits for the members, also while the caller panics, and passes on a panic of theirs.
func (t *team) collect(members []*member) {
	var fault func()
	for _, m := range members {
		m.state.CompareAndSwap(offered, idle)
		if t.caller.await(&m.state, working, nil); m.fault != nil {
			fault = m.fault
		}
		m.step, m.fault = nil, nil
	}
	if fault != nil {
		fault()
	}
}

func (m *member) run(part int) {
	defer func() {
		if cause := recover(); cause != nil {
			m.fault = func() { panic(cause) }
		}
	}()
	m.step(part)
}

// lifetime is how long a member waits for work before its goroutine ends.
const lifetime = 50 * time.Millisecond

func (m *member) serve(part int, caller *sleeper) {
	timer := time.NewTimer(lifetime)
	defer timer.Stop()
	for m.await(&m.state, idle, timer) || !m.state.CompareAndSwap(idle, gone) {
		if m.state.CompareAndSwap(offered, working) {
			m.run(part)
			m.state.Store(idle)
			caller.wake()
		}
	}
}

// Waking a thread takes from the one to the other.
const (
	minSpin = 32 * time.Microsecond
	maxSpin = 256 * time.Microsecond
)

// A sleeper is a goroutine that waits for another. It spins for longer after a
// spin that succeeded, and for less after one that failed, as happens when the
// other has lost its processor.
type sleeper struct {
	asleep atomic.Bool
	bell   chan struct{}
	spin   time.Duration
}

func (s *sleeper) init() { s.bell, s.spin = make(chan struct{}, 1), maxSpin }

// await reports true once state differs from old. Whoever changes it must call wake. With a
// timer, it gives up after a lifetime asleep.
func (s *sleeper) await(state *atomic.Int32, old int32, timer *time.Timer) bool {
	if state.Load() != old {
		return true
	}
	for start := time.Now(); time.Since(start) < s.spin; {
		for range 256 {
			if state.Load() != old {
				s.spin = min(2*s.spin, maxSpin)
				return true
			}
		}
	}
	s.spin = max(s.spin-s.spin/4, minSpin)
	var expired <-chan time.Time
	if timer != nil {
		timer.Reset(lifetime)
		expired = timer.C
	}
	defer s.asleep.Store(false)
	for s.asleep.Store(true); state.Load() == old; s.asleep.Store(true) {
		select {
		case <-s.bell:
		case <-expired:
			return false
		}
	}
	return true
}

func (s *sleeper) wake() {
	if s.asleep.Load() && s.asleep.Swap(false) {
		select {
		case s.bell <- struct{}{}:
		default:
		}
	}
}

// Split returns the bounds of one of parts nearly equal runs of 0..n-1.
func Split(n, parts, part int) (from, to int) {
	size := (n + parts - 1) / parts
	return min(n, part*size), min(n, (part+1)*size)
}
