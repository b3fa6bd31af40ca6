package matbsgs

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/chainfile"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

// The reasons for which a saved chain is refused.
var (
	ErrDamaged = chainfile.ErrDamaged
	ErrNewer   = chainfile.ErrNewer
)

// Save writes the chain with its certainty, in the format that
// docs/chain-format.md gives, and builds it first if need be. It fails if a base
// point has an action of the caller's own.
func (g *Group[E]) Save(ctx context.Context, w io.Writer) error {
	e, err := g.engine(ctx)
	if err != nil {
		return err
	}
	o := e.outline()
	f := &chainfile.File{
		Degree: g.Degree(), Projective: g.opt.Projective, Seed: g.opt.Seed, Generators: len(g.gens),
		Certainty: int(o.certainty), ErrorBound: o.errorBound, Program: e.program(),
	}
	if s := g.Space(); s != nil {
		f.Field = s.Field().Order()
	}
	if g.saved != nil {
		f.Seed = g.saved.seed
	}
	for _, x := range g.gens {
		f.Elements = append(f.Elements, g.ambient.encode(x))
	}
	if len(g.gens) == 0 {
		f.Elements = append(f.Elements, g.ambient.encode(g.ambient.universe().Identity()))
	}
	for i, l := range o.levels {
		code, parts, err := g.ambient.encodePoint(l.point)
		if err != nil {
			return fmt.Errorf("level %d: %w", i+1, err)
		}
		f.Levels = append(f.Levels, chainfile.Level{
			Action: code, Parts: parts, Origin: l.point.Origin, Length: l.length, Generators: l.generators,
		})
	}
	_, err = w.Write(f.Encode())
	return err
}

// IsSavedChain reports whether data begins as the output of [Group.Save] does.
func IsSavedChain(data []byte) bool { return chainfile.Detect(data) }

// A SavedChain is a file from [Group.Save] whose checksum holds.
//
// The group that it gives takes the summary on trust, and lists orbits only when
// a query needs them; [Group.Verify] trusts nothing. Of the options, VerifyAlways
// proves a chain that is not proved, and the other modes keep its certainty. A
// base, or Projective for a chain saved without it, builds a new chain from the
// saved generators.
type SavedChain struct{ file *chainfile.File }

// ParseChain reads a saved chain. It fails with [ErrDamaged] or [ErrNewer].
func ParseChain(data []byte) (*SavedChain, error) {
	f, err := chainfile.Decode(data)
	if err != nil {
		return nil, err
	}
	return &SavedChain{f}, nil
}

// IsMatrix reports whether the chain is that of a matrix group.
func (s *SavedChain) IsMatrix() bool { return s.file.Field != 0 }

// MatrixGroup returns the group of a chain of matrices.
func (s *SavedChain) MatrixGroup(opt Options[*matrix.Matrix]) (*Group[*matrix.Matrix], error) {
	f := s.file
	if !s.IsMatrix() {
		return nil, errors.New("the saved chain holds permutations, not matrices")
	}
	field, err := gf.New(uint64(f.Field))
	if err != nil {
		return nil, chainfile.Damaged("%v", err)
	}
	if f.Degree == 0 || int64(len(f.Elements[0])) != int64(f.Degree)*int64(f.Degree) {
		return nil, chainfile.Damaged("its matrices do not have dimension %d", f.Degree)
	}
	return load(f, linear{matrix.NewSpace(field, f.Degree)}, opt)
}

// PermGroup returns the group of a chain of permutations.
func (s *SavedChain) PermGroup(opt Options[perm.Perm]) (*Group[perm.Perm], error) {
	if s.IsMatrix() {
		return nil, errors.New("the saved chain holds matrices, not permutations")
	}
	if s.file.Projective {
		return nil, chainfile.Damaged("it takes permutations modulo scalars")
	}
	return load(s.file, symmetric(s.file.Degree), opt)
}

func load[E any](f *chainfile.File, a ambient[E], opt Options[E]) (*Group[E], error) {
	opt.Projective = opt.Projective || f.Projective
	g, err := newGroup(a, nil, opt)
	if err != nil {
		return nil, err
	}
	for i, list := range f.Elements {
		x, err := a.decode(list)
		if err == nil {
			x, err = a.generator(x)
		}
		if err != nil {
			return nil, chainfile.Damaged("generator %d: %v", i+1, err)
		}
		g.gens = append(g.gens, x)
	}
	g.gens, g.initial = g.gens[:f.Generators], f.Generators
	if len(opt.Base) == 0 && opt.Projective == f.Projective {
		if g.saved, err = g.recordOf(f); err != nil {
			return nil, err
		}
	}
	return g, nil
}

// recordOf makes the checks that need no group theory.
func (g *Group[E]) recordOf(f *chainfile.File) (*record[E], error) {
	o := &outline[E]{certainty: Certainty(f.Certainty), errorBound: f.ErrorBound}
	switch {
	case o.certainty == Proved && o.errorBound == 0:
	case o.certainty == Assumed && o.errorBound == 1:
	case o.certainty == Probable && o.errorBound >= 0 && o.errorBound <= 1:
	default:
		return nil, chainfile.Damaged("its certainty is unknown")
	}
	var generators int64
	for i, l := range f.Levels {
		p, err := g.ambient.decodePoint(l.Action, l.Parts)
		if err == nil {
			p, err = checkPoint(g.ambient, p)
		}
		if err == nil && l.Length.Sign() == 0 {
			err = errors.New("its orbit is empty")
		}
		if err != nil {
			return nil, chainfile.Damaged("base point %d: %v", i+1, err)
		}
		p.Origin = l.Origin
		o.levels = append(o.levels, outlineLevel[E]{p, l.Length, l.Generators})
		generators += int64(l.Generators)
	}
	if p := f.Program; p != nil && (p.Inputs() != len(g.inputs(g.gens)) || int64(len(p.Outputs())) != generators) {
		return nil, chainfile.Damaged("its program does not fit its generators and levels")
	}
	return &record[E]{o, f.Program, f.Seed}, nil
}
