package groupio_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

var formats = []groupio.Format{groupio.MeatAxe, groupio.Binary, groupio.GAP, groupio.Magma}

func randomMatrices(tb testing.TB, q uint64, rows, cols int) *groupio.Elements {
	f, rng := field(tb, q), rand.New(rand.NewPCG(q, uint64(cols)))
	return &groupio.Elements{Matrices: []*matrix.Matrix{matrix.Random(f, rows, cols, rng), matrix.Random(f, rows, cols, rng)}}
}

func randomPerms(n int) *groupio.Elements {
	rng := rand.New(rand.NewPCG(1, uint64(n)))
	return &groupio.Elements{Perms: []perm.Perm{perm.Random(n, rng), perm.Random(n, rng)}}
}

func TestMatricesRoundTrip(t *testing.T) {
	for _, q := range []uint64{2, 3, 4, 5, 7, 8, 9, 11, 16, 17, 243, 256, 257, 625, 65536, 65537, 177147, 1 << 20, 4294967291} {
		for _, shape := range [][2]int{{1, 1}, {2, 2}, {4, 4}, {9, 9}, {1, 81}, {3, 1}} {
			e := randomMatrices(t, q, shape[0], shape[1])
			e.Matrices = append(e.Matrices, matrix.New(field(t, q), shape[0], shape[1]))
			for _, format := range formats {
				if format == groupio.Binary && q > 65536 || format == groupio.Magma && shape[0] != shape[1] {
					var out bytes.Buffer
					require.Error(t, groupio.Write(&out, format, e))
					require.Zero(t, out.Len())
					continue
				}
				require.Equal(t, show(e), show(parse(t, write(t, format, e), 0)), format)
			}
		}
	}
}

func TestPermsRoundTrip(t *testing.T) {
	for _, n := range []int{1, 2, 4, 100, 1000} {
		e := randomPerms(n)
		e.Perms = append(e.Perms, perm.Identity(n))
		for _, format := range formats {
			require.Equal(t, show(e), show(parse(t, write(t, format, e), 0)), format)
		}
		require.Equal(t, fmt.Sprint(e.Perms), fmt.Sprint(parse(t, write(t, groupio.Cycles, e), 0).Perms))
	}
}

func TestNoElementsRoundTrip(t *testing.T) {
	for _, format := range []groupio.Format{groupio.MeatAxe, groupio.Binary, groupio.Cycles, groupio.GAP} {
		assert.Zero(t, parse(t, write(t, format, &groupio.Elements{}), 0).Len(), format)
	}
}

func TestOutputsMayFollowEachOther(t *testing.T) {
	e := randomPerms(30)
	for _, format := range []groupio.Format{groupio.MeatAxe, groupio.Binary, groupio.Cycles} {
		text := write(t, format, e)
		assert.Equal(t, fmt.Sprint(append(e.Perms, e.Perms...)), fmt.Sprint(parse(t, text+text, 0).Perms), format)
	}
}

func TestBinaryMatchesSamples(t *testing.T) {
	for _, name := range []string{"a7.small", "a9.small", "a25.small", "a256.small", "p2.base0"} {
		assert.Equal(t, readFile(t, "testdata/"+name), write(t, groupio.Binary, sample(t, name)), name)
	}
}

func TestLinesAreShort(t *testing.T) {
	for _, e := range []*groupio.Elements{randomMatrices(t, 2, 90, 90), randomMatrices(t, 625, 30, 30), randomPerms(500)} {
		for _, format := range []groupio.Format{groupio.MeatAxe, groupio.GAP, groupio.Magma} {
			for line := range strings.SplitSeq(write(t, format, e), "\n") {
				require.LessOrEqual(t, len(line), 84, format)
			}
		}
	}
}

var errFull = errors.New("disk full")

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWriteErrors(t *testing.T) {
	for _, format := range append(formats, groupio.Cycles) {
		assert.ErrorIs(t, groupio.Write(fullDisk{}, format, randomPerms(3000)), errFull)
	}
	assert.ErrorContains(t, groupio.Write(fullDisk{}, "pdf", randomPerms(1)), `"pdf" is not a format`)
	assert.ErrorContains(t, groupio.Write(fullDisk{}, groupio.Cycles, randomMatrices(t, 2, 1, 1)), "cannot be written as cycles")
}
