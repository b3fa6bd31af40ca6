package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/internal/testenv"
)

// GAP knows the orders itself, and multiplies the words out.
const gapChecks = `
Read(%q);
large := Group([[Z(3, 11), 0 * Z(3)], [0 * Z(3), Z(3)]]);;
SetSize(large, 3^11 - 1);
for G in [MathieuGroup(12), SU(3, 3), SL(2, 257), GL(3, 2), Group(()), TrivialSubgroup(GL(2, 5)), large] do
  gens := GeneratorsOfGroup(G);
  if IsEmpty(gens) then gens := [One(G)]; fi;
  x := Product(gens)^2 * gens[1]^-1 * Product(Reversed(gens));
  Print(MatbsgsOrder(G) = Size(G), " ", MatbsgsContains(G, x), " ",
    ResultOfStraightLineProgram(MatbsgsProgram(G, x), gens) = x, "\n");
od;
G := SL(2, 5);;
x := 2 * One(G);;
Print(MatbsgsContains(G, x), " ", MatbsgsProgram(G, x), " ", MatbsgsContains(G, x, "--projective"), "\n");
x := [[2, 1], [2, 4]] * Z(5)^0;;
gens := GeneratorsOfGroup(G);;
Print(Product(MatbsgsWord(G, x), i -> gens[AbsInt(i)]^SignInt(i), One(G)) = x, " ", MatbsgsWord(G, One(G)), "\n");
info := MatbsgsOrderInfo(G, "--verify", "always", "--seed", 3);;
Print(info.order, " ", info.certainty, "\n");
`

func TestGAPInterface(t *testing.T) {
	testenv.Slow(t)
	got := testenv.GAP(t, fmt.Sprintf(gapChecks, testenv.Root("gap", "matbsgs.g")))
	require.Equal(t, strings.Repeat("true true true\n", 7)+"false fail true\ntrue [  ]\n120 proved\n", got)
}
