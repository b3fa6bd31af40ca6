//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/internal/testenv"
)

// shell runs a command line in dir, and returns all that it prints.
func shell(t *testing.T, dir, line string) (string, int) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-c", strings.ReplaceAll(line, "go run ./cmd/matbsgs", "matbsgs"))
	cmd.Dir = dir
	output, err := cmd.CombinedOutput()
	return string(output), exitStatus(err)
}

// TestManual runs the commands in the "console" blocks of each page, in order
// and in one directory. A command must print what the page shows, where "..."
// stands for any text, or succeed if the page shows nothing.
func TestManual(t *testing.T) {
	pages, err := filepath.Glob(testenv.Root("docs", "*.md"))
	require.NoError(t, err)
	blocks := regexp.MustCompile("(?s)```console(\n.*?)\n```")
	commands := 0
	for _, page := range append(pages, testenv.Root("README.md")) {
		text, err := os.ReadFile(page)
		require.NoError(t, err)
		var steps []string
		for _, block := range blocks.FindAllStringSubmatch(string(text), -1) {
			steps = append(steps, strings.Split(block[1], "\n$ ")[1:]...)
		}
		commands += len(steps)
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			for _, step := range steps {
				line, shown, _ := strings.Cut(step, "\n")
				output, status := shell(t, dir, line)
				if shown == "" {
					require.Zero(t, status, "%s\n%s", line, output)
					continue
				}
				pattern := strings.ReplaceAll(regexp.QuoteMeta(shown), `\.\.\.`, ".*")
				require.Regexp(t, `(?s)\A`+pattern+`\n\z`, output, line)
			}
		})
	}
	require.Positive(t, commands)
}

func TestHelpExamples(t *testing.T) {
	manual, err := os.ReadFile(testenv.Root("docs", "commands.md"))
	require.NoError(t, err)
	for _, cmd := range rootCommand(new(tool), nil).Commands() {
		t.Run(cmd.Name(), func(t *testing.T) {
			t.Parallel()
			require.Contains(t, string(manual), "\n## "+cmd.Name())
			require.Contains(t, cmd.Example, "matbsgs "+cmd.Name())
			output, status := shell(t, t.TempDir(), "set -e\n"+cmd.Example)
			require.Zero(t, status, output)
		})
	}
}
