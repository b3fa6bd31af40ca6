package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"
)

type stabilizerFlags struct {
	*pointFlags
	out *elementOutput
}

func stabilizerCommand(t *tool) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "stabilizer --point FILE INPUT...",
		Aliases: []string{"stabiliser"},
		Short:   "Print generators for a stabiliser",
		Long: `Print generators for the stabiliser of a vector, line, subspace, point or set.
Its order and certainty go to standard error.`,
		Example: `  echo 1 0 0 0 0 | matbsgs stabilizer --point - --on lines --to gap --example M11`,
	}
	f := &stabilizerFlags{addPointFlags(cmd), addElementOutput(t, cmd)}
	cmd.RunE = inGroup(addGroupFlags(t, cmd), f, printStabilizer, printStabilizer)
	return cmd
}

func printStabilizer[E any](ctx context.Context, g *group[E], f *stabilizerFlags) error {
	t := g.tool
	p, err := g.readPoint(ctx, f.pointFlags)
	if err != nil {
		return err
	}
	stabilizer, err := g.Stabilizer(ctx, p)
	if err != nil {
		return err
	}
	s, err := stabilizer.Summary(ctx)
	if err != nil {
		return err
	}
	r, gens := g.groundsOf(s), stabilizer.Generators()
	if len(gens) == 0 {
		// An empty list would lose the field and the degree.
		gens = []E{g.kind.identity()}
	}
	list, err := f.out.write(g.kind.elements(gens))
	if err != nil {
		return err
	}
	if t.json {
		return printJSON(t, struct {
			Order string `json:"order"`
			grounds
			Generators []jsonElement `json:"generators,omitzero"`
		}{s.Order.String(), r, list})
	}
	t.remark(fmt.Sprintf("order %v (%s)", s.Order, r.describe()))
	return nil
}
