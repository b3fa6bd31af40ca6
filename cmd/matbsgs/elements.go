package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/matbsgs/matbsgs/gf"
	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/matrix"
)

// elementOutput holds the flags of a command whose answer is a list of elements.
type elementOutput struct {
	tool   *tool
	format groupio.Format
	path   string
	split  bool
}

func addElementOutput(t *tool, cmd *cobra.Command) *elementOutput {
	o := &elementOutput{tool: t, format: groupio.MeatAxe}
	addChoice(cmd, &o.format, "to", "format of the elements", groupio.MeatAxe, groupio.Binary, groupio.GAP, groupio.Magma, groupio.Cycles)
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "write the elements to `FILE`")
	cmd.Flags().BoolVar(&o.split, "split", false, "write a file for each element: FILE.m1, FILE.m2, ..., or FILE.1, ... in binary")
	cmd.PreRunE = func(*cobra.Command, []string) error { return o.check() }
	return o
}

func (o *elementOutput) check() error {
	switch {
	case !o.split:
		return checkWritable(o.path)
	case !o.toFile() || o.format != groupio.MeatAxe && o.format != groupio.Binary:
		return errors.New("--split needs -o FILE, and the format meataxe or binary")
	}
	return checkWritable(o.numbered(1))
}

func (o *elementOutput) toFile() bool { return o.path != "" && o.path != "-" }

func (o *elementOutput) numbered(i int) string {
	if o.format == groupio.Binary {
		return fmt.Sprintf("%s.%d", o.path, i)
	}
	return fmt.Sprintf("%s.m%d", o.path, i)
}

// write writes e as the flags say. With --json and no file it returns the
// elements for the caller's object instead.
func (o *elementOutput) write(e *groupio.Elements) ([]jsonElement, error) {
	switch {
	case o.split:
		return nil, o.writeEach(e)
	case o.tool.json && !o.toFile():
		return jsonElements(e), nil
	}
	return nil, o.writeTo(o.path, e)
}

func (o *elementOutput) writeTo(path string, e *groupio.Elements) error {
	return o.tool.writeFile(path, func(w io.Writer) error { return groupio.Write(w, o.format, e) })
}

func (o *elementOutput) writeEach(e *groupio.Elements) error {
	// A file left from a longer list would pass for one more generator.
	if stale := o.numbered(e.Len() + 1); exists(stale) {
		return fmt.Errorf("%s would be read with the %d new files: remove it, or choose another name", stale, e.Len())
	}
	for i := range e.Len() {
		var one groupio.Elements
		if j := i - len(e.Matrices); j < 0 {
			one.Matrices = e.Matrices[i : i+1]
		} else {
			one.Perms = e.Perms[j : j+1]
		}
		if err := o.writeTo(o.numbered(i+1), &one); err != nil {
			return err
		}
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// print writes an answer that consists of the elements alone.
func (o *elementOutput) print(e *groupio.Elements) error {
	list, err := o.write(e)
	if err != nil || !o.tool.json {
		return err
	}
	return printJSON(o.tool, struct {
		Count    int           `json:"count"`
		Elements []jsonElement `json:"elements,omitzero"`
	}{e.Len(), list})
}

// stream prints n elements that next makes on demand. They are held all at
// once only if the format needs that.
func (o *elementOutput) stream(n int64, next func(n int64) (*groupio.Elements, error)) error {
	if n == 0 || o.split || o.tool.json || o.format == groupio.GAP || o.format == groupio.Magma {
		e, err := next(n)
		if err != nil {
			return err
		}
		return o.print(e)
	}
	return o.tool.writeFile(o.path, func(w io.Writer) error {
		// Write would flush a bufio.Writer that it can see, after each element.
		w = struct{ io.Writer }{w}
		for range n {
			e, err := next(1)
			if err == nil {
				err = groupio.Write(w, o.format, e)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// jsonElement is a matrix, with entries numbered as in the MeatAxe, or a
// permutation, with points numbered from 1.
type jsonElement struct {
	Field  uint32      `json:"field,omitzero"`
	Rows   [][]gf.Elem `json:"rows,omitzero"`
	Images []uint32    `json:"images,omitzero"`
}

func jsonElements(e *groupio.Elements) []jsonElement {
	list := make([]jsonElement, 0, e.Len())
	for _, m := range e.Matrices {
		list = append(list, jsonElement{Field: m.Field().Order(), Rows: entries(m)})
	}
	for _, p := range e.Perms {
		list = append(list, jsonElement{Images: fromOne(p)})
	}
	return list
}

func entries(m *matrix.Matrix) [][]gf.Elem {
	n, cols := m.Dims()
	rows := make([][]gf.Elem, n)
	for i := range rows {
		rows[i] = make([]gf.Elem, cols)
		m.Space().Unpack(rows[i], m.Row(i))
	}
	return rows
}

// fromOne numbers points as users do.
func fromOne(points []uint32) []uint32 {
	raised := make([]uint32, len(points))
	for i, x := range points {
		raised[i] = x + 1
	}
	return raised
}
