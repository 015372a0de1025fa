package harmonize

import (
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// A builder writes the missing mappings into a copy of the table.
type builder struct {
	Result
	own   *repertoire
	index map[tables.Sequence]int // in Table.Entries, of all but ranges
	types map[tables.Disposition]tables.VariantType
}

func build(own *repertoire, rules *rulebook, added []Mapping) Result {
	t := *own.Table.Table
	t.Entries, t.Actions, t.Classes, t.Rules = nil, slices.Clone(t.Actions), slices.Clone(t.Classes), slices.Clone(t.Rules)
	b := builder{
		Result: Result{&t, added, []tables.Sequence{}, []tables.Sequence{}, []tables.Identifier{}, []string{}, nil, nil},
		own:    own, index: map[tables.Sequence]int{}, types: map[tables.Disposition]tables.VariantType{},
	}
	ends := map[tables.Sequence]bool{}
	for _, m := range added {
		ends[m.Chars], ends[m.Target] = true, true
	}
	for _, e := range own.Table.Table.Entries {
		b.copyEntry(e, ends)
	}
	for _, m := range added {
		b.addMapping(m)
		if rule := m.Condition().Rule; rules.copies[rule] != nil && !slices.Contains(b.Rules, rule) {
			t.Classes, t.Rules = append(t.Classes, rules.copies[rule].Classes...), append(t.Rules, rules.copies[rule].Rules...)
			b.Rules = append(b.Rules, rule)
		}
	}
	b.blockRevived()
	slices.SortStableFunc(b.Added, compareMappings)
	slices.Sort(b.VariantOnly)
	return b.Result
}

// copyEntry copies e. The ends of new mappings are cut out of a range, which can have none.
func (b *builder) copyEntry(e tables.Entry, ends map[tables.Sequence]bool) {
	piece := func(from, to rune) {
		if part := e; from <= to {
			if part.Chars, part.Last = tables.Sequence(from), to; from == to {
				part.Last = 0
			}
			b.place(part, ends)
		}
	}
	if e.Last == 0 {
		b.place(e, ends)
		return
	}
	start := first(e.Chars)
	for r := start; r <= e.Last; r++ {
		if ends[tables.Sequence(r)] {
			piece(start, r-1)
			piece(r, r)
			start = r + 1
		}
	}
	piece(start, e.Last)
}

func (b *builder) place(e tables.Entry, ends map[tables.Sequence]bool) {
	e.Mappings = slices.Clone(e.Mappings)
	if e.Last == 0 {
		b.index[e.Chars] = len(b.Table.Entries)
		if ends[e.Chars] && b.own.wakes(b.own.Find(e.Chars), e.Chars) {
			e.Context = tables.Condition{}
			e.Mappings = slices.DeleteFunc(e.Mappings, func(m tables.Mapping) bool { return m.Target == e.Chars })
			b.keepOut(&e)
		}
	}
	b.Table.Entries = append(b.Table.Entries, e)
}

// keepOut keeps e out of primaries (RFC 7940, section 7.2.1).
func (b *builder) keepOut(e *tables.Entry) {
	e.Mappings = append(e.Mappings, tables.Mapping{Target: e.Chars, Type: b.typeFor(tables.Invalid)})
	b.VariantOnly = append(b.VariantOnly, e.Chars)
}

// entry returns the entry for chars, and makes it if there is none.
func (b *builder) entry(chars tables.Sequence) *tables.Entry {
	if _, listed := b.index[chars]; !listed {
		e := tables.Entry{Chars: chars}
		if b.own.Spells(chars) {
			e.Mappings, _ = b.own.keeping(chars)
			b.Sequences = append(b.Sequences, chars)
		} else {
			b.keepOut(&e)
		}
		b.index[chars], b.Table.Entries = len(b.Table.Entries), append(b.Table.Entries, e)
	}
	return &b.Table.Entries[b.index[chars]]
}

func (b *builder) addMapping(m Mapping) {
	if !view.Within(m.Target, b.own.known) {
		b.entry(m.Target) // or the variant would not be eligible
	}
	e, added := b.entry(m.Chars), tables.Mapping{Target: m.Target, Type: b.typeFor(tables.Blocked), Context: m.Condition()}
	// One of type invalid may be there, which gives no variant.
	e.Mappings = append(slices.DeleteFunc(e.Mappings, func(old tables.Mapping) bool {
		return old.Target == added.Target && old.Context == added.Context
	}), added)
}

// blockRevived blocks the mappings that had no effect while their targets were not eligible.
// They would otherwise offer characters that the table never admitted.
func (b *builder) blockRevived() {
	revived := map[rune]bool{}
	for _, chars := range b.VariantOnly {
		for _, r := range chars {
			revived[r] = !b.own.known[r]
		}
	}
	for i := range b.Table.Entries {
		e := &b.Table.Entries[i]
		for j := range e.Mappings {
			m := &e.Mappings[j]
			if m.Target != e.Chars && slices.ContainsFunc([]rune(m.Target), func(r rune) bool { return revived[r] }) &&
				m.Type != b.typeFor(tables.Blocked) && m.Type != tables.VariantType(tables.Invalid) && !b.own.blocked(m.Type) {
				m.Type = b.typeFor(tables.Blocked)
				b.Added = append(b.Added, Mapping{Chars: e.Chars, Target: m.Target, Context: view.ContextOf(m.Context), Cause: Revived})
			}
		}
	}
}

// typeFor returns a type that is bound to give a disposition. If the table's actions would
// not see to that, it adds one, for a type that nothing else has.
func (b *builder) typeFor(d tables.Disposition) tables.VariantType {
	if b.types[d] != "" {
		return b.types[d]
	}
	kind := tables.VariantType(d)
	if !b.own.Bound(kind, d) {
		for n := 2; b.uses(kind); n++ {
			kind = tables.VariantType(fmt.Sprintf("%s-%d", d, n))
		}
		action := tables.Action{Disposition: d, Trigger: tables.AnyVariant, Types: []tables.VariantType{kind}}
		at := 0
		if d == tables.Blocked { // what is invalid stays so
			at = len(b.Table.Actions) - len(skipRefusals(b.Table.Actions))
		}
		b.Table.Actions = slices.Insert(b.Table.Actions, at, action)
		b.Actions = append(b.Actions, view.Action(action))
	}
	b.types[d] = kind
	return kind
}

// skipRefusals returns the actions after those that refuse a label by a rule or a type.
func skipRefusals(actions []tables.Action) []tables.Action {
	for len(actions) > 0 && actions[0].Disposition == tables.Invalid && (actions[0].Match.Rule != "" || actions[0].Trigger != tables.NoTrigger) {
		actions = actions[1:]
	}
	return actions
}

// uses reports whether an action for a type could decide a label that the table had before.
func (b *builder) uses(kind tables.VariantType) bool {
	return slices.ContainsFunc(b.own.Actions, func(a tables.Action) bool { return slices.Contains(a.Types, kind) }) ||
		slices.ContainsFunc(b.own.Entries, func(e view.Entry) bool {
			return slices.ContainsFunc(e.Mappings, func(m tables.Mapping) bool { return m.Type == kind })
		})
}
