package kernel

// A LaneMap is a linear map that acts on each lane of a word of Bits or Trits.
// Lanes have at most 32 digits. It serves to multiply by an element of an
// extension field.
type LaneMap struct {
	Ones   uint64   // the lowest bit of every lane, in both half-words for Trits
	Images []uint64 // of the digits of lane 0
}

// MapBits applies m to a word of Bits. An integer product copies the image of a
// digit into each lane that has the digit.
func (m *LaneMap) MapBits(w uint64) (sum uint64) {
	for _, image := range m.Images {
		sum ^= w & m.Ones * image
		w >>= 1
	}
	return sum
}

// MapTrits applies m to a word of Trits.
func (m *LaneMap) MapTrits(w uint64) (sum uint64) {
	for _, image := range m.Images {
		digits := w & m.Ones
		sum = Add3(sum, digits*(image&lowHalf)|Neg3(digits*(image>>32)))
		w >>= 1
	}
	return sum
}

// MapAdd sets z = y + m(x) for vectors of Bits or Trits.
func (f *Prime) MapAdd(z, y, x []uint64, m *LaneMap) {
	y, x = y[:len(z)], x[:len(z)]
	noteAccess(z, y, x)
	if useAVX2 && len(z) > 1 {
		mapAddAVX2(f, z, y, x, m)
	} else {
		mapAddGeneric(f, z, y, x, m)
	}
}

func mapAddGeneric(f *Prime, z, y, x []uint64, m *LaneMap) {
	for i := range z {
		if f.kind == Bits {
			z[i] = y[i] ^ m.MapBits(x[i])
		} else {
			z[i] = Add3(y[i], m.MapTrits(x[i]))
		}
	}
}
