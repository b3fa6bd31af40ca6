package schreier

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/matbsgs/matbsgs/slp"
)

const (
	// searchWork is the work after which a level gets no further attempt, and
	// maxAttempts the most that it gets.
	searchWork  = 3e8
	maxAttempts = 12
	// symbolPenalty is what a symbol is expected to add to the relators of each
	// earlier level.
	symbolPenalty = 4
)

// search presents the level in several ways, and keeps the shortest.
func (l *listedStage[E]) search() error {
	s := l.presenter
	start, before, known := s.Work(), s.length, len(s.relators)
	var symbols []symbol[E]
	var relators []slp.Word
	var tree *wordForest
	best, limit := math.MaxInt, math.MaxInt
	for attempt := 0; attempt < min(maxAttempts, l.graph.points-1) && (attempt == 0 || s.Work()-start < searchWork/float64(len(s.levels))*4); attempt++ {
		recipe := plainRecipe
		if attempt > 0 {
			recipe = symbolRecipe{swap: attempt%3 == 2, stir: true, draws: 6, samples: []int{1, 256, 4, 16}[attempt%4]}
		}
		err := l.attempt(recipe, limit)
		if errors.Is(err, errRelatorsTooLong) {
			continue
		}
		if err != nil {
			return err
		}
		limit = min(limit, before+(s.length-before)*3/2)
		if err := s.thin(known, l.below, l.graph.points); err != nil {
			return err
		}
		if cost := s.length + symbolPenalty*min(l.index, 3)*len(s.symbols); cost < best {
			best, tree = cost, l.tree
			symbols, relators = slices.Clone(s.symbols[l.below:]), slices.Clone(s.relators[known:])
		}
	}
	s.rewind()
	for _, x := range symbols {
		if err := s.hold(x.Element); err != nil {
			return err
		}
		s.symbols = append(s.symbols, x)
	}
	s.relators, s.length, l.tree = append(s.relators, relators...), before+relatorLength(relators), tree
	return nil
}

// thin drops those of the relators from known on without which the enumeration
// still ends in little space, the longest first.
func (s *presenter[E]) thin(known, subgroup, index int) error {
	slices.SortStableFunc(s.relators[known:], func(v, w slp.Word) int { return cmp.Compare(len(v), len(w)) })
	start := s.Work()
	for i := len(s.relators) - 1; i >= known && len(s.relators[i]) > 2 && s.Work()-start < searchWork/float64(len(s.levels))*4; i-- {
		others := slices.Concat(s.relators[:i], s.relators[i+1:])
		e, err := s.enumerator(others, subgroup, 2*index+200)
		if err != nil {
			return err
		}
		closed, err := s.closes(e, index)
		if e.Close(); err != nil {
			return err
		}
		if closed {
			s.relators, s.length = others, s.length-len(s.relators[i])
		}
	}
	return nil
}
