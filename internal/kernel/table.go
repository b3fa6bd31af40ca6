package kernel

import "math/bits"

// Tables ("grease", or the method of the Four Russians) hold every combination
// of each group of a few consecutive rows, so that a product needs one addition
// for each group and no multiplication. The combination with the coefficients
// a0, a1, ... is entry a0 + a1*p + ... of the group's table.
//
// There is a run of tables for each pass. An entry is a strip, padded to a power
// of two words. Lookups go in pairs, so an odd run gets one more table, of which
// only entry 0 is set. Entries of Bytes are folded to half their length: the low
// four bits of each byte hold the first half of the strip, and the high four bits
// the last half, which overlaps the first by a word if the width is odd.

// A grouping says how the digits of a source word become indices.
type grouping struct {
	digits  int    // in a group
	size    int    // entries in a table
	perWord int    // groups in a source word
	step    int    // bits from one index to the next
	mask    uint64 // the bits of an index
	fold    int    // 1 if entries are folded, or else 0
	words   int    // the most source words in a pass
}

// groupings lists the choices for each prime, smaller tables first. A pass over
// folded entries must keep its sums below 256.
var groupings = [maxNibblePrime + 1][]grouping{
	2: {
		{digits: 4, size: 16, perWord: 16, step: 4, mask: 15, words: 2},
		{digits: 8, size: 256, perWord: 8, step: 8, mask: 255, words: 2},
	},
	3: {{digits: 4, size: 81, perWord: 8, step: 8, mask: 255, words: 4}},
	5: {{digits: 2, size: 25, perWord: 4, step: 16, mask: 255, fold: 1, words: 15}},
	7: {{digits: 2, size: 49, perWord: 4, step: 16, mask: 255, fold: 1, words: 10}},
}

// MaxLevels is the most levels that any prime has.
const MaxLevels = 2

// Levels returns how many sizes of table there are. Level 0 is the smallest.
func (f *Prime) Levels() int {
	if f.p > maxNibblePrime {
		return 0
	}
	return len(groupings[f.p])
}

// lookups returns the number of tables for so many rows.
func (g *grouping) lookups(digits int) int {
	return (digits + 2*g.digits - 1) >> (bits.TrailingZeros(uint(g.digits))&63 + 1) * 2
}

// entryWords returns the length of an entry for a strip of the given width.
func (g *grouping) entryWords(width int) int {
	return int([stripWords + 1]uint8{0, 1, 2, 4, 4, 8, 8, 8, 8}[(width+g.fold)>>(g.fold&1)])
}

// TableWords returns the length of the tables of a map.
func (f *Prime) TableWords(s Shape, level int) int {
	g := &groupings[f.p][level]
	strips := s.Out / stripWords >> g.fold
	return g.lookups(s.Digits) * g.size * (strips*stripWords + g.entryWords(s.Out-strips*stripWords<<g.fold))
}

// PassWords returns the length of the tables of the largest pass.
func (f *Prime) PassWords(s Shape, level int) int {
	g := &groupings[f.p][level]
	return min(g.lookups(s.Digits), g.words*g.perWord) * g.size * g.entryWords(min(s.Out, stripWords<<g.fold))
}

// Tabulate returns the tables of a map.
func (f *Prime) Tabulate(rows []uint64, s Shape, level int) []uint64 {
	table := make([]uint64, f.TableWords(s, level))
	f.tablePasses(nil, nil, rows[:s.Digits*s.Out], table, s, 0, level)
	return table
}

// AddLookups is AddProduct for a map whose tables are given.
func (f *Prime) AddLookups(z, x, table []uint64, s Shape, count, level int) {
	if count > 0 {
		f.tablePasses(z[:count*s.Out], x[:count*s.In], nil, table, s, count, level)
	}
}

// AddGreasedProduct is AddProduct by way of tables that last for one pass. It
// needs PassWords words of scratch.
func (f *Prime) AddGreasedProduct(z, x, rows, scratch []uint64, s Shape, count, level int) {
	if count > 0 {
		f.tablePasses(z[:count*s.Out], x[:count*s.In], rows[:s.Digits*s.Out], scratch, s, count, level)
	}
}

// tablePasses builds tables if there are rows, and uses them if there are
// vectors. If it does both, each pass overwrites the tables of the last.
func (f *Prime) tablePasses(z, x, rows, table []uint64, s Shape, count, level int) {
	g := &groupings[f.p][level]
	strip, block := stripWords<<(g.fold&1), g.words*g.perWord*g.digits
	var p pass
	p.f, p.groups, p.in, p.out, p.count = f, g, s.In, s.Out, count
	for word, first := 0, 0; first < s.Digits; word, first = word+g.words, first+block {
		p.digits = min(block, s.Digits-first)
		p.lookups = g.lookups(p.digits)
		for col := 0; col < s.Out; col += strip {
			p.width = min(strip, s.Out-col)
			p.table = table[:p.lookups*g.size*g.entryWords(p.width)]
			if rows == nil || count == 0 {
				table = table[len(p.table):]
			}
			if rows != nil {
				if p.rows = rows[first*s.Out+col:]; useAVX2 {
					tabulateAVX2(&p)
				} else {
					tabulateGeneric(&p)
				}
			}
			if count > 0 {
				if p.z, p.x = z[col:], x[word:]; useAVX2 {
					lookUpAVX2(&p)
				} else {
					lookUpGeneric(&p)
				}
			}
		}
	}
}

func tabulateGeneric(p *pass) {
	f, g := p.f, p.groups
	stride, n := g.entryWords(p.width), (p.width+g.fold)>>g.fold
	for t := range p.lookups {
		table := p.table[t*g.size*stride:][:g.size*stride]
		clear(table[:n])
		for j, known := t*g.digits, stride; j < min((t+1)*g.digits, p.digits); j, known = j+1, known*int(f.p) {
			row := p.rows[j*p.out:][:p.width]
			for k, w := range row[:n] {
				from, to := table[k:], table[known+k:known*int(f.p)]
				switch f.kind {
				case Bits:
					for i := 0; i < len(to); i += stride {
						to[i] = from[i] ^ w
					}
				case Trits:
					for i := 0; i < len(to); i += stride {
						to[i] = Add3(from[i], w)
					}
				default:
					w |= row[p.width-n+k] << 4
					for i := 0; i < len(to); i += stride {
						sum := from[i] + w
						to[i] = sum - (sum+(8-f.p)*nibbleOnes)>>3&nibbleOnes*f.p
					}
				}
			}
		}
	}
}

// maxLookups is the most tables in a pass.
const maxLookups = 64

func lookUpGeneric(p *pass) {
	f, g := p.f, p.groups
	stride, n := g.entryWords(p.width), (p.width+g.fold)>>g.fold
	var storage [maxLookups]int
	entries := storage[:p.lookups]
	for i := range p.count {
		for t, j := 0, i*p.in; t < len(entries); j++ {
			w := f.indices(p.x[j])
			for end := min(t+g.perWord, len(entries)); t < end; t, w = t+1, w>>(g.step&63) {
				entries[t] = (t*g.size + int(w&g.mask)) * stride
			}
		}
		z := p.z[i*p.out:][:p.width]
		for k, sum := range z[:n] {
			table := p.table[k:]
			switch f.kind {
			case Bits:
				for _, e := range entries {
					sum ^= table[e]
				}
			case Trits:
				for _, e := range entries {
					sum = Add3(sum, table[e])
				}
			default:
				last := z[p.width-n+k]
				for _, e := range entries {
					sum += table[e] & lowNibbles
					last += table[e] >> 4 & lowNibbles
				}
				if sum = f.reduceBytes(sum); p.width-n+k >= n {
					z[p.width-n+k] = f.reduceBytes(last)
				}
			}
			z[k] = sum
		}
	}
}

func (f *Prime) reduceBytes(w uint64) uint64 {
	return f.reduceShorts(w&evenBytes) | f.reduceShorts(w>>8&evenBytes)<<8
}

// indices turns a source word into the indices of its groups.
func (f *Prime) indices(w uint64) uint64 {
	switch f.kind {
	case Bits:
		return w
	case Trits:
		return ternary(w&lowHalf) + 2*ternary(w>>32)
	default:
		return w + w>>8*f.p
	}
}

// ternary reads each four of 32 bits as a number in base 3, into a byte.
func ternary(w uint64) uint64 {
	const ones = lowNibbles & nibbleOnes
	w = (w | w<<16) & evenShorts
	w = (w | w<<8) & evenBytes
	w = (w | w<<4) & lowNibbles
	return w + w>>1&(7*ones) + 3*(w>>2&(3*ones)) + 9*(w>>3&ones)
}

// SetLookups is AddLookups for vectors z that start as zero, whatever they hold.
func (f *Prime) SetLookups(z, x, table []uint64, s Shape, count, level int) {
	z = z[:count*s.Out]
	if f.kind != Bits || level != 1 || s.Out != 1 || s.Digits > 32 {
		clear(z)
		f.AddLookups(z, x, table, s, count, level)
		return
	}
	// So few lookups would cost less than the loops of a pass.
	x = x[:len(z)]
	if s.Digits <= 16 {
		t := (*[2 * 256]uint64)(table)
		for i, w := range x {
			z[i] = t[w&255] ^ t[256+w>>8&255]
		}
		return
	}
	t := (*[4 * 256]uint64)(table)
	for i, w := range x {
		z[i] = t[w&255] ^ t[256+w>>8&255] ^ t[512+w>>16&255] ^ t[768+w>>24&255]
	}
}
