package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const (
	lowNibbles = 0x0f0f0f0f0f0f0f0f
	nibbleOnes = 0x1111111111111111
)

// entryLog returns the logarithm of the bytes in a table entry.
func (s strip) entryLog() U8 { return U8(bits.TrailingZeros(uint(8 * s.words * len(s.offsets)))) }

// entryWidth returns the number of words that an entry holds.
func entryWidth(p Register, kind int) Register {
	width := get(field(p, "pass_width"))
	if kind == byteKind {
		INCQ(width)
		SHRQ(U8(1), width)
	}
	return width
}

// lastHalf returns the address of the half of a strip that is folded into high nibbles.
func lastHalf(p, start Register) Register {
	r := get(field(p, "pass_width"))
	SHRQ(U8(1), r)
	LEAQ(Mem{Base: start, Index: r, Scale: 8}, r)
	return r
}

// nibbleAdder returns an emitter of addition modulo p in each four bits.
func nibbleAdder(f Register) func(y, sum VecVirtual) {
	ones := GP64()
	MOVQ(U64(nibbleOnes), ones)
	IMULQ(field(f, "Prime_p"), ones)
	p, eights := spread(VPBROADCASTQ, ones), constant(8*nibbleOnes)
	bias := calc(VPSUBQ, p, eights)
	return func(y, sum VecVirtual) {
		VPADDQ(y, sum, sum)
		over := and(eights, calc(VPADDQ, bias, sum))
		VPSUBQ(and(p, calc(VPSUBQ, calc(VPSRLQ, U8(3), over), over)), sum, sum)
	}
}

func tabulate() {
	function("tabulateAVX2", "func(p *byte)")
	p := param("p")
	f, g := get(field(p, "pass_f")), get(field(p, "pass_groups"))
	table, row := get(field(p, "pass_table")), get(field(p, "pass_rows"))
	tables, rows := get(field(p, "pass_lookups")), get(field(p, "pass_digits"))
	byKind(f, []int{bitKind, tritKind, byteKind}, func(kind int) {
		add := add3
		switch kind {
		case bitKind:
			add = func(y, sum VecVirtual) { VPXOR(y, sum, sum) }
		case byteKind:
			add = nibbleAdder(f)
		}
		zeros := zero()
		byWidth(entryWidth(p, kind), func(s strip) {
			entry := U8(1) << s.entryLog()
			loop, next := here("table"), newLabel("next")
			s.store([]VecVirtual{zeros, zeros}, table)
			to, end := GP64(), get(field(g, "grouping_size"))
			LEAQ(Mem{Base: table, Disp: int(entry)}, to)
			SHLQ(s.entryLog(), end)
			ADDQ(table, end)

			// Each row makes the table p times as long.
			rowLoop := here("row")
			DECQ(rows)
			JS(next)
			terms := s.load(row)
			if kind == byteKind {
				for i, v := range s.load(lastHalf(p, row)) {
					VPOR(calc(VPSLLQ, U8(4), v), terms[i], terms[i])
				}
			}
			LEAQ(Mem{Base: row, Index: get(field(p, "pass_out")), Scale: 8}, row)
			from, limit := get(table), get(to)
			SUBQ(table, limit)
			IMULQ(field(f, "Prime_p"), limit)
			ADDQ(table, limit)
			entryLoop := here("entry")
			sums := s.load(from)
			for i := range sums {
				add(terms[i], sums[i])
			}
			s.store(sums, to)
			ADDQ(entry, from)
			ADDQ(entry, to)
			CMPQ(to, limit)
			JB(entryLoop)
			CMPQ(to, end)
			JB(rowLoop)

			place(next)
			MOVQ(end, table)
			DECQ(tables)
			JNZ(loop)
			leave()
		})
	})
}

// A summer emits the parts of lookUp that depend on the kind of digit.
type summer struct {
	indices func(w GPVirtual) // as kernel.Prime.indices
	start   func(s strip, z Register) (add func(i int, a, b Mem), finish func())
}

func bitSummer() summer {
	return summer{func(GPVirtual) {}, func(s strip, z Register) (func(int, Mem, Mem), func()) {
		sums := s.load(z)
		return func(i int, a, b Mem) {
			v := load(a, s.words)
			VPXOR(operand(b, s.words), v, v)
			VPXOR(v, sums[i], sums[i])
		}, func() { s.store(sums, z) }
	}}
}

func tritSummer(ternary Mem) summer {
	values, mask := load(ternary, 2).AsX(), constant(lowNibbles).AsX()
	return summer{func(w GPVirtual) {
		v, t := XMM(), XMM()
		VMOVQ(w, v)
		VPSRLW(U8(4), v, t)
		VPUNPCKLBW(t, v, v)
		VPAND(mask, v, v)
		VPSHUFB(v, values, v)
		VMOVQ(v, w)
		twos := GP64()
		VPEXTRQ(U8(1), v, twos)
		LEAQ(Mem{Base: w, Index: twos, Scale: 2}, w)
	}, func(s strip, z Register) (func(int, Mem, Mem), func()) {
		sums := s.load(z)
		return func(i int, a, b Mem) {
			v := load(a, s.words)
			add3(load(b, s.words), v)
			add3(v, sums[i])
		}, func() { s.store(sums, z) }
	}}
}

// nibbleSummer adds folded entries as whole bytes, and their high nibbles
// separately. The sums of the low nibbles are then a subtraction away.
func nibbleSummer(p, f Register) summer {
	m, mask := modulus{bytes: spread(VPBROADCASTB, field(f, "Prime_p"))}, constant(lowNibbles)
	lows, highs := YMM(), YMM()
	VBROADCASTI128(field(f, "Prime_multiples").Offset(16), lows)
	VBROADCASTI128(field(f, "Prime_multiples").Offset(16*16), highs)
	high := func(v VecVirtual) VecVirtual { return and(mask, calc(VPSRLW, U8(4), v)) }
	reduce := func(v VecVirtual) {
		VPADDB(calc(VPSHUFB, high(v), highs), calc(VPSHUFB, and(mask, v), lows), v)
		m.fold(v)
	}
	return summer{func(w GPVirtual) {
		t := get(w)
		SHRQ(U8(8), t)
		IMULQ(field(get(field(p, "pass_f")), "Prime_p"), t)
		ADDQ(t, w)
	}, func(s strip, z Register) (func(int, Mem, Mem), func()) {
		whole, tops := s.load(z), []VecVirtual{}
		for range whole {
			tops = append(tops, zero())
		}
		add := func(i int, a, b Mem) {
			v := calc(VPADDB, operand(b, s.words), load(a, s.words))
			VPADDB(v, whole[i], whole[i])
			VPADDB(high(v), tops[i], tops[i])
		}
		return add, func() {
			last := lastHalf(p, z)
			for i, v := range s.load(last) {
				VPSUBB(calc(VPSLLW, U8(4), and(mask, tops[i])), whole[i], whole[i])
				VPADDB(v, tops[i], tops[i])
				reduce(whole[i])
				reduce(tops[i])
			}
			s.store(whole, z)
			s.store(tops, last)
		}
	}}
}

func lookUp() {
	// Each four bits, read as a number in base 3.
	ternary := GLOBL("ternary", RODATA|NOPTR)
	for n := range 16 {
		DATA(n, U8(n&1+3*(n>>1&1)+9*(n>>2&1)+27*(n>>3)))
	}

	function("lookUpAVX2", "func(p *byte)")
	p := param("p")
	f, g := get(field(p, "pass_f")), get(field(p, "pass_groups"))
	step, mask, size := get(field(g, "grouping_step")), get(field(g, "grouping_mask")), get(field(g, "grouping_size"))
	tableEnd, wordBytes := AllocLocal(8), AllocLocal(8)
	end := inBytes(field(p, "pass_table").Offset(8))
	ADDQ(field(p, "pass_table"), end)
	MOVQ(end, tableEnd)
	byKind(f, []int{bitKind, tritKind, byteKind}, func(kind int) {
		var sum summer
		switch kind {
		case bitKind:
			sum = bitSummer()
		case tritKind:
			sum = tritSummer(ternary)
		default:
			sum = nibbleSummer(p, f)
		}
		byWidth(entryWidth(p, kind), func(s strip) {
			SHLQ(s.entryLog(), size)
			span := get(field(g, "grouping_perWord"))
			IMULQ(size, span)
			MOVQ(span, wordBytes)
			eachImage(p, func(z, x Register) {
				add, finish := sum.start(s, z)
				table, source := get(field(p, "pass_table")), get(x)
				word := here("word")
				w := get(Mem{Base: source})
				sum.indices(w)
				limit := get(wordBytes)
				ADDQ(table, limit)
				CMPQ(limit, tableEnd)
				CMOVQHI(tableEnd, limit)
				pair := here("pair")
				entry := func() Register {
					r := get(w)
					ANDQ(mask, r)
					SHRXQ(step, w, w)
					if s.words == 1 {
						LEAQ(Mem{Base: table, Index: r, Scale: 8}, r)
					} else {
						SHLQ(s.entryLog(), r)
						ADDQ(table, r)
					}
					ADDQ(size, table)
					return r
				}
				a, b := entry(), entry()
				for i, offset := range s.offsets {
					add(i, at(a, offset), at(b, offset))
				}
				CMPQ(table, limit)
				JB(pair)
				ADDQ(U8(8), source)
				CMPQ(table, tableEnd)
				JB(word)
				finish()
			})
		})
	})
}
