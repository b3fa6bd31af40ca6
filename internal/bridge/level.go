package bridge

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/ambient"
	"github.com/matbsgs/matbsgs/internal/chain"
	"github.com/matbsgs/matbsgs/internal/method"
	"github.com/matbsgs/matbsgs/internal/present"
	"github.com/matbsgs/matbsgs/internal/prove"
	"github.com/matbsgs/matbsgs/internal/quotient"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

// A Level is a whole matrix group, as permutations of vectors.
type Level struct {
	*quotient.Whole[*matrix.Matrix, perm.Perm]
	bridge *Bridge
}

func (b *Bridge) kind(site *method.Site[*matrix.Matrix]) chain.Kind[*matrix.Matrix] {
	return func(l *chain.Level[*matrix.Matrix]) chain.Cosets[*matrix.Matrix] {
		whole := quotient.NewWhole(l, site, faithful{Bridge: b}, action.Sym(b.degree), site.Perms(b.degree))
		var basis []uint64
		for _, x := range b.basis {
			basis = append(basis, uint64(x))
		}
		whole.SetFaithful(basis)
		return &Level{whole, b}
	}
}

// faithful is the bridge as a homomorphism.
type faithful struct {
	*Bridge
	quotient.NoKernel[*matrix.Matrix]
}

func (f faithful) Image(ctx context.Context, x *matrix.Matrix) (perm.Perm, bool, error) {
	if i := slices.Index(f.gens, x); i >= 0 {
		return f.images[i], true, nil
	}
	p, err := f.Permutation(ctx, x)
	return p, p != nil, err
}

func (f faithful) Lift(p perm.Perm, _ *rand.Rand) *matrix.Matrix { return f.Matrix(p) }

func (l *Level) Points() []action.Point[*matrix.Matrix] {
	var points []action.Point[*matrix.Matrix]
	for _, p := range l.Inner.Base() {
		points = append(points, l.bridge.Point(uint32(p.Data[0])))
	}
	return points
}

func (l *Level) Outline() chain.Outline {
	o := chain.Outline{Method: fmt.Sprintf("permutations of %d vectors", l.bridge.degree), Inner: l.Inner.Outlines()}
	rows := chain.Rows(o)
	for i, p := range l.Points() {
		rows[i].Kind, rows[i].Origin = p.Action.String(), p.Origin
	}
	return o
}

// Saved returns a vector from each orbit, and their lengths.
func (l *Level) Saved() chain.Saved[*matrix.Matrix] {
	var starts []uint64
	var lengths []uint32
	at := uint32(0)
	for _, o := range l.bridge.orbits {
		starts, lengths = append(starts, l.bridge.Point(at).Data...), append(lengths, uint32(o.Len()))
		at += uint32(o.Len())
	}
	return chain.Saved[*matrix.Matrix]{Kind: method.Bridge, Parts: [][]uint32{ambient.Linear{S: l.bridge.space}.Entries(starts), lengths}}
}

var errSaved = &prove.IncompleteError{Reason: "its vectors do not have the saved orbits"}

func restore(ctx context.Context, site *method.Site[*matrix.Matrix], s chain.Saved[*matrix.Matrix]) (chain.Kind[*matrix.Matrix], error) {
	gens, _ := chain.Split(site.Chain.Inputs())
	if len(gens) == 0 || len(s.Parts) != 2 {
		return nil, errSaved
	}
	b := New(gens[0].Space(), gens, site.Chain.Control())
	starts, err := ambient.Linear{S: b.space}.Batch(s.Parts[0])
	w := b.space.Words()
	if err != nil || len(starts) != w*len(s.Parts[1]) {
		return nil, errSaved
	}
	for i := 0; i < len(s.Parts[1]) && err == nil && !b.Spans(starts[i*w:][:w]); i++ {
		err = b.Add(ctx, starts[i*w:][:w], "saved orbit", max(int(s.Parts[1][i]), 1))
	}
	if errors.Is(err, action.ErrTooLong) || (err == nil && !b.Faithful()) {
		err = errSaved
	}
	if err != nil {
		b.Release()
		return nil, err
	}
	return b.kind(site), nil
}

// Present finds relators in the image, where that is cheaper.
func (l *Level) Present(ctx context.Context, opt present.Options) (*present.Presentation[*matrix.Matrix], error) {
	inner, release, err := l.Stored(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	from, err := present.Chain(ctx, inner, opt)
	if err != nil {
		return nil, err
	}
	p := &present.Presentation[*matrix.Matrix]{
		Presentation: from.Presentation, Program: from.Program, Inputs: from.Inputs, Order: from.Order, Stages: from.Stages,
	}
	for _, x := range from.Values {
		p.Values = append(p.Values, l.bridge.Matrix(x))
	}
	return p, nil
}

func (l *Level) Free() {
	l.Whole.Free()
	l.bridge.Release()
}
