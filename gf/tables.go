package gf

const (
	// tableLimit is the largest field with tables of all sums and products.
	tableLimit = 256
	// logLimit is the largest extension field with tables of logarithms. They
	// take a few milliseconds to build there and still fit the cache.
	logLimit = 1 << 17
	// primeLogLimit is the same for prime fields, which only invert by them.
	primeLogLimit = 1 << 12
)

// tables holds what a small field looks up. Logarithms are to the base z, the
// primitive element.
type tables struct {
	exp          []Elem   // z^i for i < 2(q-1), so that logarithms add unreduced
	log          []uint32 // log[0] is noLog
	zech         []uint32 // log(1 + z^i), in odd characteristic
	sum, product [][tableLimit]uint8
}

const noLog = ^uint32(0)

// tabulate builds the tables that suit the size of f and switches to them.
func (f *Field) tabulate() {
	if f.q > logLimit || f.k == 1 && f.q > primeLogLimit {
		return
	}
	units := f.q - 1
	exp, log := make([]Elem, 2*units), make([]uint32, f.q)
	log[0] = noLog
	x := Elem(1)
	for i := range units {
		exp[i], exp[i+units], log[x] = x, x, i
		if f.digits != nil {
			x = f.digits.timesRoot(x)
		} else {
			x = f.Mul(x, f.primitive)
		}
	}
	f.exp, f.log = exp, log
	if f.k == 1 {
		return
	}
	f.method = byLogs
	if f.p != 2 {
		f.zech = make([]uint32, units)
		for i, a := range exp[:units] {
			if _, low := f.char.divMod(a); low == f.p-1 {
				a -= f.p
			}
			f.zech[i] = log[a+1]
		}
	}
	if f.q <= tableLimit {
		f.product = f.operationTable(f.Mul)
		if f.p != 2 {
			f.sum = f.operationTable(f.Add)
		}
		f.method = byTables
	}
}

// operationTable tabulates a commutative operation.
func (f *Field) operationTable(op func(a, b Elem) Elem) [][tableLimit]uint8 {
	table := make([][tableLimit]uint8, f.q)
	for a := range f.q {
		for b := range a + 1 {
			c := uint8(op(a, b))
			table[a][b], table[b][a] = c, c
		}
	}
	return table
}

// addByLogs returns a+b = a(1 + b/a) by Zech logarithms.
func (f *Field) addByLogs(a, b Elem) Elem {
	if a == 0 || b == 0 {
		return a | b
	}
	i, j := f.log[a], f.log[b]
	i, j = min(i, j), max(i, j)
	s := f.zech[j-i]
	if s == noLog {
		return 0
	}
	return f.exp[i+s]
}
