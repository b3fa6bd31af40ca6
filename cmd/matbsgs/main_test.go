package main

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/matbsgs/matbsgs/internal/chainfile"
)

// TestMain puts this program on the path of all tests, as matbsgs.
func TestMain(m *testing.M) {
	// The race detector would otherwise hold up every exit for a second.
	os.Setenv("GORACE", "atexit_sleep_ms=0")
	testscript.Main(m, map[string]func(){"matbsgs": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus, "spoil": spoil},
	})
}

// expectStatus is the script command "status N PROGRAM ARG...": exec, with the
// exit status N.
func expectStatus(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N PROGRAM ARG...")
	}
	if got := exitStatus(ts.Exec(args[1], args[2:]...)); strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// spoil is the script command "spoil level|bit|version FROM TO", which copies a
// saved chain with that fault.
func spoil(ts *testscript.TestScript, _ bool, args []string) {
	data := []byte(ts.ReadFile(args[1]))
	switch args[0] {
	case "level":
		f, err := chainfile.Decode(data)
		ts.Check(err)
		last, outputs := len(f.Levels)-1, f.Program.Outputs()
		f.Program = f.Program.Extract(outputs[:len(outputs)-f.Levels[last].Generators]...)
		f.Levels = f.Levels[:last]
		data = f.Encode()
	case "bit":
		data[len(data)/2] ^= 1
	case "version":
		data[len("\x89matbsgs")]++
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[2]), data, 0o600))
}

// exitStatus returns -1 for a process that did not start or was killed.
func exitStatus(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	if err != nil {
		return -1
	}
	return 0
}
