package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/matbsgs/matbsgs"
	"github.com/matbsgs/matbsgs/groupio"
	"github.com/matbsgs/matbsgs/slp"
)

type presentFlags struct {
	original        bool
	maxLength       uint32
	syntax, program string
}

func presentCommand(t *tool) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "present INPUT...",
		Short: "Print defining relations",
		Long: `Print defining relations on strong generators, or on the input generators. They
are always proved.`,
		Example: `  matbsgs present --program M11.slp --example M11 | matbsgs cosets -
  matbsgs present --original --to gap --example M11`,
	}
	f := &presentFlags{syntax: "ace"}
	cmd.Flags().BoolVar(&f.original, "original", false, "use the input generators")
	cmd.Flags().Uint32Var(&f.maxLength, "max-length", 1_000_000, "give up beyond `N` letters in all")
	addChoice(cmd, &f.syntax, "to", "syntax", "ace", "gap")
	cmd.Flags().StringVar(&f.program, "program", "", "write to `FILE` a program that gives the generators of the presentation")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if f.program == "-" {
			return errors.New("--program needs a file, since the presentation goes to standard output")
		}
		return checkWritable(f.program)
	}
	cmd.RunE = inGroup(addGroupFlags(t, cmd), f, printPresentation, printPresentation)
	return cmd
}

func printPresentation[E any](ctx context.Context, g *group[E], f *presentFlags) error {
	t := g.tool
	p, err := g.Presentation(ctx, matbsgs.PresentOptions{Original: f.original, MaxLength: int(min(f.maxLength, math.MaxInt32))})
	if err != nil {
		return err
	}
	seconds := g.seconds()
	writeProgram := func(w io.Writer) error { return groupio.WriteProgram(w, p.Program) }
	if f.program != "" {
		if err := t.writeFile(f.program, writeProgram); err != nil {
			return err
		}
	}
	write := p.WriteACE
	if f.syntax == "gap" {
		write = p.WriteGAP
	}
	if !t.json {
		if err := write(t.out); err != nil {
			return err
		}
		t.remark(fmt.Sprintf("order %v (proved): %s, %s, total length %d",
			p.Order, count(p.Generators, "generator"), count(len(p.Relators), "relator"), p.Length()))
		return nil
	}
	presentation, err := captured(write)
	if err != nil {
		return err
	}
	program, err := captured(writeProgram)
	if err != nil {
		return err
	}
	return printJSON(t, struct {
		Order        string     `json:"order"`
		Generators   int        `json:"generators"`
		Relators     []slp.Word `json:"relators"`
		Length       int        `json:"length"`
		Presentation string     `json:"presentation"`
		Program      string     `json:"program"`
		Seconds      float64    `json:"seconds"`
	}{p.Order.String(), p.Generators, append([]slp.Word{}, p.Relators...), p.Length(), presentation, program, seconds})
}
