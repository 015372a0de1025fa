package edit

// How a table spells characters. The table's own reader has the last word, when the result is checked.

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/tables"
)

// A span is a character, a sequence or, if it has a last, a range.
type span struct {
	chars tables.Sequence
	last  rune
}

func rangeOf(first, last rune) span {
	if first == last {
		last = 0
	}
	return span{tables.Sequence(first), last}
}

func (s span) first() rune {
	r, _ := utf8.DecodeRuneInString(string(s.chars))
	return r
}

func (s span) holds(chars tables.Sequence) bool {
	r := span{chars: chars}.first()
	return chars == s.chars || s.last != 0 && single(chars) && s.first() <= r && r <= s.last
}

func single(chars tables.Sequence) bool { return utf8.RuneCountInString(string(chars)) == 1 }

// Chars reads a character or a sequence as a table spells it.
func Chars(text string) (tables.Sequence, bool) {
	chars, err := notation.Parse(text)
	return tables.Sequence(chars), err == nil && chars != ""
}

func read(text string) (span, error) {
	from, to, isRange := strings.Cut(text, "..")
	first, ok := Chars(from)
	s := span{chars: first}
	if isRange {
		last, _ := Chars(to)
		ok = single(first) && single(last) && first <= last
		s = rangeOf(s.first(), span{chars: last}.first())
	}
	if !ok {
		return span{}, fmt.Errorf("cannot read %s: write a character, its code as U+00FC, or a range as a..z", display.Name(display.Abridge(text)))
	}
	return s, nil
}

// quoted writes s as TOML, in codes wherever an editor would hide, reorder or compose it.
func (s span) quoted() string {
	text := spell(s.chars)
	if s.last != 0 {
		text += ".." + spell(tables.Sequence(s.last))
	}
	return `"` + text + `"`
}

func quote(chars tables.Sequence) string { return span{chars: chars}.quoted() }

func spell(chars tables.Sequence) string { return notation.Spell(string(chars)) }
