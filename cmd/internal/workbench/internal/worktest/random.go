package worktest

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/tables"
)

// Letters are those of a [Random] table.
const Letters = "abcde"

// Pick returns one of options.
func Pick[T any](r *rand.Rand, options ...T) T { return options[r.IntN(len(options))] }

// Labels returns all those of [Letters] up to a length.
func Labels(length int) []string {
	labels := []string{""}
	for i := 0; len(labels[i]) < length; i++ {
		for _, r := range Letters {
			labels = append(labels, labels[i]+string(r))
		}
	}
	return labels[1:]
}

// Random returns a table with so few letters that everything interacts.
func Random(t *testing.T, r *rand.Rand, sequences bool) *tables.Table {
	t.Helper()
	table := Table(t, `repertoire = ["a"]
rule = [{name = "never", pattern = "start end"}, {name = "has-cc", pattern = '"cc"'},
  {name = "near", pattern = '`+Pick(r, "anchor look-ahead(end)", `look-behind("a") anchor`, "anchor look-ahead(tag(t))")+`'}]`)
	word := func() tables.Sequence {
		w := tables.Sequence(Pick(r, []rune(Letters)...))
		if sequences && r.IntN(5) == 0 {
			w += tables.Sequence(Pick(r, []rune(Letters)...))
		}
		return w
	}
	types := []tables.VariantType{"", "x", "blocked", "blocked", "allocatable", "allocatable", "activated", "invalid"}
	table.Entries = []tables.Entry{{Chars: "a", Tags: []tables.Tag{"t"}}}
	if r.IntN(3) == 0 {
		table.Entries = append(table.Entries, tables.Entry{Chars: "c", Last: 'e'})
	}
	for range 5 {
		if chars := word(); !slices.ContainsFunc(table.Entries, func(e tables.Entry) bool {
			return e.Chars == chars || e.Last != 0 && len(chars) == 1 && chars >= e.Chars
		}) {
			context := Pick(r, tables.Condition{}, tables.Condition{}, tables.Condition{}, tables.Condition{}, tables.Condition{},
				tables.Condition{Rule: "never"}, tables.Condition{Rule: "near", Not: true})
			table.Entries = append(table.Entries, tables.Entry{Chars: chars, Context: context})
		}
	}
	for range r.IntN(5) {
		e, m := &table.Entries[r.IntN(len(table.Entries))], tables.Mapping{Target: word(), Type: Pick(r, types...)}
		if r.IntN(5) == 0 {
			m.Context = tables.Condition{Rule: Pick[tables.Identifier](r, "near", "has-cc"), Not: r.IntN(2) == 0}
		}
		if sequences && r.IntN(20) == 0 {
			m.Target = ""
		}
		if e.Last == 0 && !slices.ContainsFunc(e.Mappings, func(old tables.Mapping) bool { return old.Target == m.Target }) {
			e.Mappings = append(e.Mappings, m)
		}
	}
	for range r.IntN(4) {
		a := tables.Action{Disposition: Pick(r, tables.Invalid, tables.Blocked, tables.Valid, tables.Allocatable), Trigger: tables.Trigger(r.IntN(4))}
		if a.Trigger != tables.NoTrigger {
			a.Types = []tables.VariantType{Pick(r, types[1:]...)}
		}
		if r.IntN(3) == 0 || a.Trigger == tables.NoTrigger && a.Disposition == tables.Invalid {
			a.Match.Rule = "has-cc"
		}
		table.Actions = append(table.Actions, a)
	}
	require.NoError(t, table.Check())
	return table
}
