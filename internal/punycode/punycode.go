// Package punycode has the arithmetic of RFC 3492. The encoder and the bounds on the
// length of its output must agree on it, or a listing would lose variants.
package punycode

// The parameters of section 5.
const (
	Base        = 36
	Damp        = 700
	InitialBias = 72
	InitialN    = 0x80

	tMin = 1
	tMax = 26
	skew = 38
)

// Threshold returns the least digit that does not end a number, at k, a multiple of Base.
func Threshold(k, bias uint32) uint32 { return uint32(min(max(int32(k)-int32(bias), tMin), tMax)) }

// Bias returns the bias after a number that has been damped (section 6.1). It grows with
// the number, and shrinks with the length of the label so far.
func Bias(damped, length uint32) uint32 {
	damped += damped / length
	k := uint32(0)
	for ; damped > (Base-tMin)*tMax/2; k += Base {
		damped /= Base - tMin
	}
	return k + (Base-tMin+1)*damped/(damped+skew)
}
