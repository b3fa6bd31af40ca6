package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/matbsgs/matbsgs"
	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/internal/examples"
)

// input holds the flags that say where generators come from.
type input struct {
	tool      *tool
	example   string
	field     uint64
	readStdin bool
}

func addInput(t *tool, cmd *cobra.Command) *input {
	in := &input{tool: t}
	cmd.Flags().StringVar(&in.example, "example", "", "take the embedded group `NAME` as input; 'matbsgs examples' lists them")
	cmd.Flags().Uint64Var(&in.field, "field", 0, "read matrices over GF(`Q`); plain rows and integer matrices need it")
	must(cmd.RegisterFlagCompletionFunc("example", completeExample))
	return in
}

func (in *input) options() groupio.Options {
	return groupio.Options{Field: in.field, Control: in.tool.control}
}

// read returns the files that some inputs stand for.
func (in *input) read(ctx context.Context, inputs ...string) ([]groupio.File, error) {
	if slices.Contains(inputs, "-") {
		if in.readStdin {
			return nil, errors.New("standard input can be read only once")
		}
		in.readStdin = true
	}
	if slices.Contains(inputs, "") {
		return nil, errors.New("a file name is empty")
	}
	return groupio.ReadFiles(ctx, inputs, in.options())
}

// files returns the files that the arguments or --example stand for.
func (in *input) files(ctx context.Context, args []string) ([]groupio.File, error) {
	switch {
	case in.example == "" && len(args) == 0:
		return nil, errors.New("no input: give a file, a prefix, - for standard input, or --example NAME")
	case in.example == "":
		return in.read(ctx, args...)
	case len(args) > 0:
		return nil, fmt.Errorf("give either --example or an INPUT such as %q, not both", args[0])
	}
	e, err := examples.Find(in.example)
	if err != nil {
		return nil, err
	}
	return e.Files()
}

// source is what the input holds.
type source struct {
	*groupio.Elements
	ambient groupio.Ambient // set by generators
	saved   *matbsgs.SavedChain
}

// objects returns the matrices and permutations of the input as they stand.
func (in *input) objects(ctx context.Context, args []string) (*source, error) {
	files, err := in.files(ctx, args)
	if err != nil {
		return nil, err
	}
	if s, err := in.parseSaved(files); s != nil || err != nil {
		return s, err
	}
	objects, err := groupio.Parse(ctx, files, in.options())
	return &source{Elements: objects}, err
}

// generators returns the input as the generators of one group.
func (in *input) generators(ctx context.Context, args []string) (*source, error) {
	s, err := in.objects(ctx, args)
	if err != nil || s.saved != nil {
		return s, err
	}
	gens, err := s.Generators(ctx, in.options())
	if err != nil {
		return nil, err
	}
	return &source{Elements: gens, ambient: gens.Ambient()}, nil
}
