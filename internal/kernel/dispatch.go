package kernel

// Xor sets z = y + x over GF(2).
func Xor(z, y, x []uint64) { xorGeneric(z, y, x) }

// AddTrits sets z = y + x over GF(3).
func AddTrits(z, y, x []uint64) { addTritsGeneric(z, y, x) }

// SubTrits sets z = y - x over GF(3).
func SubTrits(z, y, x []uint64) { subTritsGeneric(z, y, x) }

// XorMapped sets z = y + m(x) over GF(2), byte by byte.
func XorMapped(z, y, x []uint64, m *ByteMap) { xorMappedGeneric(z, y, x, m) }

// MulAdd sets z = y + a*x.
func (m *SmallPrime) MulAdd(z, y, x []uint64, a uint32) { mulAddBytesGeneric(z, y, x, uint64(a), m) }

// Clear clears a column.
func (m *SmallPrime) Clear(batch, pivot []uint64, col int) { clearBytesGeneric(batch, pivot, col, m) }

// Monic scales rows.
func (m *SmallPrime) Monic(batch []uint64, words int) { monicBytesGeneric(batch, words, m) }

// MulAdd sets z = y + a*x.
func (m *LargePrime) MulAdd(z, y, x []uint64, a uint32) { mulAddWideGeneric(z, y, x, uint64(a), m) }

// ClearBits clears a column.
func ClearBits(batch, pivot []uint64, col int) { clearBitsGeneric(batch, pivot, col) }

// ClearTrits clears a column.
func ClearTrits(batch, pivot []uint64, col int) { clearTritsGeneric(batch, pivot, col) }
