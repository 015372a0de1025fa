package meant

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/lazy"
)

// dash matches Unicode's dashes, and then the minus signs, the hyphen bullet and two lines for boxes.
const dash = `[\p{Pd}\x{2212}\x{02D7}\x{2796}\x{2043}\x{2500}\x{2501}]`

var (
	gap = lazy.Regexp(`(?:` + dash + `|[\p{Z}\s_＿])+`)

	// A word processor makes one dash of the two hyphens of xn--.
	dashedPrefix = regexp.MustCompile(`^(?i:xn)[\x{2013}\x{2014}]([[:alnum:]-]+)$`)

	// A dash cannot end a label. One that does so after katakana is a long vowel, as in コーヒー.
	longVowel     = lazy.Regexp(`(\p{Katakana})` + dash)
	lastLongVowel = lazy.Regexp(`\p{Katakana}` + dash + `$`)
)

// hyphenate puts one hyphen for the spaces and dashes between words, and none at the ends.
func hyphenate(label string) string {
	if !strings.ContainsFunc(label, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) }) {
		return label // as most are
	}
	if label = dashedPrefix.ReplaceAllString(label, "xn--$1"); hasACEPrefix(label) {
		return label
	}
	if lastLongVowel().MatchString(label) {
		label = longVowel().ReplaceAllString(label, "${1}ー")
	}
	label = gap().ReplaceAllStringFunc(label, func(run string) string {
		if strings.Trim(run, "-") == "" {
			return run
		}
		return "-"
	})
	label = strings.Trim(label, "-")
	if runes := []rune(label); len(runes) > 4 && string(runes[2:4]) == "--" { // RFC 5891, section 4.2.3.1
		return string(runes[:3]) + strings.TrimLeft(string(runes[3:]), "-")
	}
	return label
}

func hasACEPrefix(label string) bool { return len(label) > 4 && strings.EqualFold(label[:4], "xn--") }

func isASCII(text string) bool { return utf8.RuneCountInString(text) == len(text) }

// asciiForm returns a label that IDNA refuses as it is.
func asciiForm(label string) string {
	if name, err := charprep.UTS46.Prepare(label); err == nil {
		return name.ASCII()
	}
	return label
}
