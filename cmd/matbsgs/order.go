package main

import (
	"context"
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/matbsgs/matbsgs"
)

func orderCommand(t *tool) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "order INPUT...",
		Short: "Print the order of a group",
		Long: `Print the order of the group, in decimal. Its certainty goes to standard error:
proved, probable within an error bound, or assumed from --order.`,
		Example: `  matbsgs order --example Co1
  matbsgs order --projective --verify always --json --example 2.Co1`,
	}
	cmd.RunE = inGroup(addGroupFlags(t, cmd), t, printOrder, printOrder)
	return cmd
}

type orderAnswer struct {
	Order  string     `json:"order"`
	Orbits []*big.Int `json:"orbits"`
	grounds
}

func (g *group[E]) orderAnswer(s *matbsgs.Summary) orderAnswer {
	answer := orderAnswer{grounds: g.groundsOf(s), Order: s.Order.String(), Orbits: []*big.Int{}}
	for _, l := range s.Levels {
		answer.Orbits = append(answer.Orbits, l.Length)
	}
	return answer
}

func printOrder[E any](ctx context.Context, g *group[E], t *tool) error {
	s, err := g.Summary(ctx)
	if err != nil {
		return err
	}
	answer := g.orderAnswer(s)
	if t.json {
		return printJSON(t, answer)
	}
	fmt.Fprintln(t.out, answer.Order)
	t.remark(answer.describe())
	return nil
}
