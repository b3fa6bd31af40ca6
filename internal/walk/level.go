// Package walk is the kind of level for an orbit that is too long to store.
//
// It keeps the hashes of about the square root of the points. A walk from any other point
// soon meets one of those, which gives a transporter. The length of the orbit, and the
// proof, come from the few orbits of the stabiliser: see suborbits.go. A walk that meets
// nothing proves nothing, and nothing here relies on one.
package walk

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/birthday"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/method"
	"github.com/matbsgs/matbsgs/internal/prove"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/slp"
)

type (
	mat     = *matrix.Matrix
	element = *chain.Element[mat]
	letter  = chain.Letter[mat]
)

// A Level is the orbit of a subspace or a vector.
type Level struct {
	chain.OnPoint[mat]
	level *chain.Level[mat]
	site  *method.Site[mat]

	*walker // in the group of the level
	sample  birthday.Sample

	// neighbours are points with short orbits under the stabiliser.
	neighbours []neighbour
	next       action.Point[mat] // one that is to be the next base point
	// suborbits are known once the level has been proved. Until then the sample stands
	// for the orbit.
	suborbits []*suborbit
	length    *big.Int
}

// A suborbit is an orbit of the stabiliser, or a share of one that was found twice.
type suborbit struct {
	point  []uint64
	length int64
	way    []letter // from the base point
}

// Kind returns the kind of level for the orbit of p.
func Kind(site *method.Site[mat], p action.Point[mat], neighbours ...neighbour) chain.Kind[mat] {
	return func(l *chain.Level[mat]) chain.Cosets[mat] {
		return &Level{OnPoint: l.On(p), level: l, site: site, neighbours: neighbours, walker: newWalker(l.Chain(), p.Action, nil, nil)}
	}
}

// sampleRepeats is how often a sample must have met itself. It then has eight times the
// square root of the points, and a walk takes an eighth of that root.
const sampleRepeats = 20

// Extend draws a new sample, unless the generators keep the base point in the orbit.
func (l *Level) Extend(ctx context.Context, gens []element) error {
	if l.sample.Settled(sampleRepeats) {
		inside := true
		for i := 0; inside && i < len(gens); i++ {
			var err error
			if _, inside, err = l.back(ctx, l.image(l.Base.Data, chain.Plain(gens[i]))); err != nil {
				return err
			}
		}
		if inside {
			return nil
		}
		l.suborbits, l.length = nil, nil
	}
	if len(l.level.Generators()) == 0 {
		return nil
	} else if err := l.resample(ctx); err != nil {
		return err
	}
	return l.findWays(ctx)
}

var errStraySuborbit = &prove.IncompleteError{Reason: "no walk leads from its base point to one of its suborbits"}

// findWays gives each suborbit its way. A generator that fixes the base point can enlarge the
// orbit and leave the sample behind, so a walk that misses is followed by a new one.
func (l *Level) findWays(ctx context.Context) error {
	for i, misses := 0, 0; i < len(l.suborbits); i++ {
		way, ok, err := l.back(ctx, l.suborbits[i].point)
		if err != nil {
			return err
		} else if ok {
			chain.Invert(way)
			l.suborbits[i].way = way
		} else if i, misses = -1, misses+1; misses > 3 {
			return errStraySuborbit
		} else if err := l.resample(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (l *Level) resample(ctx context.Context) error {
	l.release()
	c := l.level.Chain()
	l.walker = newWalker(c, l.Base.Action, l.level.Generators(), l.site.Rand)
	for l.sample = (birthday.Sample{Start: l.Base.Data}); !l.sample.Settled(sampleRepeats); {
		c.Control().Report("sample of an orbit", int64(l.sample.Routes), int64(8*math.Sqrt(l.Base.Estimate)))
		if _, _, err := l.double(ctx, &l.sample, &l.table, nil); err != nil {
			return err
		}
	}
	return nil
}

// back returns a word from a point to the base point, if a walk finds one. It misses a
// point of the orbit about once in e^64.
func (l *Level) back(ctx context.Context, point []uint64) ([]letter, bool, error) {
	return l.backWithin(ctx, point, l.sample.Routes)
}

func (l *Level) backWithin(ctx context.Context, point []uint64, routes birthday.Route) ([]letter, bool, error) {
	if slices.Equal(point, l.Base.Data) {
		return nil, true, nil
	}
	word, met, _, err := l.meet(ctx, point, routes, func(int32) []uint64 { return l.Base.Data })
	return word, met != nil, err
}

// Length is a lower bound until the level is proved.
func (l *Level) Length() *big.Int {
	if l.length != nil {
		return l.length
	}
	return big.NewInt(int64(max(l.table.Len(), 1)))
}

func (l *Level) Provisional() bool { return l.length == nil }

func (l *Level) Strip(ctx context.Context, r *chain.Residue[mat]) (bool, error) {
	point, err := r.Image(ctx, l.Base)
	if err != nil {
		return false, err
	}
	point = slices.Clone(point)
	word, ok, err := l.back(ctx, point)
	if !ok && err == nil && r.Query() && l.length != nil {
		word, ok, err = l.decide(ctx, r, point)
	}
	r.Append(word...)
	return ok, err
}

// Random draws a suborbit by its length, and a point of it by an element of the stabiliser.
func (l *Level) Random(word []letter, rng *rand.Rand) []letter {
	if l.table.Len() == 0 {
		return word
	} else if l.length == nil {
		return l.along(word, l.table.Random(rng).Route)
	}
	i := 0
	for n := rng.Int64N(l.length.Int64()); n >= l.suborbits[i].length; i++ {
		n -= l.suborbits[i].length
	}
	return chain.RandomWord(append(word, l.suborbits[i].way...), l.later(), rng)
}

// later returns the chain of the stabiliser.
func (l *Level) later() []*chain.Level[mat] { return l.level.Chain().Levels()[l.level.Index()+1:] }

func (l *Level) Lines() []slp.Ref {
	_, lines := chain.Split(l.sides)
	return lines
}

func (l *Level) AddCost() float64 { return l.SiftCost() }

func (l *Level) SiftCost() float64 {
	routes := max(l.sample.Routes, 1)
	return l.sample.Length()/float64(routes)*action.StepCost(l.Base.Action) + float64(bits.Len32(routes))*l.level.Chain().Universe().Cost()
}

func (l *Level) Outline() chain.Outline {
	o := l.OnPoint.Outline()
	o.Method = fmt.Sprintf("orbit by %d suborbits", len(l.suborbits))
	return o
}

func (l *Level) Free() { l.release() }
