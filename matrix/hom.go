package matrix

import (
	"slices"

	"github.com/matbsgs/matbsgs/gf"
)

// Homomorphisms from an irreducible module, by Parker's standard basis. One is
// fixed by the image of a vector u. If f(a) kills u, it kills that image, which
// leaves few candidates. Spin u and the candidates in step: each linear relation
// among the images of u is a linear condition on the candidates.

// A homTarget is a module with a list of elements of its algebra.
type homTarget struct {
	gens     []*Matrix
	algebra  *algebra
	elements []*Matrix
}

func (h *homTarget) element(i int) *Matrix {
	for len(h.elements) <= i {
		h.elements = append(h.elements, h.algebra.next())
	}
	return h.elements[i]
}

// An irreducible is a module written in the basis that spinning gives to a
// vector u. It is compared with targets whose algebras have the seed of its own.
type irreducible struct {
	gens    []*Matrix
	steps   []spinStep // that make the basis vectors after u
	element int
	factor  gf.Poly // its value at that element kills u
}

// A spinStep applies a generator to a basis vector.
type spinStep struct{ from, gen int }

func newIrreducible(h *homTarget) *irreducible {
	s := h.gens[0].Space()
	t := &irreducible{}
	// Early elements have large null spaces, and high degrees cost products.
	for i := warmUpElements(s); i < warmUpElements(s)+3 && t.factor.Degree() != 1; i++ {
		f := s.Field().Polys().Factor(h.element(i).CharPoly())[0].Poly
		if t.factor == nil || len(f) < len(t.factor) {
			t.element, t.factor = i, f
		}
	}
	w, span := s.Words(), tower{s: s}
	basis := slices.Clone(h.element(t.element).Eval(t.factor).NullSpace().Basis()[:w])
	span.add(slices.Clone(basis))
	v := make([]uint64, w)
	for from := 0; span.dim < s.Dim(); from++ {
		for gen, g := range h.gens {
			if g.Apply(v, basis[from*w:][:w]); len(span.add(slices.Clone(v))) > 0 {
				basis, t.steps = append(basis, v...), append(t.steps, spinStep{from, gen})
			}
		}
	}
	change := FromRows(s, basis)
	inverse, _ := change.Inverse() // a basis is not singular
	for _, g := range h.gens {
		conjugate := new(Matrix).Mul(change, g)
		t.gens = append(t.gens, conjugate.Mul(conjugate, inverse))
	}
	return t
}

// homs returns the images of u under a basis of the homomorphisms to the target,
// or nil if there are none.
func (t *irreducible) homs(target *homTarget) *Matrix {
	null := target.element(t.element).Eval(t.factor).NullSpace()
	if null.Dim() == 0 {
		return nil
	}
	// Row i of images[k] is where candidate i sends basis vector k.
	images := []*Matrix{FromRows(null.Space(), slices.Clone(null.Basis()))}
	for _, step := range t.steps {
		images = append(images, new(Matrix).Mul(images[step.from], target.gens[step.gen]))
	}
	f := null.Space().Field()
	coefficients, defect := make([]gf.Elem, len(images)), new(Matrix)
	for from := range images {
		for gen, g := range t.gens {
			if slices.Contains(t.steps, spinStep{from, gen}) {
				continue
			}
			g.Space().Unpack(coefficients, g.Row(from))
			for i, c := range coefficients {
				coefficients[i] = f.Neg(c)
			}
			if addCombination(defect.Mul(images[from], target.gens[gen]), images, coefficients).IsZero() {
				continue
			}
			kept := defect.NullSpace()
			if kept.Dim() == 0 {
				return nil
			}
			combinations := FromRows(kept.Space(), slices.Clone(kept.Basis()))
			for _, image := range images {
				image.Mul(combinations, image)
			}
		}
	}
	return images[0]
}
