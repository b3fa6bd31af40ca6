//go:build !linux

package coset

const canMap = false

func (*region) remap(int) bool { return false }

func unmap([]byte) {}
