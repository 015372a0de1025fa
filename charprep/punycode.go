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

	"github.com/idnvar/idnvar/internal/punycode"
)

const digits = "abcdefghijklmnopqrstuvwxyz0123456789"

// An encoder holds a label of at most maxLabel code points, so no delta overflows.
type encoder struct {
	basic  [maxLabel]byte   // the code points that are ASCII
	keys   [maxLabel]uint32 // the others, as code point<<6 | position
	filled uint64           // the positions of the basic ones
}

// put gives a code point to a position, and drops what came after it.
func (e *encoder) put(position int, r rune) {
	bit := uint64(1) << (position & 63)
	e.filled &= bit - 1
	if basics := bits.OnesCount64(e.filled); uint32(r) < punycode.InitialN {
		e.basic[basics], e.filled = byte(r), e.filled|bit
	} else {
		e.keys[position-basics] = uint32(r)<<6 | uint32(position)
	}
}

func appendASCII(dst []byte, label []rune) []byte {
	var e encoder
	for position, r := range label {
		e.put(position, r)
	}
	return e.appendTo(dst, len(label))
}

// appendTo appends the first so many code points if they are all ASCII, and otherwise their A-label.
func (e *encoder) appendTo(dst []byte, size int) []byte {
	filled := e.filled & (1<<(size&63) - 1)
	basic := e.basic[:bits.OnesCount64(filled)]
	if len(basic) == size {
		return append(dst, basic...)
	}
	if dst = append(dst, acePrefix...); len(basic) > 0 {
		dst = append(append(dst, basic...), '-')
	}

	var sorted [maxLabel]uint32
	keys := sorted[:size-len(basic)]
	for i, key := range e.keys[:len(keys)] {
		for ; i > 0 && keys[i-1] > key; i-- {
			keys[i] = keys[i-1]
		}
		keys[i] = key
	}

	n, next, bias, length := uint32(punycode.InitialN), uint32(0), uint32(punycode.InitialBias), uint32(len(basic))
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
	for k := uint32(punycode.Base); ; k += punycode.Base {
		t := punycode.Threshold(k, bias)
		if q < t {
			return append(dst, digits[q])
		}
		dst = append(dst, digits[t+(q-t)%(punycode.Base-t)])
		q = (q - t) / (punycode.Base - t)
	}
}

// adapt is RFC 3492, section 6.1.
func adapt(delta, length uint32, first bool) uint32 {
	if first {
		delta /= punycode.Damp
	} else {
		delta /= 2
	}
	return punycode.Bias(delta, length)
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
