package aschbacher

import (
	"context"
	"iter"
	"math/bits"
	"slices"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/internal/linalg"
	"github.com/matbsgs/matbsgs/matrix"
)

// Parker's standard bases. Let the irreducible module U have the centraliser
// GF(q^e). Then e divides the dimension of every primary component of an element
// theta of its algebra, and at least a fifth or so of the elements have one of
// dimension e. The centraliser is transitive on the nonzero vectors of that, so
// the same script spins each of them to a basis in which the generators have the
// same matrices, in U and in every copy of it.

// A constituent describes the type of an irreducible submodule.
type constituent struct {
	gens   []*matrix.Matrix // on the whole space, as is theta
	theta  *matrix.Matrix
	poly   gf.Poly // of degree e; its value at theta has nullity e on the submodule
	script script
	field  *matrix.Matrix // for e > 1, a root of poly that centralises the submodule, in its coordinates
}

// A script makes a basis from its first vector: each step applies a generator to
// an earlier one.
type script []struct{ from, gen int }

// run returns what the script makes of each row of seeds, step by step.
func (s script) run(seeds *matrix.Matrix, gens []*matrix.Matrix) []*matrix.Matrix {
	images := []*matrix.Matrix{seeds}
	for _, step := range s {
		images = append(images, linalg.Mul(images[step.from], gens[step.gen]))
	}
	return images
}

// spin returns a script for the submodule that the row v generates.
func (f *Finder) spin(v *matrix.Matrix, gens []*matrix.Matrix) (s script) {
	d, sum, basis := v.Space().Dim(), span{s: v.Space()}, []*matrix.Matrix{v}
	sum.add(v.Data())
	for from := 0; from < len(basis); from++ {
		for gen := 0; gen < len(gens) && len(basis) < d; gen++ {
			f.chargeVectors(2)
			f.chargeRows(len(basis))
			if w := linalg.Mul(basis[from], gens[gen]); sum.add(w.Data()) {
				basis, s = append(basis, w), append(s, struct{ from, gen int }{from, gen})
			}
		}
	}
	return s
}

// algebraElements bounds a wait that takes about five elements on an irreducible module.
const algebraElements = 100

// algebra yields random elements of the algebra that gens generate over the prime
// field, or an error once ctx is done.
func (f *Finder) algebra(ctx context.Context, gens []*matrix.Matrix) iter.Seq2[*matrix.Matrix, error] {
	return func(yield func(*matrix.Matrix, error) bool) {
		const warmUp = 3
		field, term := f.space.Field(), new(matrix.Matrix)
		terms := append(slices.Clone(gens), matrix.Identity(field, f.space.Dim()))
		a, b := terms[0], terms[len(gens)-1]
		for i := range warmUp + algebraElements {
			a, b = b, f.mul(a, b)
			for _, g := range terms {
				if c := f.rng.Uint32N(field.Char()); c != 0 {
					f.chargeRows(2 * f.space.Dim())
					b.Add(b, term.Scale(g, c))
				}
			}
			if err := stopped(ctx); (i >= warmUp || err != nil) && !yield(b, err) {
				return
			}
		}
	}
}

func (f *Finder) charPoly(x *matrix.Matrix) gf.Poly {
	f.work += 4 * productCost(x.Space())
	return x.CharPoly()
}

// factors returns the irreducible factors of p up to the given degree.
func (f *Finder) factors(p gf.Poly, degree int) []gf.Factor {
	f.chargePolys(2*min(degree, p.Degree())+2*bits.Len32(f.space.Field().Order()), p.Degree())
	return f.space.Field().Polys().SmallFactors(p, degree)
}

func (f *Finder) nullSpace(x *matrix.Matrix, p gf.Poly) *matrix.Subspace {
	f.chargeEval(p)
	return x.Eval(p).NullSpace()
}

func (c *constituent) nullSpace() *matrix.Subspace { return c.theta.Eval(c.poly).NullSpace() }

// minimalSubmodule returns an irreducible submodule, which may be everything.
func (f *Finder) minimalSubmodule(ctx context.Context, gens []*matrix.Matrix) (*matrix.Subspace, error) {
	basis := matrix.Identity(f.space.Field(), f.space.Dim())
	for {
		s := gens[0].Space()
		f.work += float64(15+len(gens)) * productCost(s)
		u, err := matrix.InvariantSubspace(ctx, s, gens, f.rng)
		if u == nil {
			return basis.RowSpace(), err
		}
		basis, gens = linalg.Mul(linalg.Basis(u), basis), restrict(u, gens...)
	}
}

// restrict returns matrices on an invariant subspace, in its echelon basis. Nil
// stands for the whole space.
func restrict(u *matrix.Subspace, xs ...*matrix.Matrix) []*matrix.Matrix {
	if u == nil || u.Dim() == u.Space().Dim() {
		return xs
	}
	section, induced := matrix.NewSection(u, matrix.Span(u.Space(), nil)), make([]*matrix.Matrix, len(xs))
	for i, x := range xs {
		induced[i] = section.Induce(x)
	}
	return induced
}

// constituent returns the type of the irreducible submodule u, or of the whole
// space if u is nil. It gives up, with nil, if that is not irreducible after all.
// A whole space that is absolutely irreducible gets no script.
func (f *Finder) constituent(ctx context.Context, gens []*matrix.Matrix, u *matrix.Subspace) (*constituent, error) {
	local := restrict(u, gens...)
	d := local[0].Space().Dim()
	bound, tries := d, 0 // a multiple of e
	for theta, err := range f.algebra(ctx, gens) {
		if err != nil {
			return nil, err
		}
		// Most modules have e = 1, and high degrees are slow to find.
		tries++
		small := restrict(u, theta)[0]
		factors := f.factors(f.charPoly(small), min(bound, tries*tries*tries))
		for _, factor := range factors {
			bound = gcd(bound, factor.Mult*factor.Poly.Degree())
		}
		if bound == 1 && d == f.space.Dim() {
			return &constituent{poly: gf.Poly{0, 1}}, nil
		}
		i := slices.IndexFunc(factors, func(p gf.Factor) bool { return p.Mult == 1 && p.Poly.Degree() == bound })
		if i < 0 {
			continue
		}
		c := &constituent{gens: gens, theta: theta, poly: factors[i].Poly}
		v := rowOf(linalg.Basis(f.nullSpace(small, c.poly)), 0)
		if c.script = f.spin(v, local); len(c.script)+1 < d {
			break
		}
		if bound == 1 {
			return c, nil
		}
		if c.field = f.centraliser(c.script, v, small, local); c.field != nil {
			return c, nil
		}
	}
	return nil, nil
}

// centraliser returns the matrix that commutes with gens and acts as theta on the
// seeds, or nil. The script must make a basis of the seeds.
func (f *Finder) centraliser(s script, seeds, theta *matrix.Matrix, gens []*matrix.Matrix) *matrix.Matrix {
	f.work += float64(10+len(gens)) * productCost(theta.Space())
	inverse, err := linalg.Stack(s.run(seeds, gens)).Inverse()
	if err != nil {
		return nil
	}
	z := linalg.Mul(inverse, linalg.Stack(s.run(linalg.Mul(seeds, theta), gens)))
	if slices.ContainsFunc(gens, func(g *matrix.Matrix) bool { return !commute(g, z) }) {
		return nil
	}
	return z
}
