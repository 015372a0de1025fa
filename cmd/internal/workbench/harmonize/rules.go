package harmonize

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// A rulebook gives the contexts of other tables names in the table itself. A rule that the
// table has already, under whatever name, is not copied again.
type rulebook struct {
	own      *view.Table
	byDigest map[tables.Digest]tables.Identifier
	adopted  map[foreignRule]tables.Identifier
	copies   map[tables.Identifier]*tables.Table // the classes and rules that an adopted rule needs
	taken    map[tables.Identifier]bool
}

type foreignRule struct {
	table *view.Table
	name  tables.Identifier
}

func newRulebook(own *view.Table) *rulebook {
	b := &rulebook{
		own: own, adopted: map[foreignRule]tables.Identifier{},
		copies: map[tables.Identifier]*tables.Table{}, taken: map[tables.Identifier]bool{},
	}
	for _, d := range slices.Concat(own.Classes, own.Rules) {
		b.taken[d.Name] = true
	}
	return b
}

// adopt returns a condition of another table in the terms of the table itself.
func (b *rulebook) adopt(other *view.Table, c tables.Condition) tables.Condition {
	if c.Rule == "" {
		return c
	}
	if b.byDigest == nil {
		b.byDigest = map[tables.Digest]tables.Identifier{}
		for _, d := range slices.Backward(b.own.Rules) {
			b.byDigest[extract(b.own, d.Name, sameName).Digest()] = d.Name
		}
	}
	key := foreignRule{other, c.Rule}
	if b.adopted[key] == "" {
		digest := extract(other, c.Rule, sameName).Digest()
		if b.own.Rule(c.Rule) != nil && extract(b.own, c.Rule, sameName).Digest() == digest {
			b.byDigest[digest] = c.Rule // of several that are equal
		}
		if b.byDigest[digest] == "" {
			copied := extract(other, c.Rule, b.unusedName)
			b.byDigest[digest] = copied.Actions[0].Match.Rule
			b.copies[b.byDigest[digest]] = copied
		}
		b.adopted[key] = b.byDigest[digest]
	}
	return tables.Condition{Rule: b.adopted[key], Not: c.Not}
}

func sameName(name tables.Identifier) tables.Identifier { return name }

func (b *rulebook) unusedName(name tables.Identifier) tables.Identifier {
	unused := name
	for n := 2; b.taken[unused]; n++ {
		unused = tables.Identifier(fmt.Sprintf("%s-%d", name, n))
	}
	b.taken[unused] = true
	return unused
}

// extract returns a table that only tests one rule of t, with all that the rule needs. A tag
// becomes the set that it stands for in t, and references to documents are dropped.
func extract(t *view.Table, rule tables.Identifier, rename func(tables.Identifier) tables.Identifier) *tables.Table {
	var (
		out     tables.Table
		names   = map[tables.Identifier]tables.Identifier{}
		convert func(e tables.Expr) tables.Expr
	)
	define := func(name tables.Identifier, from []tables.Definition, to *[]tables.Definition) tables.Identifier {
		if names[name] == "" {
			names[name] = rename(name)
			e := convert(from[slices.IndexFunc(from, func(d tables.Definition) bool { return d.Name == name })].Expr)
			*to = append(*to, tables.Definition{Name: names[name], Expr: e})
		}
		return names[name]
	}
	convert = func(e tables.Expr) tables.Expr {
		e.Refs, e.Line, e.Sub = nil, 0, slices.Clone(e.Sub)
		switch e.Op {
		case tables.OpTag:
			e.Op, e.Ranges, e.Tag = tables.OpSet, tagged(t, e.Tag), ""
		case tables.OpClassRef:
			e.Name = define(e.Name, t.Classes, &out.Classes)
		case tables.OpRuleRef:
			e.Name = define(e.Name, t.Rules, &out.Rules)
		default:
			for i := range e.Sub {
				e.Sub[i] = convert(e.Sub[i])
			}
		}
		return e
	}
	name := define(rule, t.Rules, &out.Rules)
	out.Actions = []tables.Action{{Match: tables.Condition{Rule: name}}}
	return &out
}

func tagged(t *view.Table, tag tables.Tag) (ranges []tables.Range) {
	for i := range t.Entries {
		if e := &t.Entries[i]; slices.Contains(e.Tags, tag) {
			first, _ := utf8.DecodeRuneInString(string(e.Chars))
			if n := len(ranges) - 1; n >= 0 && ranges[n].Last+1 == first {
				ranges[n].Last = max(first, e.Last)
			} else {
				ranges = append(ranges, tables.Range{First: first, Last: max(first, e.Last)})
			}
		}
	}
	return ranges
}
