package reducible

import (
	"context"
	"slices"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/aschbacher"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/internal/quotient"
	"github.com/matbsgs/matbsgs/matrix"
)

// largeFactor is the dimension from which words are dearer than a search for a complement.
const largeFactor = 8

// Split succeeds if the lifts act on a direct sum of copies of the factor and of a complement,
// which is fixed or has at most twice their dimension. The shadow is the action there.
func (m *factor) Split(ctx context.Context, images, lifts []mat) *quotient.Splitting[mat, mat] {
	s, k := m.rows.Space(), m.coordinates.Space().Dim()
	if m.proportional(images, lifts) {
		rows := moved(lifts)
		var copies []mat
		if rows.Dim() == k {
			if change, err := linalg.Mul(linalg.Basis(rows), m.coordinates).Inverse(); err == nil {
				copies = []mat{linalg.Mul(change, linalg.Basis(rows))}
			}
		} else if rows.Dim()%k == 0 {
			copies = aschbacher.Copies(ctx, images, lifts, rows)
		}
		if splitting := split(images, lifts, copies, moved(transposed(lifts))); splitting != nil {
			return splitting
		}
	}
	if k < largeFactor || 3*k < s.Dim() {
		return nil
	}
	all := matrix.Identity(s.Field(), s.Dim()).RowSpace()
	copies := aschbacher.Copies(ctx, images, lifts, all)
	if len(copies) == 0 {
		return nil
	}
	duals := aschbacher.Copies(ctx, transposed(images), transposed(lifts), all)
	return split(images, lifts, copies, linalg.Stack(append(duals, matrix.New(s.Field(), 0, s.Dim()))).RowSpace())
}

// split takes bases of the copies, and the linear forms that vanish on the complement. It
// returns nil unless the lifts are what they should then be.
func split(images, lifts, copies []mat, forms *matrix.Subspace) *quotient.Splitting[mat, mat] {
	s, k := lifts[0].Space(), images[0].Space().Dim()
	n := k * len(copies)
	if n == 0 || n != forms.Dim() {
		return nil
	}
	complement := linalg.Basis(linalg.Basis(forms).Transpose().NullSpace())
	inverse, err := linalg.Stack(append(copies, complement)).Inverse()
	if err != nil {
		return nil
	}
	left, right := columns(inverse, 0, n), columns(inverse, n, s.Dim())
	splitting := &quotient.Splitting[mat, mat]{Shadows: lifts}
	if n < s.Dim() {
		splitting.Shadows = each(lifts, func(x mat) mat { return linalg.Mul(linalg.Mul(complement, x), right) })
		if slices.ContainsFunc(splitting.Shadows, func(x mat) bool { return !x.IsIdentity() }) {
			splitting.Universe = action.GL(right.Space())
		}
	}
	one := matrix.Identity(s.Field(), s.Dim())
	splitting.Join = func(y, shadow mat) mat {
		y, parts := lessOne(y), make([]mat, len(copies))
		for i, b := range copies {
			parts[i] = linalg.Mul(y, b)
		}
		x := linalg.Mul(left, linalg.Stack(parts))
		if splitting.Universe != nil {
			x.Add(x, linalg.Mul(right, linalg.Mul(lessOne(shadow), complement)))
		}
		return x.Add(x, one)
	}
	for i, y := range images {
		if !splitting.Join(y, splitting.Shadows[i]).Equal(lifts[i]) {
			return nil
		}
	}
	return splitting
}

func lessOne(x mat) mat {
	one := matrix.Identity(x.Field(), x.Space().Dim())
	return one.Sub(x, one)
}

func each(xs []mat, f func(mat) mat) []mat {
	ys := make([]mat, len(xs))
	for i, x := range xs {
		ys[i] = f(x)
	}
	return ys
}

func transposed(xs []mat) []mat { return each(xs, (*matrix.Matrix).Transpose) }

// moved returns the commutator space.
func moved(xs []mat) *matrix.Subspace { return linalg.Stack(each(xs, lessOne)).RowSpace() }

// proportional reports whether the traces of x-1 on the space are those on the factor, times
// one number of copies.
func (m *factor) proportional(images, lifts []mat) bool {
	f := m.rows.Field()
	trace := func(x mat) (t gf.Elem) {
		for i := range x.Space().Dim() {
			t = f.Add(t, f.Sub(x.At(i, i), 1))
		}
		return t
	}
	whole, part := make([]gf.Elem, len(lifts)), make([]gf.Elem, len(lifts))
	for i := range lifts {
		whole[i], part[i] = trace(lifts[i]), trace(images[i])
	}
	for n := range m.rows.Space().Dim() / m.coordinates.Space().Dim() {
		if slices.EqualFunc(whole, part, func(a, b gf.Elem) bool { return a == f.Mul(b, f.FromInt(int64(n+1))) }) {
			return true
		}
	}
	return false
}
