package memory

import "golang.org/x/sys/unix"

func allowed() int64 {
	total, _ := unix.SysctlUint64("hw.memsize") // zero means unknown
	return int64(total)
}

func resident() int64 { return heldByRuntime() }
