//go:build !amd64 || purego

package kernel

// The twins are never called in this build.
const useAVX2 = false

var (
	mulAddAVX2       = mulAddGeneric
	clearAVX2        = clearGeneric
	clearWordsAVX2   = clearWordsGeneric
	monicBytesAVX2   = monicBytesGeneric
	mapAddAVX2       = mapAddGeneric
	combineAVX2      = combineGeneric
	combineWordsAVX2 func(f *Prime, z, x, rows []uint64)
	sumWideAVX2      = sumWideGeneric
	tabulateAVX2     = tabulateGeneric
	lookUpAVX2       = lookUpGeneric
)
