package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// For vectors of one word, a table for two rows has four entries, and the low or the high halves
// of those fit half a register. So VPERMILPS looks up eight vectors at once. Trits take the same
// tables twice: for their ones, and with the halves swapped for their twos.

// maxWordTables is the size of the low halves of all the tables, and of the high ones.
const maxWordTables = 32 * 16

func combineWords() {
	ramp := GLOBL("ramp", RODATA|NOPTR) // four words from 8*(8-n) on are a mask for n
	for i := range 16 {
		DATA(8*i, U64(-uint64(1-i/8)))
	}
	TEXT("combineWordsAVX2", 0, "func(f *byte, z, x, rows []uint64)")
	clear(labels)
	masks, tables := GP64(), GP64()
	LEAQ(ramp, masks)
	LEAQ(AllocLocal(2*maxWordTables), tables)
	byKind(param("f"), []int{bitKind, tritKind}, func(kind int) {
		end, highs := tabulateWords(kind, masks, tables)
		if kind == bitKind {
			wide := newLabel("wide")
			VPTEST(highs, highs)
			JNZ(wide)
			lookUpWords(masks, func(sums, x []VecVirtual) { addWordBits(sums[:1], x, tables, end) })
			place(wide)
			lookUpWords(masks, func(sums, x []VecVirtual) { addWordBits(sums, x, tables, end) })
			return
		}
		lookUpWords(masks, func(sums, x []VecVirtual) { addWordTrits(sums, x, tables, end) })
	})
}

// maskFor returns the address of a mask for the first n of eight words.
func maskFor(masks, n Register) Mem {
	skip := GP64()
	MOVQ(U32(8), skip)
	r := zeroGP()
	SUBQ(n, skip)
	CMOVQGT(skip, r)
	return Mem{Base: masks, Index: r, Scale: 8}
}

func masked(from Mem, mask VecVirtual) VecVirtual {
	v := YMM()
	VPMASKMOVQ(from, mask, v)
	return v
}

// tabulateWords returns the end of the low halves, and the bitwise or of the high ones.
func tabulateWords(kind int, masks, tables Register) (end Register, highs VecVirtual) {
	row, left, to, highs := base("rows"), length("rows"), get(tables), zero()
	loop := here("rows")
	rows := masked(Mem{Base: row}, load(maskFor(masks, left), 4))
	first, second := calc(VPUNPCKLQDQ, rows, zero()), calc(VPUNPCKHQDQ, rows, rows)
	if kind == bitKind {
		VPXOR(first, second, second)
	} else {
		add3(first, second)
	}
	halves := toPlanes([]VecVirtual{first, second})
	VPOR(halves[1], highs, highs)
	store(halves[0], Mem{Base: to}, 4)
	store(halves[1], Mem{Base: to, Disp: maxWordTables}, 4)
	ADDQ(U8(32), row)
	ADDQ(U8(32), to)
	SUBQ(U8(4), left)
	JG(loop)
	return to, highs
}

// lookUpWords runs add on the halves of each eight images and sources.
func lookUpWords(masks Register, add func(sums, x []VecVirtual)) {
	z, x, left := base("z"), base("x"), length("z")
	loop, last, several := here("vectors"), newLabel("last"), newLabel("several")
	at := maskFor(masks, left)
	mask := []VecVirtual{load(at, 4), load(at.Offset(32), 4)}
	read := func(from Register) []VecVirtual {
		return toPlanes([]VecVirtual{masked(Mem{Base: from}, mask[0]), masked(Mem{Base: from, Disp: 32}, mask[1])})
	}
	sums := read(z)
	add(sums, read(x))
	images := fromPlanes(sums)
	CMPQ(left, U8(8))
	JB(last)
	store(images[0], Mem{Base: z}, 4)
	store(images[1], Mem{Base: z, Disp: 32}, 4)
	ADDQ(U8(64), z)
	ADDQ(U8(64), x)
	SUBQ(U8(8), left)
	JNZ(loop)
	leave()

	place(last) // masked stores are slow
	CMPQ(left, U8(1))
	JA(several)
	store(images[0], Mem{Base: z}, 1)
	leave()
	place(several)
	VPMASKMOVQ(images[0], mask[0], Mem{Base: z})
	VPMASKMOVQ(images[1], mask[1], Mem{Base: z, Disp: 32})
	leave()
}

// wordTable loads one half of a table.
func wordTable(at Register, offset, half int) VecVirtual {
	v := YMM()
	VBROADCASTI128(Mem{Base: at, Disp: offset + half*maxWordTables}, v)
	return v
}

func addWordBits(sums, x []VecVirtual, tables, end Register) {
	table, middle, done := get(tables), GP64(), newLabel("done")
	LEAQ(Mem{Base: tables, Disp: maxWordTables / 2}, middle)
	CMPQ(end, middle)
	CMOVQCS(end, middle)
	for i, limit := range []Register{middle, end} {
		loop := here("tables")
		for offset := 0; offset < 32; offset += 16 {
			for half, sum := range sums {
				VPXOR(calc(VPERMILPS, x[i], wordTable(table, offset, half)), sum, sum)
			}
			VPSRLD(U8(2), x[i], x[i])
		}
		ADDQ(U8(32), table)
		CMPQ(table, limit)
		JB(loop)
		if i == 0 {
			CMPQ(table, end)
			JAE(done)
		}
	}
	place(done)
}

func addWordTrits(sums, x []VecVirtual, tables, end Register) {
	table := get(tables)
	loop := here("tables")
	low, high := wordTable(table, 0, 0), wordTable(table, 0, 1)
	pair := []VecVirtual{calc(VPERMILPS, x[0], low), calc(VPERMILPS, x[0], high)}
	addPlanes([]VecVirtual{calc(VPERMILPS, x[1], high), calc(VPERMILPS, x[1], low)}, pair)
	addPlanes(pair, sums)
	for _, v := range x {
		VPSRLD(U8(2), v, v)
	}
	ADDQ(U8(16), table)
	CMPQ(table, end)
	JB(loop)
}

func clearWords() {
	function("clearWordsAVX2", "func(f *byte, rows []uint64, words int, first, last, firstLead, lastLead uint64)")
	both := func(first, last string) VecVirtual {
		return calc(VPUNPCKLQDQ, spread(VPBROADCASTQ, param(last)), spread(VPBROADCASTQ, param(first)))
	}
	pivot, lead, zeros := both("first", "last"), both("firstLead", "lastLead"), zero()
	row, left, words := base("rows"), length("rows"), param("words")
	byKind(param("f"), []int{bitKind, tritKind}, func(kind int) {
		negative, leadTwo := neg3(pivot), neg3(lead)
		for _, pairs := range []bool{false, true} {
			next := newLabel("pairs")
			if !pairs {
				CMPQ(words, U8(1))
				JNE(next)
			}
			loop := here("rows")
			v := load(Mem{Base: row}, 4)
			where := func(bit, term VecVirtual) VecVirtual {
				unset := calc(VPCMPEQQ, zeros, and(bit, v))
				if pairs {
					unset = and(unset, calc(VPSHUFD, U8(0x4e), unset))
				}
				VPANDN(term, unset, unset)
				return unset
			}
			if kind == bitKind {
				VPXOR(where(lead, pivot), v, v)
			} else {
				term := where(lead, negative)
				VPOR(where(leadTwo, pivot), term, term)
				add3(term, v)
			}
			store(v, Mem{Base: row}, 4)
			ADDQ(U8(32), row)
			SUBQ(U8(4), left)
			JNZ(loop)
			leave()
			if !pairs {
				place(next)
			}
		}
	})
}
