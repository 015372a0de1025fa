package charprep

// x/net/idna decodes Punycode (RFC 3492). The encoder is our own, because a listing
// encodes every variant and misses its target with the library's: see BenchmarkEncode.
//
// It takes labels of at most 63 code points, and does not allocate.
// The RFC's encoder scans the label once for each distinct code point. This one
// sorts the code points once and keeps the positions filled so far in a bit set,
// so that each delta is one population count.

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"golang.org/x/net/idna"
)

// RFC 3492, section 5.
const (
	base        = 36
	tMin        = 1
	tMax        = 26
	skew        = 38
	damp        = 700
	initialBias = 72
	initialN    = 0x80

	digits = "abcdefghijklmnopqrstuvwxyz0123456789"
)

// appendASCII appends a label if it is all ASCII, and otherwise its A-label. The
// label has at most maxLabel code points, so no delta overflows.
func appendASCII(dst []byte, label []rune) []byte {
	var (
		keyBuf [maxLabel]uint32
		keys   = keyBuf[:0] // code point<<6 | position, in order
		filled uint64
	)
	for position, r := range label {
		if r < initialN {
			filled |= 1 << position
			continue
		}
		key := uint32(r)<<6 | uint32(position)
		i := len(keys)
		for keys = keys[:i+1]; i > 0 && keys[i-1] > key; i-- {
			keys[i] = keys[i-1]
		}
		keys[i] = key
	}

	if len(keys) > 0 {
		dst = append(dst, acePrefix...)
	}
	for rest := filled; rest != 0; rest &= rest - 1 {
		dst = append(dst, byte(label[bits.TrailingZeros64(rest)]))
	}
	if len(keys) > 0 && filled != 0 {
		dst = append(dst, '-')
	}

	n, next, bias, length := uint32(initialN), uint32(0), uint32(initialBias), uint32(len(label)-len(keys))
	for i, key := range keys {
		r, bit := key>>6, uint64(1)<<(key&63)
		index := uint32(bits.OnesCount64(filled & (bit - 1)))
		length++
		delta := (r-n)*length + index - next
		dst = appendDelta(dst, delta, bias)
		if i+1 < len(keys) {
			n, next, filled, bias = r, index+1, filled|bit, adapt(delta, length, i == 0)
		}
	}
	return dst
}

func appendDelta(dst []byte, q, bias uint32) []byte {
	for k := uint32(base); ; k += base {
		t := threshold(k, bias)
		if q < t {
			return append(dst, digits[q])
		}
		dst = append(dst, digits[t+(q-t)%(base-t)])
		q = (q - t) / (base - t)
	}
}

func threshold(k, bias uint32) uint32 { return uint32(min(max(int32(k)-int32(bias), tMin), tMax)) }

// adapt is RFC 3492, section 6.1.
func adapt(delta, length uint32, first bool) uint32 {
	if first {
		delta /= damp
	} else {
		delta /= 2
	}
	delta += delta / length
	k := uint32(0)
	for ; delta > (base-tMin)*tMax/2; k += base {
		delta /= base - tMin
	}
	return k + (base-tMin+1)*delta/(delta+skew)
}

// decodeALabel returns what an A-label in lower case stands for, which is not ASCII.
func decodeALabel(given string) (label []rune, ok bool) {
	// The error may be a verdict on the decoded label, by tables that are not ours.
	// What does not decode comes back as it was.
	text, _ := idna.Punycode.ToUnicode(given)
	label = []rune(text)
	// A surrogate comes back as U+FFFD.
	lossy := slices.Contains(label, utf8.RuneError) && string(appendASCII(nil, label)) != given
	return label, !isASCII(label) && !lossy
}
