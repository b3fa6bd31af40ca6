package symmetric

import "github.com/matbsgs/matbsgs/perm"

// Element is a permutation in the control group followed by a word.
type Element struct {
	Perm perm.Perm
	Word Word
}

// String writes x like "(1,2,3) t1 t2", and the identity as "()".
func (x Element) String() string {
	if len(x.Word) == 0 {
		return x.Perm.String()
	}
	return x.Perm.String() + " " + x.Word.String()
}

// times multiplies in the progenitor, where pu qv = pq u^q v.
func (x Element) times(y Element) Element {
	return Element{perm.Mul(nil, x.Perm, y.Perm), append(x.Word.conjugate(y.Perm), y.Word...)}
}

// inverse inverts in the progenitor.
func (x Element) inverse() Element {
	p := x.Perm.Inverse()
	return Element{p, x.Word.inverse().conjugate(p)}
}
