package main

import (
	"context"
	"fmt"
	"math/big"
	"text/tabwriter"

	"github.com/spf13/cobra"
)

func chainCommand(t *tool) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "chain [-o FILE] INPUT...",
		Short: "Show a stabiliser chain, and save it",
		Long: `Print a table of the levels of a stabiliser chain: the kind of base point, the
length of its orbit, the number of strong generators, and where the point came
from. Every command takes a saved chain as its input.`,
		Example: `  matbsgs chain -o M24.chain --example M24
  matbsgs order M24.chain`,
	}
	path := addChainOutput(cmd, "save the chain in `FILE`; with -, print it in place of the table")
	cmd.RunE = inGroup(addGroupFlags(t, cmd), path, printChain, printChain)
	return cmd
}

type jsonLevel struct {
	Kind       string   `json:"kind"`
	Length     *big.Int `json:"length"`
	Generators int      `json:"generators"`
	Origin     string   `json:"origin"`
}

func printChain[E any](ctx context.Context, g *group[E], path *string) error {
	t := g.tool
	s, err := g.Summary(ctx)
	if err != nil {
		return err
	}
	answer := struct {
		orderAnswer
		Levels []jsonLevel `json:"levels"`
	}{g.orderAnswer(s), []jsonLevel{}}
	for _, l := range s.Levels {
		answer.Levels = append(answer.Levels, jsonLevel{l.Kind, l.Length, l.Generators, l.Origin})
	}
	if err := g.save(ctx, *path); err != nil || *path == "-" {
		return err
	}
	if t.json {
		return printJSON(t, answer)
	}
	table := tabwriter.NewWriter(t.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "level\tacts on\torbit\tgenerators\torigin")
	for i, l := range s.Levels {
		fmt.Fprintf(table, "%d\t%s\t%v\t%d\t%s\n", i+1, l.Kind, l.Length, l.Generators, l.Origin)
	}
	fmt.Fprintf(table, "order %s (%s)\n", answer.Order, answer.describe())
	return table.Flush()
}
