package main

import (
	"math/bits"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const (
	lowNibbles = 0x0f0f0f0f0f0f0f0f
	nibbleOnes = 0x1111111111111111
)

// The values of kernel.tableForm.
const (
	bitSums = iota
	tritSums
	foldedSums
	pairedRows
)

// byForm emits a branch for each form of table, and in it one for each width of entry.
func byForm(p Register, body func(form int) func(s strip)) {
	g := get(field(p, "pass_groups"))
	branch(field(g, "grouping_form"), []int{bitSums, tritSums, foldedSums, pairedRows}, func(form int) {
		width := get(field(p, "pass_width"))
		if form == foldedSums {
			INCQ(width)
			SHRQ(U8(1), width)
		}
		byWidth(width, body(form))
	})
}

// An entry holds the registers of its strip whole, one after another.
func (s strip) entryWords() int { return 1 << bits.Len(uint(s.words-1)) }

func (s strip) entryBytes() int { return 8 * s.entryWords() * len(s.offsets) }

func (s strip) entryLog() int { return bits.TrailingZeros(uint(s.entryBytes())) }

func (s strip) loadEntry(from Mem) (regs []VecVirtual) {
	for i := range s.offsets {
		regs = append(regs, load(from.Offset(32*i), s.entryWords()))
	}
	return regs
}

func (s strip) storeEntry(regs []VecVirtual, to Mem) {
	for i := range s.offsets {
		store(regs[i], to.Offset(32*i), s.entryWords())
	}
}

// Two registers of trits are rearranged as one of ones and one of twos, which
// halves the work of a sum.

func toPlanes(regs []VecVirtual) []VecVirtual {
	if len(regs) == 1 {
		return regs
	}
	return []VecVirtual{calc(VSHUFPS, U8(0x88), regs[1], regs[0]), calc(VSHUFPS, U8(0xdd), regs[1], regs[0])}
}

func fromPlanes(regs []VecVirtual) []VecVirtual {
	if len(regs) == 1 {
		return regs
	}
	return []VecVirtual{calc(VPUNPCKLDQ, regs[1], regs[0]), calc(VPUNPCKHDQ, regs[1], regs[0])}
}

func addPlanes(y, sum []VecVirtual) {
	if len(y) == 1 {
		add3(y[0], sum[0])
		return
	}
	differ, ones, twos := YMM(), YMM(), YMM()
	VPXOR(y[0], y[1], differ)
	VPANDN(differ, sum[1], ones)
	VPANDN(differ, sum[0], twos)
	for i, v := range []VecVirtual{ones, twos} {
		VPOR(y[1-i], sum[i], sum[i])
		VPXOR(v, sum[i], sum[i])
	}
}

// lastHalf returns the address of the half of a strip that is folded into high nibbles.
func lastHalf(p, start Register) Register {
	r := get(field(p, "pass_width"))
	SHRQ(U8(1), r)
	LEAQ(Mem{Base: start, Index: r, Scale: 8}, r)
	return r
}

// nibbleAdder returns an emitter of addition modulo p in each four bits.
func nibbleAdder(f Register) func(y, sums []VecVirtual) {
	ones := GP64()
	MOVQ(U64(nibbleOnes), ones)
	IMULQ(field(f, "Prime_p"), ones)
	p, eights := spread(VPBROADCASTQ, ones), constant(8*nibbleOnes)
	bias := calc(VPSUBQ, p, eights)
	return func(y, sums []VecVirtual) {
		for i, sum := range sums {
			VPADDQ(y[i], sum, sum)
			over := and(eights, calc(VPADDQ, bias, sum))
			VPSUBQ(and(p, calc(VPSUBQ, calc(VPSRLQ, U8(3), over), over)), sum, sum)
		}
	}
}

func addBits(y, sums []VecVirtual) {
	for i, sum := range sums {
		VPXOR(y[i], sum, sum)
	}
}

func tabulate() {
	function("tabulateAVX2", "func(p *byte)")
	p := param("p")
	f, table, row := get(field(p, "pass_f")), get(field(p, "pass_table")), get(field(p, "pass_rows"))
	rows, stride := get(field(p, "pass_digits")), inBytes(field(p, "pass_out"))
	byForm(p, func(form int) func(strip) {
		add := addBits
		switch form {
		case pairedRows:
			return func(s strip) { pairRows(s, table, row, rows, stride) }
		case tritSums:
			add = addPlanes
		case foldedSums:
			add = nibbleAdder(f)
		}
		zeros, tables, size := zero(), get(field(p, "pass_lookups")), get(field(get(field(p, "pass_groups")), "grouping_size"))
		return func(s strip) {
			SHLQ(U8(s.entryLog()), size)
			loop, next := here("table"), newLabel("next")
			s.storeEntry([]VecVirtual{zeros, zeros}, Mem{Base: table})
			to, end := GP64(), GP64()
			LEAQ(Mem{Base: table, Disp: s.entryBytes()}, to)
			LEAQ(at(table, size), end)

			// Each row makes the table p times as long.
			rowLoop := here("row")
			DECQ(rows)
			JS(next)
			terms := s.load(row)
			switch form {
			case tritSums:
				terms = toPlanes(terms)
			case foldedSums:
				for i, v := range s.load(lastHalf(p, row)) {
					VPOR(calc(VPSLLQ, U8(4), v), terms[i], terms[i])
				}
			}
			ADDQ(stride, row)
			from, limit := get(table), get(to)
			SUBQ(table, limit)
			IMULQ(field(f, "Prime_p"), limit)
			ADDQ(table, limit)
			entryLoop := here("entry")
			sums := s.loadEntry(Mem{Base: from})
			add(terms, sums)
			s.storeEntry(sums, Mem{Base: to})
			ADDQ(U8(s.entryBytes()), from)
			ADDQ(U8(s.entryBytes()), to)
			CMPQ(to, limit)
			JB(entryLoop)
			CMPQ(to, end)
			JB(rowLoop)

			place(next)
			MOVQ(end, table)
			DECQ(tables)
			JNZ(loop)
			leave()
		}
	})
}

// pairWords returns the length of each interleaved half of a pair of rows.
func (s strip) pairWords() int { return max(2, s.entryWords()) }

// pairRows interleaves the rows two by two. A last row without a partner pairs
// with itself.
func pairRows(s strip, table, row, rows, stride Register) {
	loop, partner := here("pair"), GP64()
	LEAQ(at(row, stride), partner)
	CMPQ(rows, U8(1))
	CMOVQEQ(row, partner)
	a, b, to := s.load(row), s.load(partner), Mem{Base: table}
	for i := range a {
		for _, v := range interleave(a[i], b[i], s.words) {
			store(v, to, s.pairWords())
			to = to.Offset(8 * s.pairWords())
		}
	}
	LEAQ(at(partner, stride), row)
	ADDQ(U32(to.Disp), table)
	SUBQ(U8(2), rows)
	JG(loop)
	leave()
}

// multiplyPairs adds to z the combination x of interleaved rows.
func multiplyPairs(s strip, m modulus, zeros VecVirtual, p, z, x Register, end Mem) {
	sums, table, digits := s.loadShorts(z, zeros), get(field(p, "pass_table")), get(x)
	loop, from := here("pairs"), Mem{Base: table}
	for pair := range 2 {
		weights := spread(VPBROADCASTW, Mem{Base: digits, Disp: 2 * pair})
		for _, sum := range slices.Concat(sums...) {
			VPADDW(calc(VPMADDUBSW, operand(from, s.pairWords()), weights), sum, sum)
			from = from.Offset(8 * s.pairWords())
		}
	}
	ADDQ(U8(4), digits)
	ADDQ(U32(from.Disp), table)
	CMPQ(table, end)
	JB(loop)
	s.storeShorts(sums, z, m)
}

// A summer emits the parts of lookUp that depend on the form of the tables.
type summer struct {
	step    int               // bits from one index to the next
	indices func(w GPVirtual) // as kernel.Prime.indices
	start   func(s strip, z Register) (add func(a, b Mem), finish func())
}

func bitSummer(step int) summer {
	return summer{step, func(GPVirtual) {}, func(s strip, z Register) (func(a, b Mem), func()) {
		sums := s.load(z)
		return func(a, b Mem) {
			for i, v := range s.loadEntry(a) {
				if s.entryWords() == 2 { // the rest of the register stays zero
					VPXOR(b, v.AsX(), v.AsX())
				} else {
					VPXOR(operand(b.Offset(32*i), s.entryWords()), v, v)
				}
				VPXOR(v, sums[i], sums[i])
			}
		}, func() { s.store(sums, z) }
	}}
}

func tritSummer(ternary Mem) summer {
	values, mask := load(ternary, 2).AsX(), constant(lowNibbles).AsX()
	return summer{8, func(w GPVirtual) {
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
	}, func(s strip, z Register) (func(a, b Mem), func()) {
		sums := toPlanes(s.load(z))
		return func(a, b Mem) {
			pair := s.loadEntry(a)
			addPlanes(s.loadEntry(b), pair)
			addPlanes(pair, sums)
		}, func() { s.store(fromPlanes(sums), z) }
	}}
}

// foldedSummer adds entries as whole bytes, and their high nibbles separately.
// The sums of the low nibbles are then a subtraction away.
func foldedSummer(p, f Register) summer {
	m, mask := modulus{bytes: spread(VPBROADCASTB, field(f, "Prime_p"))}, constant(lowNibbles)
	lows, highs := YMM(), YMM()
	VBROADCASTI128(field(f, "Prime_multiples").Offset(16), lows)
	VBROADCASTI128(field(f, "Prime_multiples").Offset(16*16), highs)
	high := func(v VecVirtual) VecVirtual { return and(mask, calc(VPSRLW, U8(4), v)) }
	reduce := func(v VecVirtual) {
		VPADDB(calc(VPSHUFB, high(v), highs), calc(VPSHUFB, and(mask, v), lows), v)
		m.fold(v)
	}
	prime := get(field(f, "Prime_p"))
	return summer{16, func(w GPVirtual) {
		t := get(w)
		SHRQ(U8(8), t)
		IMULQ(prime, t)
		ADDQ(t, w)
	}, func(s strip, z Register) (func(a, b Mem), func()) {
		whole, tops := s.load(z), []VecVirtual{}
		for range whole {
			tops = append(tops, zero())
		}
		add := func(a, b Mem) {
			for i, v := range s.loadEntry(a) {
				VPADDB(operand(b.Offset(32*i), s.entryWords()), v, v)
				VPADDB(v, whole[i], whole[i])
				VPADDB(high(v), tops[i], tops[i])
			}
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

// lookUpAll adds to each image an entry from every table.
func (sum summer) lookUpAll(s strip, p Register, end Mem) {
	log, mask := s.entryLog(), 1<<min(sum.step, 8)-1
	size := get(field(get(field(p, "pass_groups")), "grouping_size"))
	SHLQ(U8(log), size)
	eachImage(p, func(z, x Register) {
		add, finish := sum.start(s, z)
		table, source := get(field(p, "pass_table")), get(x)
		word := here("word")
		w := get(Mem{Base: source})
		sum.indices(w)
		pair := func(k int) { // adds the entries for indices k and k+1
			a, b, second := GP64(), GP64(), GP64()
			for i, r := range []GPVirtual{a, b} {
				RORXQ(U8(((k+i)*sum.step-log)&63), w, r)
				ANDL(U32(mask<<log), r.As32())
			}
			LEAQ(at(table, size), second)
			add(at(table, a), at(second, b))
			LEAQ(Mem{Base: table, Index: size, Scale: 2}, table)
		}
		if perWord := 64 / sum.step; perWord == 4 {
			pair(0)
			pair(2)
		} else {
			limit := GP64()
			IMUL3Q(U8(perWord), size, limit)
			ADDQ(table, limit)
			CMPQ(limit, end)
			CMOVQHI(end, limit)
			loop := here("pair")
			pair(0)
			RORXQ(U8(2*sum.step), w, w)
			CMPQ(table, limit)
			JB(loop)
		}
		ADDQ(U8(8), source)
		CMPQ(table, end)
		JB(word)
		finish()
	})
}

func lookUp() {
	// Each four bits, read as a number in base 3.
	ternary := GLOBL("ternary", RODATA|NOPTR)
	for n := range 16 {
		DATA(n, U8(n&1+3*(n>>1&1)+9*(n>>2&1)+27*(n>>3)))
	}

	function("lookUpAVX2", "func(p *byte, z, x []uint64, count int)")
	p := param("p")
	f, end := get(field(p, "pass_f")), AllocLocal(8)
	r := inBytes(field(p, "pass_table").Offset(8))
	ADDQ(field(p, "pass_table"), r)
	MOVQ(r, end)
	byForm(p, func(form int) func(strip) {
		var sum summer
		switch form {
		case bitSums:
			return func(s strip) {
				branch(field(get(field(p, "pass_groups")), "grouping_digits"), []int{8, 4}, func(digits int) {
					bitSummer(digits).lookUpAll(s, p, end)
				})
			}
		case pairedRows:
			m, zeros := newModulus(f), zero()
			return func(s strip) {
				eachImage(p, func(z, x Register) { multiplyPairs(s, m, zeros, p, z, x, end) })
			}
		case tritSums:
			sum = tritSummer(ternary)
		default:
			sum = foldedSummer(p, f)
		}
		return func(s strip) { sum.lookUpAll(s, p, end) }
	})
}
