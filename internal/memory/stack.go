package memory

// GrowStack gives the calling goroutine the stack that a computation will need. To move a deep
// stack the runtime reads tables all over the binary, which takes a seventh of a short run.
//
//go:noinline
func GrowStack() {
	var frame [40 << 10]byte
	keep(frame[:])
}

//go:noinline
func keep([]byte) {}
