package edit

// ICANN's Chinese table is 20,000 entries, of which a change touches a few, and reading them all
// again would be most of the wait. An [[entry]] for one character means the same wherever it
// stands, unless the short form speaks of that character too. So those are carried over.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/tables"
)

// reread returns what [tables.Parse] makes of a changed document.
func (t *Table) reread(changed *document) (*tables.Table, error) {
	rest, carried := t.carryOver(changed)
	model, err := parse(rest)
	if len(carried) == 0 {
		return model, err
	}
	if err == nil {
		model.Entries = slices.Concat(carried, model.Entries)
		slices.SortFunc(model.Entries, func(a, b tables.Entry) int { return cmp.Compare(a.Chars, b.Chars) })
		err = model.Check()
	}
	if err != nil {
		return parse(changed.String()) // which has the last word
	}
	return model, nil
}

func parse(text string) (*tables.Table, error) { return tables.Parse("draft", []byte(text)) }

// carryOver returns the entries that need not be read, and the text with blank lines in their place.
func (t *Table) carryOver(changed *document) (rest string, carried []tables.Entry) {
	old := t.document()
	if !old.hasLooseEntries() || !changed.hasLooseEntries() {
		return changed.String(), nil
	}
	untouched := make(map[*node]bool, len(old.sections))
	for _, section := range old.named("entry") {
		untouched[section] = true
	}
	short := mergeSpans(slices.Concat(old.shortForm(), changed.shortForm()))
	var text strings.Builder
	line := 1
	for _, section := range changed.sections {
		char, lines := section.get("char"), strings.Count(section.text, "\n")
		chars := char.chars()
		i, found := slices.BinarySearchFunc(t.Model().Entries, chars, func(e tables.Entry, chars tables.Sequence) int { return cmp.Compare(e.Chars, chars) })
		if found && untouched[section] && single(chars) && !covers(short, chars) {
			carried = append(carried, movedTo(t.Model().Entries[i], line+strings.Count(section.text[:char.start], "\n")))
			text.WriteString(strings.Repeat("\n", lines))
		} else {
			text.WriteString(section.text)
		}
		line += lines
	}
	return text.String(), carried
}

// hasLooseEntries reports whether each entry is one section, and is tied to no more than a set or
// the repertoire. Notes are added to entries, and recommended forms make actions of all their types.
func (d *document) hasLooseEntries() bool {
	ties := func(n *node) bool {
		return n.key[0] == "recommended" || n.key[0] == "notes" || n.key[0] == "entry" && len(n.key) > 1
	}
	return !slices.ContainsFunc(d.top().items, ties) && !slices.ContainsFunc(d.sections[1:], ties)
}

// shortForm returns the characters that stand in the repertoire and in the sets.
func (d *document) shortForm() (spans []span) {
	items := slices.Clone(d.top().get("repertoire").list())
	for _, set := range slices.Concat(d.sets(equivalent), d.sets(blocked)) {
		items = append(items, set.items...)
	}
	for _, item := range items {
		s := item.span()
		for _, r := range s.chars {
			spans = append(spans, span{tables.Sequence(r), s.last})
		}
	}
	return spans
}

// covers takes spans that are merged.
func covers(spans []span, chars tables.Sequence) bool {
	i, _ := slices.BinarySearchFunc(spans, chars, func(s span, chars tables.Sequence) int { return cmp.Compare(tables.Sequence(s.end()), chars) })
	return i < len(spans) && spans[i].holds(chars)
}

func movedTo(e tables.Entry, line int) tables.Entry {
	if line != e.Line {
		e.Mappings = slices.Clone(e.Mappings)
		for i := range e.Mappings {
			e.Mappings[i].Line += line - e.Line
		}
		e.Line = line
	}
	return e
}
