package groupio_test

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/internal/testenv"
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
