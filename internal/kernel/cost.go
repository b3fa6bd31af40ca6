package kernel

// A Cost is a time in picoseconds, by a model of the AVX2 kernels that is fitted
// to the benchmarks of package matrix. It is the same on every machine and in
// every build, so choices that rest on it are too.
type Cost int64

// RowCost returns the cost of MulAdd on so many words.
func (f *Prime) RowCost(words int) Cost {
	perWord := [...]Cost{Bits: 100, Trits: 150, Bytes: 200, Wide: 350}[f.kind]
	return 4000 + perWord*Cost(words)
}

// registers returns the numbers of strips and of vector registers in so many words.
func registers(words int) (strips, regs Cost) {
	return Cost(words+stripWords-1) / stripWords, Cost(words+3) / 4
}

// ProductCost returns the cost of each vector in AddProduct.
func (f *Prime) ProductCost(s Shape) Cost {
	strips, regs := registers(s.Out)
	digits, in := Cost(s.Digits), Cost(s.In)
	switch f.kind {
	case Bits:
		return strips * (5000*in + 200*digits)
	case Trits:
		return strips * (5000*in + 1100*digits)
	case Bytes:
		return regs * (1500 + 200*digits)
	default:
		return regs*600*digits + 2000*Cost(s.Out)
	}
}

// TableCost returns the cost of building tables, and that of each vector in AddLookups.
func (f *Prime) TableCost(s Shape, level int) (build, each Cost) {
	g := &groupings[f.p][level]
	strips, regs := registers((s.Out + g.fold) >> g.fold)
	lookups := Cost(g.lookups(s.Digits))
	perEntry, perLookup := 150*(strips+regs), 150*(strips+regs)
	switch f.kind {
	case Trits:
		perEntry, perLookup = 100*strips+350*regs, 200*strips+400*regs
	case Bytes:
		perEntry, perLookup = 100*strips+450*regs, 150*strips+150*regs
	}
	return 20000 + lookups*(Cost(g.size)*perEntry+Cost(g.digits)*1000*strips), 1000*strips + lookups*perLookup
}
