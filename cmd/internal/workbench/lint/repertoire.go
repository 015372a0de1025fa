package lint

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/specimen"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// A flaw is why no name can hold some characters.
type flaw struct{ problem, fix string }

// codePoints reports each entry that no name can hold, and a range once for each kind of flaw.
func (l *linter) codePoints() {
	for i := range l.Entries {
		e := &l.Entries[i]
		first, count := map[Code]flaw{}, map[Code]int{}
		for chars := range e.Members {
			if code, word := l.flawOf(chars); code != "" {
				if count[code]++; count[code] == 1 {
					first[code] = word()
				}
			}
		}
		for _, code := range slices.Sorted(maps.Keys(first)) {
			f := first[code]
			if others := count[code] - 1; others > 0 {
				f.problem += fmt.Sprintf(" (and %s like it in this range)", display.Count(others, "other"))
				f.fix = "Narrow or split the range."
			}
			severity := Error
			if e.Standing != view.Admitted {
				severity = Note // nobody is being offered it
			}
			l.report(e.Line, severity, code, f.fix, "%s", f.problem)
		}
	}
}

func (l *linter) isFlawed(chars tables.Sequence) bool {
	code, _ := l.flawOf(chars)
	return code != ""
}

// replace is the fix for characters that a name can hold only in another form.
func (l *linter) replace(form tables.Sequence) string {
	switch {
	case form == "" || l.isFlawed(form):
		return "Remove it."
	case l.Find(form) != nil || l.Spells(form):
		return "Remove it: the table has " + view.Chars(form) + " already."
	}
	return "Remove it, or use " + view.Chars(form) + " instead."
}

// flawOf returns the code of the flaw in chars, if any. It is put into words only on
// demand, for a range may have a million.
func (l *linter) flawOf(chars tables.Sequence) (Code, func() flaw) {
	runes := []rune(chars)
	if !ucd.IsNFC(runes) {
		return "not-nfc", func() flaw {
			composed := ucd.NFC(nil, runes)
			return flaw{view.Chars(chars) + " is not in normalization form C, so no name holds it",
				cmp.Or(l.turkishCase(composed[0]), l.replace(tables.Sequence(composed)))}
		}
	}
	for _, r := range runes {
		c := ucd.Lookup(r)
		mapped, to := c.Is(ucd.UTS46Mapped) && c.IDNA >= ucd.Disallowed, ucd.MapUTS46
		refused := c.IDNA >= ucd.Disallowed
		if l.profile == charprep.Nameprep {
			mapped, to, refused = c.Is(ucd.NameprepMapped), ucd.MapNameprep, c.Is(ucd.NameprepProhibited|ucd.NameprepUnassigned)
		}
		if !mapped && !refused {
			continue
		}
		fix := func() string {
			if !mapped {
				return "Remove it."
			}
			return cmp.Or(l.turkishCase(r), l.replace(tables.Sequence(strings.ReplaceAll(string(chars), string(r), to(r)))))
		}
		if mapped && l.profile != charprep.IDNA2008 {
			return "mapped-away", func() flaw {
				return flaw{fmt.Sprintf("the %s profile maps %s to %s, so no name holds it", l.profile, ucd.Describe(r), view.Glyphs(tables.Sequence(to(r)))), fix()}
			}
		}
		return "idna-refused", func() flaw {
			return flaw{fmt.Sprintf("the %s profile refuses %s in every name", l.profile, ucd.Describe(r)), fix()}
		}
	}
	return "", nil
}

// scripts reports each script that a valid label can mix with one that it does not belong with.
func (l *linter) scripts(compiled *variants.Table) {
	if compiled == nil {
		return // that is an error of its own
	}
	valid := func(label string) bool {
		name, err := l.profile.Prepare(label)
		if err != nil || name.Label() != label {
			return false
		}
		_, err = workbench.Registrable(name, compiled)
		return err == nil
	}
	for _, m := range specimen.Mixes(l.Table, 0, valid) {
		l.report(m.Minor.Line, Warning, "mixed-scripts",
			"Give each script a table of its own, or add a rule that keeps them out of one label.",
			"the table is mostly %s, but has %s of %s, such as %s; a label that mixes scripts, as %s does, can imitate another",
			ucd.ScriptName(m.Major.First), display.Count(m.Minor.Count, "character"), ucd.ScriptName(m.Minor.First), ucd.Describe(m.Minor.First), display.Name(m.Label))
	}
}
