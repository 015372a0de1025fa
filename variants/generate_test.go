package variants_test

// Random small tables, over an alphabet so small that everything interacts.

import (
	"fmt"
	"slices"

	"pgregory.net/rapid"

	"github.com/idnvar/idnvar/tables"
)

type generator struct {
	*rapid.T
	letters []rune
	table   tables.Table
	whole   []tables.Identifier // the rules with no anchor
	loose   []tables.Identifier // those of them with no start or end either
}

// alphabets hold what makes IDNA refuse a variant, too: a hyphen, a mark that
// composes, a right-to-left letter, a middle dot.
var alphabets = [][]rune{[]rune("abc"), []rune("abc"), []rune("abcé"), []rune("ab-1"), []rune("ab\u0301\u05d0"), []rune("al·"), []rune("1\u0628\u200c\u064e")}

var variantTypes = []tables.VariantType{"", "x", "x", "y", "blocked", "allocatable", "activated", "valid", "invalid"}

func pick[T any](g *generator, options ...T) T { return options[g.upTo(len(options)-1)] }

// upTo is uniform, where rapid's own ranges favour their ends.
func (g *generator) upTo(n int) int {
	v := 0
	for range 7 {
		v *= 2
		if rapid.Bool().Draw(g.T, "bit") {
			v++
		}
	}
	return v % (n + 1)
}

func (g *generator) oneIn(n int) bool { return g.upTo(n-1) == n-1 }

func (g *generator) word(lengths ...int) tables.Sequence {
	word := make([]rune, pick(g, lengths...))
	for i := range word {
		word[i] = pick(g, g.letters...)
	}
	return tables.Sequence(word)
}

func (g *generator) class(depth int) tables.Expr {
	switch kind := g.upTo(3 + 5*min(depth, 1)); {
	case kind == 1:
		return tables.Expr{Op: tables.OpTag, Tag: "t"}
	case kind == 2:
		return tables.Expr{Op: tables.OpProperty, Property: tables.Property{Name: "gc", Value: pick(g, "Ll", "Mn", "Nd")}}
	case kind == 3 && len(g.table.Classes) > 0:
		return tables.Expr{Op: tables.OpClassRef, Name: pick(g, g.table.Classes...).Name}
	case kind == 4:
		return tables.Expr{Op: tables.OpComplement, Sub: []tables.Expr{g.class(depth - 1)}}
	case kind > 4:
		op := []tables.Op{tables.OpUnion, tables.OpIntersection, tables.OpDifference, tables.OpSymmetricDifference}[kind-5]
		return tables.Expr{Op: op, Sub: []tables.Expr{g.class(depth - 1), g.class(depth - 1)}}
	}
	first := pick(g, g.letters...)
	return tables.Expr{Op: tables.OpSet, Ranges: []tables.Range{{First: first, Last: first + rune(g.upTo(1))}}}
}

func (g *generator) matcher(depth int) (e tables.Expr) {
	switch kind := g.upTo(3 + 2*min(depth, 1)); {
	case kind == 0:
		e = tables.Expr{Op: tables.OpLiteral, Chars: g.word(1, 1, 2)}
	case kind == 1:
		e = tables.Expr{Op: tables.OpAny}
	case kind == 2 && len(g.loose) > 0:
		e = tables.Expr{Op: tables.OpRuleRef, Name: pick(g, g.loose...)}
	case kind >= 4:
		e = tables.Expr{Op: pick(g, tables.OpChoice, tables.OpSequence), Sub: []tables.Expr{g.matcher(depth - 1), g.matcher(depth - 1)}}
	default:
		e = g.class(2)
	}
	if g.oneIn(4) {
		count := pick(g, tables.Count{Max: tables.Unbounded}, tables.Count{Min: 1, Max: tables.Unbounded},
			tables.Count{Min: 2, Max: 2}, tables.Count{Max: 1}, tables.Count{Min: 1, Max: 2})
		e.Count = &count
	}
	return e
}

func (g *generator) run(op tables.Op, start, end bool) tables.Expr {
	e := tables.Expr{Op: op}
	if start {
		e.Sub = append(e.Sub, tables.Expr{Op: tables.OpStart})
	}
	for n := 1 + g.upTo(1); n > 0 && (!start && !end && len(e.Sub) == 0 || !g.oneIn(4)); n-- {
		e.Sub = append(e.Sub, g.matcher(1))
	}
	if end {
		e.Sub = append(e.Sub, tables.Expr{Op: tables.OpEnd})
	}
	return e
}

func (g *generator) context() tables.Expr {
	e := tables.Expr{Op: tables.OpSequence}
	if !g.oneIn(3) {
		e.Sub = append(e.Sub, g.run(tables.OpLookBehind, g.oneIn(3), false))
	}
	e.Sub = append(e.Sub, tables.Expr{Op: tables.OpAnchor})
	if !g.oneIn(3) {
		e.Sub = append(e.Sub, g.run(tables.OpLookAhead, false, g.oneIn(3)))
	}
	return e
}

func (g *generator) addRule(name tables.Identifier) {
	var e tables.Expr
	switch g.upTo(4) {
	case 0, 1:
		start, end := g.oneIn(3), g.oneIn(3)
		e = g.run(tables.OpSequence, start, end)
		if g.whole = append(g.whole, name); !start && !end {
			g.loose = append(g.loose, name)
		}
	case 2:
		other := g.context()
		if g.oneIn(2) {
			other = g.run(tables.OpSequence, false, g.oneIn(3))
		}
		e = tables.Expr{Op: tables.OpSequence, Sub: []tables.Expr{{Op: tables.OpChoice, Sub: []tables.Expr{g.context(), other}}}}
	default:
		e = g.context()
	}
	g.table.Rules = append(g.table.Rules, tables.Definition{Name: name, Expr: e})
}

func (g *generator) condition(oneIn int) tables.Condition {
	if !g.oneIn(oneIn) {
		return tables.Condition{}
	}
	return tables.Condition{Rule: pick(g, g.table.Rules...).Name, Not: g.oneIn(2)}
}

func (g *generator) addEntry(chars tables.Sequence, contextOneIn int) {
	if slices.ContainsFunc(g.table.Entries, func(e tables.Entry) bool { return e.Chars == chars }) {
		return
	}
	e := tables.Entry{Chars: chars, Context: g.condition(contextOneIn)}
	if len([]rune(chars)) == 1 && g.oneIn(2) {
		e.Tags = []tables.Tag{"t"}
	}
	for n := g.upTo(3); n > 0 || chars == "" && e.Mappings == nil; n-- {
		m := tables.Mapping{Target: g.word(1, 1, 1, 1, 2, 0), Type: pick(g, variantTypes...), Context: g.condition(4)}
		if !slices.ContainsFunc(e.Mappings, func(o tables.Mapping) bool { return o.Target == m.Target && o.Context == m.Context }) {
			e.Mappings = append(e.Mappings, m)
		}
	}
	g.table.Entries = append(g.table.Entries, e)
}

func (g *generator) addAction() {
	a := tables.Action{Disposition: pick(g, byStrictness...), Trigger: tables.Trigger(g.upTo(3))}
	if len(g.whole) > 0 && (a.Trigger == tables.NoTrigger || g.oneIn(2)) {
		a.Match = tables.Condition{Rule: pick(g, g.whole...), Not: g.oneIn(3)}
	}
	if a.Trigger != tables.NoTrigger {
		a.Types = slices.Compact([]tables.VariantType{pick[tables.VariantType](g, "x", "y", "unused"), pick(g, variantTypes[1:]...)})
	}
	g.table.Actions = append(g.table.Actions, a)
}

func randomTable(t *rapid.T, letters []rune) *tables.Table {
	g := &generator{T: t, letters: letters}
	g.table.Meta.UnicodeVersion = "15.0.0"
	if g.oneIn(2) {
		if class := g.class(2); class.Op != tables.OpClassRef {
			g.table.Classes = []tables.Definition{{Name: "class", Expr: class}}
		}
	}
	for i := range 1 + g.upTo(2) {
		g.addRule(tables.Identifier(fmt.Sprint("rule", i)))
	}
	switch {
	case letters[0] == 'a' && letters[1] == 'b' && g.oneIn(8):
		g.table.Entries = append(g.table.Entries, tables.Entry{Chars: "a", Last: 'b', Context: g.condition(4)})
		letters = letters[2:]
	case g.oneIn(8):
		letters = letters[1:]
	}
	for _, r := range letters {
		g.addEntry(tables.Sequence(r), 7)
	}
	for range g.upTo(3) {
		g.addEntry(g.word(2, 2, 2, 3), 3)
	}
	if g.oneIn(10) {
		g.addEntry("", 2)
	}
	for range g.upTo(4) {
		g.addAction()
	}
	return &g.table
}

func randomLabel(t *rapid.T, letters []rune) string {
	return string((&generator{T: t, letters: letters}).word(1, 2, 3, 3, 4, 4, 5))
}
