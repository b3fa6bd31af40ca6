package kernel

// A Cost is a time in picoseconds, by a model of the AVX2 kernels that is fitted
// to the benchmarks of package matrix. It is the same on every machine and in
// every build, so choices that rest on it are too. It steers the choice of base
// points, so a change to it can change the chain that a seed gives. To compare it
// with a machine, run the benchmarks Methods and RowOperation there.
type Cost int64

// RowCost returns the cost of MulAdd on so many words.
func (f *Prime) RowCost(words int) Cost {
	perWord := [...]Cost{Bits: 90, Trits: 110, Bytes: 140, Wide: 430}[f.kind]
	return 5500 + perWord*Cost(words)
}

// MapCost returns the cost of MapAdd on so many words, for so many images.
func (f *Prime) MapCost(words, images int) Cost {
	if f.kind == Bits {
		return 6500 + Cost(images)*(600+60*Cost(words))
	}
	return 6500 + Cost(images)*(1500+200*Cost(words))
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
		return strips * (1500*in + 330*digits)
	case Trits:
		return strips*(1000*in+330*digits) + regs*380*digits
	case Bytes:
		return strips*130*digits + regs*(1200*(1+digits/Cost(f.terms))+210*digits)
	default:
		return regs*750*digits + 2500*Cost(s.Out)
	}
}

// TableCost returns the cost of building tables, and that of each vector in using them.
func (f *Prime) TableCost(s Shape, level int) (build, each Cost) {
	g := &f.groupings[level]
	strips, regs := registers((s.Out + g.halvings()) >> g.halvings())
	var perEntry, perLookup, perBlock Cost
	switch g.form {
	case bitSums:
		perEntry, perLookup, perBlock = 110*strips+190*regs, 100*strips+220*regs, 700*strips
	case tritSums:
		perEntry, perLookup, perBlock = 50*strips+530*regs, 450*strips+380*regs, 900*strips
	case foldedSums:
		perEntry, perLookup, perBlock = 500*strips+550*regs, 280*strips+200*regs, 1600*strips
	case pairedRows:
		perEntry, perLookup, perBlock = 100*regs, 340*regs, 1000*regs
	}
	lookups, blocks := Cost(g.lookups(s.Digits)), Cost((s.In+g.words-1)/g.words)
	build = strips*(8000*blocks+500*Cost(s.Digits)) + lookups*Cost(g.size)*perEntry
	if g.isShort(s) {
		return build, 250 * lookups
	}
	return build, blocks*perBlock + lookups*perLookup
}

// WordCost returns the cost of AddProduct on a whole batch, if its vectors are single words of Bits
// or Trits. It stands apart from ProductCost, since the plain twin still gains from tables.
func (f *Prime) WordCost(s Shape, count int) (Cost, bool) {
	digits := Cost(s.Digits)
	perEight := 1500 + 800*digits
	if f.kind == Bits {
		perEight = 1500 + 170*digits*(1+digits/33)
	}
	return 8000 + 200*digits + Cost(count+7)/8*perEight, f.isWord(s)
}
