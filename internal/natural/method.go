package natural

import (
	"context"
	"math"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/classical"
	"github.com/matbsgs/matbsgs/internal/method"
	"github.com/matbsgs/matbsgs/internal/prove"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/slp"
)

// Method tries to recognise the group of the inputs. A kernel is never classical unless the
// whole group is.
var Method = method.Entry[mat]{
	New:        func(site *method.Site[mat]) method.Method[mat] { return &scout{Site: site} },
	Structural: true, Kind: method.Classical, Restore: restore,
}

type scout struct {
	*method.Site[mat]
	seen   *basepoints.Request[mat]
	failed bool // whether an attempt has run to its end
}

func (*scout) Release() {}

// leastProducts is the worth from which an attempt is made. It may take several times that, as
// most groups are soon seen not to be classical.
const leastProducts, allowance = 1000, 12

// Offer makes its first attempt at once if a few elements look classical.
func (s *scout) Offer(ctx context.Context, req *basepoints.Request[mat], best float64) (*method.Offer[mat], error) {
	least := leastProducts * method.ProductCost(req.Universe)
	if s.Chain.StoredFrom() > 0 || isTooShort(s.FirstOrbit) && !math.IsInf(best, 1) {
		return nil, nil
	} else if req != s.seen {
		if s.seen, s.failed = req, false; likely(s.Samples) {
			best = max(best, least)
		}
	}
	if s.failed || best < least {
		return nil, nil
	}
	gens, lines := chain.Split(s.Chain.Inputs())
	g, work, err := classical.Attempt(ctx, req.Control, gens, s.Rand, allowance*best)
	if req.Work += work; g != nil {
		offer := new(method.Offer[mat])
		offer.Kind = kind(s.Site, g, lines)
		return offer, nil
	}
	if s.failed = work <= allowance*best; s.failed {
		s.Notes = append(s.Notes, "it is not found to be classical")
	}
	return nil, err
}

// isTooShort reports whether p seems to have a shorter orbit than a classical group allows.
func isTooShort(p action.Point[mat]) bool {
	on, ok := p.Action.(*action.Linear)
	if !ok || p.Estimate == 0 {
		return false
	}
	// The least orbits are those of groups of small rank, such as the q+1 points of a conic.
	q, d := float64(on.Space().Field().Order()), float64(on.Space().Dim())
	return math.Log(8*p.Estimate) < max((d-1)/2, d-3)*math.Log(q)
}

// likely adds some products, since only one element in three is a witness.
func likely(samples []mat) bool {
	elements := slices.Clone(samples)
	for i := 1; i < len(samples); i++ {
		elements = append(elements, new(matrix.Matrix).Mul(samples[i-1], samples[i]))
	}
	return classical.Likely(elements)
}

func kind(site *method.Site[mat], g *classical.Group, lines []slp.Ref) chain.Kind[mat] {
	return func(l *chain.Level[mat]) chain.Cosets[mat] {
		return &Level{group: g, chain: l.Chain(), lines: lines, lifted: site.Lifted}
	}
}

// Saved has the program for the nice generators. Its code is the number of inputs, which are
// the lines from 1. Its parts are the two operands of each further line, where 0 for the second
// makes an inverse, then the outputs, and then the lists of the group.
func (l *Level) Saved() chain.Saved[mat] {
	p, _ := l.group.Standard(context.Background()) // only cancellation can fail it
	var operands, outputs []uint32
	lines := map[int]uint32{} // by register
	for i := range p.Inputs() {
		lines[i] = uint32(i + 1)
	}
	for s := range p.Steps() {
		switch s.Op {
		case slp.OpMul:
			operands = append(operands, lines[s.X], lines[s.Y])
		case slp.OpInverse:
			operands = append(operands, lines[s.X], 0)
		default:
			outputs = append(outputs, lines[s.X]) // none is the identity
			continue
		}
		lines[s.Z] = uint32(p.Inputs() + len(operands)/2)
	}
	return chain.Saved[mat]{Kind: method.Classical, Code: p.Inputs(), Parts: append([][]uint32{operands, outputs}, l.group.Lists()...)}
}

func restore(ctx context.Context, site *method.Site[mat], s chain.Saved[mat]) (chain.Kind[mat], error) {
	malformed := &prove.IncompleteError{Reason: "its saved program is malformed"}
	if len(site.Chain.Levels()) > 0 || s.Code > len(site.Chain.Inputs()) || len(s.Parts) < 2 || len(s.Parts[0])%2 != 0 {
		return nil, malformed
	}
	p := slp.New(s.Code)
	refs := append([]slp.Ref{slp.One}, p.InputRefs()...)
	for pair := range slices.Chunk(s.Parts[0], 2) {
		if slices.Max(pair) >= uint32(len(refs)) {
			return nil, malformed
		} else if pair[1] == 0 {
			refs = append(refs, p.Inverse(refs[pair[0]]))
		} else {
			refs = append(refs, p.Mul(refs[pair[0]], refs[pair[1]]))
		}
	}
	var outputs []slp.Ref
	for _, line := range s.Parts[1] {
		if line >= uint32(len(refs)) {
			return nil, malformed
		}
		outputs = append(outputs, refs[line])
	}
	p.SetOutputs(outputs...)
	gens, lines := chain.Split(site.Chain.Inputs()[:s.Code])
	g, err := classical.Restore(ctx, gens, p, s.Parts[2:])
	if err != nil && ctx.Err() == nil {
		err = &prove.IncompleteError{Reason: err.Error()}
	}
	return kind(site, g, lines), err
}
