package gf

import (
	_ "embed" // for the table
	"fmt"
	"strconv"
	"strings"
)

// conwayTable holds the polynomials of Parker, Lübeck and others, a line each.
//
//go:embed conway.tsv
var conwayTable string

// conway returns the Conway polynomial of degree k > 1 over GF(p), constant
// term first. It searches the text, so no process pays for parsing all of it.
func conway(p uint32, k int) ([]Elem, error) {
	_, rest, _ := strings.Cut(conwayTable, fmt.Sprintf("\n%d\t%d\t", p, k))
	line, _, _ := strings.Cut(rest, "\n")
	var coefficients []Elem
	for word := range strings.FieldsSeq(line) {
		if c, err := strconv.ParseUint(word, 10, 32); err == nil {
			coefficients = append(coefficients, Elem(c))
		}
	}
	if len(coefficients) != k+1 {
		return nil, fmt.Errorf("no Conway polynomial is known for GF(%d^%d)", p, k)
	}
	return coefficients, nil
}
