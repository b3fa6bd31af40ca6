package groupio_test

import (
	"encoding/binary"
	"fmt"
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/internal/testenv"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
	"github.com/matbsgs/matbsgs/slp"
)

func TestLoadListedGroups(t *testing.T) {
	table, err := os.ReadFile(testenv.Shared(t, "groups", "groups.tsv"))
	require.NoError(t, err)
	lines := strings.Split(strings.TrimSpace(string(table)), "\n")[1:]
	require.NotEmpty(t, lines)
	for _, line := range lines {
		column := strings.Split(line, "\t")
		gens, err := groupio.Load(t.Context(), []string{testenv.Shared(t, "groups", column[0])}, groupio.Options{})
		require.NoError(t, err)
		a, q := gens.Ambient(), "-"
		if a.Field != nil {
			q = strconv.Itoa(int(a.Field.Order()))
		}
		require.Equal(t, column[2:4], []string{strconv.Itoa(a.Degree), q}, column[0])
	}
}

// outsideSample loads a file or prefix among the samples that are not ours to copy.
func outsideSample(t *testing.T, name string, q uint64) *groupio.Elements {
	t.Helper()
	gens, err := groupio.Load(t.Context(), []string{testenv.Shared(t, "formats", name)}, groupio.Options{Field: q})
	require.NoError(t, err)
	return gens
}

func assertAmbient(t *testing.T, e *groupio.Elements, count int, q uint64, dimension int) {
	t.Helper()
	assert.Len(t, e.Matrices, count)
	assert.Equal(t, groupio.Ambient{Field: field(t, q), Degree: dimension}, e.Ambient())
}

// groupOrder lists the group.
func groupOrder(gens []*matrix.Matrix) int {
	list, seen := []*matrix.Matrix{gens[0]}, map[string]bool{}
	for i := 0; i < len(list); i++ {
		for _, g := range gens {
			x := new(matrix.Matrix).Mul(list[i], g)
			if key, _ := binary.Append(nil, binary.LittleEndian, x.Data()); !seen[string(key)] {
				list, seen[string(key)] = append(list, x), true
			}
		}
	}
	return len(seen)
}

func TestCMeatAxeSamples(t *testing.T) {
	same := func(name string) *groupio.Elements {
		e := outsideSample(t, "cmtx/text/"+name+".txt", 0)
		assert.Equal(t, show(e), show(outsideSample(t, "cmtx/big/"+name, 0)), name)
		kernel := "cmtx/small/"
		if name == "Mat625" {
			kernel = "cmtx/big/"
		}
		assert.Equal(t, show(e), show(outsideSample(t, kernel+name, 0)), name)
		assert.Equal(t, readFile(t, testenv.Shared(t, "formats", kernel+name)), write(t, groupio.Binary, e), name)
		return e
	}
	for _, q := range []uint64{2, 5, 9, 25, 67, 125, 256, 625} {
		assertAmbient(t, same(fmt.Sprint("Mat", q)), 1, q, 24)
	}
	for name, want := range map[string]int64{"C0.1": 2, "C0.2": 23} {
		e := same(name)
		assertAmbient(t, e, 1, 3, 24)
		assert.Equal(t, want, order(t, e.Matrices[0]).Int64())
	}
	m11 := outsideSample(t, "cmtx/small/m11", 0)
	assertAmbient(t, m11, 2, 2, 112)
	assert.Equal(t, show(m11), show(same("m11.1"))+" "+show(same("m11.2")))
	assert.Equal(t, 7920, groupOrder(m11.Matrices))
	assert.Equal(t, "(1,2)(5,6)(7,8)(9,19)(14,17)/20", show(same("Perm1")))
	assert.Equal(t, "(1,2)(5,6)(7,8)(9,19)(14,17)/19", show(outsideSample(t, "gap/Perm1.txt", 0)))
}

func TestAtlasSamples(t *testing.T) {
	e := outsideSample(t, "atlas/2O73d2G1-f9r8B0", 0)
	assertAmbient(t, e, 2, 9, 8)
	assert.Equal(t, show(e), show(outsideSample(t, "gap/f9r8-group.txt", 0)))
	assert.Equal(t, show(e), show(outsideSample(t, "gap/f9r8-record.txt", 0)))
	assertAmbient(t, outsideSample(t, "atlas/2O73d2iG1-f3r8B0", 0), 2, 3, 8)
	assertAmbient(t, outsideSample(t, "atlas/3L37d2G1-f7r6aB0", 0), 2, 7, 6)
	// The standard generators of 2.Co1 have orders 4 and 3.
	for _, q := range []uint64{3, 25, 101} {
		e = outsideSample(t, "atlas/2Co1G1-Zr24aB0", q)
		assertAmbient(t, e, 2, q, 24)
		assert.Equal(t, "4 3", fmt.Sprint(order(t, e.Matrices[0]), order(t, e.Matrices[1])))
	}
}

func TestAtlasPrograms(t *testing.T) {
	program := func(name string) *groupio.Program {
		return parseProgram(t, readFile(t, testenv.Shared(t, "formats", "atlas", name)))
	}
	orders := func(p *groupio.Program, gens string) string {
		outputs, err := slp.Eval[perm.Perm](t.Context(), p.Program, symmetricGroup{}, parse(t, gens, 0).Perms)
		require.NoError(t, err)
		var list []*big.Int
		for _, g := range outputs {
			list = append(list, g.Order())
		}
		return fmt.Sprint(list)
	}
	a5 := program("A5G1-cclsW1")
	assert.Equal(t, []string{"1A", "2A", "3A", "5A", "5B"}, a5.Classes)
	assert.Equal(t, "[1 2 3 5 5]", orders(a5, "(1,2)(3,4), (1,3,5)"))
	a7 := program("A7G1-P1")
	assert.Equal(t, "[3 5 7 2 2]", fmt.Sprint(a7.Orders))
	assert.Equal(t, "[3 5 7 2 2]", orders(a7, "(1,2,3), (3,4,5,6,7)"))
	sz8 := program("Sz8G1cycW1-cclsW1")
	assert.Len(t, sz8.Classes, 11)
	assert.Equal(t, "[g1^4 g1^2 g1 g1^3 g2 g3 g3^2 g3^4 g4 g4^2 g4^4]", outputWords(t, sz8.Program))
	assert.Equal(t, "[g1 g2*g1*g2*g1*g2^3*g1*g2]", outputWords(t, program("L34G1-max4W2").Program))
}
