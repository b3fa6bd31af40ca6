//go:build !purego

package kernel

import "testing"

// forEachTwin runs a test with AVX2 and without.
func forEachTwin(t *testing.T, test func(t *testing.T)) {
	t.Run("AVX2", func(t *testing.T) {
		if !useAVX2 {
			t.Skip("the processor has no AVX2")
		}
		test(t)
	})
	defer func(was bool) { useAVX2 = was }(useAVX2)
	useAVX2 = false
	t.Run("Generic", test)
}
