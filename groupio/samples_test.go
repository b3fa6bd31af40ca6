package groupio_test

import (
	"math/big"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/matrix"
)

const (
	p1 = "(1,2,3,4,5,6,7,8,9,10,11)/11"
	p2 = "(3,7,11,8)(4,10,5,6)/11"
)

func glob(tb testing.TB, pattern string) []string {
	tb.Helper()
	names, err := filepath.Glob(pattern)
	require.NoError(tb, err)
	require.NotEmpty(tb, names, pattern)
	return names
}

func sample(tb testing.TB, name string) *groupio.Elements {
	tb.Helper()
	return parse(tb, readFile(tb, filepath.Join("testdata", name)), 0)
}

func order(tb testing.TB, m *matrix.Matrix) *big.Int {
	tb.Helper()
	n, err := m.Order(tb.Context())
	require.NoError(tb, err)
	return n
}

func TestMatrixSamples(t *testing.T) {
	for _, c := range []struct {
		patterns     string
		q, order     int64
		files, count int
	}{
		{patterns: "a7*", q: 7, order: 150, files: 6},
		{patterns: "a9* continuation.g", q: 9, order: 59048, files: 10},
		{patterns: "a25.*", q: 25, order: 135408, files: 6},
		{patterns: "a256.*", q: 256, order: 65535, files: 5},
	} {
		var first string
		for pattern := range strings.FieldsSeq(c.patterns) {
			for _, path := range glob(t, filepath.Join("testdata", pattern)) {
				e := parse(t, readFile(t, path), 0)
				if c.count++; first == "" {
					first = show(e)
				}
				require.Equal(t, first, show(e), path)
				require.Len(t, e.Matrices, 1, path)
				assert.EqualValues(t, c.q, e.Ambient().Field.Order(), path)
				assert.Equal(t, c.order, order(t, e.Matrices[0]).Int64(), path)
			}
		}
		assert.Equal(t, c.files, c.count, c.patterns)
	}
}

func TestOtherSamples(t *testing.T) {
	for names, want := range map[string]string{
		"p1.mode12":                                  p1,
		"p2.mode12 p2.keyword p2.base0 p2.base1":     p2,
		"p1p2.mode12 p1p2.base1 p1p2-group.g p1p2.M": p1 + " " + p2,
		"a25-p2.multi":                               show(sample(t, "a25.mode3")) + " " + p2,
		"a7.mode1":                                   "GF(7)[1 3 1 4 4;5 0 3 4 4;2 6 0 6 5;6 3 4 3 2;1 4 4 2 1]",
		"large-prime.g":                              "GF(65537)[1 2;3 65536]",
		"large-extension.g":                          "GF(1048576)[525177 880938;0 1]",
	} {
		for name := range strings.FieldsSeq(names) {
			assert.Equal(t, want, show(sample(t, name)), name)
		}
	}
	for _, name := range []string{"z.intmat", "z.mode8"} {
		assert.Equal(t, show(sample(t, "a7.mode1")), show(parse(t, readFile(t, "testdata/"+name), 7)), name)
	}
	want := matrix.New(field(t, 3), 11, 11)
	for i, j := range sample(t, "p2.mode12").Perms[0] {
		want.Set(i, int(j), 1)
	}
	assert.Equal(t, showMatrix(want), show(sample(t, "p2.mode2")))
}

// A file that is cut off anywhere must not yield a different element. The
// exception is a cut inside the last number, which nothing can detect.
func TestTruncatedSamples(t *testing.T) {
	for _, name := range strings.Fields("a7.mode1 a9.keyword a9.small a25.mode3 p2.keyword p2.base0 p1p2.base1 a9.g p1p2-group.g") {
		text := readFile(t, "testdata/"+name)
		for n := range len(strings.TrimSpace(text)) - 1 {
			_, err := groupio.Parse(t.Context(), in(text[:n]), groupio.Options{})
			require.Error(t, err, "%s cut at byte %d", name, n)
		}
	}
}
