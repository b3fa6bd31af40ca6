// Package matrix does linear algebra over finite fields on packed rows.
//
// Vectors are rows and matrices act on the right: the image of v under m is
// v*m, and the product x*y acts as x followed by y. Rows and columns are
// numbered from 0, and entries are numbered as in package gf.
//
// A vector is a plain []uint64, packed as its [Space] says, and a batch is
// vectors back to back. The packing is canonical, so vectors can be compared
// and hashed as words, but it is otherwise private: read and write entries
// through the Space. Operations on batches are much quicker than one call for
// each vector. In the arithmetic of a Space the result may be one of the
// operands, but must not overlap them in any other way.
//
// Results do not depend on the processor or on build tags. Operands of the
// wrong field or shape are programming errors, and cause a panic.
package matrix
