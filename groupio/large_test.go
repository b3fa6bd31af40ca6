package groupio_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/internal/testenv"
	"github.com/matbsgs/matbsgs/matrix"
)

func TestDimensionOfTheBabyMonster(t *testing.T) {
	testenv.Slow(t)
	const n = 4370
	m := randomMatrices(t, 2, n, n).Matrices[0]
	for i := range n { // unitriangular, and so invertible
		for j := range i {
			m.Set(i, j, 0)
		}
		m.Set(i, i, 1)
	}
	for _, format := range formats {
		gens, err := load(t, write(t, format, &groupio.Elements{Matrices: []*matrix.Matrix{m}}), 0)
		require.NoError(t, err)
		require.True(t, m.Equal(gens.Matrices[0]), format)
	}
}

func TestDegreeTenMillion(t *testing.T) {
	testenv.Slow(t)
	e := randomPerms(1e7)
	e.Perms = e.Perms[:1]
	for _, format := range []groupio.Format{groupio.MeatAxe, groupio.Binary, groupio.GAP, groupio.Cycles} {
		gens, err := load(t, write(t, format, e), 0)
		require.NoError(t, err)
		require.True(t, e.Perms[0].Equal(gens.Perms[0]), format)
	}
}

func BenchmarkParse(b *testing.B) {
	run := func(name, text string, q uint64) {
		b.Run(name, func(b *testing.B) {
			files := in(text)
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				_, err := groupio.Parse(b.Context(), files, groupio.Options{Field: q})
				require.NoError(b, err)
			}
		})
	}
	for _, format := range formats {
		for _, q := range []uint64{2, 25} {
			run(fmt.Sprintf("%s/q=%d", format, q), write(b, format, randomMatrices(b, q, 700, 700)), 0)
		}
	}
	for _, format := range append(formats, groupio.Cycles) {
		run(fmt.Sprintf("%s/perm", format), write(b, format, randomPerms(5e5)), 0)
	}
	row := "[ " + strings.Repeat("0*Z(2), Z(2)^0, ", 349) + "0*Z(2), Z(2)^0 ],\n"
	run("printed/q=2", "["+strings.Repeat(row, 700)+"]", 0)
	run("rows/q=25", strings.Repeat(strings.Repeat("12 3 ", 350)+"\n", 700), 25)
}
