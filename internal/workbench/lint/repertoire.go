package lint

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/internal/workbench/display"
	"github.com/idnvar/idnvar/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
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

// flawOf returns the code of the flaw in chars, if any. It is put into words only on
// demand, for a range may have a million.
func (l *linter) flawOf(chars tables.Sequence) (Code, func() flaw) {
	runes := []rune(chars)
	if !ucd.IsNFC(runes) {
		return "not-nfc", func() flaw {
			return flaw{view.Chars(chars) + " is not in normalization form C, so no name holds it",
				"Use " + view.Chars(tables.Sequence(ucd.NFC(nil, runes))) + " instead."}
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
		fix := "Remove it."
		if mapped && to(r) != "" {
			fix = "Remove it, or use " + view.Chars(tables.Sequence(to(r))) + " instead."
		}
		if mapped && l.profile != charprep.IDNA2008 {
			return "mapped-away", func() flaw {
				return flaw{fmt.Sprintf("the %s profile maps %s to %s, so no name holds it", l.profile, ucd.Describe(r), view.Glyphs(tables.Sequence(to(r)))), fix}
			}
		}
		return "idna-refused", func() flaw {
			return flaw{fmt.Sprintf("the %s profile refuses %s in every name", l.profile, ucd.Describe(r)), fix}
		}
	}
	return "", nil
}

// writingSystems are the scripts that belong together in one label (UTS #39, section 5.2).
var writingSystems = [][]string{{"Hani", "Hira", "Kana", "Latn"}, {"Hani", "Hang", "Latn"}, {"Hani", "Bopo", "Latn"}}

// scripts reports each script of the repertoire that does not belong with the main one.
func (l *linter) scripts() {
	type use struct {
		count, line int
		first       rune
	}
	uses := map[string]use{}
	for i := range l.Entries {
		e := &l.Entries[i]
		for chars := range e.Members {
			for _, r := range chars {
				if script := ucd.Script(r); e.Standing == view.Admitted && !slices.Contains([]string{"Zyyy", "Zinh", "Zzzz"}, script) {
					u := cmp.Or(uses[script], use{line: e.Line, first: r})
					u.count++
					uses[script] = u
				}
			}
		}
	}
	scripts := slices.SortedFunc(maps.Keys(uses), func(a, b string) int { return cmp.Or(uses[b].count-uses[a].count, strings.Compare(a, b)) })
	for _, script := range scripts[min(1, len(scripts)):] {
		if slices.ContainsFunc(writingSystems, func(s []string) bool { return slices.Contains(s, script) && slices.Contains(s, scripts[0]) }) {
			continue
		}
		u := uses[script]
		l.report(u.line, Warning, "mixed-scripts",
			"Give each script a table of its own, or make sure that a rule keeps them out of one label.",
			"the table is mostly %s, but has %s of %s, such as %s; a label that mixes scripts can imitate another",
			ucd.ScriptName(uses[scripts[0]].first), display.Count(u.count, "character"), ucd.ScriptName(u.first), ucd.Describe(u.first))
	}
}
