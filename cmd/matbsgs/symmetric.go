package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/matbsgs/matbsgs/coset/symmetric"
	"github.com/matbsgs/matbsgs/perm"
)

// symmetricRun holds the flags of the command symmetric, and what it has found.
type symmetricRun struct {
	*enumeration
	order, doubleCosets, dot, inverse bool
	factors                           []string
	permutationFile                   string

	group  *symmetric.Group
	answer symmetricAnswer
}

type symmetricAnswer struct {
	enumerated
	Order        string            `json:"order"`
	ControlOrder string            `json:"controlOrder"`
	KernelOrder  string            `json:"kernelOrder"`
	Kernel       []string          `json:"kernel,omitzero"`
	Elements     []string          `json:"elements,omitzero"`
	DoubleCosets []jsonDoubleCoset `json:"doubleCosets,omitzero"`
	DOT          string            `json:"dot,omitzero"`
}

type jsonDoubleCoset struct {
	Word  string   `json:"word"`
	Size  int      `json:"size"`
	Edges [][2]int `json:"edges"` // a double coset, from 1, and how many t_i lead there
}

func symmetricCommand(t *tool) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "symmetric FILE",
		Short: "Enumerate the cosets of the control group in a symmetrically generated group",
		Long: `Print the index of the control group N in a quotient of the progenitor 2^{*n}:N.
The order, and any part of N that the relations collapse, go to standard error.

An element is written as a permutation in N followed by a word in t1, t2, ....
With --element or --from-permutations the answer is that form with the shortest
word or, with --permutations too, the element's action on the cosets.`,
		Example: `  echo 'Control: (1,2,3,4), (1,2); Relations: (3,4) = t1 t2 t1 t2;' > PGL.sym
  matbsgs symmetric PGL.sym
  matbsgs symmetric --dot PGL.sym
  matbsgs symmetric --element '(1,2) t1 t2' --element 't1 t3' PGL.sym`,
	}
	s := &symmetricRun{enumeration: addEnumeration(t, cmd)}
	flags := cmd.Flags()
	flags.BoolVar(&s.order, "group-order", false, "print the order of the group")
	flags.BoolVar(&s.doubleCosets, "double-cosets", false, "print the word, size and neighbours of each double coset")
	flags.BoolVar(&s.dot, "dot", false, "print the collapsed Cayley graph for Graphviz")
	flags.StringArrayVar(&s.factors, "element", nil, "print the element `X`; if repeated, the product")
	flags.StringVar(&s.permutationFile, "from-permutations", "", "print the elements that act on the cosets as those in `FILE` do")
	flags.BoolVar(&s.inverse, "inverse", false, "invert the elements before printing them")
	cmd.MarkFlagsMutuallyExclusive("element", "from-permutations")
	cmd.RunE = t.run(s.run)
	return cmd
}

func (s *symmetricRun) hasElements() bool { return len(s.factors) > 0 || s.permutationFile != "" }

func (s *symmetricRun) run(ctx context.Context, args []string) error {
	if err := s.checkListings(s.order, s.doubleCosets, s.dot, s.hasElements() && !s.permutations); err != nil {
		return err
	}
	if s.inverse && !s.hasElements() {
		return errors.New("--inverse needs --element or --from-permutations")
	}
	p, err := readPresentation(ctx, s.in, args[0], symmetric.Parse)
	if err != nil {
		return err
	}
	factors, perms, err := s.readElements(ctx, p)
	if err != nil {
		return err
	}
	start := time.Now()
	if s.group, err = symmetric.Enumerate(ctx, p, s.options(), s.tool.control); asLimit(err) != nil {
		return err
	} else if err != nil {
		return fmt.Errorf("%s: %w", args[0], err)
	}
	defer s.group.Release()
	s.summarise(start)

	if s.hasElements() {
		err = s.listElements(ctx, factors, perms)
	} else if s.permutations {
		err = s.writeAction(&s.answer.enumerated, len(p.Control)+p.Degree, func() []perm.Perm {
			return slices.Concat(s.group.ControlAction(), s.group.SymmetricAction())
		})
	}
	if err == nil {
		err = s.listCosets(ctx)
	}
	if err == nil && s.tool.json {
		err = printJSON(s.tool, s.answer)
	}
	return err
}

func (s *symmetricRun) summarise(start time.Time) {
	g, a := s.group, &s.answer
	a.enumerated = newEnumerated(g.Stats(), start)
	a.Order, a.ControlOrder, a.KernelOrder = g.Order().String(), g.ControlOrder().String(), g.KernelOrder().String()
	for _, x := range g.Kernel() {
		a.Kernel = append(a.Kernel, x.String())
	}
	if a.Kernel != nil {
		s.tool.remark(fmt.Sprintf("the relations collapse part of the control group: a normal subgroup of order %s, of its %s elements, is trivial in the group",
			a.KernelOrder, a.ControlOrder))
	}
	s.tool.remark(fmt.Sprintf("index %d, order %s, proved", a.Index, a.Order))
}

// listCosets prints the answers that concern the group as a whole or, with
// --json, keeps them.
func (s *symmetricRun) listCosets(ctx context.Context) (err error) {
	g, a := s.group, &s.answer
	if s.doubleCosets {
		for _, d := range g.DoubleCosets() {
			double := jsonDoubleCoset{Word: d.Word.String(), Size: len(d.Cosets)}
			for _, e := range d.Edges {
				double.Edges = append(double.Edges, [2]int{e.To + 1, e.Count})
			}
			a.DoubleCosets = append(a.DoubleCosets, double)
		}
	}
	if s.dot && s.tool.json {
		var text strings.Builder
		err = g.WriteDOT(&text)
		a.DOT = text.String()
	}
	switch {
	case err != nil:
	case s.words:
		a.Words, err = s.list(ctx, a.Index, func(c int) string { return g.Representative(c).String() })
	case s.tool.json, s.permutations, s.hasElements():
	case s.dot:
		err = s.tool.writeFile(s.out.path, g.WriteDOT)
	case s.doubleCosets:
		_, err = s.list(ctx, len(a.DoubleCosets), func(k int) string { return a.DoubleCosets[k].line(k + 1) })
	case s.order:
		_, err = s.list(ctx, 1, func(int) string { return a.Order })
	default:
		fmt.Fprintln(s.tool.out, a.Index)
	}
	return err
}

func (d jsonDoubleCoset) line(number int) string {
	edges := make([]string, len(d.Edges))
	for i, e := range d.Edges {
		edges[i] = fmt.Sprintf("%d to %d", e[1], e[0])
	}
	return fmt.Sprintf("%d\t%s\t%d\t%s", number, d.Word, d.Size, strings.Join(edges, ", "))
}
