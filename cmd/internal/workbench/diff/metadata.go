package diff

// What a table says of itself changes no result, but is the first thing that a reviewer checks.

import (
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// MetadataOf returns [Report.Metadata] alone, which is quick for tables of any size.
func MetadataOf(before, after *tables.Table) []Change {
	a, b := view.Of(&tables.Table{Meta: before.Meta}), view.Of(&tables.Table{Meta: after.Meta})
	changes := []Change{}
	add := func(what, was, is string) {
		verb := Changed
		switch {
		case was == is:
			return
		case was == "":
			verb = Added
		case is == "":
			verb = Removed
		}
		was, is = excerpts(was, is)
		changes = append(changes, Change{Subject: Metadata, Verb: verb, What: what, Old: was, New: is})
	}
	x, y := a.Meta, b.Meta
	add("version", words(x.Version), words(y.Version))
	add("version_comment", words(x.VersionComment), words(y.VersionComment))
	add("date", string(x.Date), string(y.Date))
	add("validity_start", string(x.ValidityStart), string(y.ValidityStart))
	add("validity_end", string(x.ValidityEnd), string(y.ValidityEnd))
	add("scope", scopes(a), scopes(b))
	add("description", strings.Join(a.Description(), " "), strings.Join(b.Description(), " "))
	return changes
}

func words(text string) string { return strings.Join(strings.Fields(text), " ") }

func scopes(t *view.Table) string {
	var all []string
	for _, scope := range t.Meta.Scopes {
		all = append(all, scope.Value)
	}
	slices.Sort(all)
	return strings.Join(all, ", ")
}

// excerpts cuts two texts down to where they differ, with a few words on each side. A
// description may run to many pages.
func excerpts(was, is string) (_, _ string) {
	const margin = 8
	a, b := strings.Fields(was), strings.Fields(is)
	head, tail := 0, 0
	for head < min(len(a), len(b)) && a[head] == b[head] {
		head++
	}
	for head+tail < min(len(a), len(b)) && a[len(a)-1-tail] == b[len(b)-1-tail] {
		tail++
	}
	head, tail = max(head-margin, 0), max(tail-margin, 0)
	cut := func(all []string) string {
		text := strings.Join(all[head:len(all)-tail], " ")
		if head > 0 {
			text = "… " + text
		}
		if tail > 0 {
			text += " …"
		}
		return display.Abridge(text)
	}
	return cut(a), cut(b)
}
