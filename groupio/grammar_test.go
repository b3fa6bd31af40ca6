package groupio_test

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// scriptMaker writes scripts whose syntax is right but whose values meet in any
// combination, which mutating bytes seldom achieves.
type scriptMaker struct{ *rand.Rand }

func (m scriptMaker) pick(choices string) string {
	list := strings.Fields(choices)
	return list[m.IntN(len(list))]
}

func (m scriptMaker) list(depth int) string {
	items := make([]string, m.IntN(5))
	for i := range items {
		items[i] = m.expression(depth)
	}
	return strings.Join(items, ",")
}

func (m scriptMaker) expression(depth int) string {
	if depth == 0 || m.IntN(3) == 0 {
		return m.pick(`0 1 1 2 2 3 4 -1 Z(2) Z(4) Z(3) Z(9) 0*Z(2) GF(2) GF(4) GF(3) () (1,2) [] [1] [[1]] [1,0,0,1] [2,1]
			[[1,0],[0,1]] [[Z(4)]] "10" "" a b a.1 a.gens rec() GL(1,2) GL(2,4) Sym(2) [1..2] [2..1] {1}
			99999999999999999999 9223372036854775799`)
	}
	switch depth--; m.IntN(9) {
	case 0, 1:
		return "[" + m.list(depth) + "]"
	case 2, 3:
		return m.pick(`Z GF ZmodpZObj One Zero PrimitiveRoot GL Sym PermList IdentityMat Matrix ImmutableMatrix Vector
			CambridgeMatrix Group Group`) + "(" + m.list(depth) + ")"
	case 4:
		return m.expression(depth) + m.pick("+ - * * / ^ !") + m.expression(depth)
	case 5:
		return "-" + m.expression(depth)
	case 6:
		return m.pick("MatrixGroup<1,2 MatrixGroup<2,GF(4) PermutationGroup<2") + "|" + m.list(depth) + ">"
	case 7:
		return m.pick("sub< MatrixGroup<") + m.list(depth) + "|" + m.list(depth) + ">"
	}
	return m.pick("rec(gens:= Matrix(GF(4), CambridgeMatrix(1,GF(2),2, Vector(GF(2), Matrix(GF(2),1,1,") + m.expression(depth) + ")"
}

func FuzzScriptGrammar(f *testing.F) {
	for seed := range uint64(20) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		m := scriptMaker{rand.New(rand.NewPCG(seed, 0))}
		for range 100 {
			text := "a:=" + m.expression(m.IntN(2)) + m.pick("; ;b:=Z(4);x:= ;return") + " " + m.expression(1+m.IntN(3))
			opt := fuzzOptions(uint8(m.IntN(4)))
			checkParse(t, text, opt)
			checkAmbient(t, text, ambientCase{q: opt.Field, degree: 2}.ambient(t), opt)
		}
	})
}
