package symmetric

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/matbsgs/matbsgs/coset"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/slp"
)

// Limits of a presentation.
const (
	// MaxDegree is the largest number of symmetric generators.
	MaxDegree = 1 << 15
	// MaxImages bounds the degree times the number of permutations.
	MaxImages = 1 << 21
)

// Word is a product of symmetric generators. The letter i is the generator of
// the point i, counting from 0, and is written t(i+1).
type Word []uint32

// String writes w like "t1 t2 t1", and the empty word as "1".
func (w Word) String() string {
	if len(w) == 0 {
		return "1"
	}
	letters := make([]string, len(w))
	for k, i := range w {
		letters[k] = "t" + strconv.Itoa(int(i)+1)
	}
	return strings.Join(letters, " ")
}

// conjugate returns w^p, for a permutation of full degree.
func (w Word) conjugate(p perm.Perm) Word {
	v := make(Word, len(w))
	for k, i := range w {
		v[k] = p[i]
	}
	return v
}

func (w Word) inverse() Word {
	v := slices.Clone(w)
	slices.Reverse(v)
	return v
}

// Relation says that a permutation in the control group equals a word.
type Relation struct {
	Perm perm.Perm
	Word Word
}

// Presentation is the progenitor 2^{*n}:N factored by some relations.
type Presentation struct {
	// Degree is the number n of symmetric generators.
	Degree int
	// Control generates the control group N, which need not be transitive.
	Control   []perm.Perm
	Relations []Relation
}

// Validate reports the first reason why p is malformed, if there is one. It
// does not test whether the permutations of the relations lie in N.
func (p *Presentation) Validate() error {
	if p.Degree < 1 || p.Degree > MaxDegree {
		return fmt.Errorf("%d symmetric generators: the number must be from 1 to %d", p.Degree, MaxDegree)
	}
	if n := len(p.Control) + len(p.Relations); n > p.maxPermutations() {
		return fmt.Errorf("%d permutations: at most %d may have degree %d", n, p.maxPermutations(), p.Degree)
	}
	for i, x := range p.Control {
		if err := p.check(x, nil); err != nil {
			return fmt.Errorf("control generator %d: %w", i+1, err)
		}
	}
	for i, r := range p.Relations {
		if err := p.check(r.Perm, r.Word); err != nil {
			return fmt.Errorf("relation %d: %w", i+1, err)
		}
	}
	return nil
}

func (p *Presentation) maxPermutations() int {
	return min(MaxImages/p.Degree, coset.MaxGenerators-MaxDegree)
}

func (p *Presentation) check(x perm.Perm, w Word) error {
	if len(x) > p.Degree {
		return fmt.Errorf("the permutation has degree %d, but there are %d symmetric generators", len(x), p.Degree)
	}
	if i := slices.IndexFunc(w, func(i uint32) bool { return i >= uint32(p.Degree) }); i >= 0 {
		return fmt.Errorf("there is no generator %v", w[i:i+1])
	}
	_, err := perm.FromImages(x)
	return err
}

// permutations lists the control generators and then the permutations of the
// relations, all of full degree.
func (p *Presentation) permutations() []perm.Perm {
	var list []perm.Perm
	for _, x := range p.Control {
		list = append(list, slices.Clone(x).Extend(p.Degree))
	}
	for _, r := range p.Relations {
		list = append(list, slices.Clone(r.Perm).Extend(p.Degree))
	}
	return list
}

// ordinary presents a group with the same action on cosets, as the package
// overview explains. Its generators are the t_i and then p.permutations().
func (p *Presentation) ordinary() *coset.Presentation {
	n, perms := int32(p.Degree), p.permutations()
	q := &coset.Presentation{Generators: p.Degree + len(perms)}
	for k, r := range p.Relations {
		w := make(slp.Word, 0, len(r.Word)+1)
		for _, i := range r.Word {
			w = append(w, int32(i)+1)
		}
		q.Relators = append(q.Relators, append(w, -n-int32(len(p.Control)+k+1)))
	}
	for k, images := range perms {
		x := n + int32(k+1)
		q.Subgroup = append(q.Subgroup, slp.Word{x})
		for i, j := range images {
			q.Relators = append(q.Relators, slp.Word{int32(i) + 1, x, int32(j) + 1, -x})
		}
	}
	// These come last, since closing them fills a row blindly.
	for t := range n {
		q.Relators = append(q.Relators, slp.Word{t + 1, t + 1})
	}
	return q
}
