package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/matbsgs/matbsgs"
	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

// parseSaved returns the saved chain that the files are, or nil if they are
// something else.
func (in *input) parseSaved(files []groupio.File) (*source, error) {
	for _, file := range files {
		if !matbsgs.IsSavedChain(file.Data) {
			continue
		}
		s, err := savedSource(file.Data)
		switch {
		case err != nil:
		case len(files) > 1:
			err = errors.New("a saved chain must be the only input")
		case in.field != 0 && s.ambient.Field != nil && uint64(s.ambient.Field.Order()) != in.field:
			err = fmt.Errorf("the chain is over %v, and --field cannot change that", s.ambient.Field)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		return s, nil
	}
	return nil, nil
}

func savedSource(data []byte) (*source, error) {
	chain, err := matbsgs.ParseChain(data)
	if err != nil {
		return nil, err
	}
	if chain.IsMatrix() {
		g, err := chain.MatrixGroup(matbsgs.Options[*matrix.Matrix]{})
		if err != nil {
			return nil, err
		}
		return &source{matrices{}.elements(g.Generators()), groupio.Ambient{Field: g.Space().Field(), Degree: g.Degree()}, chain}, nil
	}
	g, err := chain.PermGroup(matbsgs.Options[perm.Perm]{})
	if err != nil {
		return nil, err
	}
	return &source{permutations{}.elements(g.Generators()), groupio.Ambient{Degree: g.Degree()}, chain}, nil
}

// addChainOutput adds the flag that names the file for a chain.
func addChainOutput(cmd *cobra.Command, usage string) *string {
	path := cmd.Flags().StringP("output", "o", "", usage)
	cmd.PreRunE = func(*cobra.Command, []string) error { return checkWritable(*path) }
	return path
}

// save writes the chain to path, unless that is empty.
func (g *group[E]) save(ctx context.Context, path string) error {
	if path == "" {
		return nil
	}
	return g.tool.writeFile(path, func(w io.Writer) error { return g.Save(ctx, w) })
}
