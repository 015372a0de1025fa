package edit

// The long form: a character's [[entry]], and the variants in it.

import (
	"slices"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// entryOf returns the [[entry]] of chars, or nil. One for a range is first cut into pieces
// that say the same, so that chars has an entry to itself.
func (d *document) entryOf(chars tables.Sequence) *node {
	entries := d.named("entry")
	i := slices.IndexFunc(entries, func(entry *node) bool { return entry.get("char").span().holds(chars) })
	if i < 0 {
		return nil
	}
	entry, char := entries[i], entries[i].get("char")
	if char.span().last == 0 {
		return entry
	}
	s := entry.source()
	values := s[:s.lineEnd(entry.items[len(entry.items)-1].end)]
	text := s.with(splice{char.start, char.end, quote(chars)})
	for _, piece := range char.span().without(chars) {
		text = values.with(splice{char.start, char.end, piece.quoted()}) + "\n\n" + text
	}
	if d.rewrite(entry, text); d.err != nil {
		return nil
	}
	return d.entryOf(chars)
}

// mappings returns the variants in the entries whose two ends pass a test.
func (d *document) mappings(test func(from, to tables.Sequence) bool) (found []*node) {
	for _, entry := range d.named("entry") {
		from := entry.get("char").chars()
		found = append(found, where(entry.get("variants").list(), func(m *node) bool { return test(from, m.get("to").chars()) })...)
	}
	return found
}

func typeOf(mapping *node) tables.VariantType { return tables.VariantType(mapping.get("type").word()) }

// retype gives each variant from one sequence to another the type that follows from its own.
func (d *document) retype(from, to tables.Sequence, next func(tables.VariantType) tables.VariantType) {
	for i := 0; ; i++ {
		entry := d.entryOf(from)
		if entry == nil {
			return
		}
		found := where(entry.get("variants").list(), func(m *node) bool { return m.get("to").chars() == to })
		if i == len(found) {
			return
		}
		switch m, kind := found[i], next(typeOf(found[i])); {
		case kind == typeOf(m):
		case m.get("type") != nil:
			d.replace(m.get("type"), quoteText(string(kind)))
		default:
			d.splice(m, splice{m.get("to").end, m.get("to").end, ", type = " + quoteText(string(kind))})
		}
	}
}

// addMapping gives a character a variant, in an entry that it makes if need be.
func (e *editor) addMapping(from, to tables.Sequence, kind tables.VariantType) error {
	item := "{ to = " + quote(to) + ", type = " + quoteText(string(kind)) + " }"
	switch entry := e.entryOf(from); {
	case entry != nil:
		e.appendTo(entry, "variants", item)
	case e.before.admits(from) || e.before.Spells(from):
		e.addSection("entry", nil, "char = "+quote(from), "variants = ["+item+"]")
	default:
		return byHand("%s needs an [[entry]] that says where it may stand", view.Chars(from))
	}
	return nil
}

// removeMappings removes some of the variants of each [[entry]], and an entry that then says nothing.
func (e *editor) removeMappings(unwanted func(from, to tables.Sequence) bool) {
	var all []*node
	for _, entry := range e.named("entry") {
		from, list := entry.get("char").chars(), entry.get("variants")
		leaving := unwantedOf(list, func(m *node) bool { return unwanted(from, m.get("to").chars()) })
		if len(entry.items) == 2 && slices.Contains(leaving, list) && (from == "" || e.lists(from) != nil || !single(from) && e.before.Spells(from)) {
			leaving = []*node{entry}
		}
		all = append(all, leaving...)
	}
	e.remove(all...)
}

// lists returns the item of the repertoire that holds chars, or nil.
func (d *document) lists(chars tables.Sequence) *node {
	items := d.top().get("repertoire").list()
	if i := slices.IndexFunc(items, func(item *node) bool { return item.span().holds(chars) }); i >= 0 {
		return items[i]
	}
	return nil
}
