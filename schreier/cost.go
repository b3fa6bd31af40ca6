package schreier

// The costs that choose among the provers, in model nanoseconds.
const (
	arrayCost     = 2    // a step through a permutation of the blocks
	checkOverhead = 100  // of sifting one word
	levelOverhead = 400  // of making a level, or adding a generator to it
	stepOverhead  = 2000 // of a step of an ascent
)

// plainChecks is the number of checks before a proof starts a phrasebook.
const plainChecks = 100

// checkCost models one check at level i: a word across its orbit, then a sift.
func (p *proof[E]) checkCost(i int) float64 {
	work := checkOverhead + p.levels[i].SiftCost()
	for _, l := range p.levels[i+1:] {
		work += l.SiftCost()
	}
	return work
}

// levelCosts models the work on level i by Schreier generators, and about the
// least that an ascent takes, from the cost of a check.
func (p *proof[E]) levelCosts(i int, check float64) (generators, ascent float64) {
	l := p.levels[i]
	gens, below := float64(len(l.gens)), float64(len(p.generators(i+1)))
	t, ok := l.transversal.(*tree[E])
	if !ok {
		return (below + 2) * check, (below + 2) * check
	}
	n := float64(t.orbit.Len())
	ascent = stepOverhead + n*(below+1)*(t.cost+arrayCost) + (below+3)*check
	if n > 3 {
		ascent += 10*check + 2*stepOverhead
	}
	return (n*(gens-1) + 1) * check, ascent
}

// choose returns the prover for level i.
func (p *proof[E]) choose(i int) Prover {
	if p.Prover != Cheapest {
		return p.Prover
	}
	if generators, ascent := p.levelCosts(i, p.checkCost(i)); generators < ascent {
		return SchreierGenerators
	}
	return Suborbits
}

// estimate models the least work for the whole proof.
func (p *proof[E]) estimate() (work float64) {
	check := float64(checkOverhead)
	for i := len(p.levels) - 1; i >= 0; i-- {
		check += p.levels[i].SiftCost()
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
func (p *proof[E]) solubleCost(i int) float64 {
	bits, gens := float64(p.OrderFrom(i).BitLen()), float64(len(p.levels[i].gens))
	work := (20 + bits*(gens+bits/4)) * p.checkCost(i)
	for _, l := range p.levels[i:] {
		work += l.AddCost()
	}
	return work
}
