package bench

import (
	"bytes"
	"context"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/internal/testenv"
)

func TestMain(m *testing.M) {
	if ServeChild(os.Stdout) {
		return
	}
	// Under the race detector each child would wait a second at its end.
	_ = os.Setenv("GORACE", "atexit_sleep_ms=0")
	m.Run()
}

func newRunner(t *testing.T, match string, change func(*Settings)) *Runner {
	s := Settings{Match: regexp.MustCompile(match), Seeds: 1, Timeout: time.Minute, PeerTimeout: time.Minute, GAP: "gap"}
	if change != nil {
		change(&s)
	}
	r, err := NewRunner(s, func(text string) { t.Log(text) })
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, r.Close()) })
	return r
}

func runSuite(t *testing.T, r *Runner, name string) (rows []Row, markdown string) {
	suite, err := FindSuite(name)
	require.NoError(t, err)
	require.NoError(t, r.Run(t.Context(), suite, func(row Row) error {
		rows = append(rows, row)
		return nil
	}))
	return rows, suite.Markdown(rows)
}

func writeFile(t *testing.T, dir, name, text string) string {
	file := filepath.Join(dir, name)
	require.NoError(t, os.WriteFile(file, []byte(text), 0o600))
	return file
}

// smallList has GL(3,2) twice, once with a wrong order, and Sym(5) twice.
func smallList(t *testing.T) []string {
	dir := t.TempDir()
	for _, name := range []string{"L3_2", "mistaken"} {
		writeFile(t, dir, name+".m1", "1 2 3 3\n110\n010\n001\n")
		writeFile(t, dir, name+".m2", "1 2 3 3\n010\n001\n100\n")
	}
	writeFile(t, dir, "S5", "(1,2,3,4,5)\n(1,2)\n")
	return []string{writeFile(t, dir, "groups.tsv", "\ufeffprefix\ttier\tpaper_orbit\tgap_s\torder\r\n# a comment\r\n\r\n"+
		"L3_2\tcore\t14\t0.1\t168\r\nmistaken\tcore\t-\t-\t169\r\nS5\tperm\t-\t1\t120\r\nS5\thorizon\t-\t-\t120\r\n")}
}

func TestOrdersAreChecked(t *testing.T) {
	r := newRunner(t, "", func(s *Settings) { s.Lists, s.Seeds, s.OneThread, s.Always = smallList(t), 2, true, true })
	rows, text := runSuite(t, r, "groups")
	require.Len(t, rows, 3)
	for i, wrong := range []bool{false, true, false} {
		require.Equal(t, wrong, rows[i].IsWrong(), rows[i].Name)
	}
	require.Len(t, rows[0].Ours[oneThread], 2)
	require.True(t, rows[0].Ours[verifyAlways].proved())
	require.Contains(t, text, "WRONG: mistaken, matbsgs all threads, seed 1: gave 168 in place of 169")
}

func TestFilters(t *testing.T) {
	list := smallList(t)
	selected := func(match string, tiers ...string) (names []string) {
		r := newRunner(t, match, func(s *Settings) { s.Tiers = tiers })
		_ = r.eachGroup(t.Context(), list, anyGroup, func(context.Context, subject, *Row) error { return nil }, func(row Row) error {
			names = append(names, row.Name+" "+row.Tier)
			return nil
		})
		return names
	}
	require.Equal(t, []string{"L3_2 core", "S5 perm"}, selected(`\d`))
	require.Equal(t, []string{"S5 perm", "S5 horizon"}, selected("", "perm", "horizon"))
	require.Empty(t, selected("S5", "core"))
}

func TestSeveralLists(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "C3", "(1,2,3)\n")
	long := writeFile(t, dir, "long.tsv", "order\tprefix\n"+strings.Repeat("7", 19000)+"\tC3\n")
	rows, text := runSuite(t, newRunner(t, "S5|C3", func(s *Settings) { s.Lists = append(smallList(t), long) }), "groups")
	require.Len(t, rows, 2)
	require.False(t, rows[0].IsWrong())
	require.Contains(t, text, "gave 3 in place of 777777777777777777777777777777... (19000 digits)\n")
}

func TestBaseline(t *testing.T) {
	testenv.Slow(t)
	binary := filepath.Join(t.TempDir(), "matbsgs.exe")
	out, err := exec.Command("go", "build", "-o", binary, testenv.Root("cmd", "matbsgs")).CombinedOutput()
	require.NoError(t, err, "%s", out)

	r := newRunner(t, "", func(s *Settings) { s.Lists, s.Baseline, s.Seeds = smallList(t), binary, 2 })
	rows, _ := runSuite(t, r, "baseline")
	for _, c := range baselineColumns {
		require.Len(t, rows[0].Peers[c.name], 2)
		require.Equal(t, "168", rows[0].Peers[c.name].answer())
		require.Equal(t, Wrong, rows[1].Peers[c.name][0].Status)
	}
	require.True(t, r.runBaseline(t.Context(), source{Example: "M12"}, "auto", 1).Proved)
	require.False(t, r.runBaseline(t.Context(), source{Example: "M12"}, "never", 1).Proved)
	require.Contains(t, r.runBaseline(t.Context(), source{Path: "absent"}, "auto", 1).Note, "absent")
	r.Timeout = time.Microsecond
	require.Equal(t, Timeout, r.runBaseline(t.Context(), source{Example: "Co1"}, "always", 1).Status)
}

func TestBadLists(t *testing.T) {
	for text, message := range map[string]string{
		"prefix order\n":                         "list:1: expected a heading",
		"prefix\torder\n\nA\n":                   "list:3: 1 columns, but the heading has 2",
		"prefix\torder\nA\t0\n":                  `list:2: the order "0"`,
		"prefix\torder\tpaper_orbit\nA\t1\tmany": `list:2: the paper_orbit "many"`,
	} {
		_, err := readList(writeFile(t, t.TempDir(), "list", text))
		require.ErrorContains(t, err, message)
	}
}

func TestDisguiseKeepsTheOrder(t *testing.T) {
	for _, conjugate := range []bool{false, true} {
		r := newRunner(t, "M11|Cube", func(s *Settings) { s.Conjugate, s.Rescramble = conjugate, !conjugate })
		entries, err := r.groups(t.Context(), nil, func(e entry) bool { return r.matches(e.name) })
		require.NoError(t, err)
		require.Len(t, entries, 2)
		for _, e := range entries {
			s, err := r.prepare(t.Context(), e)
			require.NoError(t, err)
			written := func(from source) string {
				gens, err := from.load(t.Context())
				require.NoError(t, err)
				var text bytes.Buffer
				require.NoError(t, groupio.Write(&text, groupio.MeatAxe, gens))
				return text.String()
			}
			require.NotEqual(t, written(e.source), written(s.source))
			require.Equal(t, Answered, r.chain(t.Context(), s, chainTask{}, 1)[0].Status)
		}
	}
}

func TestOurTimeoutIsNoTime(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "free.ace", "Group Generators: a,b;\nGroup Relators: a^2;\n")
	writeFile(t, dir, "A5.ace", "Group Generators: a,b;\nGroup Relators: a^2, b^3, (ab)^5;\nSubgroup Generators: b;\n")
	r := newRunner(t, "free", func(s *Settings) { s.Presentations, s.Seeds, s.Timeout = dir, 3, 10*time.Millisecond })
	rows, text := runSuite(t, r, "cosets")
	require.Len(t, rows[0].Ours[allThreads], 1)
	require.Contains(t, text, "| free | timeout at 10 ms |")

	rows, _ = runSuite(t, newRunner(t, "A5", func(s *Settings) { s.Presentations = dir }), "cosets")
	require.Equal(t, "20", rows[0].Ours[allThreads].answer())
}

func TestTable1(t *testing.T) {
	rows, text := runSuite(t, newRunner(t, "L3_2", func(s *Settings) { s.Lists = smallList(t) }), "table1")
	require.Len(t, rows, 1)
	require.Contains(t, text, "| butler | 0.5 (1) | 0 | 0 |")
}

func TestBuiltRowsHaveTheOrdersOfTable1(t *testing.T) {
	r := newRunner(t, "", nil)
	rows, err := r.builtRows(t.Context())
	require.NoError(t, err)
	var orders []string
	for _, e := range rows {
		orders = append(orders, e.order)
		require.Equal(t, Answered, r.chain(t.Context(), subject{entry: e}, chainTask{}, 1)[0].Status, e.name)
	}
	for _, powers := range [][]int64{{2, 81, 3, 13}, {2, 135, 3, 40}, {22, 27, 3, 13}, {2, 95, 5, 16}, {2, 31, 3, 48}, {2, 27, 3, 121}, {2, 39, 3, 24}} {
		power := func(i int) *big.Int { return new(big.Int).Exp(big.NewInt(powers[i]), big.NewInt(powers[i+1]), nil) }
		require.Contains(t, orders, new(big.Int).Mul(power(0), power(2)).String())
	}
}

func TestMembership(t *testing.T) {
	r := newRunner(t, "L3_2|S5", func(s *Settings) { s.Lists = smallList(t) })
	rows, _ := runSuite(t, r, "membership")
	require.Len(t, rows, 2)
	for _, row := range rows {
		require.Equal(t, Answered, row.Ours[allThreads][0].Status)
	}

	dir := t.TempDir()
	even := subject{entry: entry{source: source{Path: writeFile(t, dir, "A4", "(1,2,3)\n(2,3,4)\n")}, order: "12"}}
	cell := r.chain(t.Context(), even, chainTask{Members: writeFile(t, dir, "members", "(1,2,4)\n(3,4)\n")}, 1)
	require.Equal(t, Wrong, cell[0].Status)
}

func TestKernel(t *testing.T) {
	rows, _ := runSuite(t, newRunner(t, `^GF\(9\), 100`, nil), "kernels")
	require.Len(t, rows, 1)
	require.Equal(t, Answered, rows[0].Ours[oneThread][0].Status)
}

func TestOrbit(t *testing.T) {
	row := newRow("plane")
	require.NoError(t, newRunner(t, "", nil).planeOrbit(t.Context(), row, 101))
	for _, column := range []string{oneThread, twoThreads} {
		run := row.Ours[column][0]
		require.Equal(t, Answered, run.Status)
		require.EqualValues(t, 2*(101*101-1), run.Images)
	}
}

func TestIncrement(t *testing.T) {
	table, places := make([]byte, 4), []uint32{3, 0, 3, 1, 2}
	increment(table, places[:4], places[1:])
	require.Equal(t, []byte{1, 1, 0, 2}, table)
}

func TestMissingPeersTakeNoPart(t *testing.T) {
	t.Setenv("CC", filepath.Join(t.TempDir(), "cc"))
	r := newRunner(t, "M11", func(s *Settings) { s.Peers, s.GAP = knownPeers, filepath.Join(t.TempDir(), "gap") })
	rows, _ := runSuite(t, r, "sporadic")
	require.Empty(t, rows[0].Peers)
	require.Empty(t, r.compile(t.Context(), libraries[0]))
}

func TestCancelledRowIsDropped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	rows := 0
	err := newRunner(t, "", nil).Run(ctx, Suites()[0], func(Row) error {
		rows++
		cancel()
		return nil
	})
	require.ErrorIs(t, err, context.Canceled)
	require.Equal(t, 1, rows)
}

func TestGAP(t *testing.T) {
	testenv.Slow(t)
	testenv.GAP(t, "")
	r := newRunner(t, "", func(s *Settings) { s.Lists, s.Peers, s.Rescramble, s.Seeds = smallList(t), []string{peerGAP}, true, 2 })
	for _, suite := range []string{"groups", "membership"} {
		rows, _ := runSuite(t, r, suite)
		for i, status := range []Status{Answered, Wrong, Answered} {
			require.Equal(t, status, rows[i].Peers[peerGAP][0].Status, rows[i])
		}
	}
	r.SkipUnanswered = true
	rows, _ := runSuite(t, r, "groups")
	require.Equal(t, Cell{{Status: NotRun}}, rows[1].Peers[peerGAP])

	// After an error or a timeout, another GAP takes over.
	gap := r.peer(t.Context(), peerGAP)
	require.Contains(t, r.try(t.Context(), gap, trial{call: "1/0;"})[0].Note, "must not be zero")
	r.PeerTimeout = 50 * time.Millisecond
	require.Equal(t, Cell{{Status: Timeout, Seed: 1, Limit: 0.05}}, r.try(t.Context(), gap, trial{call: "while true do od;"}))
	r.PeerTimeout = time.Minute
	const text = "a\"b\\c"
	require.Equal(t, Answered, r.try(t.Context(), gap, trial{call: fmt.Sprintf("BenchReply(1, %s);", gapString(text)), answer: text})[0].Status)
}
