//go:build !purego

#include "textflag.h"

// func prefetchAt(base unsafe.Pointer, stride int, index []int32)
TEXT ·prefetchAt(SB), NOSPLIT, $0-40
	MOVQ  base+0(FP), AX
	MOVQ  stride+8(FP), BX
	MOVQ  index_base+16(FP), SI
	MOVQ  index_len+24(FP), CX
	XORL  DI, DI
	TESTQ CX, CX
	JZ    done

loop:
	MOVL       (SI), DX
	TESTL      DX, DX
	CMOVQMI    DI, DX
	IMULQ      BX, DX
	PREFETCHT0 (AX)(DX*1)
	ADDQ       $4, SI
	DECQ       CX
	JNZ        loop

done:
	RET
