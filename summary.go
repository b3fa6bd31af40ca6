package matbsgs

import (
	"context"
	"math/big"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/schreier"
)

// Certainty tells on what grounds an order is given.
type Certainty = schreier.Certainty

// The certainties, from weakest to strongest.
const (
	Assumed  = schreier.Assumed  // the chain reached [Options.Order]
	Probable = schreier.Probable // enough random elements sifted
	Proved   = schreier.Proved   // a deterministic argument holds
)

// A Summary describes a stabiliser chain.
type Summary struct {
	// Order is the product of the orbit lengths.
	Order     *big.Int
	Certainty Certainty
	// ErrorBound bounds the probability that Order is too small, if the random
	// elements were uniform. It is 0 if it is proved, and 1 if it is assumed.
	ErrorBound float64
	Levels     []Level
}

// A Level describes the orbit of a base point under the stabiliser of those
// before it. Modulo scalars, points that differ by a scalar count as one.
type Level struct {
	Kind   string   // what the points are, in the plural, as in "lines"
	Length *big.Int // of the orbit
	// Generators is the number of strong generators that the level holds. A
	// level that follows from the structure of the group holds none.
	Generators int
	Origin     string // where the point came from, as in "eigenspace"
}

// Summary describes the chain of the group, and builds it if need be.
func (g *Group[E]) Summary(ctx context.Context) (*Summary, error) {
	e, err := g.engine(ctx)
	if err != nil {
		return nil, err
	}
	o := e.outline()
	s := &Summary{Certainty: o.certainty, ErrorBound: o.errorBound}
	scalars := g.scalarCount()
	lengths := make([]*big.Int, 0, len(o.levels))
	for _, l := range o.levels {
		length, n := new(big.Int).Set(l.length), uint32(1)
		if scalars > 1 {
			n = g.scalarOrbit(l.point, scalars, length)
			scalars /= n
			length.Quo(length, big.NewInt(int64(n)))
		}
		if n == 1 || length.BitLen() > 1 {
			s.Levels = append(s.Levels, Level{l.point.Action.String(), length, l.generators, l.point.Origin})
			lengths = append(lengths, length)
		}
	}
	s.Order = product(lengths)
	return s, nil
}

// An outline is a chain without its orbits and elements.
type outline[E any] struct {
	certainty  Certainty
	errorBound float64
	levels     []outlineLevel[E]
}

type outlineLevel[E any] struct {
	point      action.Point[E]
	length     *big.Int
	generators int
}

func outlineOf[E any](c *schreier.Chain[E]) *outline[E] {
	o := &outline[E]{certainty: c.Certainty(), errorBound: c.ErrorBound()}
	for _, l := range c.Levels() {
		o.levels = append(o.levels, outlineLevel[E]{l.Point(), l.Length(), len(l.Generators())})
	}
	return o
}

func (o *outline[E]) order() *big.Int {
	lengths := make([]*big.Int, len(o.levels))
	for i, l := range o.levels {
		lengths[i] = l.length
	}
	return product(lengths)
}

// product multiplies by halves, which matters for a long base.
func product(factors []*big.Int) *big.Int {
	switch n := len(factors); n {
	case 0:
		return big.NewInt(1)
	case 1:
		return new(big.Int).Set(factors[0])
	default:
		z := product(factors[:n/2])
		return z.Mul(z, product(factors[n/2:]))
	}
}
