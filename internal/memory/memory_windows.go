package memory

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func allowed() int64 {
	// MEMORYSTATUSEX
	status := struct {
		length, _ uint32
		physical  uint64
		_         [6]uint64
	}{length: 64}
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	if ok, _, _ := query.Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return 0
	}
	return int64(status.physical)
}

func resident() int64 { return heldByRuntime() }
