package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/matbsgs/matbsgs"
)

func verifyCommand(t *tool) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify INPUT...",
		Short: "Prove a chain, saved or new",
		Long: `Prove that a stabiliser chain is complete, or name the level that fails and exit
with status 1. Nothing in a saved chain is taken on trust.`,
		Example: `  matbsgs chain --verify never -o J2.chain --example J2
  matbsgs verify -o J2.chain J2.chain`,
	}
	path := addChainOutput(cmd, "save the proved chain in `FILE`")
	cmd.RunE = inGroup(addGroupFlags(t, cmd), path, printVerdict, printVerdict)
	return cmd
}

func printVerdict[E any](ctx context.Context, g *group[E], path *string) error {
	t := g.tool
	err := g.Verify(ctx)
	if fault, ok := errors.AsType[*matbsgs.IncompleteError](err); ok {
		if t.json {
			_ = printJSON(t, struct { // the fault is the news
				Valid  bool   `json:"valid"`
				Level  int    `json:"level"`
				Reason string `json:"reason"`
			}{false, fault.Level + 1, fault.Reason})
			return errNo
		}
		if *path != "-" {
			fmt.Fprintln(t.out, fault)
			return errNo
		}
	}
	if err != nil {
		return err
	}
	s, err := g.Summary(ctx)
	if err != nil {
		return err
	}
	answer := g.orderAnswer(s)
	if err := g.save(ctx, *path); err != nil || *path == "-" {
		return err
	}
	if t.json {
		return printJSON(t, struct {
			Valid bool `json:"valid"`
			orderAnswer
		}{true, answer})
	}
	fmt.Fprintf(t.out, "order %s (%s)\n", answer.Order, answer.describe())
	return nil
}
