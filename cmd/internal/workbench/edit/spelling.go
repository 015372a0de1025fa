package edit

// How a table spells characters. The table's own reader has the last word, when the result is checked.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/BurntSushi/toml"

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

func (s span) end() rune { return max(s.first(), s.last) }

// without returns what is left of a range that holds a character.
func (s span) without(chars tables.Sequence) (rest []span) {
	r := span{chars: chars}.first()
	if r > s.first() {
		rest = append(rest, rangeOf(s.first(), r-1))
	}
	if r < s.last {
		rest = append(rest, rangeOf(r+1, s.last))
	}
	return rest
}

// mergeSpans returns characters and ranges in order, with those that overlap as one.
func mergeSpans(spans []span) (merged []span) {
	for _, s := range slices.SortedFunc(slices.Values(spans), func(a, b span) int { return cmp.Compare(a.chars, b.chars) }) {
		if n := len(merged) - 1; n >= 0 && s.first() <= merged[n].end() {
			merged[n] = rangeOf(merged[n].first(), max(merged[n].end(), s.end()))
		} else {
			merged = append(merged, s)
		}
	}
	return merged
}

func size(spans []span) (n int) {
	for _, s := range spans {
		n += int(s.end()-s.first()) + 1
	}
	return n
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
func (s span) quoted() string { return quoteSpans([]span{s}) }

func quoteSpans(spans []span) string { return `"` + joinSpans(spans, `", "`, "..", spell) + `"` }

func joinSpans(spans []span, separator, dots string, spell func(tables.Sequence) string) string {
	texts := make([]string, len(spans))
	for i, s := range spans {
		if texts[i] = spell(s.chars); s.last != 0 {
			texts[i] += dots + spell(tables.Sequence(s.last))
		}
	}
	return strings.Join(texts, separator)
}

func quote(chars tables.Sequence) string { return span{chars: chars}.quoted() }

func spell(chars tables.Sequence) string { return notation.Spell(string(chars)) }

// quoteText writes any text as TOML, on several lines if it has them.
func quoteText(text string) string {
	escaped := func(r rune) bool { return !unicode.IsPrint(r) && r != '\n' && r != '\t' }
	if strings.Contains(text, "\n") && !strings.Contains(text+"'", "''") && !strings.ContainsFunc(text, escaped) {
		return "'''\n" + text + "'''"
	}
	line, _ := toml.Marshal(struct{ V string }{text}) // a string always has a form
	return strings.TrimSuffix(strings.TrimPrefix(string(line), "V = "), "\n")
}

func quoteAll[T ~string](words []T) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = quoteText(string(word))
	}
	return strings.Join(quoted, ", ")
}
