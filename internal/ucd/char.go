package ucd

import (
	"slices"
	"unicode"
)

// A Char is what IDNA needs to know about one code point.
type Char struct {
	Flags   Flags
	Bidi    BidiClass
	IDNA    IDNAProperty
	Joining JoiningType
	CCC     uint8 // canonical combining class
}

// Lookup returns the properties of r, which the caller must not change. A value
// that is not a code point has those of a noncharacter.
func Lookup(r rune) *Char {
	cp := min(uint32(r), unicode.MaxRune)
	return &chars[blocks[uint32(blockIndex[cp/blockSize])*blockSize+cp%blockSize]]
}

// Is reports whether c has any of the flags.
func (c *Char) Is(flags Flags) bool { return c.Flags&flags != 0 }

// An IDNAProperty is the derived property of RFC 5892.
type IDNAProperty uint8

// The values of RFC 5892, section 3.
const (
	PValid IDNAProperty = iota
	ContextJ
	ContextO
	Disallowed
	Unassigned
)

// A BidiClass is one of the classes that RFC 5893 names. Each is a bit, so that
// classes combine into sets.
type BidiClass uint16

// The classes, by their short names. BidiOther stands for all the rest.
const (
	BidiL BidiClass = 1 << iota
	BidiR
	BidiAL
	BidiAN
	BidiEN
	BidiES
	BidiCS
	BidiET
	BidiON
	BidiBN
	BidiNSM
	BidiOther

	// BidiRTL holds the classes that make a label right-to-left (RFC 5893, section 1.4).
	BidiRTL = BidiR | BidiAL | BidiAN
)

// A JoiningType is the letter that is the short name of a joining type.
type JoiningType byte

// Flags is a set of yes-or-no properties.
type Flags uint16

// The flags. Those of Nameprep describe Unicode 3.2.
const (
	Mark               Flags = 1 << iota // general category M
	Greek                                // script
	Hebrew                               // script
	HanOrKana                            // script Han, Hiragana or Katakana
	NFCNo                                // never occurs in NFC
	NFCMaybe                             // may compose with what comes before it
	decomposes                           // is in decompositions
	UTS46Mapped                          // mapped or ignored; see MapUTS46
	UTS46Disallowed                      // with the STD3 rules
	NameprepMapped                       // see MapNameprep
	NameprepUnassigned                   // RFC 3454, table A.1
	NameprepProhibited                   // RFC 3491, section 5, and the STD3 rules
	NameprepRandAL                       // RFC 3454, table D.1
	NameprepL                            // RFC 3454, table D.2
)

// A mapping takes from[i] to text[offsets[i]:offsets[i+1]].
type mapping struct {
	from    []rune
	offsets []uint16
	text    string
}

// get returns what m takes r to, which is r itself if m does not list it.
func (m *mapping) get(r rune) string {
	i, found := slices.BinarySearch(m.from, r)
	if !found {
		return string(r)
	}
	return m.text[m.offsets[i]:m.offsets[i+1]]
}

// MapUTS46 returns the non-transitional mapping of r, which may be empty.
func MapUTS46(r rune) string { return uts46Mapping.get(r) }

// MapNameprep returns r after the mapping step of RFC 3491 and NFKC as Unicode
// 3.2 had it. [NFC] of the results for a whole label completes both steps.
func MapNameprep(r rune) string { return nameprepMapping.get(r) }
