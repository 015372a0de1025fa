package zonelint

// Related names must share a key. If the mappings make a letter equal to two of itself, or
// to nothing, the only key that does so leaves the letter out. No answer is wrong then, but
// unrelated names share keys, and a key with too many names refuses new ones.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/specimen"
	"github.com/idnvar/idnvar/cmd/internal/workbench/lint"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// erasures reports each script that has letters which add nothing to a key.
func (l *linter) erasures() {
	var erased []rune
	for _, t := range l.tables {
		for _, r := range t.letters {
			if l.erases(l.zone.Key, r) {
				erased = append(erased, r)
			}
		}
	}
	slices.Sort(erased)
	for erased = slices.Compact(erased); len(erased) > 0; {
		script := specimen.Script(tables.Sequence(erased[0]))
		var letters, rest []rune
		for _, r := range erased {
			if specimen.Script(tables.Sequence(r)) == script {
				letters = append(letters, r)
			} else {
				rest = append(rest, r)
			}
		}
		l.reportErased(letters, script)
		erased = rest
	}
}

func (l *linter) reportErased(letters []rune, script string) {
	var glyphs []string
	for _, r := range letters {
		glyphs = append(glyphs, view.Glyphs(tables.Sequence(r)))
	}
	for _, r := range letters {
		a, b, t := l.sharingKey(r, script)
		if t == nil {
			continue
		}
		cause := "the tables' mappings together"
		if culprit := l.eraser(r); culprit != nil {
			cause, t = "the mappings of table "+culprit.name(), culprit
		}
		l.findings = append(l.findings, l.finding(t, lint.Warning, "erased-letter",
			fmt.Sprintf("%s erase %s from the key, so %s and %s have one key; the more names share a key, the slower their checks, and a crowded key refuses new names",
				cause, some(glyphs), a, b), l.erasureFix(letters), a, b))
		return
	}
}

// erasureFix names the mappings that add or drop one of the letters, since nothing is erased
// without such a one.
func (l *linter) erasureFix(letters []rune) string {
	var suspects []string
	for _, t := range slices.Concat(l.tables, l.related) {
		for _, m := range t.mappings {
			short, long := []rune(m.from), []rune(m.to)
			if len(short) > len(long) {
				short, long = long, short
			}
			if len(short) == len(long) || !slices.ContainsFunc(long, func(r rune) bool { return slices.Contains(letters, r) }) {
				continue
			}
			text := fmt.Sprintf("%s with %s in table %s", view.Glyphs(tables.Sequence(short)), view.Glyphs(tables.Sequence(long)), t.name())
			if !slices.Contains(suspects, text) && len(suspects) < 100 {
				suspects = append(suspects, text)
			}
		}
	}
	if len(suspects) == 0 {
		return "They are variants of another character that is erased: look at the mappings between sequences of different lengths."
	}
	return "Accept it in a small zone, or do without the mappings that change a label's length: " + some(suspects) + "."
}

// sharingKey returns two names that differ by an erased letter, unrelated if any such are.
func (l *linter) sharingKey(erased rune, script string) (a, b Example, in *table) {
	for _, t := range l.tables {
		if !t.hasRune(erased) {
			continue
		}
		for _, letter := range t.fillers(script, func(r rune) bool { return r != erased }) {
			for frame := range specimen.Frames(letter, l.padding()+1) {
				without, ok := t.admit(frame.Around(""))
				with, ok2 := t.admit(frame.Around(tables.Sequence(erased)))
				if !ok || !ok2 {
					continue
				}
				if l.unrelated(without, with) {
					return without, with, t
				}
				a, b, in = without, with, t
			}
		}
	}
	return a, b, in
}

// eraser returns a table whose mappings alone erase a letter, or nil.
func (l *linter) eraser(r rune) *table {
	for _, t := range slices.Concat(l.tables, l.related) {
		if !slices.ContainsFunc(t.mappings, func(m mapping) bool { return strings.ContainsRune(string(m.from+m.to), r) }) {
			continue
		}
		compiled := t.compiled
		if compiled == nil {
			compiled, _ = variants.CompileMappings(t.model) // as the zone has done
		}
		if compiled != nil && l.erases(variants.NewKeyer(compiled).Key, r) {
			return t
		}
	}
	return nil
}

func (l *linter) erases(key func(charprep.Name) variants.Key, letter rune) bool {
	name, err := l.zone.Profile().Prepare(string(letter))
	return err == nil && key(name) == ""
}
