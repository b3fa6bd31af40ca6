package parallel

import (
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// With more parts than processors, and with pauses, members fall asleep and are
// late in every combination.
func TestEveryPartRunsOnce(t *testing.T) {
	for range 2 {
		var got, want [7]int
		for step := range 2000 {
			parts := step % 8
			Do(parts, func(part int) {
				if got[part]++; (step+part)%61 == 0 {
					time.Sleep(maxSpin)
				} else if step%3 == 0 {
					runtime.Gosched()
				}
			})
			for part := range parts {
				want[part]++
			}
			require.Equal(t, want, got)
		}
	}
}

func TestPartsRunAtOnce(t *testing.T) {
	for range 3 {
		started := make(chan struct{})
		Do(2, func(part int) {
			if part == 1 {
				close(started)
				return
			}
			select {
			case <-started:
			case <-time.After(time.Minute):
				t.Error("the member never woke")
			}
		})
		time.Sleep(4 * maxSpin)
	}
}

func TestMembersEndAndComeBack(t *testing.T) {
	for range 2 {
		var ran [3]bool
		Do(3, func(part int) { ran[part] = true })
		require.Equal(t, [3]bool{true, true, true}, ran)
		last := resting.teams[len(resting.teams)-1].members[1]
		require.Eventually(t, func() bool { return last.state.Load() == gone }, time.Minute, lifetime/4)
	}
}

func TestThePanicOfAMemberReachesTheCaller(t *testing.T) {
	started := make(chan struct{})
	require.PanicsWithValue(t, "fault", func() {
		Do(2, func(part int) {
			if part == 0 {
				<-started
				return
			}
			close(started)
			panic("fault")
		})
	})
}

func TestSplit(t *testing.T) {
	for n := range 20 {
		for parts := 1; parts < 9; parts++ {
			at := 0
			for part := range parts {
				from, to := Split(n, parts, part)
				require.Equal(t, at, from)
				require.LessOrEqual(t, from, to)
				require.LessOrEqual(t, to-from, (n+parts-1)/parts)
				at = to
			}
			require.Equal(t, n, at)
		}
	}
}

func BenchmarkEmptyStep(b *testing.B) {
	for b.Loop() {
		Do(2, func(int) {})
	}
}
