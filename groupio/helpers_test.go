package groupio_test

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

func field(tb testing.TB, q uint64) *gf.Field {
	tb.Helper()
	f, err := gf.New(q)
	require.NoError(tb, err)
	return f
}

// in returns the text as a file called "in".
func in(text string) []groupio.File { return []groupio.File{{Name: "in", Data: []byte(text)}} }

func readFile(tb testing.TB, path string) string {
	tb.Helper()
	data, err := os.ReadFile(path)
	require.NoError(tb, err)
	return string(data)
}

func parse(tb testing.TB, text string, q uint64) *groupio.Elements {
	tb.Helper()
	e, err := groupio.Parse(tb.Context(), in(text), groupio.Options{Field: q})
	require.NoError(tb, err, "%.200q", text)
	return e
}

func load(tb testing.TB, text string, q uint64) (*groupio.Elements, error) {
	return groupio.Load(tb.Context(), []string{"-"}, groupio.Options{Field: q, Stdin: strings.NewReader(text)})
}

func write(tb testing.TB, format groupio.Format, e *groupio.Elements) string {
	tb.Helper()
	var out bytes.Buffer
	require.NoError(tb, groupio.Write(&out, format, e))
	return out.String()
}

// showMatrix writes m like "GF(3)[1 0;0 1]", without the writers under test.
func showMatrix(m *matrix.Matrix) string {
	rows, cols := m.Dims()
	lines := make([]string, rows)
	for i := range lines {
		row := make([]gf.Elem, cols)
		for j := range row {
			row[j] = m.At(i, j)
		}
		lines[i] = strings.Trim(fmt.Sprint(row), "[]")
	}
	return fmt.Sprintf("%v[%s]", m.Field(), strings.Join(lines, ";"))
}

// showPerm writes p with its degree, like "(1,2)/3".
func showPerm(p perm.Perm) string { return fmt.Sprintf("%v/%d", p, len(p)) }

func show(e *groupio.Elements) string {
	var items []string
	for _, m := range e.Matrices {
		items = append(items, showMatrix(m))
	}
	for _, p := range e.Perms {
		items = append(items, showPerm(p))
	}
	return strings.Join(items, " ")
}

// words returns 32-bit integers as a binary file holds them.
func words(numbers ...int32) string {
	var s []byte
	for _, n := range numbers {
		s = append(s, byte(n), byte(n>>8), byte(n>>16), byte(n>>24))
	}
	return string(s)
}
