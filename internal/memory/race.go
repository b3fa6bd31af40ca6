//go:build race

package memory

// shadowed tells that the race detector multiplies the size of the process.
const shadowed = true
