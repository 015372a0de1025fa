package ucd

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/runenames"
)

// Name returns the Unicode name of r. A control has its usual alias, and any
// other code point without a name has a label such as "<unassigned>".
func Name(r rune) string {
	switch Category(r) {
	case "Cc":
		return controlNames.get(r)
	case "Co":
		return "<private use>"
	case "Cs":
		return "<surrogate>"
	case "Cn":
		if Lookup(r).IDNA == Unassigned {
			return "<unassigned>"
		}
		return "<noncharacter>"
	}
	// A name never changes once it is given, so the version of x/text does not matter.
	switch name := runenames.Name(r); {
	case isSyllable(r):
		return "HANGUL SYLLABLE " + syllableName(r-syllableBase)
	case strings.HasPrefix(name, "<Tangut"):
		return fmt.Sprintf("TANGUT IDEOGRAPH-%X", r)
	case strings.HasPrefix(name, "<CJK"):
		return fmt.Sprintf("CJK UNIFIED IDEOGRAPH-%X", r)
	default:
		return name
	}
}

func syllableName(s rune) string {
	name := jamoNames[s/(vowels*trails)] + jamoNames[leads+s/trails%vowels]
	if trail := s % trails; trail > 0 {
		name += jamoNames[leads+vowels+trail-1]
	}
	return name
}

// Visible reports whether r leaves a mark on the page. Controls, spaces, format
// characters, default-ignorable and unassigned code points do not.
func Visible(r rune) bool {
	if r < 0x80 {
		return ' ' < r && r < 0x7F
	}
	if c := Lookup(r); c.IDNA == PValid {
		return true
	}
	const brailleBlank = 0x2800
	major := Category(r)[0]
	return major != 'C' && major != 'Z' && ignorableProperty.of(r) == "N" && r != brailleBlank
}

// Glyph returns r as it can stand alone in a line of text: a mark on a dotted
// circle, a right-to-left character between isolates, and nothing at all for a
// character that is not [Visible].
func Glyph(r rune) string {
	switch c := Lookup(r); {
	case !Visible(r):
		return ""
	case c.Is(Mark):
		return "\u25CC" + string(r)
	case c.Bidi&BidiRTL != 0:
		return "\u2068" + string(r) + "\u2069"
	}
	return string(r)
}

// Describe identifies r for a person, in a form that is safe on a terminal:
//
//	é (U+00E9 LATIN SMALL LETTER E WITH ACUTE)
//	U+200D ZERO WIDTH JOINER
func Describe(r rune) string {
	if glyph := Glyph(r); glyph != "" {
		return fmt.Sprintf("%s (%U %s)", glyph, r, Name(r))
	}
	return fmt.Sprintf("%U %s", r, Name(r))
}
