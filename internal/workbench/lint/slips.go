package lint

// Slips of the hand that give a legal table with another meaning.

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/suggest"
	"github.com/idnvar/idnvar/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// runTogether reports a sequence that seems to be a list of letters, as "åäö" is.
func (l *linter) runTogether() {
	for i := range l.Entries {
		e := &l.Entries[i]
		partOfASequence := func(r rune) bool {
			return !unicode.IsLetter(r) && !unicode.IsDigit(r) || l.Find(tables.Sequence(r)) != nil
		}
		if e.Standing == view.Admitted && utf8.RuneCountInString(string(e.Chars)) > 1 && !strings.ContainsFunc(string(e.Chars), partOfASequence) {
			l.report(e.Line, Warning, "run-together", "If each is meant to stand alone, list each by itself.",
				"%s is one sequence, so a name may hold its characters only together and in this order", view.Chars(e.Chars))
		}
	}
}

// misspellings reports the dispositions and types that are nearly those of RFC 7940. A
// table may coin its own, so "blokked" loads, and blocks nothing.
func (l *linter) misspellings() {
	standard := []string{
		string(tables.Invalid), string(tables.Blocked), string(tables.Valid), string(tables.Allocatable), string(tables.Activated),
	}
	settled := map[tables.VariantType]bool{"": true}
	check := func(what, word string, line int) {
		if meant, near := suggest.Closest(word, standard); near && !slices.Contains(standard, word) {
			l.report(line, Warning, "misspelt", `Did you mean "`+meant+`"?`,
				"the %s %q is a word of the table's own, and does not have the effect of %q", what, word, meant)
		}
	}
	for _, a := range l.Actions {
		check("disposition", string(a.Disposition), a.Line)
		for _, t := range a.Types {
			settled[t] = true // an action gives it a meaning
		}
	}
	for i := range l.Entries {
		for _, v := range l.Entries[i].Variants {
			if !settled[v.Type] {
				settled[v.Type] = true
				check("type", string(v.Type), v.Line)
			}
		}
	}
}
