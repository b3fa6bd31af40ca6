package matbsgs

import (
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/internal/testenv"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

// TestGroupsOfKnownOrder goes through the list of the benchmark, with the matrix
// groups in fresh bases. It leaves those that take seconds to the benchmark.
func TestGroupsOfKnownOrder(t *testing.T) {
	testenv.Slow(t)
	list, err := os.ReadFile(testenv.Shared(t, "groups", "groups.tsv"))
	require.NoError(t, err)
	rng, count := rand.New(rand.NewPCG(1, 1)), 0
	for line := range strings.Lines(string(list)) {
		fields := strings.Fields(line)
		prefix, tier, want := fields[0], fields[1], fields[len(fields)-1]
		if !slices.Contains([]string{"core", "perm", "hard"}, tier) {
			continue
		}
		e, err := groupio.Load(t.Context(), []string{testenv.Shared(t, "groups", prefix)}, groupio.Options{})
		require.NoError(t, err)
		if len(e.Perms) > 0 {
			g, err := NewPermGroup(len(e.Perms[0]), e.Perms, Options[perm.Perm]{Verify: VerifyNever})
			require.NoError(t, err)
			requireKnownOrder(t, g, want, prefix)
		} else if s := e.Matrices[0].Space(); s.Dim() < 300 {
			gens := families.Group{Gens: e.Matrices}.Conjugated(rng).Gens
			g, err := NewMatrixGroup(s, gens, Options[*matrix.Matrix]{Verify: VerifyNever})
			require.NoError(t, err)
			requireKnownOrder(t, g, want, prefix)
		}
		count++
	}
	require.NotZero(t, count)
}

func requireKnownOrder[E any](t *testing.T, g *Group[E], want, name string) {
	t.Helper()
	defer g.Release()
	order, err := g.Order(t.Context())
	require.NoError(t, err, name)
	require.Equal(t, want, order.String(), name)
}
