package matrix

import "slices"

// Elimination is recursive, so that nearly all of its work is done by products.
// Echelonise the top half of the rows, reduce the bottom half modulo the top,
// echelonise what is left, reduce the top modulo that, and merge. To reduce
// vectors modulo a reduced echelon basis is one product: gather their entries
// in the pivot columns, and subtract those combinations of the basis.

// Echelonize brings a batch to reduced row echelon form, with the zero rows
// last, and returns its rank.
func (s *Space) Echelonize(batch []uint64) (rank int) {
	t := borrow(0)
	defer t.release()
	t.ints = resize(t.ints, s.count(batch))
	return s.echelonize(batch, t.ints)
}

// EchelonizeEach echelonises each run of k > 0 vectors of a batch.
func (s *Space) EchelonizeEach(batch []uint64, k int) {
	if len(batch) == 0 {
		return
	}
	if k <= 0 || s.count(batch)%k != 0 {
		panic("matrix: batch is not a whole number of runs")
	}
	if k == 1 {
		s.Monic(batch)
		return
	}
	if k <= maxSorted && s.degree == 1 && s.prime.CanEchelonize(s.words) {
		s.prime.Echelonize(batch, s.words, k)
		return
	}
	t := borrow(0)
	defer t.release()
	t.ints = resize(t.ints, k)
	for n := k * s.words; len(batch) > 0; batch = batch[n:] {
		s.echelonize(batch[:n], t.ints)
	}
}

// maxSorted is the most rows for which a sorting network beats counting the pivots.
const maxSorted = 7

// echelonize is Echelonize for a batch of len(pivots) vectors. It leaves the
// pivot columns in pivots[:rank].
func (s *Space) echelonize(batch []uint64, pivots []int) (rank int) {
	if s.degree == 1 && s.prime.CanEliminate(len(pivots), s.words) {
		return s.prime.Eliminate(batch, s.words, pivots)
	} else if len(pivots) <= s.maxRowwise() {
		return s.echelonizeRowwise(batch, pivots)
	}
	half := (len(pivots) + 7) / 8 * 4
	top := s.echelonize(batch[:half*s.words], pivots[:half])
	basis, rest := batch[:top*s.words], batch[half*s.words:]
	s.reduce(rest, basis, pivots[:top])
	bottom := s.echelonize(rest, pivots[half:])
	rest = rest[:bottom*s.words]
	s.reduce(basis, rest, pivots[half:half+bottom])

	rank = top + bottom
	if top < half {
		copy(batch[len(basis):], rest)
		copy(pivots[top:], pivots[half:half+bottom])
		clear(batch[rank*s.words : (half+bottom)*s.words])
	}
	s.merge(batch, pivots[:rank], top)
	return rank
}

// maxRowwise returns the most rows for which row operations beat products; see
// BenchmarkInverse.
func (s *Space) maxRowwise() int {
	switch {
	case s.degree > 1:
		return 8
	case s.words > 8:
		return 16
	default:
		return 24
	}
}

// echelonizeRowwise is echelonize by Gauss-Jordan elimination.
func (s *Space) echelonizeRowwise(batch []uint64, pivots []int) (rank int) {
	for i := range pivots {
		v := s.row(batch, i)
		col := s.leadingColumn(v)
		if col < 0 {
			continue
		}
		s.monic(v)
		if rank > 0 {
			s.clearColumn(batch[:rank*s.words], v, col)
		}
		if i+1 < len(pivots) {
			s.clearColumn(batch[(i+1)*s.words:], v, col)
		}
		// Rows rank to i-1 are zero. Move v up past them and into pivot order.
		j := rank
		if j < i {
			swap(s.row(batch, j), v)
		}
		for ; j > 0 && pivots[j-1] > col; j-- {
			swap(s.row(batch, j-1), s.row(batch, j))
			pivots[j] = pivots[j-1]
		}
		pivots[j] = col
		rank++
	}
	return rank
}

func swap(x, y []uint64) {
	for i, w := range x {
		x[i], y[i] = y[i], w
	}
}

// clearColumn subtracts from each vector of a batch the multiple of pivot that
// makes its entry col zero. That entry of pivot is 1.
func (s *Space) clearColumn(batch, pivot []uint64, col int) {
	if s.degree == 1 {
		s.prime.Clear(batch, pivot, col)
		return
	}
	for ; len(batch) > 0; batch = batch[s.words:] {
		s.AddScaled(batch, pivot, s.field.Neg(s.At(batch, col)))
	}
}

// merge sorts rows by pivot, given that those before mid and those from mid on are sorted.
func (s *Space) merge(batch []uint64, pivots []int, mid int) {
	if mid == 0 || mid == len(pivots) || pivots[mid-1] < pivots[mid] {
		return
	}
	first, _ := slices.BinarySearch(pivots[:mid], pivots[mid])
	t := borrow((mid - first) * s.words)
	defer t.release()
	copy(t.words, batch[first*s.words:])
	t.ints = append(t.ints[:0], pivots[first:mid]...)
	for i, j, k := 0, mid, first; i < len(t.ints); k++ {
		if j < len(pivots) && pivots[j] < t.ints[i] {
			copy(s.row(batch, k), s.row(batch, j))
			pivots[k] = pivots[j]
			j++
		} else {
			copy(s.row(batch, k), s.row(t.words, i))
			pivots[k] = t.ints[i]
			i++
		}
	}
}

// reduce takes a batch modulo the span of a reduced echelon basis.
func (s *Space) reduce(batch, basis []uint64, pivots []int) {
	count := s.count(batch)
	if s.reduceRowwise(batch, count, basis, pivots) {
		return
	}
	domain := NewSpace(s.field, len(pivots))
	t := s.negatedColumns(batch, pivots, domain)
	defer t.release()
	addProduct(batch, t.words, count, domain, s, basis)
}

// reduceRowwise is reduce by row operations, for count vectors. It does nothing
// and returns false if a product would be quicker; see BenchmarkReduce.
func (s *Space) reduceRowwise(batch []uint64, count int, basis []uint64, pivots []int) bool {
	if count*len(pivots) > 12 && (len(pivots) > 3 || s.degree > 1) {
		return false
	}
	for i := 0; i < len(pivots) && count > 0; i++ {
		s.clearColumn(batch, s.row(basis, i), pivots[i])
	}
	return true
}

// negatedColumns returns minus the given columns of a batch, as a batch of
// vectors of the space to. Neighbouring columns are moved together.
func (s *Space) negatedColumns(batch []uint64, cols []int, to *Space) *scratch {
	t := borrow(s.count(batch) * to.words)
	dst := t.words
	clear(dst)
	for k, n := 0, 0; k < len(cols); k += n {
		fromWord, fromShift := s.locate(cols[k])
		toWord, toShift := s.locate(k)
		room := min(1<<s.wordLog-int(max(fromShift, toShift)>>s.laneLog), len(cols)-k)
		for n = 1; n < room && cols[k+n] == cols[k]+n; {
			n++
		}
		mask := s.lanes(n)
		for plane := range s.planes {
			i, j := plane*s.planeWords+fromWord, plane*to.planeWords+toWord
			for ; i < len(batch); i, j = i+s.words, j+to.words {
				dst[j] |= batch[i] >> fromShift & mask << toShift
			}
		}
	}
	s.negate(dst)
	return t
}

// An augmented matrix [L | R] is in reduced echelon form. R starts at a word boundary.
type augmented struct {
	*scratch
	whole, right *Space
	offset       int   // the first column of R
	pivots       []int // of the nonzero rows
	leftRank     int
}

// echelonizeAugmented echelonises [L | R], where L is a batch of vectors of
// left, and R is one of right, or the identity if it is nil.
func echelonizeAugmented(left *Space, l []uint64, right *Space, r []uint64) augmented {
	rows, offset := right.dim, left.planeWords<<left.wordLog
	if r != nil {
		rows = right.count(r)
	}
	whole := NewSpace(left.field, offset+right.dim)
	t := borrow(rows * whole.words)
	clear(t.words)
	copyPlanes(t.words, whole.planeWords, l, left.planeWords, left.planeWords)
	if r != nil {
		copyPlanes(t.words[left.planeWords:], whole.planeWords, r, right.planeWords, right.planeWords)
	} else {
		for i := range rows {
			word, shift := whole.locate(offset + i)
			t.words[i*whole.words+word] = 1 << shift
		}
	}
	t.ints = resize(t.ints, rows)
	pivots := t.ints[:whole.echelonize(t.words, t.ints)]
	leftRank, _ := slices.BinarySearch(pivots, offset)
	return augmented{t, whole, right, offset, pivots, leftRank}
}

// copyPlanes copies n words from each plane of src to the matching plane of dst.
func copyPlanes(dst []uint64, dstStride int, src []uint64, srcStride, n int) {
	for i, j := 0, 0; i < len(dst) && j < len(src); i, j = i+dstStride, j+srcStride {
		copy(dst[i:i+n], src[j:j+n])
	}
}

// rightRows returns a copy of the nonzero rows of R from row first on.
func (a augmented) rightRows(first int) []uint64 {
	rows := make([]uint64, (len(a.pivots)-first)*a.right.words)
	if n := a.right.planeWords; len(rows) > 0 {
		copyPlanes(rows, n, a.words[first*a.whole.words+a.whole.planeWords-n:], a.whole.planeWords, n)
	}
	return rows
}

// kernel returns the span of the rows of R beside which L is zero.
func (a augmented) kernel() *Subspace {
	pivots := slices.Clone(a.pivots[a.leftRank:])
	for i := range pivots {
		pivots[i] -= a.offset
	}
	return &Subspace{basis: FromRows(a.right, a.rightRows(a.leftRank)), pivots: pivots}
}

// Rank returns the rank of m.
func (m *Matrix) Rank() int {
	t := borrow(len(m.data))
	defer t.release()
	copy(t.words, m.data)
	return m.space.Echelonize(t.words)
}

// Inverse returns the inverse of m, or ErrSingular if m is singular or not square.
func (m *Matrix) Inverse() (*Matrix, error) {
	s := m.space
	if m.domain != s {
		return nil, ErrSingular
	}
	a := echelonizeAugmented(s, m.data, s, nil)
	defer a.release()
	if a.leftRank < s.dim {
		return nil, ErrSingular
	}
	return &Matrix{domain: s, space: s, data: a.rightRows(0)}, nil
}

// NullSpace returns the subspace of the vectors v with v*m = 0.
func (m *Matrix) NullSpace() *Subspace {
	a := echelonizeAugmented(m.space, m.data, m.domain, nil)
	defer a.release()
	return a.kernel()
}

// RowSpace returns the span of the rows of m.
func (m *Matrix) RowSpace() *Subspace { return Span(m.space, m.data) }
