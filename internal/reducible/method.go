package reducible

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/classical"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/internal/method"
	"github.com/matbsgs/matbsgs/internal/quotient"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/prodrepl"
)

// Method offers the action on a composition factor: if possible one on which the group is not
// abelian.
var Method = method.Entry[mat]{New: method.Once(method.MeatAxeProducts, find), Structural: true, Kind: method.Section, Restore: restore}

func find(ctx context.Context, site *method.Site[mat], req *basepoints.Request[mat]) (chain.Kind[mat], error) {
	v, err := Observe(ctx, site.Chain, req)
	for err == nil {
		i := v.choose()
		if len(v.Blocks) == 1 {
			site.Notes = append(site.Notes, fmt.Sprintf("the group is irreducible in dimension %d over %v", v.Blocks[0].Dim(), req.Elements[0].Field()))
		}
		if i < 0 || len(v.Blocks) == 1 {
			return nil, nil
		} else if v.Blocks[i].Irreducible {
			return kind(site, v.Flag(), i), nil
		}
		err = v.Chop(ctx, i)
	}
	return nil, err
}

// choose returns a block, or -1 if the group acts on none. The smallest is mostly the easiest,
// and often leaves the others trivial. But the words of a large classical group are long, and
// the first level needs the fewest.
func (v *View) choose() int {
	best := v.smallest(func(b *Block) bool { return !b.Abelian() })
	if best < 0 {
		return v.smallest(func(b *Block) bool { return len(b.Gens) > 0 })
	}
	for i, b := range v.Blocks {
		if b.Dim() > v.Blocks[best].Dim() && !b.Abelian() && b.looksClassical(v.req.Rand) {
			best = i
		}
	}
	return best
}

func (b *Block) looksClassical(rng *rand.Rand) bool {
	source, elements := prodrepl.New(action.GL(b.Gens[0].Space()), b.Gens, rng, prodrepl.Options{Mixed: true}), make([]mat, 6)
	for i := range elements {
		elements[i], _ = source.Next()
	}
	return classical.Likely(elements)
}

// smallest returns the smallest block with a property, or -1.
func (v *View) smallest(wanted func(*Block) bool) int {
	best := -1
	for i, b := range v.Blocks {
		if (best < 0 || b.Dim() < v.Blocks[best].Dim()) && wanted(b) {
			best = i
		}
	}
	return best
}

// A Level is the action on one factor of a flag.
type Level struct {
	*quotient.Image[mat, mat]
	flag *Flag
}

// Flag implements [Flagged].
func (l *Level) Flag() *Flag { return l.flag }

func kind(site *method.Site[mat], f *Flag, block int) chain.Kind[mat] {
	return func(l *chain.Level[mat]) chain.Cosets[mat] {
		lo, hi := f.cuts[block], f.cuts[block+1]
		m := &factor{f, block, Rows(f.basis, lo, hi), columns(f.inverse, lo, hi)}
		return &Level{quotient.NewImage(l, site, m, quotient.Matrices(site, m.coordinates.Space(), false)), f}
	}
}

func restore(_ context.Context, site *method.Site[mat], s chain.Saved[mat]) (chain.Kind[mat], error) {
	f, err := Decode(site.Chain, s.Parts)
	if err != nil || s.Code < 0 || s.Code >= len(f.cuts)-1 {
		return nil, ErrSaved
	}
	return kind(site, f, s.Code), nil
}

// factor is the homomorphism from the stabiliser of a flag onto one of its blocks.
type factor struct {
	flag              *Flag
	block             int
	rows, coordinates *matrix.Matrix
}

func (m *factor) Admits(x mat) bool { return m.flag.Triangular(m.flag.Enter(x)) }

func (m *factor) Image(x mat) (mat, bool) {
	return linalg.Mul(linalg.Mul(m.rows, x), m.coordinates), true
}

func (m *factor) String() string {
	return fmt.Sprintf("composition factor of dimension %d", m.coordinates.Space().Dim())
}

func (m *factor) Saved() chain.Saved[mat] {
	return chain.Saved[mat]{Kind: method.Section, Code: m.block, Parts: m.flag.Lists()}
}
