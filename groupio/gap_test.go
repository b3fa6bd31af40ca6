package groupio_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/internal/testenv"
	"github.com/matbsgs/matbsgs/slp"
)

// gapSession collects GAP expressions, with the elements that each must list.
// GAP prints the lists in its own way, so the reader is tested on that too.
type gapSession struct {
	*testing.T
	expressions []string
	want        []*groupio.Elements
}

// file saves a text and returns its path as a GAP string.
func (s *gapSession) file(text string) string {
	path := filepath.Join(s.TempDir(), "data")
	require.NoError(s, os.WriteFile(path, []byte(text), 0o600))
	return fmt.Sprintf("%q", path)
}

func (s *gapSession) expect(want *groupio.Elements, format string, args ...any) {
	s.expressions, s.want = append(s.expressions, fmt.Sprintf(format, args...)), append(s.want, want)
}

func (s *gapSession) run(preamble string) {
	script := preamble + "\nSetPrintFormattingStatus(\"*stdout*\", true);\n"
	for _, expression := range s.expressions {
		script += "Print(" + expression + ", \"\\n@\\n\");\n"
	}
	answers := strings.Split(testenv.GAP(s, script), "@\n")
	require.Len(s, answers, len(s.want)+1)
	for i, want := range s.want {
		if f := want.Ambient().Field; f != nil {
			require.Equal(s, show(want), show(parse(s, answers[i], uint64(f.Order()))), s.expressions[i])
		} else {
			require.Equal(s, fmt.Sprint(want.Perms), fmt.Sprint(parse(s, answers[i], 0).Perms), s.expressions[i])
		}
	}
}

func TestGAPReadsGAPFormat(t *testing.T) {
	testenv.Slow(t)
	s := &gapSession{T: t}
	cases := []*groupio.Elements{randomPerms(1), randomPerms(300)}
	for _, q := range []uint64{2, 3, 4, 9, 25, 256, 257, 625, 65536, 65537, 177147, 1 << 20, 4294967291} {
		cases = append(cases, randomMatrices(t, q, 1, 1), randomMatrices(t, q, 7, 7))
	}
	for _, e := range cases {
		s.expect(e, "ReadAsFunction(%s)().generators", s.file(write(t, groupio.GAP, e)))
	}
	// A bare permutation is wrapped between its cycles, with no comma to mark its end.
	rng := rand.New(rand.NewPCG(3, 4))
	for range 20 {
		e := randomPerms(20 + rng.IntN(2000))
		e.Perms = e.Perms[:1]
		s.expect(e, "%v", e.Perms[0])
	}
	s.run("")
}

func TestAtlasRepReadsMeatAxeAndPrograms(t *testing.T) {
	testenv.Slow(t)
	const load = `LoadPackage("atlasrep", false)`
	if os.Getenv("MATBSGS_REQUIRE_ALL") == "" && !strings.HasSuffix(testenv.GAP(t, "Display("+load+");"), "true\n") {
		t.Skip("skipped: needs GAP's package AtlasRep")
	}
	s := &gapSession{T: t}
	for _, q := range []uint64{2, 3, 4, 5, 7, 8, 9, 11, 16, 25, 243, 256, 625} {
		e := randomMatrices(t, q, 3, 83)
		e.Matrices = e.Matrices[:1]
		s.expect(e, "ScanMeatAxeFile(%s)", s.file(write(t, groupio.MeatAxe, e)))
		if q <= 256 {
			s.expect(e, "FFMatOrPermCMtxBinary(%s)", s.file(write(t, groupio.Binary, e)))
		}
	}
	gens := randomPerms(40)
	first := &groupio.Elements{Perms: gens.Perms[:1]}
	s.expect(first, "ScanMeatAxeFile(%s)", s.file(write(t, groupio.MeatAxe, first)))
	s.expect(first, "[FFMatOrPermCMtxBinary(%s)]", s.file(write(t, groupio.Binary, first)))

	rng := rand.New(rand.NewPCG(5, 6))
	programs := []*slp.Program{slp.Word{}.Program(2), slp.Word{2}.Program(2), slp.Word{1}.Program(1), slp.Word{-1}.Program(1)}
	for lines := range 40 {
		programs = append(programs, randomProgram(rng, 1+lines%2, lines))
	}
	for _, p := range programs {
		inputs := gens.Perms[:p.Inputs()]
		outputs, err := slp.Eval(t.Context(), p, symmetricGroup{}, inputs)
		require.NoError(t, err)
		s.expect(&groupio.Elements{Perms: outputs}, "ResultOfStraightLineProgram(ScanStraightLineProgram(%s).program, %s)",
			s.file(writeProgram(t, p)), strings.ReplaceAll(fmt.Sprint(inputs), " ", ","))
	}
	s.run(load + ";")
}
