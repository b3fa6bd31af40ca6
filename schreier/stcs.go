package schreier

import (
	"context"
	"errors"
	"slices"

	"github.com/matbsgs/matbsgs/slp"
)

// STCS completes c by the Schreier-Todd-Coxeter-Sims method and makes it
// [Proved] (Leon, Math. Comp. 35, 1980, section 6). It keeps the base points
// that c has, with or without generators, unless their actions do not admit the
// whole stabiliser. A chain that is already complete keeps its levels. It fails
// as [Chain.Prove] does.
func (c *Chain[E]) STCS(ctx context.Context) error {
	return c.Prove(ctx, ProveOptions{Prover: ToddCoxeter})
}

// A presenter proves levels by finding a presentation for them.
//
// Let the levels after i be complete for their group H, with a presentation on
// the symbols T. Elements X of the group of level i are added to T until they
// reach its whole orbit, of length n. Relators are added, each multiplied out
// and found to be the identity, until a coset enumeration shows that T has
// index n in the presented group. Then <T, X> is a quotient of order at most
// n|H|, so H is its stabiliser and the presentation defines it. The generators
// of the level are sifted to show that <T, X> is their group.
//
// Images of base points only suggest relators, so an element that they miss,
// such as a scalar under a base of lines, shows up when a relator is multiplied
// out.
type presenter[E any] struct {
	*proof[E]
	one      *Element[E]
	symbols  []symbol[E] // those of later levels first; symbol i has the letter i+1
	relators []slp.Word  // likewise
	stages   []*stage[E] // for the last levels, from the very last on

	// context holds those relators of the stages that go into an enumeration.
	context []slp.Word

	thorough  bool // whether short relators are worth a search
	maxLength int  // bounds the letters in all relators
	length    int  // counts them
}

// A symbol is a generator of the presentation.
type symbol[E any] struct {
	*Element[E]
	involution bool
	auxiliary  bool // a product of other symbols, there to shorten words
}

// A stage is a level whose group has been presented.
type stage[E any] struct {
	level             *Level[E]
	listed            int // the generators that the level had then
	symbols, relators int // how many present its group
	// back appends the word in the symbols that takes a point to the base
	// point, if the point lies in the orbit.
	back  func(w slp.Word, point []uint64) (slp.Word, bool, error)
	bytes int64 // reserved for back
}

// extendedError unwinds a presenter that has found a missing element.
type extendedError struct {
	level int // the last that changed
}

func (extendedError) Error() string { return "the chain has been extended" }

// maxProofLength bounds the relators of a proof. No enumeration gets through more.
const maxProofLength = 1 << 24

func newPresenter[E any](p *proof[E]) *presenter[E] {
	return &presenter[E]{proof: p, one: NewElement(p.universe.Identity(), slp.One), maxLength: maxProofLength}
}

// toddCoxeter proves level i by a presentation, and returns the level to prove
// next. It presents the later levels too, if another prover has done them.
func (p *proof[E]) toddCoxeter(i int) (int, error) {
	if p.presenter == nil {
		p.presenter = newPresenter(p)
	}
	s := p.presenter
	valid := 0
	for valid < min(len(s.stages), len(p.levels)-1-i) && s.stages[valid].describes(p.levels[len(p.levels)-1-valid]) {
		valid++
	}
	s.keep(valid)
	for j := len(p.levels) - 1 - valid; j >= i; j-- {
		err := s.present(j)
		if extended, ok := errors.AsType[extendedError](err); ok {
			return extended.level, nil
		}
		if err != nil {
			return 0, err
		}
	}
	return i - 1, nil
}

func (st *stage[E]) describes(l *Level[E]) bool { return st.level == l && st.listed == len(l.gens) }

// keep forgets all but the first n stages.
func (s *presenter[E]) keep(n int) {
	for _, st := range s.stages[n:] {
		s.control.Release(st.bytes)
	}
	s.stages = s.stages[:n]
	s.rewind()
}

// settled returns the numbers of symbols and relators that belong to stages.
func (s *presenter[E]) settled() (symbols, relators int) {
	if n := len(s.stages); n > 0 {
		return s.stages[n-1].symbols, s.stages[n-1].relators
	}
	return 0, 0
}

// rewind forgets the symbols and relators that belong to no stage.
func (s *presenter[E]) rewind() {
	symbols, relators := s.settled()
	for _, x := range s.symbols[symbols:] {
		s.drop([]*Element[E]{x.Element})
	}
	s.length -= relatorLength(s.relators[relators:])
	s.symbols, s.relators = s.symbols[:symbols], s.relators[:relators]
}

// release returns the memory of the presenter, which may be nil.
func (s *presenter[E]) release() {
	if s != nil {
		s.keep(0)
	}
}

// present adds the stage of level i, the one before the latest.
func (s *presenter[E]) present(i int) error {
	l := s.levels[i]
	st := &stage[E]{level: l, listed: len(l.gens)}
	var err error
	if y, ok := l.transversal.(*cycle[E]); ok {
		err = s.presentCyclic(i, y, st)
	} else {
		err = s.presentListed(i, st)
	}
	if err != nil {
		return err
	}
	st.symbols, st.relators = len(s.symbols), len(s.relators)
	s.stages = append(s.stages, st)
	return nil
}

// generate makes sure that the symbols generate the group of level i.
func (s *presenter[E]) generate(i int, st *stage[E]) error {
	for _, g := range st.level.gens {
		if i+1 < len(s.levels) && slices.Contains(s.levels[i+1].gens, g) {
			continue
		}
		r := s.Residue(g, i+1)
		w, _, err := st.back(nil, r.images(st.level.point.Action, st.level.point.Data))
		if err != nil {
			return err
		}
		r.word = s.spell(nil, w)
		if err := s.insist(r); err != nil {
			return err
		}
	}
	return nil
}

// insist is [proof.require], but reports a change as an [extendedError].
func (s *presenter[E]) insist(r *Residue[E]) error {
	changed, err := s.require(r)
	if err == nil && changed >= 0 {
		return extendedError{changed}
	}
	return err
}

// addSymbol makes g a generator of the presentation, and returns its letter.
func (s *presenter[E]) addSymbol(g *Element[E], auxiliary bool) (int32, error) {
	var fresh E
	s.Charge(s.universe.Cost())
	x := symbol[E]{g, !s.universe.IsIdentity(g.value) && s.universe.IsIdentity(s.universe.Mul(fresh, g.value, g.value)), auxiliary}
	if err := s.hold(g); err != nil {
		return 0, err
	}
	s.symbols = append(s.symbols, x)
	a := int32(len(s.symbols))
	if x.involution {
		s.relators, s.length = append(s.relators, slp.Word{a, a}), s.length+2
	}
	return a, nil
}

// addAuxiliary adds the value of w as a symbol, with the relator that defines it.
func (s *presenter[E]) addAuxiliary(w slp.Word) (int32, error) {
	r := s.residueOf(w, 0)
	if err := r.MultiplyOut(s.ctx); err != nil {
		return 0, err
	}
	a, err := s.addSymbol(r.Element(), true)
	if err != nil {
		return 0, err
	}
	return a, s.addRelator(s.cyclicallyReduced(append(slices.Clip(w), -a)))
}

// spell appends the elements for which the letters of w stand.
func (s *presenter[E]) spell(word []letter[E], w slp.Word) []letter[E] {
	for _, a := range w {
		x := s.symbols[max(a, -a)-1]
		word = append(word, letter[E]{x.Element, a < 0 && !x.involution})
	}
	return word
}

// residueOf starts to sift the value of w at a level.
func (s *presenter[E]) residueOf(w slp.Word, level int) *Residue[E] {
	r := s.Residue(s.one, level)
	r.word = s.spell(nil, w)
	return r
}
