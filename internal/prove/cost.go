package prove

import (
	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/chain"
)

// The costs that choose among the provers, in model nanoseconds.
const (
	arrayCost     = 2    // a step through a permutation of the blocks
	checkOverhead = 100  // of sifting one word
	stepOverhead  = 2000 // of a step of an ascent
	subgroupLevel = 8000 // of a level of the chain for a subgroup
)

// plainChecks is the number of checks before a proof starts a phrasebook.
const plainChecks = 100

// checkCost models one check at level i: a word across its orbit, then a sift.
func (p *Proof[E]) checkCost(i int) float64 {
	work := checkOverhead + p.Levels()[i].SiftCost()
	for _, l := range p.Levels()[i+1:] {
		work += l.SiftCost()
	}
	return work
}

// levelCosts models the work on level i by Schreier generators, and about the
// least that an ascent takes, from the cost of a check.
func (p *Proof[E]) levelCosts(i int, check float64) (generators, ascent float64) {
	l := p.Levels()[i]
	gens, below := float64(len(l.Generators())), float64(len(p.Generators(i+1)))
	t, ok := l.Cosets.(*chain.Tree[E])
	if !ok {
		return (below + 2) * check, (below + 2) * check
	}
	n := float64(t.Orbit().Len())
	ascent = stepOverhead + n*(below+1)*(action.StepCost(t.Base.Action)+arrayCost) + (below+3)*check
	if n > 3 {
		ascent += 10*check + 2*stepOverhead
	}
	return (n*(gens-1) + 1) * check, ascent
}

// choose returns the prover for level i.
func (p *Proof[E]) choose(i int) Prover {
	if i < p.StoredFrom() { // the others make chains for subgroups on the later points
		return SchreierGenerators
	}
	if p.Prover != Cheapest {
		return p.Prover
	}
	if generators, ascent := p.levelCosts(i, p.checkCost(i)); generators < ascent {
		return SchreierGenerators
	}
	return Suborbits
}

// estimate models the least work for the rest of the proof.
func (p *Proof[E]) estimate() (work float64) {
	check := float64(checkOverhead)
	for i := len(p.Levels()) - 1; i >= 0; i-- {
		if check += p.Levels()[i].SiftCost(); i >= p.Unproved() {
			continue
		}
		generators, ascent := p.levelCosts(i, check)
		if p.Prover == SchreierGenerators {
			ascent = generators
		}
		work += max(min(generators, ascent), 0)
	}
	return work
}

// solubleCost models the work of a series for level i, with a cyclic extension
// for each bit of the order at worst.
func (p *Proof[E]) solubleCost(i int) float64 {
	bits, gens := float64(p.OrderFrom(i).BitLen()), float64(len(p.Levels()[i].Generators()))
	work := (20 + bits*(gens+bits/4)) * p.checkCost(i)
	for _, l := range p.Levels()[i:] {
		work += l.AddCost()
	}
	return work
}
