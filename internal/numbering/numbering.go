package numbering

import (
	"fmt"
	"math"

	"github.com/matbsgs/matbsgs/action"
	"github.com/matbsgs/matbsgs/job"
)

// A Numbering is a bijection from some points to 0..Len()-1. It is not safe for
// concurrent use.
type Numbering interface {
	Len() int
	Number(point []uint64) int
	// Point sets dst to the point with the number i.
	Point(dst []uint64, i int)
}

// New returns a numbering of the points of a, leaving out the zero vector. The
// degree is that of the permutations, if it is they that act. More than
// [action.MaxLen] points give a [*job.LimitError].
func New[E any](a action.Action[E], degree int) (Numbering, error) {
	var size float64
	var build func() Numbering
	switch on := any(a).(type) {
	case action.OnPoints:
		return points(degree), nil
	case *action.OnSets:
		if on.Degree() != degree || on.Size() < 0 || on.Size() > degree {
			return nil, fmt.Errorf("a group of degree %d does not act on %v out of %d points", degree, a, on.Degree())
		}
		size, build = gaussian(on.Degree(), on.Size(), 1), func() Numbering { return newSets(on) }
	case *action.Linear:
		l := newLinear(on)
		if on.Dim() < 0 || on.Dim() > len(l.columns) {
			return nil, fmt.Errorf("there are no %v in dimension %d", a, on.Space().Dim())
		}
		size, build = l.size(), l.numbering
	default:
		return nil, fmt.Errorf("there is no list of all %v", a)
	}
	if size > action.MaxLen {
		count := fmt.Sprintf("about %.3g", size)
		if math.IsInf(size, 0) {
			count = "more than 1e+300"
		}
		return nil, job.Stopped(job.ErrTooLarge, fmt.Sprintf("there are %s %v, and at most %d can be listed", count, a, action.MaxLen))
	}
	return build(), nil
}

// gaussian returns about the number of k-spaces in GF(q)^n, or for q = 1 that of
// the k-sets of n points.
func gaussian(n, k int, q float64) float64 {
	size := 1.0
	for i := 0; i < min(k, n-k) && !math.IsInf(size, 0); i++ {
		if q == 1 {
			size *= float64(n-i) / float64(i+1)
		} else {
			size *= (math.Pow(q, float64(n-i)) - 1) / (math.Pow(q, float64(i+1)) - 1)
		}
	}
	return size
}

// pascal returns the exact values of gaussian(r+f, r, q), indexed by r <= k and
// f <= n-k. None exceeds the last.
func pascal(n, k, q int) [][]int32 {
	table, all := make([][]int32, k+1), make([]int32, (k+1)*(n-k+1))
	for r := range table {
		table[r], all = all[:n-k+1], all[n-k+1:]
		for f, power := 0, 1; f <= n-k; f, power = f+1, power*q {
			if table[r][f] = 1; r > 0 && f > 0 {
				table[r][f] = table[r][f-1] + int32(power)*table[r-1][f]
			}
		}
	}
	return table
}
