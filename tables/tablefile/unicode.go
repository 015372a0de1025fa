package tablefile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

// newerUnicode warns of a table that is written for a later Unicode than ours: one
// that says so, or that names no version and lists a character which we lack.
func newerUnicode(t *tables.Table) (tables.Warning, bool) {
	declared := t.Meta.UnicodeVersion
	if declared != "" && slices.Compare(release(declared), release(ucd.Version)) <= 0 {
		return tables.Warning{}, false
	}
	unknown, line := unknownChars(t, declared != "")
	if declared == "" && len(unknown) == 0 {
		return tables.Warning{}, false
	}
	w := tables.Warning{
		File: t.File, Line: line,
		Problem: fmt.Sprintf("the table is for Unicode %.20s, which is newer than idnvar's %s", declared, ucd.Version),
		Fix: "Rules use the properties of Unicode " + ucd.Version + ", and those of a few characters have changed since. " +
			"Where it matters, list the characters of a class.",
	}
	if declared == "" {
		w.Problem, w.Fix = "the table may be for a newer Unicode than idnvar's "+ucd.Version, "Check the code points."
	}
	if len(unknown) > 0 {
		const shown = 20
		var codes []string
		for _, r := range unknown[:min(len(unknown), shown)] {
			codes = append(codes, fmt.Sprintf("%U", r))
		}
		if len(unknown) > shown {
			codes = append(codes, fmt.Sprintf("or %d more", len(unknown)-shown))
		}
		w.Problem += ": no name can hold " + strings.Join(codes, ", ") + ", which idnvar does not know"
	}
	return w, true
}

// release returns the numbers of a checked version that tell its characters.
func release(version string) []int {
	numbers := make([]int, 2)
	_, _ = fmt.Sscanf(version, "%d.%d", &numbers[0], &numbers[1]) // only an absurd number can fail
	return numbers
}

// unknownChars returns the unassigned code points of a table, and the line of the
// first. Those within a range are more often gaps in a block than new characters.
func unknownChars(t *tables.Table, withinRanges bool) (unknown []rune, line int) {
	check := func(r rune, at int) {
		if ucd.Lookup(r).IDNA == ucd.Unassigned {
			if unknown = append(unknown, r); line == 0 {
				line = at
			}
		}
	}
	for i := range t.Entries {
		e := &t.Entries[i]
		for _, r := range e.Chars {
			for check(r, e.Line); withinRanges && r < e.Last; {
				r++
				check(r, e.Line)
			}
		}
		for j := range e.Mappings {
			for _, r := range e.Mappings[j].Target {
				check(r, e.Mappings[j].Line)
			}
		}
	}
	slices.Sort(unknown)
	return slices.Compact(unknown), line
}
