//go:build !amd64 || purego

package kernel

// The twins are never called in this build.
const useAVX2 = false

var (
	mulAddAVX2     = mulAddGeneric
	clearAVX2      = clearGeneric
	monicBytesAVX2 = monicBytesGeneric
	mapAddAVX2     = mapAddGeneric
	combineAVX2    = combineGeneric
	sumWideAVX2    = sumWideGeneric
	tabulateAVX2   = tabulateGeneric
	lookUpAVX2     = lookUpGeneric
)
