// Package view reads a table as a person does: which characters are really in it, and
// what each mapping does, whatever idiom its format uses to say so.
package view

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/idnvar/idnvar/tables"
)

// A Standing says what an entry is for.
type Standing string

// The standings.
const (
	Admitted    Standing = "admitted"
	VariantOnly Standing = "variant-only" // no primary may hold it (RFC 7940, section 7.2.1)
	SwitchedOff Standing = "switched-off" // its context can never hold
)

// An Entry is that of the table, without the conditions that always hold and the
// mappings that can never apply.
type Entry struct {
	tables.Entry
	Standing Standing
	Variants []Variant // the mappings that are not reflexive
}

// Reflexive returns the mappings of the entry to itself.
func (e *Entry) Reflexive() (kept []tables.Mapping) {
	for _, m := range e.Mappings {
		if m.Target == e.Chars {
			kept = append(kept, m)
		}
	}
	return kept
}

// A Variant is a mapping to other characters.
type Variant struct {
	tables.Mapping
	// Effect is the disposition of a variant that takes this mapping and no other.
	Effect tables.Disposition
}

// A Table is a checked table with its entries in code point order.
type Table struct {
	*tables.Table
	Entries []Entry

	rules   map[tables.Identifier]*tables.Definition
	listed  map[tables.Sequence]*Entry // all but the ranges
	ranges  []*Entry
	effects map[tables.VariantType]tables.Disposition
}

// Of returns the view of a checked table.
func Of(t *tables.Table) *Table {
	v := &Table{
		Table:   t,
		Entries: make([]Entry, 0, len(t.Entries)),
		rules:   map[tables.Identifier]*tables.Definition{},
		listed:  map[tables.Sequence]*Entry{},
		effects: map[tables.VariantType]tables.Disposition{},
	}
	for i := range t.Rules {
		v.rules[t.Rules[i].Name] = &t.Rules[i]
	}
	for _, e := range t.Entries {
		v.Entries = append(v.Entries, v.entry(e))
	}
	slices.SortFunc(v.Entries, func(a, b Entry) int { return cmp.Compare(a.Chars, b.Chars) })
	for i := range v.Entries {
		if e := &v.Entries[i]; e.Last != 0 {
			v.ranges = append(v.ranges, e)
		} else {
			v.listed[e.Chars] = e
		}
	}
	return v
}

func (v *Table) entry(source tables.Entry) Entry {
	e := Entry{Entry: source, Standing: Admitted}
	e.Mappings = slices.Grow([]tables.Mapping(nil), len(source.Mappings))
	e.Variants = slices.Grow(e.Variants, len(source.Mappings))
	for _, m := range source.Mappings {
		var possible bool
		if m.Context, possible = v.simplify(m.Context); !possible {
			continue
		}
		switch {
		case m.Target == e.Chars && m.Context.Rule == "" && v.effect(m.Type) == tables.Invalid:
			e.Standing = VariantOnly
		case m.Target != e.Chars && m.Type == tables.VariantType(tables.Invalid):
			continue
		case m.Target != e.Chars:
			e.Variants = append(e.Variants, Variant{m, v.effect(m.Type)})
		}
		e.Mappings = append(e.Mappings, m)
	}
	var possible bool
	if e.Context, possible = v.simplify(e.Context); !possible {
		e.Standing = SwitchedOff
	}
	return e
}

// simplify recognises the two rules that ICANN's tables use as switches: one that
// matches no label, and one that matches all.
func (v *Table) simplify(c tables.Condition) (_ tables.Condition, possible bool) {
	if c.Rule == "" {
		return c, true
	}
	sub := v.rules[c.Rule].Expr.Sub
	if len(sub) < 2 || sub[0].Op != tables.OpStart || sub[len(sub)-1].Op != tables.OpEnd {
		return c, true
	}
	if len(sub) == 2 {
		return tables.Condition{}, c.Not
	}
	if n := sub[1].Count; len(sub) == 3 && sub[1].Op == tables.OpAny && n != nil && n.Min <= 1 && n.Max == tables.Unbounded {
		return tables.Condition{}, !c.Not
	}
	return c, true
}

func (v *Table) effect(kind tables.VariantType) tables.Disposition {
	if _, ok := v.effects[kind]; !ok {
		v.effects[kind] = v.Decide([]tables.VariantType{kind}, false, nil)
	}
	return v.effects[kind]
}

// Rule returns the definition of a rule that the table has.
func (v *Table) Rule(name tables.Identifier) *tables.Definition { return v.rules[name] }

// Find returns the entry or the range that lists chars, or nil.
func (v *Table) Find(chars tables.Sequence) *Entry {
	r, size := utf8.DecodeRuneInString(string(chars))
	if e := v.listed[chars]; e != nil || size == 0 || size < len(chars) {
		return e
	}
	i, _ := slices.BinarySearchFunc(v.ranges, r, func(e *Entry, r rune) int { return cmp.Compare(e.Last, r) })
	if i < len(v.ranges) && v.ranges[i].Chars <= chars {
		return v.ranges[i]
	}
	return nil
}

// Members yields each code point of a range, or else the one thing that e lists.
func (e *Entry) Members(yield func(tables.Sequence) bool) {
	if e.Last == 0 {
		yield(e.Chars)
		return
	}
	for r, _ := utf8.DecodeRuneInString(string(e.Chars)); r <= e.Last; r++ {
		if utf8.ValidRune(r) && !yield(tables.Sequence(r)) {
			return
		}
	}
}

// Decide returns the disposition of an imagined label that was derived with some types
// of mapping. Of the actions that test a rule, only those pass that holds accepts; a
// nil holds accepts none.
func (v *Table) Decide(types []tables.VariantType, unmapped bool, holds func(action int) bool) tables.Disposition {
	types = slices.DeleteFunc(slices.Clone(types), func(t tables.VariantType) bool { return t == "" })
	for i, a := range v.Actions {
		if a.Match.Rule != "" && (holds == nil || !holds(i)) {
			continue
		}
		listed := 0
		for _, t := range types {
			if slices.Contains(a.Types, t) {
				listed++
			}
		}
		all := listed > 0 && listed == len(types)
		if a.Trigger == tables.NoTrigger || a.Trigger == tables.AnyVariant && listed > 0 ||
			a.Trigger == tables.AllVariants && all || a.Trigger == tables.OnlyVariants && all && !unmapped {
			return a.Disposition
		}
	}
	// RFC 7940, section 7.6.
	for _, d := range []tables.Disposition{tables.Invalid, tables.Blocked, tables.Allocatable, tables.Valid, tables.Activated} {
		if slices.Contains(types, tables.VariantType(d)) {
			return d
		}
	}
	return tables.Valid
}
