package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"
)

type orbitsFlags struct {
	dim uint32
	on  actionName
}

func orbitsCommand(t *tool) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "orbits [--dim K] INPUT...",
		Short: "List all orbits on subspaces, vectors, points or sets",
		Long: `List all orbits of a matrix group on K-spaces or on nonzero vectors, or of a
permutation group on points or on K-sets, each with its length, the order of a
stabiliser and a representative.`,
		Example: `  matbsgs orbits --dim 2 --example M11
  matbsgs orbits --on vectors --example M24`,
	}
	f := new(orbitsFlags)
	cmd.Flags().Uint32Var(&f.dim, "dim", 1, "act on subspaces of dimension `K`, or on sets of K points")
	addChoice(cmd, &f.on, "on", "what the group acts on", actionNames...)
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if f.dim == 0 {
			return errors.New("--dim must be at least 1")
		}
		if f.dim > 1 && f.on != "" && f.on != onSubspaces && f.on != onSets {
			return fmt.Errorf("--dim %d does not go with --on %s", f.dim, f.on)
		}
		return nil
	}
	cmd.RunE = inGroup(addGroupFlags(t, cmd), f, printOrbits, printOrbits)
	return cmd
}

type jsonOrbit struct {
	Length          int          `json:"length"`
	StabilizerOrder string       `json:"stabilizerOrder"`
	Representative  writtenPoint `json:"representative"`
}

func printOrbits[E any](ctx context.Context, g *group[E], f *orbitsFlags) error {
	t := g.tool
	if int64(f.dim) > int64(g.Degree()) {
		return fmt.Errorf("--dim %d exceeds the degree %d of the group", f.dim, g.Degree())
	}
	on, err := g.kind.action(f.on, int(f.dim))
	if err != nil {
		return err
	}
	orbits, err := g.Orbits(ctx, on)
	if err != nil {
		return err
	}
	r, err := g.grounds(ctx)
	if err != nil {
		return err
	}
	if t.json {
		list := make([]jsonOrbit, len(orbits))
		for i, o := range orbits {
			list[i] = jsonOrbit{o.Length, o.StabilizerOrder.String(), g.kind.written(o.Representative)}
		}
		return printJSON(t, struct {
			Orbits []jsonOrbit `json:"orbits"`
			grounds
		}{list, r})
	}
	// There may be millions of lines, too many for a tabwriter to hold.
	lengthWidth, orderWidth := len("length"), len("stabiliser")
	for _, o := range orbits {
		lengthWidth = max(lengthWidth, len(strconv.Itoa(o.Length)))
		orderWidth = max(orderWidth, len(o.StabilizerOrder.String()))
	}
	const row = "%-*v  %-*v  %v\n"
	fmt.Fprintf(t.out, row, lengthWidth, "length", orderWidth, "stabiliser", "representative")
	for _, o := range orbits {
		fmt.Fprintf(t.out, row, lengthWidth, o.Length, orderWidth, o.StabilizerOrder, g.kind.written(o.Representative))
	}
	t.caveat(r)
	return nil
}
