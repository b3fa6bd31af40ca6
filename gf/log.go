package gf

import "math"

// Log returns the n < q-1 with Primitive()^n = a. It panics if a is zero.
func (f *Field) Log(a Elem) uint32 {
	switch {
	case a == 0:
		panic("gf: logarithm of zero")
	case f.log != nil:
		return f.log[a]
	case a == 1:
		return 0
	}
	f.logOnce.Do(func() { f.logs = newLogSolver(f) })
	return f.logs.log(a)
}

type logSolver struct {
	f     *Field
	baby  map[Elem]uint32
	giant Elem
}

func newLogSolver(f *Field) *logSolver {
	s := &logSolver{f: f, baby: map[Elem]uint32{}}
	x := Elem(1)
	for i := range uint32(math.Sqrt(float64(f.q))) {
		s.baby[x], x = i, f.Mul(x, f.primitive)
	}
	s.giant = f.Inv(x)
	return s
}

func (s *logSolver) log(a Elem) uint32 {
	for n := uint32(0); ; n += uint32(len(s.baby)) {
		if i, ok := s.baby[a]; ok {
			return n + i
		}
		a = s.f.Mul(a, s.giant)
	}
}
