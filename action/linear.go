package action

import (
	"fmt"

	"github.com/matbsgs/matbsgs/internal/parallel"
	"github.com/matbsgs/matbsgs/matrix"
)

// Linear is the action of matrices on the vectors, lines or subspaces of a
// space or of a quotient space. It implements [Action] and [Partial].
//
// A line is its monic vector, and a k-space is its k reduced echelon rows. On a
// quotient these are vectors of the whole space, reduced by the modulus.
type Linear struct {
	space   *matrix.Space
	dim     int
	modulus *matrix.Subspace
}

// Vectors returns the action on the vectors of s.
func Vectors(s *matrix.Space) *Linear { return &Linear{space: s} }

// Lines returns the action on the lines of s.
func Lines(s *matrix.Space) *Linear { return Subspaces(s, 1) }

// Subspaces returns the action on the subspaces of s of dimension k >= 1.
func Subspaces(s *matrix.Space, k int) *Linear { return &Linear{space: s, dim: k} }

// Modulo returns the same action on the quotient of the whole space by u, which
// replaces any earlier modulus. A nil u stands for zero.
func (a *Linear) Modulo(u *matrix.Subspace) *Linear {
	return &Linear{space: a.space, dim: a.dim, modulus: nilIfZero(u)}
}

// Space returns the whole space.
func (a *Linear) Space() *matrix.Space { return a.space }

// Dim returns 0 for vectors, 1 for lines and k for k-spaces.
func (a *Linear) Dim() int { return a.dim }

// Modulus returns the subspace that is factored out, or nil if it is zero.
func (a *Linear) Modulus() *matrix.Subspace { return a.modulus }

// Width returns the number of words in a point.
func (a *Linear) Width() int { return max(a.dim, 1) * a.space.Words() }

// Apply sets dst to the images under g of the batch src.
func (a *Linear) Apply(dst, src []uint64, g *matrix.Matrix) {
	g.Apply(dst, src)
	dst = dst[:len(src)]
	if a.dim == 0 && a.modulus == nil {
		return
	}
	// Most batches are far too short to share.
	if len(dst) > 256 {
		n := len(dst) / a.Width()
		if parts := parallel.Spare(min(n, int(float64(n)*echelonCost(a.space, a.dim)/minPartCost))); parts > 1 {
			a.normalizeShared(dst, n, parts)
			return
		}
	}
	a.Normalize(dst)
}

func (a *Linear) normalizeShared(batch []uint64, n, parts int) {
	parallel.Do(parts, func(part int) {
		from, to := parallel.Split(n, parts, part)
		a.Normalize(batch[from*a.Width() : to*a.Width()])
	})
}

// Normalize turns a batch of vectors, or of bases of Dim vectors each, into the
// points that they stand for.
func (a *Linear) Normalize(batch []uint64) {
	reduce(a.modulus, batch)
	switch {
	case a.dim > 1:
		a.space.EchelonizeEach(batch, a.dim)
	case a.dim == 1 && a.space.Field().Order() > 2:
		a.space.Monic(batch)
	}
}

// Admits reports whether g preserves the modulus.
func (a *Linear) Admits(g *matrix.Matrix) bool { return preserves(g, a.modulus) }

// Cost models the time of one image, in nanoseconds.
func (a *Linear) Cost() float64 {
	return float64(max(a.dim, 1))*imageCost(a.space, a.modulus) + echelonCost(a.space, a.dim)
}

// echelonCost models the normal form of k vectors: row operations for a few,
// and products for many.
func echelonCost(s *matrix.Space, dim int) float64 {
	k, f := float64(dim), s.Field()
	switch {
	case dim == 0 || (dim == 1 && f.Order() == 2):
		return 0
	case dim == 1:
		return 0.6 * s.RowCost()
	case f.Degree() > 1 && dim <= 8:
		return 1.3 * k * k * s.RowCost()
	}
	return 8 + k*k*min(0.4*s.RowCost(), 2.5*s.ApplyCost()/float64(s.Dim())+48/k)
}

// String names the points, as in "lines" or "3-spaces modulo dimension 5".
func (a *Linear) String() string {
	switch a.dim {
	case 0:
		return "vectors" + modulo(a.modulus)
	case 1:
		return "lines" + modulo(a.modulus)
	}
	return fmt.Sprintf("%d-spaces%s", a.dim, modulo(a.modulus))
}

// The functions below treat a nil subspace as zero.

func nilIfZero(u *matrix.Subspace) *matrix.Subspace {
	if u == nil || u.Dim() == 0 {
		return nil
	}
	return u
}

func reduce(u *matrix.Subspace, batch []uint64) {
	if u != nil {
		u.Reduce(batch)
	}
}

func preserves(g *matrix.Matrix, u *matrix.Subspace) bool { return u == nil || u.IsInvariant(g) }

// imageCost models the image of one vector and its reduction modulo u.
func imageCost(s *matrix.Space, u *matrix.Subspace) float64 {
	if u == nil {
		return s.ApplyCost()
	}
	return 3 + s.ApplyCost()*(1+1.3*float64(u.Dim())/float64(s.Dim()))
}

func modulo(u *matrix.Subspace) string {
	if u == nil {
		return ""
	}
	return fmt.Sprintf(" modulo dimension %d", u.Dim())
}
