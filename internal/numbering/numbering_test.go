package numbering_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/internal/families"
	"github.com/matbsgs/matbsgs/internal/numbering"
	"github.com/matbsgs/matbsgs/job"
	"github.com/matbsgs/matbsgs/matrix"
	"github.com/matbsgs/matbsgs/perm"
)

// wantBijection checks that there are so many points, canonical and distinct.
func wantBijection[E any](t *testing.T, a action.Action[E], degree int, identity E, size int) {
	t.Helper()
	n, err := numbering.New(a, degree)
	require.NoError(t, err)
	require.Equal(t, size, n.Len(), "%v", a)
	point, image := make([]uint64, a.Width()), make([]uint64, a.Width())
	for i := 0; i < size; i += 1 + size/5000 {
		n.Point(point, i)
		if a.Apply(image, point, identity); !slices.Equal(image, point) || n.Number(point) != i {
			t.Fatalf("%v: point %d is %x, with the number %d", a, i, point, n.Number(point))
		}
	}
}

func TestSets(t *testing.T) {
	for _, c := range [][3]int{{0, 0, 1}, {5, 0, 1}, {5, 5, 1}, {14, 7, 3432}, {200, 2, 19900}, {200, 198, 19900}, {33, 16, 1166803110}} {
		wantBijection(t, action.Sets(c[0], c[1]), c[0], perm.Identity(c[0]), c[2])
	}
	wantBijection(t, action.Points(), 9, perm.Identity(9), 9)
}

func TestSubspaces(t *testing.T) {
	for _, c := range []struct{ q, n, k, size int }{
		{2, 8, 3, 97155}, {2, 31, 31, 1}, {2, 30, 29, 1<<30 - 1}, {3, 4, 2, 130}, {3, 10, 1, 29524},
		{4, 3, 0, 63}, {9, 4, 2, 7462}, {65521, 2, 1, 65522}, {4294967291, 1, 1, 1},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			f := families.Field(uint64(c.q))
			wantBijection(t, action.Subspaces(matrix.NewSpace(f, c.n), c.k), 0, matrix.Identity(f, c.n), c.size)

			s := matrix.NewSpace(f, c.n+1)
			v := make([]uint64, s.Words())
			s.Set(v, c.n/2, 1)
			s.Set(v, c.n, 1)
			wantBijection(t, action.Subspaces(s, c.k).Modulo(matrix.Span(s, v)), 0, matrix.Identity(f, c.n+1), c.size)
		})
	}
}

func TestTooManyPoints(t *testing.T) {
	for _, k := range []int{0, 1, 2000} {
		_, err := numbering.New(action.Subspaces(matrix.NewSpace(families.Field(2), 4370), k), 0)
		require.ErrorIs(t, err, job.ErrTooLarge)
	}
	_, err := numbering.New(action.Sets(10000000, 5000000), 10000000)
	require.ErrorIs(t, err, job.ErrTooLarge)
}
