//go:build !linux

package action

const canMap = false

func (*mapping) resize(int) bool { return false }

func unmap([]byte) {}
