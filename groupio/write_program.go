package groupio

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"github.com/matbsgs/matbsgs/slp"
)

// WriteProgram writes the lines of p that its outputs need, in the format of
// the ATLAS. Labels are used again, so that an interpreter holds few elements.
func WriteProgram(w io.Writer, p *slp.Program) error {
	const labelsPerLine = 10
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "inp", p.Inputs())
	var outputs []int
	labels, identity := p.Inputs(), 0
	for s := range p.Steps() {
		switch s.Op {
		case slp.OpMul:
			fmt.Fprintln(out, "mu", s.X+1, s.Y+1, s.Z+1)
			labels = max(labels, s.Z+1)
		case slp.OpInverse:
			fmt.Fprintln(out, "iv", s.X+1, s.Z+1)
			labels = max(labels, s.Z+1)
		case slp.OpOutput:
			outputs = append(outputs, s.X+1)
		case slp.OpOne:
			if identity == 0 {
				identity = labels + 1
				fmt.Fprintln(out, "pwr 0 1", identity)
			}
			outputs = append(outputs, identity)
		}
	}
	if len(outputs) == 0 {
		fmt.Fprintln(out, "oup 0")
	}
	for line := range slices.Chunk(outputs, labelsPerLine) {
		fmt.Fprint(out, "oup ", len(line))
		for _, label := range line {
			fmt.Fprint(out, " ", label)
		}
		fmt.Fprintln(out)
	}
	return out.Flush()
}
