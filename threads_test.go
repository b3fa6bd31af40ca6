package matbsgs

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

// wantSameOnAnyThreads sets the processors too, since they bound the parts of a product.
func wantSameOnAnyThreads[E any](t *testing.T, fresh func() *Group[E]) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := answers(t, fresh())
	for _, n := range []int{2, 5} {
		runtime.GOMAXPROCS(n)
		require.Equal(t, want, answers(t, fresh()), "%d threads", n)
	}
}

// These groups are large enough for products, words and races to be shared.
func TestSharedWorkChangesNoAnswer(t *testing.T) {
	wide := families.Symmetric(18, 11)
	wantSameOnAnyThreads(t, func() *Group[*matrix.Matrix] { return groupOfMatrices(t, wide.Gens, matrixOptions{}) })

	const p = 65537
	shift, scale := make(perm.Perm, p), make(perm.Perm, p)
	for x := range uint32(p) {
		shift[x], scale[x] = (x+1)%p, 3*x%p
	}
	wantSameOnAnyThreads(t, func() *Group[perm.Perm] {
		g := groupOfPerms(t, []perm.Perm{shift, scale}, permOptions{})
		s, err := g.Summary(t.Context())
		require.NoError(t, err)
		require.EqualValues(t, int64(p)*(p-1), s.Order.Int64())
		return g
	})
}
