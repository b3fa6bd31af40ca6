package coset

import (
	"math/big"
	"slices"
)

// A combination has an integer for each of the first variables.
type combination []int64

// maxCoefficient keeps the product of two within a word.
const maxCoefficient = 1 << 30

// add adds a times y, which is no longer.
func (x combination) add(a int64, y combination) {
	for i, c := range y {
		x[i] += a * c
	}
}

// A lattice holds relations in a cyclic group, which variable 0 generates. Each row has a pivot
// among the other variables, at which all later rows are zero.
type lattice struct {
	rows     []combination
	pivots   []int
	waiting  []combination
	multiple int64 // of the order, or 0
	work     int64
}

// reduce takes the coefficients modulo the multiple, and reports whether they are small.
func (l *lattice) reduce(x combination) bool {
	l.work += int64(len(x))
	for i, c := range x {
		if m := l.multiple; m > 0 && (c >= m || c <= -m) {
			x[i] = c % m
		} else if c >= maxCoefficient || c <= -maxCoefficient {
			return false
		}
	}
	return true
}

// insert takes over reduced relations on all variables. It reports whether the coefficients
// have stayed small. Any pivot but a unit makes them grow, so such relations wait until
// there is a multiple.
func (l *lattice) insert(queue ...combination) bool {
	for ; len(queue) > 0; queue = queue[1:] {
		x, ok := l.clear(queue[0])
		if !ok {
			return false
		}
		pivot, rows, multiple := 0, len(l.rows), l.multiple
		for i, c := range x {
			if c != 0 && (pivot == 0 || c*c < x[pivot]*x[pivot]) {
				pivot = i
			}
		}
		switch {
		case pivot == 0:
			l.multiple = gcd(l.multiple, x[0])
		case x[pivot]*x[pivot] == 1 || l.multiple > 0:
			l.rows, l.pivots = append(l.rows, x), append(l.pivots, pivot)
		default:
			l.waiting = append(l.waiting, x)
		}
		if len(l.rows) > rows || l.multiple != multiple {
			queue, l.waiting = append(queue, l.waiting...), nil
		}
	}
	return true
}

// maxDense bounds the variables in the waiting relations from which a multiple is sought.
const maxDense = 64

// settle looks for a multiple in the waiting relations, by a Hermite form in long integers.
func (l *lattice) settle() bool {
	if len(l.waiting) == 0 {
		return true
	}
	columns := []int{0}
	for j := 1; j < len(l.waiting[0]); j++ {
		if slices.ContainsFunc(l.waiting, func(x combination) bool { return x[j] != 0 }) {
			columns = append(columns, j)
		}
	}
	if len(columns) > min(len(l.waiting), maxDense) {
		return true
	}
	rows := make([][]big.Int, min(len(l.waiting), 4*len(columns)))
	for i := range rows {
		rows[i] = make([]big.Int, len(columns))
		for k, j := range columns {
			rows[i][k].SetInt64(l.waiting[i*len(l.waiting)/len(rows)][j])
		}
	}
	m := firstMultiple(rows)
	if l.work += int64(len(rows)*len(columns)*len(columns)) << 10; m.Sign() == 0 || m.CmpAbs(big.NewInt(maxCoefficient)) >= 0 {
		return true
	}
	queue := l.waiting
	l.multiple, l.waiting = gcd(0, m.Int64()), nil
	return l.insert(queue...)
}

// firstMultiple returns the m for which (m, 0, ..., 0) generates those integer combinations of the
// rows that have that form. In each column it reduces all rows by the least, which keeps them short.
func firstMultiple(rows [][]big.Int) *big.Int {
	var q, term big.Int
	for j := len(rows[0]) - 1; len(rows) > 0; {
		least, others := -1, false
		for i, row := range rows {
			if row[j].Sign() != 0 && (least < 0 || row[j].CmpAbs(&rows[least][j]) < 0) {
				least = i
			}
		}
		for i, row := range rows {
			if i != least && row[j].Sign() != 0 {
				q.Quo(&row[j], &rows[least][j])
				for k := range row[:j+1] {
					row[k].Sub(&row[k], term.Mul(&q, &rows[least][k]))
				}
				others = others || row[j].Sign() != 0
			}
		}
		switch {
		case others:
		case j == 0:
			return &rows[max(least, 0)][0]
		case least >= 0:
			rows, j = slices.Delete(rows, least, least+1), j-1
		default:
			j--
		}
	}
	return new(big.Int)
}

// simplify subtracts from x the rows from first on, as far as that clears their pivots.
func (l *lattice) simplify(x combination, first int) bool {
	for i, p := range l.pivots[first:] {
		if row := l.rows[first+i]; x[p] != 0 {
			if x.add(-(x[p] / row[p]), row); !l.reduce(x) {
				return false
			}
		}
	}
	return true
}

// clear makes x zero at every pivot, by Euclid's algorithm.
func (l *lattice) clear(x combination) (_ combination, small bool) {
	l.work += int64(len(l.pivots))
	for i, p := range l.pivots {
		for x[p] != 0 {
			if x.add(-(x[p] / l.rows[i][p]), l.rows[i]); !l.reduce(x) {
				return nil, false
			}
			if x[p] != 0 {
				x, l.rows[i] = l.rows[i], x
			}
		}
	}
	return x, true
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// solution returns each of so many variables as a multiple of the first, or nil if the relations
// do not yet tell.
func (l *lattice) solution(vars int) (values []int64) {
	m := l.multiple
	if m == 1 {
		return make([]int64, vars)
	} else if m == 0 || len(l.rows) < vars-1 {
		return nil
	}
	for i, p := range l.pivots {
		if gcd(l.rows[i][p], m) != 1 {
			return nil
		}
	}
	values = make([]int64, vars)
	values[0] = 1
	for i, row := range slices.Backward(l.rows) {
		sum := int64(0)
		for j, c := range row {
			sum = (sum - c*values[j]) % m
		}
		inverse := big.NewInt((row[l.pivots[i]]%m + m) % m)
		inverse.ModInverse(inverse, big.NewInt(m))
		values[l.pivots[i]] = (sum + m) * inverse.Int64() % m
	}
	return values
}
