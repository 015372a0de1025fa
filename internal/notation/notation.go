// Package notation reads and writes characters as people spell them in tables:
// as themselves, or as U+00FC.
package notation

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/ucd"
)

// Hex reads the digits of one code point.
func Hex(digits string) (rune, bool) {
	n, err := strconv.ParseUint(digits, 16, 31)
	return rune(n), err == nil && len(digits) >= 4 && utf8.ValidRune(rune(n))
}

// Parse reads a character or a sequence. What is typed as itself is composed
// (NFC), since an editor may have decomposed it unseen. U+ notation is exact.
func Parse(text string) (string, error) {
	if r, size := utf8.DecodeRuneInString(text); size == len(text) && ucd.Lookup(r).IDNA == ucd.PValid {
		return text, nil
	}
	var chars strings.Builder
	typed := false
	for _, field := range strings.Fields(Undirected(text)) {
		if !IsCode(field) {
			if typed {
				return "", errors.New("it has a space inside")
			}
			if strings.Contains(field, "U+") {
				return "", errors.New("a space is needed before U+")
			}
			typed = true
			chars.WriteString(Compose(field))
			continue
		}
		typed = false
		for digits := range strings.SplitSeq(strings.ToUpper(field)[len("U+"):], "U+") {
			r, ok := Hex(digits)
			if !ok {
				return "", errors.New("after U+ come the 4 to 6 hexadecimal digits of a character")
			}
			chars.WriteRune(r)
		}
	}
	return chars.String(), nil
}

// IsCode reports whether text begins with U+.
func IsCode(text string) bool {
	return strings.HasPrefix(text, "U+") || strings.HasPrefix(text, "u+")
}

// Undirected removes the invisible marks that editors put around right-to-left
// letters, and other invisible litter. No label can hold them.
func Undirected(text string) string {
	return strings.Map(func(r rune) rune {
		if r >= '\u061C' && (unicode.Is(unicode.Bidi_Control, r) || r == '\uFEFF' || r == '\u200B') {
			return -1
		}
		return r
	}, text)
}

// Spell writes chars so that Parse reads them back and no editor can reorder,
// compose or hide them.
func Spell(chars string) string {
	if chars == "-" || ucd.IsNFC([]rune(chars)) && strings.IndexFunc(chars, needsCode) < 0 {
		return chars
	}
	return Codes(chars)
}

func needsCode(r rune) bool {
	category := ucd.Category(r)
	return category[0] != 'L' && category[0] != 'N' || !ucd.Visible(r) || ucd.Lookup(r).Bidi&ucd.BidiRTL != 0
}

// Compose returns text in normalization form C.
func Compose(text string) string { return string(ucd.NFC(nil, []rune(text))) }

// Codes writes chars in U+ notation.
func Codes(chars string) string {
	codes := make([]string, 0, len(chars))
	for _, r := range chars {
		codes = append(codes, fmt.Sprintf("%U", r))
	}
	return strings.Join(codes, " ")
}

// Describe writes chars for a message: "ü" (U+00FC), or U+0301.
func Describe(chars string) string {
	const most = 16
	if runes := []rune(chars); len(runes) > most {
		return Describe(string(runes[:most])) + "..."
	}
	spelt, codes := Spell(chars), Codes(chars)
	switch {
	case chars == "":
		return `""`
	case spelt == codes:
		return codes
	}
	return `"` + spelt + `" (` + codes + ")"
}
