//go:build !linux && !darwin && !windows

package memory

func allowed() int64 { return 0 }

func resident() int64 { return heldByRuntime() }
