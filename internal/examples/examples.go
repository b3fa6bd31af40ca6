// Package examples embeds a few groups of known order: sporadic groups as
// matrices in a random basis, and the group of the 3x3x3 cube.
package examples

import (
	"context"
	"embed"
	"fmt"
	"strings"

	"github.com/matbsgs/matbsgs/groupio"
)

//go:embed groups
var files embed.FS

// An Example is an embedded group.
type Example struct {
	Name           string `json:"name"`
	Representation string `json:"representation"`
	// Order is the order from the literature, in decimal. It is there to be
	// listed and to check results against; no computation uses it.
	Order string `json:"order"`
}

// All returns the examples.
func All() []Example {
	return []Example{
		{"M11", "dimension 5 over GF(3)", "7920"},
		{"M12", "dimension 55 over GF(7)", "95040"},
		{"M22", "dimension 21 over GF(7)", "443520"},
		{"M23", "dimension 11 over GF(2)", "10200960"},
		{"M24", "dimension 11 over GF(2)", "244823040"},
		{"J1", "dimension 27 over GF(11)", "175560"},
		{"J2", "dimension 6 over GF(4)", "604800"},
		{"HS", "dimension 20 over GF(2)", "44352000"},
		{"McL.2", "dimension 21 over GF(5)", "1796256000"},
		{"He.2", "dimension 50 over GF(7)", "8060774400"},
		{"Ru", "dimension 28 over GF(2)", "145926144000"},
		{"Co3", "dimension 22 over GF(3)", "495766656000"},
		{"Co2", "dimension 24 over GF(2)", "42305421312000"},
		{"Co1", "dimension 24 over GF(2)", "4157776806543360000"},
		{"2.Co1", "dimension 24 over GF(3)", "8315553613086720000"},
		{"Cube", "permutations of 48 points", "43252003274489856000"},
	}
}

// Find returns the example of that name, in any case.
func Find(name string) (Example, error) {
	var names []string
	for _, e := range All() {
		if strings.EqualFold(e.Name, name) {
			return e, nil
		}
		names = append(names, e.Name)
	}
	return Example{}, fmt.Errorf("there is no example %q: choose from %s", name, strings.Join(names, ", "))
}

// Files returns the generators as MeatAxe text.
func (e Example) Files() ([]groupio.File, error) {
	data, err := files.ReadFile("groups/" + e.Name + ".txt")
	return []groupio.File{{Name: "example " + e.Name, Data: data}}, err
}

// Load returns the generators.
func (e Example) Load(ctx context.Context) (*groupio.Elements, error) {
	return groupio.Load(ctx, []string{"groups/" + e.Name + ".txt"}, groupio.Options{FS: files})
}
