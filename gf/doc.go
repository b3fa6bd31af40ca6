// Package gf implements the finite fields GF(q) for every prime power
// q < 2^32, polynomials over them, and their extensions of any degree.
//
// Elements are numbered as the MeatAxe numbers them. For q = p^k, the number
// with the base-p digits c0, c1, c2, ... stands for c0 + c1 z + c2 z^2 + ...,
// where z, GAP's Z(q), is a root of the Conway polynomial of degree k over
// GF(p). So 0 and 1 are themselves, 0..p-1 is the prime field, and for k > 1
// the number p is z. The number is not a logarithm.
//
// Arithmetic does not check its arguments: they must be less than q. Division
// by zero panics. A [Field] never changes and is safe for concurrent use.
//
// A polynomial is a slice of coefficients, constant term first. The operations
// on polynomials leave their arguments alone and return fresh slices.
package gf
