// Package atomicfile replaces files so that a failure or a kill at any moment
// leaves the old content or the new, whole.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Write gives path the content that write produces. It follows a symbolic link
// and keeps the permissions. A device or a pipe is written in place.
func Write(path string, write func(io.Writer) error) error {
	f, target, err := create(path)
	if err != nil {
		return named(path, err)
	}
	w := bufio.NewWriterSize(f, 1<<16)
	if err = write(w); err == nil {
		err = w.Flush()
	}
	if err == nil && target != "" {
		err = f.Sync()
	}
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	if target != "" {
		if err == nil {
			err = os.Rename(f.Name(), target)
		}
		if err != nil {
			_ = os.Remove(f.Name()) // err is the news
		}
	}
	return named(path, err)
}

// Check reports why [Write] could not begin, so that a long computation does
// not end in a mistyped path.
func Check(path string) error {
	if info, err := os.Stat(path); err == nil && !info.IsDir() && !info.Mode().IsRegular() {
		return nil // opening a pipe would disturb its reader
	}
	f, _, err := create(path)
	if err == nil {
		err = errors.Join(f.Close(), os.Remove(f.Name()))
	}
	return named(path, err)
}

// create opens a new file that is to be renamed to target, or else path itself
// with no target.
func create(path string) (f *os.File, target string, err error) {
	old, statErr := os.Stat(path)
	if statErr == nil && !old.Mode().IsRegular() {
		f, err = os.OpenFile(path, os.O_WRONLY, 0)
		return f, "", err
	}
	if target, err = filepath.EvalSymlinks(path); err != nil {
		target = path
	}
	temporary := filepath.Join(filepath.Dir(target), fmt.Sprintf(".matbsgs-%016x.tmp", rand.Uint64()))
	f, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil && statErr == nil {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	return f, target, err
}

// named puts the user's path in the place of the temporary one.
func named(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return &fs.PathError{Op: "cannot write", Path: path, Err: e.Err}
	}
	return err
}
