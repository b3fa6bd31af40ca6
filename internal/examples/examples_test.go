package examples

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestEntriesDescribeTheirFiles(t *testing.T) {
	embedded, err := files.ReadDir("groups")
	require.NoError(t, err)
	require.Len(t, All(), len(embedded))
	for _, e := range All() {
		gens, err := e.Load(t.Context())
		require.NoError(t, err, e.Name)

		ambient := gens.Ambient()
		want := fmt.Sprintf("permutations of %d points", ambient.Degree)
		if ambient.Field != nil {
			want = fmt.Sprintf("dimension %d over GF(%d)", ambient.Degree, ambient.Field.Order())
		}
		require.Equal(t, want, e.Representation)

		order, ok := new(big.Int).SetString(e.Order, 10)
		require.True(t, ok, e.Name)
		for _, m := range gens.Matrices {
			require.True(t, m.Power(order).IsIdentity(), e.Name)
		}
	}
}

func ExampleFind() {
	e, _ := Find("m11")
	fmt.Println(e.Name, e.Representation)
	// Output: M11 dimension 5 over GF(3)
}
