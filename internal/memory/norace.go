//go:build !race

package memory

const shadowed = false
