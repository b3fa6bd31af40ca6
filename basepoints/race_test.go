package basepoints

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

// At the end of the interval, k or fewer repeats have the probability 0.1.
func TestTheIntervalForRepeats(t *testing.T) {
	for k := range 200 {
		mean, below := mostRepeats(k), 0.0
		for i, term := 0, math.Exp(-mean); i <= k; i++ {
			below, term = below+term, term*mean/float64(i+1)
		}
		require.InDelta(t, 0.1, below, 0.003, "k = %d", k)
	}
}
