package coset

import "fmt"

// Strategy is a rule for choosing the next cosets to define. All give the same
// table in the end.
type Strategy uint8

// The strategies.
const (
	// Adaptive mixes the other two by what it sees of the enumeration.
	Adaptive Strategy = iota
	// HLT closes every relator at each coset in turn, and looks ahead from time
	// to time. It spends little on each coset, but may define many.
	HLT
	// Felsch draws all consequences of a definition before it goes on. It
	// spends more on each coset, and mostly defines far fewer.
	Felsch
)

// String returns "adaptive", "hlt" or "felsch".
func (s Strategy) String() string {
	if s > Felsch {
		return fmt.Sprintf("strategy %d", uint8(s))
	}
	return [...]string{"adaptive", "hlt", "felsch"}[s]
}

// plan is the state of the strategy.
type plan struct {
	deducing   bool    // whether new entries are listed
	deductions []entry // new entries whose consequences have yet to be traced
	batch      []entry // those being traced
	gaps       gapRing
	unrotated  bool // some relator is too long for deductions

	stale      bool  // a lookahead might find something
	dropped    bool  // deductions were given up, so one is due
	looked     bool  // one has been made since nextLook was set
	nextLook   int   // the live cosets at which another is due
	lastResort int64 // the cosets defined when one was last made for want of room
}

// advance defines some cosets, or starts a lookahead.
func (e *Enumerator) advance() {
	if e.looked {
		e.looked, e.nextLook = false, 2*e.alive
	}
	if e.stale && (e.dropped || e.alive > max(1000, e.nextLook)) {
		e.dropped, e.looked = false, true
		e.startLookahead()
		return
	}
	// The relators at the subgroup itself give Felsch's method a start.
	if e.deducing = e.strategy == Felsch; !e.deducing || e.scanned == e.stride {
		e.hlt(min(64, 1+e.alive/1024))
		return
	}
	e.felsch(min(probeWidth, 1+e.alive/256))
}
