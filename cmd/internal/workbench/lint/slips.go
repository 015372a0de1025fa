package lint

// Slips of the hand that give a legal table with another meaning.

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/suggest"
	"github.com/idnvar/idnvar/internal/ucd"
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
		} else if letter, ok := l.listsVariantsOf(e); ok {
			var quoted []string
			for _, r := range letter + e.Chars {
				quoted = append(quoted, `"`+typed(tables.Sequence(r))+`"`)
			}
			l.report(e.Line, Warning, "run-together", "If each is a variant, list each by itself: "+strings.Join(quoted, ", ")+".",
				"%s is one sequence, so it is a variant of %s only where all its letters stand together and in this order", view.Chars(e.Chars), view.Glyphs(letter))
		}
	}
}

// listsVariantsOf returns the one letter of which the sequence e is a variant, if e looks
// more like a list of its variants than like a way to spell it, as "ss" and "ue" do.
func (l *linter) listsVariantsOf(e *view.Entry) (letter tables.Sequence, ok bool) {
	runes := []rune(e.Chars)
	if len(runes) < 2 || e.Standing == view.SwitchedOff || len(slices.Compact(slices.Sorted(slices.Values(runes)))) < len(runes) ||
		slices.ContainsFunc(runes, func(r rune) bool { return !unicode.IsLetter(r) }) {
		return "", false
	}
	bases, ascii := map[rune]bool{}, 0
	for _, r := range runes {
		base, _ := utf8.DecodeRuneInString(norm.NFD.String(string(r)))
		if bases[base] = true; r <= unicode.MaxASCII {
			ascii++
		}
	}
	// Other scripts do spell one letter as two, as in љ and ль.
	noDigraphs := slices.Contains([]string{"Latn", "Arab", "Hani"}, ucd.Script(runes[0]))
	if accented := len(runes) - ascii; len(bases) > 1 && (accented < 2 || accented == 2 && !noDigraphs) {
		return "", false
	}
	single := func(chars tables.Sequence) bool { return utf8.RuneCountInString(string(chars)) == 1 }
	if i := slices.IndexFunc(e.Variants, func(v view.Variant) bool { return single(v.Target) }); i >= 0 {
		return e.Variants[i].Target, true
	}
	return "", false
}

// misspellings reports the dispositions that are not those of RFC 7940, and the types that
// nearly are. A table may coin its own, so "blokked" and "refused" load, and refuse nothing.
func (l *linter) misspellings() {
	var standard []string
	for _, d := range display.Dispositions {
		standard = append(standard, string(d))
	}
	settled := map[tables.VariantType]bool{"": true}
	check := func(what, word string, line int) (misspelt bool) {
		meant, near := suggest.Closest(word, standard)
		if misspelt = near && !slices.Contains(standard, word); misspelt {
			l.report(line, Warning, "misspelt", `Did you mean "`+meant+`"?`,
				"the %s %q is a word of the table's own, and does not have the effect of %q", what, word, meant)
		}
		return misspelt
	}
	for _, a := range l.Actions {
		if word := string(a.Disposition); !slices.Contains(standard, word) && !check("disposition", word, a.Line) {
			fix := `To refuse such names, write "invalid". To accept them, write "valid", and keep your word in a comment.`
			if a.Trigger != tables.NoTrigger {
				fix = `To keep such variants from everybody, write "blocked". To let the holder have them, write "allocatable".`
			}
			l.report(a.Line, Warning, "own-word", fix,
				"the disposition %q is a word of the table's own, and refuses nothing: a name that gets it is accepted", word)
		}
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
