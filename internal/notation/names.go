package notation

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsWord reports whether s is an XML name token, as tags and types must be.
func IsWord(s string) bool {
	for _, r := range s {
		if !IsWordChar(r) {
			return false
		}
	}
	return s != ""
}

// IsWordChar reports whether r can be part of a word.
func IsWordChar(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r|0x20 && r|0x20 <= 'z' || '0' <= r && r <= ':' || r == '-' || r == '_' || r == '.'
	}
	return r == '·' || r >= 'À' && unicode.In(r, unicode.Letter, unicode.Mark, unicode.Nd)
}

// IsIdentifier reports whether s is an XML name without a colon, as the names
// of classes and rules must be.
func IsIdentifier(s string) bool {
	first, _ := utf8.DecodeRuneInString(s)
	return IsWord(s) && !strings.Contains(s, ":") && (first == '_' || unicode.IsLetter(first))
}
