package main

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestByteSize(t *testing.T) {
	for text, want := range map[string]byteSize{
		"4GiB": 4 << 30, "256MiB": 256 << 20, "1.5g": 3 << 29, "500 MB": 500e6, "2Ki": 2048, "1tb": 1e12, "12B": 12, "1000000": 1e6,
	} {
		var got byteSize
		require.NoError(t, got.Set(text), text)
		require.Equal(t, want, got, text)
	}
	for _, text := range []string{"", "0", "-1G", "GiB", "4GG", "4iB", "4XB", "NaN", "inf", "1e30", "4,5G"} {
		require.Error(t, new(byteSize).Set(text), text)
	}
}
