package matbsgs

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/basepoints"
	"github.com/matbsgs/matbsgs/internal/minkwitz"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/slp"
)

// ErrNoShortWord is the cause of the [*job.LimitError] for a member of a group for
// which no word within the limit was found. It wraps [job.ErrTooLarge].
var ErrNoShortWord = fmt.Errorf("short word %w", job.ErrTooLarge)

// ShortWords writes the members of a group as plain words in its generators and
// their inverses. It is safe for concurrent use, but for Release, and serves
// until the group gets another generator.
type ShortWords[E any] struct {
	rep   *PermRep[E]
	table *minkwitz.Table
}

// maxShortWordTable bounds the sum of the lengths of the basic orbits, times their
// number. The work on a larger table would end before it is full.
const maxShortWordTable = 1 << 24

// ShortWords prepares a table by Minkwitz's method, on the image of
// [Group.PermRep]. The work on the table is limited to a few seconds' worth of
// steps, and a group that would need far more gives [ErrNoShortWord] at once.
func (g *Group[E]) ShortWords(ctx context.Context) (*ShortWords[E], error) {
	rep, err := g.PermRep(ctx)
	if err != nil {
		return nil, err
	}
	table, err := shortWordTable(ctx, rep.image)
	if err != nil {
		rep.Release()
		return nil, stopped(ctx, err, "preparing short words")
	}
	return &ShortWords[E]{rep, table}, nil
}

func shortWordTable(ctx context.Context, g *Group[perm.Perm]) (*minkwitz.Table, error) {
	whole, err := g.Summary(ctx)
	if err != nil {
		return nil, err
	}
	size := 0
	for _, l := range whole.Levels {
		size += int(l.Length.Int64())
	}
	if size > maxShortWordTable/max(len(whole.Levels), 1) {
		return nil, job.Stopped(ErrNoShortWord, fmt.Sprintf("a table of %d words on %d levels is too large", size, len(whole.Levels)))
	}
	base, lengths, err := preferredBase(ctx, g, whole.Order, minkwitz.Preference(g.Degree(), g.gens))
	if err != nil {
		return nil, err
	}
	return minkwitz.New(ctx, g.Degree(), g.gens, base, lengths, g.rand(shortWordStream), g.opt.Control)
}

// preferredBase returns a base that takes points in the given order, and the
// lengths of its orbits.
func preferredBase(ctx context.Context, g *Group[perm.Perm], order *big.Int, preference []uint32) (base []uint32, lengths []int, err error) {
	points := make([]action.Point[perm.Perm], len(preference))
	for i, x := range preference {
		points[i] = action.Point[perm.Perm]{Action: action.Points(), Data: []uint64{uint64(x)}}
	}
	h := g.subgroup(g.gens, nil)
	defer h.Release()
	h.opt.Order, h.opt.Method, h.opt.Verify, h.opt.NoRecognition = order, MethodRandom, VerifyNever, true
	h.opt.Strategy = func() basepoints.Strategy[perm.Perm] { return basepoints.Preferred(points, nil) }
	e, err := h.engine(ctx)
	if err != nil {
		return nil, nil, err
	}
	for _, l := range e.outline().levels {
		base, lengths = append(base, uint32(l.point.Data[0])), append(lengths, int(l.length.Int64()))
	}
	return base, lengths, nil
}

// Word returns a word for x, which need not be the shortest. It fails with
// [ErrNotMember], or with [ErrNoShortWord] if it finds none of at most maxLength
// letters. Zero means no limit.
func (s *ShortWords[E]) Word(ctx context.Context, x E, maxLength int) (slp.Word, error) {
	if maxLength < 0 {
		return nil, errors.New("the limit for the length of a word is negative")
	}
	p, err := s.rep.Image(ctx, x)
	if err != nil {
		return nil, err
	}
	w, ok := s.table.Word(p)
	if !ok {
		return nil, job.Stopped(ErrNoShortWord, "the table of short words could not be filled")
	} else if maxLength > 0 && len(w) > maxLength {
		return nil, job.Stopped(ErrNoShortWord, fmt.Sprintf("the shortest word that was found has %d letters, and the limit is %d", len(w), maxLength))
	}
	return w, s.confirm(ctx, w, x)
}

// confirm multiplies w back if it rests on an order that is not proved.
func (s *ShortWords[E]) confirm(ctx context.Context, w slp.Word, x E) error {
	g := s.rep.source
	if e, err := g.engine(ctx); err != nil || e.outline().certainty == Proved {
		return err
	}
	y, err := s.rep.eval(ctx, w.Inverse().Program(len(g.gens)))
	if x, _ = g.ambient.fit(x); err == nil && !g.trivial(g.mul(x, y)) {
		return fmt.Errorf("%w: a word does not multiply back", errWrongOrder)
	}
	return err
}

// Release gives back the memory of the table, which must not be used afterwards.
func (s *ShortWords[E]) Release() {
	s.table.Release()
	s.rep.Release()
}
