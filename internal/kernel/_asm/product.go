package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A strip of up to four words is held in one register, and a wider one in two
// that may overlap. So no word outside it is read or written, and no mask is needed.
type strip struct {
	words   int        // in each register
	offsets []Register // in bytes, of each register; nil for the first
}

// byWidth emits a branch for each way to hold a strip. The body must not fall through.
func byWidth(width Register, body func(s strip)) {
	for words := 1; words <= 4; words++ {
		next := newLabel("wider")
		CMPQ(width, U8(words))
		JA(next)
		body(strip{words, []Register{nil}})
		place(next)
	}
	SUBQ(U8(4), width)
	SHLQ(U8(3), width)
	body(strip{4, []Register{nil, width}})
}

func (s strip) load(from Register) (regs []VecVirtual) {
	for _, offset := range s.offsets {
		regs = append(regs, load(at(from, offset), s.words))
	}
	return regs
}

func (s strip) store(regs []VecVirtual, to Register) {
	for i, offset := range s.offsets {
		store(regs[i], at(to, offset), s.words)
	}
}

// eachImage runs body with z and x at each vector of a pass.
func eachImage(p Register, body func(z, x Register)) {
	z, x, count := base("z"), base("x"), param("count")
	loop := here("vector")
	body(z, x)
	LEAQ(Mem{Base: z, Index: get(field(p, "pass_out")), Scale: 8}, z)
	LEAQ(Mem{Base: x, Index: get(field(p, "pass_in")), Scale: 8}, x)
	DECQ(count)
	JNZ(loop)
	leave()
}

func combine() {
	// Controls for VPERMILPS that keep a row of trits, and that negate it.
	signs := GLOBL("signs", RODATA|NOPTR)
	for i := range 8 {
		DATA(8*i, U64([]uint64{1 << 32, 3<<32 | 2, 1, 2<<32 | 3}[i/4*2+i%2]))
	}

	function("combineAVX2", "func(p *byte, z, x []uint64, count, first, end int)")
	p := param("p")
	f, width, stride := get(field(p, "pass_f")), get(field(p, "pass_width")), inBytes(field(p, "pass_out"))
	byKind(f, []int{byteKind, bitKind, tritKind}, func(kind int) {
		if kind == byteKind {
			m, zeros, first, end := newModulus(f), zero(), param("first"), param("end")
			rows := get(first)
			IMULQ(stride, rows)
			ADDQ(field(p, "pass_rows"), rows)
			DECQ(end)
			byWidth(width, func(s strip) {
				eachImage(p, func(z, x Register) { combineBytes(s, m, zeros, z, x, rows, stride, first, end) })
			})
			return
		}
		controls := GP64()
		if kind == tritKind {
			LEAQ(signs, controls)
		}
		byWidth(width, func(s strip) {
			eachImage(p, func(z, x Register) { combineSetBits(s, kind, p, z, x, stride, controls) })
		})
	})
}

// combineSetBits adds or subtracts a row for each set bit of x.
func combineSetBits(s strip, kind int, p, z, x, stride, signs Register) {
	sums, rows, j := s.load(z), get(field(p, "pass_rows")), zeroGP()
	word, next := here("word"), newLabel("next")
	w, row := get(Mem{Base: x, Index: j, Scale: 8}), GP64()
	TESTQ(w, w)
	JZ(next)
	bit := here("bit")
	TZCNTQ(w, row)
	var sign VecVirtual
	if kind == tritKind {
		half := get(row)
		ANDQ(U8(32), half)
		XORQ(half, row)
		sign = load(at(signs, half), 4)
	}
	IMULQ(stride, row)
	ADDQ(rows, row)
	for i, offset := range s.offsets {
		if kind == bitKind {
			VPXOR(operand(at(row, offset), s.words), sums[i], sums[i])
		} else {
			add3(calc(VPERMILPS, sign, load(at(row, offset), s.words)), sums[i])
		}
	}
	BLSRQ(w, w)
	JNZ(bit)
	place(next)
	MOVQ(stride, row)
	SHLQ(U8(6-kind), row)
	ADDQ(row, rows)
	INCQ(j)
	CMPQ(j, field(p, "pass_in"))
	JB(word)
	s.store(sums, z)
}

// combineBytes takes the rows first to last in pairs, with sums in 16-bit lanes.
func combineBytes(s strip, m modulus, zeros VecVirtual, z, x, rows, stride, first, last Register) {
	sums := s.loadShorts(z, zeros)
	j, row, partner := get(first), get(rows), GP64()
	check := newLabel("check")
	JMP(check)
	single := here("single") // a last row without a partner pairs with itself, at weight zero
	MOVQ(row, partner)
	pair := here("pair")
	weights := spread(VPBROADCASTW, at(x, j))
	a, b := s.load(row), s.load(partner)
	for i := range sums {
		for h, v := range interleave(a[i], b[i], s.words) {
			VPADDW(calc(VPMADDUBSW, weights, v), sums[i][h], sums[i][h])
		}
	}
	LEAQ(at(partner, stride), row)
	ADDQ(U8(2), j)
	place(check)
	LEAQ(at(row, stride), partner)
	CMPQ(j, last)
	JB(pair)
	JE(single)
	s.storeShorts(sums, z, m)
}

// loadShorts reads a strip of Bytes into 16-bit lanes.
func (s strip) loadShorts(z Register, zeros VecVirtual) (sums [][]VecVirtual) {
	for _, v := range s.load(z) {
		sums = append(sums, interleave(v, zeros, s.words))
	}
	return sums
}

func (s strip) storeShorts(sums [][]VecVirtual, z Register, m modulus) {
	var images []VecVirtual
	for _, halves := range sums {
		images = append(images, m.pack(halves))
	}
	s.store(images, z)
}

func sumWide() {
	function("sumWideAVX2", "func(sums *byte, x, rows []uint64, digits, stride int)")
	out, x, row, digits, stride := param("sums"), base("x"), base("rows"), param("digits"), param("stride")
	sums := []VecVirtual{zero(), zero(), zero(), zero()}
	loop := here("row")
	a, w := spread(VPBROADCASTD, Mem{Base: x}), load(Mem{Base: row}, 4)
	for i, half := range []VecVirtual{w, calc(VPSRLQ, U8(32), w)} {
		product := calc(VPMULUDQ, a, half)
		VPADDQ(product, sums[i], sums[i])
		VPADDQ(calc(VPSRLQ, U8(32), product), sums[2+i], sums[2+i])
	}
	ADDQ(U8(4), x)
	LEAQ(Mem{Base: row, Index: stride, Scale: 8}, row)
	DECQ(digits)
	JNZ(loop)
	for i, v := range sums {
		store(v, Mem{Base: out, Disp: 32 * i}, 4)
	}
	leave()
}
