package coset_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/matbsgs/matbsgs/coset"
	"github.com/matbsgs/matbsgs/slp"
)

func Example() {
	p, err := coset.Parse([]byte(`
		Group Generators: a, b;
		Group Relators: a^2, b^3, (ab)^5;
		Subgroup Generators: a, b^(aBab);`))
	if err != nil {
		log.Fatal(err)
	}
	table, err := coset.Enumerate(context.Background(), p, coset.Options{}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Len(), table.Permutations(), p.Format(table.Representative(3)))
	// Output: 10 [(2,4)(3,5)(7,9)(8,10) (1,2,3)(4,6,7)(5,8,9)] b*a
}

// The modular group is infinite, until a further relator makes it A5.
func ExampleEnumerator() {
	p := &coset.Presentation{Generators: 2, Relators: []slp.Word{{1, 1}, {2, 2, 2}}}
	e, err := coset.New(p, coset.Options{MaxCosets: 100}, nil)
	if err != nil {
		log.Fatal(err)
	}
	defer e.Close()
	fmt.Println(errors.Is(e.Run(context.Background()), coset.ErrLimit))

	if err := e.AddRelator(slp.Word{1, 2, 1, 2, 1, 2, 1, 2, 1, 2}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(e.Run(context.Background()), e.Stats().Alive)
	// Output:
	// true
	// <nil> 60
}
