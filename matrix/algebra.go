package matrix

import (
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/gf"
)

// An algebra makes random elements of the algebra that some matrices generate,
// each for one product. They are polynomials in the generators that depend on
// the seed alone, so equal seeds give matching elements on different modules.
type algebra struct {
	rng   *rand.Rand
	gens  int
	terms []*Matrix // the generators, the identity and the latest elements
	made  int
}

// algebraMemory is the number of elements that later ones are made from.
const algebraMemory = 6

// newAlgebra needs at least one generator.
func newAlgebra(gens []*Matrix, seed uint64) *algebra {
	s := gens[0].Space()
	terms := append(make([]*Matrix, 0, len(gens)+1+algebraMemory), gens...)
	return &algebra{
		rng: rand.New(rand.NewPCG(seed, 1)), gens: len(gens),
		terms: append(terms, Identity(s.Field(), s.Dim())),
	}
}

// next returns the next element. The first few are short in the generators, and
// so are far from random.
func (a *algebra) next() *Matrix {
	x, y := a.terms[0], a.terms[a.gens-1]
	if a.made > 0 {
		x = a.terms[a.gens+1+(a.made-1)%algebraMemory]
		y = a.addRandom(a.terms[a.gens+1+a.rng.IntN(min(a.made, algebraMemory))].Clone())
	}
	z := a.addRandom(new(Matrix).Mul(x, y))
	if a.made < algebraMemory {
		a.terms = append(a.terms, z)
	} else {
		a.terms[a.gens+1+a.made%algebraMemory] = z
	}
	a.made++
	return z
}

// addRandom adds a random combination of the terms to sum, and returns it.
func (a *algebra) addRandom(sum *Matrix) *Matrix {
	coefficients := make([]gf.Elem, len(a.terms))
	for i := range coefficients {
		coefficients[i] = a.rng.Uint32N(sum.Field().Order())
	}
	return addCombination(sum, a.terms, coefficients)
}
