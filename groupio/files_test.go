package groupio_test

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/job"
)

func TestPrefixes(t *testing.T) {
	for _, c := range []struct{ files, input, want, fault string }{
		{files: "G.m2 G.m1 G.1 GG.m3 G.m1.bak G.txt", input: "G", want: "G.m1 G.m2"},
		{files: "G.m1 G.m2", input: "G.", want: "G.m1 G.m2"},
		{files: "G.m1 G.m2", input: "G.m2", want: "G.m2"},
		{files: "d/G.M1 d/G.m2 d/G/x", input: "d/G", want: "d/G.M1 d/G.m2"},
		{files: "2.G.b1 2.G.g", input: "2.G", want: "2.G.b1"},
		{files: "G.1 G.2 G.3 G.4 G.5 G.6 G.7 G.8 G.9 G.10", input: "G", want: "G.1 G.2 G.3 G.4 G.5 G.6 G.7 G.8 G.9 G.10"},
		{files: "G.g G.M", input: "G", want: "G.g"},
		{files: "G.m1 G.m3", input: "G", fault: "G: there is a gap in the numbering: found G.m3, but G.m2 is missing"},
		{files: "G.m2", input: "G", fault: "G.m1 is missing"},
		{files: "G.m0 G.m1", input: "G", fault: "generators are numbered from 1"},
		{files: "G.m1 G.M1", input: "G", fault: "could be generator 1"},
		{files: "d/x", input: "d", fault: "d: this is a directory"},
		{files: "H.m1", input: "G", fault: "G: file does not exist, and neither does G.m1"},
	} {
		fsys := fstest.MapFS{}
		for name := range strings.FieldsSeq(c.files) {
			fsys[name] = &fstest.MapFile{Data: []byte(name)}
		}
		files, err := groupio.ReadFiles(t.Context(), []string{c.input}, groupio.Options{FS: fsys})
		if c.fault != "" {
			assert.ErrorContains(t, err, c.fault)
			continue
		}
		require.NoError(t, err)
		var names []string
		for _, f := range files {
			names = append(names, f.Name)
			assert.Equal(t, f.Name, string(f.Data))
		}
		assert.Equal(t, c.want, strings.Join(names, " "))
	}
}

func TestHostFiles(t *testing.T) {
	prefix := filepath.Join(t.TempDir(), "my [group]")
	require.NoError(t, os.WriteFile(prefix+".m1", []byte("1 2 1 1\n1\n"), 0o600))
	require.NoError(t, os.WriteFile(prefix+".M2", []byte("[[Z(4)]]"), 0o600))
	opt := groupio.Options{Stdin: strings.NewReader("1 4 1 1\n3")}
	gens, err := groupio.Load(t.Context(), []string{prefix, "-"}, opt)
	require.NoError(t, err)
	assert.Equal(t, "GF(4)[1] GF(4)[2] GF(4)[3]", show(gens))
	assert.Equal(t, []string{prefix + ".m1", prefix + ".M2", "standard input"}, gens.Names)

	_, err = groupio.Load(t.Context(), []string{prefix + "x"}, opt)
	assert.ErrorIs(t, err, fs.ErrNotExist)
	_, err = groupio.Load(t.Context(), []string{"-", "-"}, opt)
	assert.ErrorContains(t, err, "only once")
}

func TestEmptyPromisesAllocateNothing(t *testing.T) {
	for _, text := range []string{
		"1 2 60000 60000\n0101\n", "6 65537 30000 30000\n1 2\n", "matrix field=9 rows=50000 cols=50000\n",
		"12 1 100000000 1000\n1\n", "permutation degree=100000000\n1\n", words(2, 60000, 60000, 0), words(-1, 1e8, 1, 0),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := load(t, text, 0)
		runtime.ReadMemStats(&after)
		assert.ErrorContains(t, err, "the file is too short")
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<20), "%q", text)
	}
}

func TestMemoryBudget(t *testing.T) {
	control := &job.Control{MaxMemory: 1 << 20}
	for _, text := range []string{
		"(1,100000000)", "PermList([1..100000000])", "IdentityMat(9999,GF(2))", "PermutationGroup<100000000|>",
		"2 2 9999 9999\n" + strings.Repeat("1\n", 9999), strings.Repeat(" ", 2<<20),
		"(1,100000)" + strings.Repeat(",()", 9), strings.Repeat("(1)", 1e5),
		fmt.Sprintf("a:=[%s];%s", strings.Repeat("(),", 1000), strings.Repeat("Group(a);", 1000)),
	} {
		_, err := groupio.Load(t.Context(), []string{"-"}, groupio.Options{Stdin: strings.NewReader(text), Control: control})
		assert.ErrorIs(t, err, job.ErrMemory, "%.40q", text)
		assert.Equal(t, control.MaxMemory, control.Available())
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, text := range []string{"1 2 1 1\n1\n", "12 1 1 1\n1\n", "1 0\n0 1\n", "(1,2)", "[[Z(2)]]", words(-1, 1, 1, 0)} {
		_, err := groupio.Parse(ctx, in(text), groupio.Options{Field: 2})
		assert.ErrorIs(t, err, context.Canceled, "%q", text)
	}
}

func TestCancellationWhileWaitingForInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	pipe, writer := io.Pipe()
	defer writer.Close()
	go func() {
		_, _ = io.WriteString(writer, "(1,2)")
		cancel()
	}()
	_, err := groupio.Load(ctx, []string{"-"}, groupio.Options{Stdin: pipe})
	assert.ErrorIs(t, err, context.Canceled)
}
