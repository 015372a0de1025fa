// Package display makes text from users and files safe to stand in a sentence, wherever
// that is shown: nothing in it is invisible, and nothing reorders its neighbours. Such
// text goes through [Name], [Escape] or [Message].
package display

import (
	"fmt"
	"math/big"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/ucd"
)

const (
	isolate    = "\u2068" // FIRST STRONG ISOLATE
	popIsolate = "\u2069"
)

// Escape writes each invisible or control character of text as <U+200D>, and each
// byte that is not UTF-8 as <0xFC>. Ordinary spaces stay.
func Escape(text string) string {
	if !strings.ContainsFunc(text, hidden) {
		return text
	}
	var b strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&b, "<0x%02X>", text[0])
		case hidden(r):
			fmt.Fprintf(&b, "<%U>", r)
		default:
			b.WriteRune(r)
		}
		text = text[size:]
	}
	return b.String()
}

func hidden(r rune) bool { return r != ' ' && !ucd.Visible(r) || r == utf8.RuneError }

// IsRTL reports whether text has a right-to-left character.
func IsRTL(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return ucd.Lookup(r).Bidi&ucd.BidiRTL != 0 })
}

// Name escapes a name, a label or a sequence of characters so that it cannot
// disturb its line: a leading mark gets a dotted circle to sit on, and
// right-to-left text is isolated.
func Name(text string) string {
	text = Escape(text)
	if first, _ := utf8.DecodeRuneInString(text); ucd.Lookup(first).Is(ucd.Mark) {
		text = "\u25CC" + text
	}
	if IsRTL(text) {
		return isolate + text + popIsolate
	}
	return text
}

// Message is [Escape] for prose. It keeps line ends and tabs, and the isolates
// that [Name] and [ucd.Describe] put around visible text.
func Message(text string) string {
	var b strings.Builder
	for {
		i := strings.IndexAny(text, "\n\t"+isolate)
		if i < 0 {
			return b.String() + Escape(text)
		}
		b.WriteString(Escape(text[:i]))
		text = text[i:]
		keep := 1
		if rest, opens := strings.CutPrefix(text, isolate); opens {
			inner, _, closed := strings.Cut(rest, popIsolate)
			if !closed || strings.ContainsFunc(inner, hidden) {
				b.WriteString(Escape(isolate))
				text = rest
				continue
			}
			keep = len(isolate) + len(inner) + len(popIsolate)
		}
		b.WriteString(text[:keep])
		text = text[keep:]
	}
}

// CodePoints returns text as "U+0075 U+0065".
func CodePoints(text string) string { return notation.Codes(text) }

// Number writes a count with commas between its thousands.
func Number(n *big.Int) string {
	digits := n.String()
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Count returns "1 name" or "1,200 names", for a noun with a regular plural.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Number(big.NewInt(int64(n))) + " " + noun
}

// Abridge shortens text that is far too long to be a name.
func Abridge(text string) string {
	const most = 300
	n := 0
	for i := range text {
		if n++; n > most {
			return text[:i] + "…"
		}
	}
	return text
}
