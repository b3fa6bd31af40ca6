// This program generates the AVX2 twins of the kernels. Each function reads the
// kind of digit and the width of its operands, and jumps to a loop made for them.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func main() {
	ConstraintExpr("!purego")
	mulAdd()
	clearColumn()
	monicBytes()
	mapAdd()
	combine()
	combineWords()
	clearWords()
	sumWide()
	tabulate()
	lookUp()
	Generate()

	// The offsets of struct fields come from go_asm.h, which avo cannot include.
	path := flag.Lookup("out").Value.String()
	text, err := os.ReadFile(path)
	if err == nil {
		text = bytes.Replace(text, []byte("#include"), []byte("#include \"go_asm.h\"\n#include"), 1)
		err = os.WriteFile(path, text, 0o644)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// function starts a function. In signatures, a pointer to a struct is a *byte.
func function(name, signature string) {
	TEXT(name, NOSPLIT, signature)
	clear(labels)
}

func leave() {
	VZEROUPPER()
	RET()
}

var labels = map[string]int{}

// newLabel returns a label that is not yet used in the function.
func newLabel(name string) LabelRef {
	labels[name]++
	return LabelRef(fmt.Sprint(name, labels[name]))
}

func place(l LabelRef) { Label(string(l)) }

// here places a new label.
func here(name string) LabelRef {
	l := newLabel(name)
	place(l)
	return l
}

// field addresses a field of a struct, named as in go_asm.h.
func field(p Register, name string) Mem { return Mem{Symbol: Symbol{Name: name}, Base: p} }

func at(base, offset Register) Mem {
	if offset == nil {
		return Mem{Base: base}
	}
	return Mem{Base: base, Index: offset, Scale: 1}
}

// get copies an operand to a new general register.
func get(op Op) GPVirtual {
	r := GP64()
	MOVQ(op, r)
	return r
}

// inBytes is get for a number of words.
func inBytes(op Op) GPVirtual {
	r := get(op)
	SHLQ(U8(3), r)
	return r
}

func zeroGP() GPVirtual {
	r := GP64()
	XORL(r.As32(), r.As32())
	return r
}

func param(name string) Register { return Load(Param(name), GP64()) }

func base(name string) Register { return Load(Param(name).Base(), GP64()) }

func length(name string) Register { return Load(Param(name).Len(), GP64()) }

// The values of kernel.Kind, and the limit for shuffles.
const (
	bitKind = iota
	tritKind
	byteKind
	wideKind

	maxShufflePrime = 13
)

// branch emits a branch for each of the given values of a byte. The body must
// not fall through.
func branch(on Mem, values []int, body func(value int)) {
	for _, value := range values[:len(values)-1] {
		next := newLabel("other")
		CMPB(on, U8(value))
		JNE(next)
		body(value)
		place(next)
	}
	body(values[len(values)-1])
}

func byKind(f Register, kinds []int, body func(kind int)) {
	branch(field(f, "Prime_kind"), kinds, body)
}

// constant returns a register full of copies of a 64-bit value.
func constant(value uint64) VecVirtual {
	r := GP64()
	MOVQ(U64(value), r)
	return spread(VPBROADCASTQ, r)
}

// spread broadcasts the low lane of a general register or of memory.
func spread(broadcast func(...Op), from Op) VecVirtual {
	v := YMM()
	if !IsMem(from) {
		VMOVQ(from, v.AsX())
		from = v.AsX()
	}
	broadcast(from, v)
	return v
}

func zero() VecVirtual {
	v := YMM()
	VPXOR(v, v, v)
	return v
}

// load reads up to four words. Three are read as two overlapping pairs, and
// one or two leave the rest of the register zero.
func load(from Mem, words int) VecVirtual {
	v := YMM()
	switch words {
	case 1:
		VMOVQ(from, v.AsX())
	case 2:
		VMOVDQU(from, v.AsX())
	case 3:
		VMOVDQU(from, v.AsX())
		VINSERTI128(U8(1), from.Offset(8), v, v)
	default:
		VMOVDQU(from, v)
	}
	return v
}

// operand is load for a value that one instruction uses.
func operand(from Mem, words int) Op {
	if words == 4 {
		return from
	}
	return load(from, words)
}

func store(v VecVirtual, to Mem, words int) {
	switch words {
	case 1:
		VMOVQ(v.AsX(), to)
	case 2:
		VMOVDQU(v.AsX(), to)
	case 3:
		VMOVDQU(v.AsX(), to)
		VEXTRACTI128(U8(1), v, to.Offset(8))
	default:
		VMOVDQU(v, to)
	}
}

// calc emits an instruction with a new register as its result.
func calc(instruction func(...Op), operands ...Op) VecVirtual {
	v := YMM()
	instruction(append(operands, v)...)
	return v
}

func and(x, y Op) VecVirtual {
	v := YMM()
	VPAND(x, y, v)
	return v
}

// neg3 is kernel.Neg3.
func neg3(x Op) VecVirtual { return calc(VPSHUFD, U8(0xb1), x) }

// add3 adds the trits y to sum, as kernel.Add3 does.
func add3(y, sum VecVirtual) {
	n, t := neg3(y), YMM()
	VPXOR(y, n, t)
	VPANDN(t, sum, t)
	VPOR(n, sum, sum)
	VPXOR(neg3(t), sum, sum)
}

// A modulus holds a prime of Bytes in the forms that reduction needs.
type modulus struct{ bytes, shorts, recip VecVirtual }

func newModulus(f Register) modulus {
	p := field(f, "Prime_p")
	return modulus{spread(VPBROADCASTB, p), spread(VPBROADCASTW, p), spread(VPBROADCASTW, field(f, "Prime_recip"))}
}

// fold takes bytes below 2p modulo p.
func (m modulus) fold(v VecVirtual) { VPMINUB(calc(VPSUBB, m.bytes, v), v, v) }

// pack takes the 16-bit lanes of one or two unpacked halves modulo p, by
// Barrett's method, and returns them as bytes.
func (m modulus) pack(halves []VecVirtual) VecVirtual {
	for _, v := range halves {
		VPSUBW(calc(VPMULLW, m.shorts, calc(VPMULHUW, m.recip, v)), v, v)
	}
	v := calc(VPACKUSWB, halves[len(halves)-1], halves[0])
	m.fold(v)
	return v
}

// interleave pairs each byte of x with that of y. One word needs only one half.
func interleave(x, y VecVirtual, words int) []VecVirtual {
	halves := []VecVirtual{calc(VPUNPCKLBW, y, x)}
	if words > 1 {
		halves = append(halves, calc(VPUNPCKHBW, y, x))
	}
	return halves
}
