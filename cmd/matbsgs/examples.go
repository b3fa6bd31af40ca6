package main

import (
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/matbsgs/matbsgs/internal/examples"
)

func examplesCommand(t *tool) *cobra.Command {
	return &cobra.Command{
		Use:               "examples",
		Short:             "List the embedded groups",
		Long:              "List the groups that --example offers, with their orders from the literature.",
		Example:           "  matbsgs examples",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(*cobra.Command, []string) error {
			if t.json {
				return printJSON(t, map[string][]examples.Example{"examples": examples.All()})
			}
			table := tabwriter.NewWriter(t.out, 0, 0, 2, ' ', 0)
			fmt.Fprintln(table, "name\trepresentation\torder")
			for _, e := range examples.All() {
				fmt.Fprintf(table, "%s\t%s\t%s\n", e.Name, e.Representation, e.Order)
			}
			return table.Flush()
		},
	}
}

func completeExample(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var names []cobra.Completion
	for _, e := range examples.All() {
		names = append(names, cobra.CompletionWithDesc(e.Name, e.Representation))
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}
