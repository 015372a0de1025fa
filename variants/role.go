package variants

// A zone can give a table a narrower role than its author did: to block all its
// variants, or only to relate names.

import (
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants/internal/automaton"
)

// Blocking returns a table that accepts the same names as t and gives them the same
// variants, all of them blocked.
func (t *Table) Blocking() *Table {
	blocking := *t
	blocking.blocking = true
	return &blocking
}

// asVariant returns the disposition of a variant to which the actions give d.
func (t *Table) asVariant(d tables.Disposition) tables.Disposition {
	if t.blocking && d != tables.Invalid {
		return tables.Blocked
	}
	return d
}

// CompileMappings is [Compile] for the mappings of t alone, each in its own context.
// The result accepts every name: a character that t lacks stands for itself, and
// t's actions and the contexts of its entries have no say. Every variant is blocked.
func CompileMappings(t *tables.Table) (*Table, error) {
	if err := t.Check(); err != nil {
		return nil, err
	}
	reduced := *t
	reduced.Actions, reduced.Entries = nil, nil
	for _, e := range t.Entries {
		kept := tables.Entry{Chars: e.Chars}
		for _, m := range e.Mappings {
			if m.Target != e.Chars && m.Type != tables.VariantType(tables.Invalid) {
				m.Type = tables.VariantType(tables.Blocked)
				kept.Mappings = append(kept.Mappings, m)
			}
		}
		if kept.Mappings != nil {
			reduced.Entries = append(reduced.Entries, kept)
		}
	}
	compiled, alphabet, err := compile(&reduced, t)
	if err != nil {
		return nil, err
	}
	compiled.blocking, compiled.open = true, &openRepertoire{entry{length: 1}, alphabet}
	return compiled, nil
}

// MappingsFor returns what [CompileMappings] would make of t, or nil if none of its mappings
// could apply to name.
func (t *Table) MappingsFor(name charprep.Name) *Table {
	mapped := func(r rune) bool {
		ch := t.chars.get(r)
		return ch.sequences != 0 || ch.single != nil && len(ch.single.others) > 0
	}
	switch {
	case t.empty == nil && !strings.ContainsFunc(name.Label(), mapped):
		return nil
	case t.open != nil:
		return t
	}
	return t.mappings()
}

// reduce is [CompileMappings] for a table that is compiled already, whose rules it shares.
func (t *Table) reduce(alphabet *automaton.Alphabet) *Table {
	c := compiler{Table: &Table{name: t.name, rules: t.rules}, source: &tables.Table{}, byName: map[tables.Identifier]*rule{}}
	for _, r := range t.rules {
		c.byName[r.name] = r
	}
	for _, e := range t.entries {
		kept := tables.Entry{Chars: e.chars}
		for _, m := range e.others {
			blocked := tables.Mapping{Target: m.target, Type: tables.VariantType(tables.Blocked), Line: m.line}
			if m.context.rule != nil {
				blocked.Context = tables.Condition{Rule: m.context.rule.name, Not: m.context.not}
			}
			kept.Mappings = append(kept.Mappings, blocked)
		}
		if kept.Mappings != nil {
			c.source.Entries = append(c.source.Entries, kept)
		}
	}
	_ = c.compileActions() // which fails only for many types of variant, and here there is one
	c.compileEntries()
	c.index(alphabet)
	c.blocking, c.open, c.walks = true, &openRepertoire{entry{length: 1}, alphabet}, newWalkPool(c.Table)
	return c.Table
}

// An openRepertoire admits every code point that has no entry of its own.
type openRepertoire struct {
	entry    entry
	alphabet *automaton.Alphabet
}

// char returns what the table knows of r.
func (t *Table) char(r rune) char {
	ch := t.chars.get(r)
	if ch.single == nil && t.open != nil {
		ch.single, ch.symbol, ch.traits = &t.open.entry, t.open.alphabet.Symbol(r), ch.traits|known|plain
	}
	return ch
}
