package display

// What looks alike depends on the font and on the reader, so no list of look-alikes is
// complete. The test is therefore turned round: two forms could be mistaken for each
// other unless their difference is of a kind that anybody sees.

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/idnvar/idnvar/internal/ucd"
)

// Contrast returns the code points that tell form from those of others for which it could
// be mistaken: "U+0430" for Cyrillic а beside a, and "without U+200C" where form only lacks
// something. It is empty if the eye is enough, as for ue beside ü.
func Contrast(form string, others ...string) string { return contrast(form, others, difference.plain) }

// ContrastInList is [Contrast] for one of a list of variants of primary. It could be mistaken
// for any of its neighbours too, as ă for ǎ, so the eye is enough only for ASCII.
func ContrastInList(form, primary string) string {
	return contrast(form, []string{primary}, func(d difference) bool { return isASCII(d.own) && d.plain() })
}

func contrast(form string, others []string, plain func(difference) bool) string {
	var phrases []string
	for _, other := range others {
		for _, gap := range Gaps([]rune(other), []rune(form)) {
			d := difference{own: string(gap.To), other: string(gap.From)}
			phrase := CodePoints(d.own)
			if d.own == "" {
				phrase = "without " + CodePoints(d.other)
			}
			if !plain(d) && !slices.Contains(phrases, phrase) {
				phrases = append(phrases, phrase)
			}
		}
	}
	return strings.Join(phrases, ", ")
}

// A difference is a [Gap] in text.
type difference struct{ own, other string }

// outline gives the same text to letters and digits of ASCII that pass for each other.
var outline = strings.NewReplacer("0", "o", "1", "l", "rn", "m", "vv", "w", "cl", "d")

// plain reports whether anybody sees the difference.
func (d difference) plain() bool {
	if isASCII(d.own) && isASCII(d.other) {
		return outline.Replace(d.own) != outline.Replace(d.other)
	}
	return adorns(d.own, d.other) || adorns(d.other, d.own)
}

func isASCII(text string) bool { return utf8.RuneCountInString(text) == len(text) }

// adorns reports whether text is plainly more than bare: Latin letters of a shape of their
// own or with a clear accent, against ASCII; or Greek or Cyrillic ones against the same
// without their accents.
func adorns(text, bare string) bool {
	const (
		ownShape     = "ßæøœþð"
		clearAccents = "\u0300\u0301\u0302\u0303\u0304\u0306\u0308\u030A\u030B\u030C\u0327\u0328"
		narrow       = "ijlіјι" // an accent on these passes for a dot or a serif
		withCaron    = "ďť"     // drawn as an apostrophe
	)
	var bases []rune
	for _, r := range text {
		parts := []rune(norm.NFD.String(string(r)))
		accented := len(parts) == 2 && strings.ContainsRune(clearAccents, parts[1]) && !strings.ContainsRune(narrow, parts[0])
		switch {
		case strings.ContainsRune(ownShape, r):
			bases = append(bases, 'a')
		case r < utf8.RuneSelf, accented && !strings.ContainsRune(withCaron, r) && slices.Contains([]string{"Latn", "Grek", "Cyrl"}, ucd.Script(r)):
			bases = append(bases, parts[0])
		default:
			return false
		}
	}
	return !isASCII(text) && (string(bases) == bare || isASCII(string(bases)) && isASCII(bare))
}
