package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A rowOperation adds a function of x to y, and returns the sum.
type rowOperation func(y, x VecVirtual, words int) VecVirtual

// rowLoop sets z = op(y, x) on rows of so many bytes: four words at a time, then
// two, then one.
func rowLoop(z, y, x, size Register, op rowOperation) {
	i, whole := zeroGP(), get(size)
	step := func(words int) {
		store(op(load(at(y, i), words), load(at(x, i), words), words), at(z, i), words)
		ADDQ(U8(8*words), i)
	}
	tail := newLabel("tail")
	ANDQ(I8(-32), whole)
	JZ(tail)
	loop := here("words")
	step(4)
	CMPQ(i, whole)
	JB(loop)
	place(tail)
	for words := 2; words > 0; words-- {
		skip := newLabel("tail")
		TESTQ(U32(8*words), size)
		JZ(skip)
		step(words)
		place(skip)
	}
}

// A scaler emits the set-up for adding multiples by the digit in a register.
type scaler func(a Register) rowOperation

// byScaler emits a branch for each way to scale digits of the given kinds.
func byScaler(f Register, kinds []int, body func(kind int, scale scaler)) {
	byKind(f, kinds, func(kind int) {
		switch kind {
		case bitKind:
			body(kind, scaleBits)
		case tritKind:
			body(kind, scaleTrits)
		case byteKind:
			large := newLabel("multiply")
			CMPQ(field(f, "Prime_p"), U8(maxShufflePrime))
			JA(large)
			body(kind, shuffleBytes(f))
			place(large)
			body(kind, multiplyBytes(f))
		default:
			body(kind, scaleWide(f))
		}
	})
}

// bitMask returns all ones if the given bit of a is set, or else zero.
func bitMask(a Register, bit int) VecVirtual {
	r := get(a)
	SHLQ(U8(63-bit), r)
	SARQ(U8(63), r)
	return spread(VPBROADCASTQ, r)
}

func scaleBits(a Register) rowOperation {
	mask := bitMask(a, 0)
	return func(y, x VecVirtual, _ int) VecVirtual {
		VPXOR(and(mask, x), y, y)
		return y
	}
}

func scaleTrits(a Register) rowOperation {
	one, two := bitMask(a, 0), bitMask(a, 1)
	return func(y, x VecVirtual, _ int) VecVirtual {
		VPOR(and(one, x), and(two, neg3(x)), x)
		add3(x, y)
		return y
	}
}

// multiples returns the shuffle table that multiplies by a.
func multiples(f, a Register) VecVirtual {
	offset, v := get(a), YMM()
	SHLQ(U8(4), offset)
	VBROADCASTI128(field(f, "Prime_multiples").Idx(offset, 1), v)
	return v
}

func shuffleBytes(f Register) scaler {
	m := modulus{bytes: spread(VPBROADCASTB, field(f, "Prime_p"))}
	return func(a Register) rowOperation {
		table := multiples(f, a)
		return func(y, x VecVirtual, _ int) VecVirtual {
			VPADDB(calc(VPSHUFB, x, table), y, y)
			m.fold(y)
			return y
		}
	}
}

func multiplyBytes(f Register) scaler {
	m := newModulus(f)
	return func(a Register) rowOperation {
		pair := get(a)
		ORQ(U32(1<<8), pair)
		weights := spread(VPBROADCASTW, pair)
		return func(y, x VecVirtual, words int) VecVirtual {
			halves := interleave(x, y, words)
			for _, v := range halves {
				VPMADDUBSW(weights, v, v)
			}
			return m.pack(halves)
		}
	}
}

// scaleWide uses Shoup's method: with a*2^32/p at hand, the quotient of a*x by p
// is one product away, and short by at most one.
func scaleWide(f Register) scaler {
	return func(a Register) rowOperation {
		MOVQ(a, RAX)
		SHLQ(U8(32), RAX)
		XORL(EDX, EDX)
		DIVQ(field(f, "Prime_p"))
		ratio, factor := spread(VPBROADCASTQ, RAX), spread(VPBROADCASTQ, a)
		p, low := spread(VPBROADCASTQ, field(f, "Prime_p")), constant(1<<32-1)
		half := func(y, x VecVirtual) VecVirtual {
			quotient := calc(VPSRLQ, U8(32), calc(VPMULUDQ, ratio, x))
			VPADDQ(calc(VPMULUDQ, factor, x), y, y)
			VPSUBQ(calc(VPMULUDQ, p, quotient), y, y)
			for range 2 {
				less := calc(VPSUBQ, p, y)
				VBLENDVPD(less, y, less, y)
			}
			return y
		}
		return func(y, x VecVirtual, _ int) VecVirtual {
			high := half(calc(VPSRLQ, U8(32), y), calc(VPSRLQ, U8(32), x))
			VPOR(calc(VPSLLQ, U8(32), high), half(and(low, y), x), y)
			return y
		}
	}
}

func mulAdd() {
	function("mulAddAVX2", "func(f *byte, z, y, x []uint64, a uint64)")
	f, z, y, x, size, a := param("f"), base("z"), base("y"), base("x"), length("z"), param("a")
	SHLQ(U8(3), size)
	byScaler(f, []int{bitKind, byteKind, tritKind, wideKind}, func(_ int, scale scaler) {
		rowLoop(z, y, x, size, scale(a))
		leave()
	})
}

// eachVector runs body with v at each vector of a batch that is not empty.
func eachVector(v, words, size Register, body func()) {
	end := GP64()
	LEAQ(Mem{Base: v, Index: words, Scale: 8}, end)
	loop := here("vector")
	body()
	ADDQ(size, v)
	CMPQ(v, end)
	JB(loop)
	leave()
}

func clearColumn() {
	function("clearAVX2", "func(f *byte, batch, pivot []uint64, col int)")
	f, v, words, pivot, size, col := param("f"), base("batch"), length("batch"), base("pivot"), length("pivot"), param("col")
	SHLQ(U8(3), size)
	byScaler(f, []int{bitKind, byteKind, tritKind}, func(kind int, scale scaler) {
		word := GP64()
		if kind != byteKind {
			MOVQ(col, word)
			SHRQ(U8(6-kind), word)
		}
		eachVector(v, words, size, func() {
			a, t := GP64(), GP64()
			digit := Mem{Base: v, Index: word, Scale: 8}
			switch kind {
			case bitKind:
				SHRXQ(col, digit, a)
			case tritKind: // with the half-words exchanged, to negate
				SHRXL(col.(GPVirtual).As32(), digit, t.As32())
				SHRXL(col.(GPVirtual).As32(), digit.Offset(4), a.As32())
				ANDQ(U8(1), a)
				LEAQ(Mem{Base: a, Index: t, Scale: 2}, a)
			default: // p stands for zero
				MOVBQZX(at(v, col), t)
				MOVQ(field(f, "Prime_p"), a)
				SUBQ(t, a)
			}
			rowLoop(v, v, pivot, size, scale(a))
		})
	})
}

func monicBytes() {
	function("monicBytesAVX2", "func(f *byte, batch []uint64, words int)")
	f, v, words, size := param("f"), base("batch"), length("batch"), param("words")
	SHLQ(U8(3), size)
	byScaler(f, []int{byteKind}, func(_ int, scale scaler) {
		eachVector(v, words, size, func() {
			found, done := newLabel("found"), newLabel("done")
			i, a, shift := zeroGP(), GP64(), GP64()
			search := here("search")
			MOVQ(at(v, i), a)
			TZCNTQ(a, shift)
			JCC(found)
			ADDQ(U8(8), i)
			CMPQ(i, size)
			JB(search)
			JMP(done)
			place(found)
			ANDQ(U8(56), shift)
			SHRXQ(shift, a, a)
			ANDQ(U8(127), a)
			MOVBQZX(field(f, "Prime_inverse").Idx(a, 1), a)
			DECQ(a)
			rowLoop(v, v, v, size, scale(a))
			place(done)
		})
	})
}

func mapAdd() {
	function("mapAddAVX2", "func(f *byte, z, y, x []uint64, m *byte)")
	f, z, y, x, size, m := param("f"), base("z"), base("y"), base("x"), length("z"), param("m")
	SHLQ(U8(3), size)
	ones := spread(VPBROADCASTQ, field(m, "LaneMap_Ones"))
	images := field(m, "LaneMap_Images")
	first, end := get(images), inBytes(images.Offset(8))
	ADDQ(first, end)
	byKind(f, []int{bitKind, tritKind}, func(kind int) {
		rowLoop(z, y, x, size, func(y, x VecVirtual, _ int) VecVirtual {
			image := get(first)
			loop := here("digit")
			digits := and(ones, x)
			term := calc(VPMULLD, digits, spread(VPBROADCASTD, Mem{Base: image}))
			if kind == bitKind {
				VPXOR(term, y, y)
			} else {
				VPOR(neg3(calc(VPMULLD, digits, spread(VPBROADCASTD, Mem{Base: image, Disp: 4}))), term, term)
				add3(term, y)
			}
			VPSRLD(U8(1), x, x)
			ADDQ(U8(8), image)
			CMPQ(image, end)
			JB(loop)
			return y
		})
		leave()
	})
}
