// Package shorten makes a straight-line program compute its recurring subwords once.
//
// Programs from a chain are mostly long words in few letters. Each line that is read once is
// spelt out into the word of its reader. Then the commonest pairs of letters become new letters,
// round after round, as in Larsson and Moffat's Re-Pair.
package shorten

import (
	"cmp"
	"maps"
	"slices"

	"github.com/matbsgs/matbsgs/slp"
)

// A letter is the number of a rule. The first rules stand for the inputs.
type letter int32

// A rule is the product of a word, or the inverse of its one letter.
type rule struct {
	word    []letter
	inverse bool
}

type grammar struct {
	inputs  int
	rules   []rule
	outputs []letter // -1 for the identity
}

// Program returns one with the inputs and outputs of p, and no more lines. At most spare
// subwords become values of their own.
func Program(p *slp.Program, spare int) *slp.Program {
	g := parse(p)
	g.inline()
	for most, more := len(g.rules)+spare, true; more && len(g.rules) < most; {
		more = g.pair(most - len(g.rules))
	}
	return g.program()
}

// parse makes a rule of each line.
func parse(p *slp.Program) *grammar {
	g := &grammar{inputs: p.Inputs(), rules: make([]rule, p.Inputs())}
	held := make([]letter, p.Inputs()) // by register
	for i := range held {
		held[i] = letter(i)
	}
	inverses := map[letter]letter{}
	for s := range p.Steps() {
		if s.Z == len(held) {
			held = append(held, 0)
		}
		next := letter(len(g.rules))
		switch s.Op {
		case slp.OpMul:
			g.rules, held[s.Z] = append(g.rules, rule{word: []letter{held[s.X], held[s.Y]}}), next
		case slp.OpInverse:
			x := held[s.X]
			if _, ok := inverses[x]; !ok {
				g.rules, inverses[x] = append(g.rules, rule{[]letter{x}, true}), next
			}
			held[s.Z] = inverses[x]
		case slp.OpOutput:
			g.outputs = append(g.outputs, held[s.X])
		case slp.OpOne:
			g.outputs = append(g.outputs, -1)
		}
	}
	return g
}

// maxCopied keeps deeply nested words from being copied again and again.
const maxCopied = 256

// inline spells out each product that only one other product reads.
func (g *grammar) inline() {
	reads := make([]int, len(g.rules))
	for _, r := range g.rules {
		for _, x := range r.word {
			if reads[x]++; r.inverse {
				reads[x]++
			}
		}
	}
	for _, x := range g.outputs {
		if x >= 0 {
			reads[x] += 2
		}
	}
	for i, r := range g.rules {
		var word []letter
		for _, x := range r.word {
			inner := &g.rules[x]
			switch {
			case reads[x] > 1 || inner.inverse || int(x) < g.inputs:
				word = append(word, x)
			case word == nil:
				word, inner.word = inner.word, nil
			case len(inner.word) > maxCopied:
				word = append(word, x)
			default:
				word, inner.word = append(word, inner.word...), nil
			}
		}
		g.rules[i].word = word
	}
}

// pair gives a rule to each of the commonest pairs, up to so many, and reports whether there was one.
func (g *grammar) pair(most int) bool {
	counts, top := map[[2]letter]int{}, 0
	for _, r := range g.rules {
		for i := 1; i < len(r.word); i++ {
			pair := [2]letter(r.word[i-1:])
			counts[pair]++
			if top = max(top, counts[pair]); pair[0] == pair[1] && i+1 < len(r.word) && r.word[i+1] == pair[0] {
				i++ // the next pair overlaps this one
			}
		}
	}
	maps.DeleteFunc(counts, func(_ [2]letter, n int) bool { return n < 2 || 3*n < top })
	pairs := slices.SortedFunc(maps.Keys(counts), func(a, b [2]letter) int {
		return cmp.Or(counts[b]-counts[a], slices.Compare(a[:], b[:]))
	})
	// Pairs that could overlap wait for the next round, so each count holds.
	chosen, starts, ends := map[[2]letter]letter{}, map[letter]bool{}, map[letter]bool{}
	old := len(g.rules)
	for _, pair := range pairs {
		if len(chosen) < most && !ends[pair[0]] && !starts[pair[1]] {
			chosen[pair], starts[pair[0]], ends[pair[1]] = letter(len(g.rules)), true, true
			g.rules = append(g.rules, rule{word: slices.Clone(pair[:])})
		}
	}
	for i, r := range g.rules[:old] {
		word := r.word[:0]
		for j := 0; j < len(r.word); j++ {
			x := r.word[j]
			if j+1 < len(r.word) {
				if both, ok := chosen[[2]letter(r.word[j:])]; ok {
					x, j = both, j+1
				}
			}
			word = append(word, x)
		}
		g.rules[i].word = word
	}
	return len(chosen) > 0
}

// program makes each rule just before it is first read, so that few values are held at a time.
func (g *grammar) program() *slp.Program {
	p := slp.New(g.inputs)
	lines := make([]slp.Ref, len(g.rules))
	copy(lines, p.InputRefs())
	var line func(x letter) slp.Ref
	line = func(x letter) slp.Ref {
		if x < 0 {
			return slp.One
		}
		if lines[x] == slp.One {
			product := slp.One
			for _, y := range g.rules[x].word {
				product = p.Mul(product, line(y))
			}
			if lines[x] = product; g.rules[x].inverse {
				lines[x] = p.Inverse(product)
			}
		}
		return lines[x]
	}
	var outputs []slp.Ref
	for _, x := range g.outputs {
		outputs = append(outputs, line(x))
	}
	p.SetOutputs(outputs...)
	return p
}
