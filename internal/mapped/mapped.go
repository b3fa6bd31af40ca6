// Package mapped provides large zeroed arrays outside the Go heap. They have huge
// pages, grow without a copy and leave the process as soon as they are freed, so
// a budget that counts them counts the memory in use.
package mapped

import "runtime"

// Memory is one such array. The zero value is empty. The garbage collector frees
// one that is dropped, so whoever reads its bytes must keep it alive.
type Memory struct {
	bytes   []byte
	cleanup runtime.Cleanup
}

// Bytes returns the array, which is valid until the next Grow or Free.
func (m *Memory) Bytes() []byte { return m.bytes }

// Grow extends m to size bytes, and reports whether the system had them. It
// always fails unless [Supported].
func (m *Memory) Grow(size int) bool {
	b, ok := remap(m.bytes, size)
	if ok {
		m.cleanup.Stop()
		m.bytes, m.cleanup = b, runtime.AddCleanup(m, unmap, b)
	}
	return ok
}

// Free returns the memory to the system, and leaves m empty.
func (m *Memory) Free() {
	if m.bytes != nil {
		m.cleanup.Stop()
		unmap(m.bytes)
	}
	*m = Memory{}
}
