package atomicfile

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestOldContentStaysUntilTheNewIsWhole(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "file")
	old, fresh := []byte("old"), bytes.Repeat([]byte("new"), 1<<16)
	require.NoError(t, os.WriteFile(path, old, 0o600))
	holds := func(want []byte) {
		got, err := os.ReadFile(path)
		require.NoError(t, err)
		require.True(t, bytes.Equal(want, got))
	}
	write := func(result error) error {
		return Write(path, func(w io.Writer) error {
			_, err := w.Write(fresh)
			require.NoError(t, err)
			holds(old)
			return result
		})
	}

	require.NoError(t, Check(path))
	failure := errors.New("failure")
	require.ErrorIs(t, write(failure), failure)
	holds(old)
	require.NoError(t, write(nil))
	holds(fresh)

	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	require.Len(t, entries, 1)
}

func TestCheckNamesThePath(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{dir, filepath.Join(dir, "missing", "file")} {
		require.ErrorContains(t, Check(path), "cannot write "+path+": ")
	}
}
