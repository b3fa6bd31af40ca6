//go:build !amd64 || purego

package kernel

import "testing"

func forEachTwin(t *testing.T, test func(t *testing.T)) { t.Run("Generic", test) }
