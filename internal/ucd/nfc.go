package ucd

// This is normalization form C as UAX #15 defines it. The norm package of x/text
// will not do: it inserts U+034F after 30 marks, and a label can hold more.

import (
	"cmp"
	"slices"
)

// Hangul syllables compose by arithmetic (The Unicode Standard, section 3.12).
const (
	syllableBase, leadBase, vowelBase, trailBase = 0xAC00, 0x1100, 0x1161, 0x11A7
	leads, vowels, trails                        = 19, 21, 28
)

func isSyllable(r rune) bool { return syllableBase <= r && r < syllableBase+leads*vowels*trails }

// A composition is first<<42 | second<<21 | composite.
type composition uint64

// IsNFC reports whether text is in normalization form C.
func IsNFC(text []rune) bool {
	if surelyNFC(text) {
		return true
	}
	var buf [96]rune
	return slices.Equal(text, NFC(buf[:0], text))
}

// surelyNFC is the quick check of UAX #15, section 9.
func surelyNFC(text []rune) bool {
	var last uint8
	for _, r := range text {
		c := Lookup(r)
		if c.Is(NFCNo|NFCMaybe) || c.CCC != 0 && c.CCC < last {
			return false
		}
		last = c.CCC
	}
	return true
}

// NFC appends the normalization form C of text to dst. The two must not overlap.
func NFC(dst, text []rune) []rune {
	if surelyNFC(text) {
		return append(dst, text...)
	}
	start := len(dst)
	for _, r := range text {
		dst = decompose(dst, r)
	}
	reorder(dst[start:])
	return dst[:start+compose(dst[start:])]
}

// decompose leaves Hangul syllables whole, since they would only compose again.
func decompose(dst []rune, r rune) []rune {
	i := len(dst)
	dst = append(dst, r)
	for i < len(dst) {
		if !Lookup(dst[i]).Is(decomposes) {
			i++
			continue
		}
		var parts [2]rune
		n := 0
		for _, part := range decompositions.get(dst[i]) {
			parts[n] = part
			n++
		}
		dst = slices.Replace(dst, i, i+1, parts[:n]...)
	}
	return dst
}

// reorder sorts each run of marks by combining class.
func reorder(text []rune) {
	for start := 0; start < len(text); start++ {
		end := start
		for end < len(text) && Lookup(text[end]).CCC != 0 {
			end++
		}
		if end-start > 1 {
			slices.SortStableFunc(text[start:end], func(a, b rune) int { return cmp.Compare(Lookup(a).CCC, Lookup(b).CCC) })
		}
		start = end
	}
}

// compose works in place and returns the new length.
func compose(text []rune) int {
	n, starter := 0, -1
	var last uint8
	for _, r := range text {
		c := Lookup(r)
		if starter >= 0 && c.Is(NFCMaybe) && (starter == n-1 || last < c.CCC) {
			if composite, ok := combine(text[starter], r); ok {
				text[starter] = composite
				continue
			}
		}
		if c.CCC == 0 {
			starter = n
		}
		text[n], last = r, c.CCC
		n++
	}
	return n
}

func combine(a, b rune) (rune, bool) {
	switch {
	case leadBase <= a && a < leadBase+leads && vowelBase <= b && b < vowelBase+vowels:
		return syllableBase + ((a-leadBase)*vowels+b-vowelBase)*trails, true
	case isSyllable(a) && (a-syllableBase)%trails == 0 && trailBase < b && b < trailBase+trails:
		return a + b - trailBase, true
	}
	pair := composition(a)<<42 | composition(b)<<21
	i, _ := slices.BinarySearch(compositions, pair)
	if i == len(compositions) || compositions[i]>>21 != pair>>21 {
		return 0, false
	}
	return rune(compositions[i] - pair), true
}
