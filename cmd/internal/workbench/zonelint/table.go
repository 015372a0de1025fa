package zonelint

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/specimen"
	"github.com/idnvar/idnvar/cmd/internal/workbench/lint"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/tomlfile"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// A table is the little that the checks need of one, so that those of a large zone fit in
// memory together.
type table struct {
	model    *tables.Table
	compiled *variants.Table
	parent   *policy.Zone // the first that has it
	line     int          // of the zone file

	chars     big.Int // a bit for each code point that is admitted alone
	sequences map[tables.Sequence]bool
	letters   []rune
	mappings  []mapping // in order
}

type mapping struct{ from, to tables.Sequence }

func (m mapping) compare(other mapping) int {
	if m.from != other.from {
		return strings.Compare(string(m.from), string(other.from))
	}
	return strings.Compare(string(m.to), string(other.to))
}

// readTables also returns the findings that need the whole view of one table.
func (l *linter) readTables(text []byte) (mixed []Finding) {
	config := l.zone.Config()
	settings := workbench.Parents(config)
	lists, related := listsOf(text)
	for i, parent := range l.zone.Parents() {
		for j, compiled := range parent.Compiled() {
			model := settings[i].Tables[j]
			if slices.ContainsFunc(l.tables, func(t *table) bool { return t.model == model }) {
				continue
			}
			v := view.Of(model)
			t := tableOf(v)
			if t.compiled, t.parent = compiled, parent; i < len(lists) {
				t.line = lineOf(lists[i], j)
			}
			l.tables, mixed = append(l.tables, t), append(mixed, l.mixes(t, v)...)
		}
	}
	for i, model := range config.Related {
		t := tableOf(view.Of(model))
		t.line, l.related = lineOf(related, i), append(l.related, t)
	}
	return mixed
}

// listsOf finds each parent's list of tables in a zone file, and that of the related ones.
func listsOf(text []byte) (parents [][]tomlfile.Value, related []tomlfile.Value) {
	root := tomlfile.Parse(text, func(int, string, string) {})
	if root == nil {
		return nil, nil
	}
	parents = append(parents, root.Get("tables").List())
	for _, section := range root.Get("variant_zone").List() {
		parents = append(parents, section.Table().Get("tables").List())
	}
	return parents, root.Get("related").List()
}

func lineOf(list []tomlfile.Value, i int) int {
	if i >= len(list) {
		return 0
	}
	return list[i].Line
}

func tableOf(v *view.Table) *table {
	t := &table{model: v.Table, sequences: map[tables.Sequence]bool{}}
	for i := range v.Entries {
		e := &v.Entries[i]
		for _, m := range e.Variants {
			t.mappings = append(t.mappings, mapping{e.Chars, m.Target})
		}
		if e.Standing != view.Admitted {
			continue
		}
		for chars := range e.Members {
			r, size := utf8.DecodeRuneInString(string(chars))
			if size == 0 || size < len(chars) {
				t.sequences[chars] = true
				continue
			}
			if t.chars.SetBit(&t.chars, int(r), 1); specimen.IsLetter(chars) {
				t.letters = append(t.letters, r)
			}
		}
	}
	slices.SortFunc(t.mappings, mapping.compare)
	t.mappings = slices.Compact(t.mappings)
	return t
}

func (t *table) name() string { return t.model.Name() }

func (t *table) hasRune(r rune) bool { return t.chars.Bit(int(r)) == 1 }

// has reports whether the repertoire can spell chars, whatever the rules say.
func (t *table) has(chars tables.Sequence) bool {
	for _, r := range chars {
		if !t.hasRune(r) {
			return utf8.RuneLen(r) < len(chars) && t.sequences[chars]
		}
	}
	return true
}

func (t *table) maps(m mapping) bool {
	_, found := slices.BinarySearchFunc(t.mappings, m, mapping.compare)
	return found
}

// relates reports whether the table has m, in either direction.
func (t *table) relates(m mapping) bool { return t.maps(m) || t.maps(mapping{m.to, m.from}) }

// admit returns label as a name that the zone accepts in the table's language.
func (t *table) admit(label string) (Example, bool) {
	// A refusal costs the zone a look at all its tables.
	if name, err := t.parent.Profile().Prepare(label); err != nil || !t.compiled.Accepts(name) {
		return Example{}, false
	}
	return admit(t.parent, label, policy.Language(t.name()))
}

// fillers returns a few letters that pass a test, those of one script first.
func (t *table) fillers(script string, pass func(rune) bool) []rune {
	const few = 3
	var own, others []rune
	for _, r := range t.letters {
		switch {
		case !pass(r):
		case script == "" || ucd.Script(r) == script:
			if own = append(own, r); len(own) == 16*few {
				return specimen.Spread(own, few)
			}
		case len(others) < few:
			others = append(others, r)
		}
	}
	return append(specimen.Spread(own, few), others...)
}

// mixes reports a table under which one name can mix scripts.
func (l *linter) mixes(t *table, v *view.Table) []Finding {
	mixes := specimen.Mixes(v, l.minLength, func(label string) bool {
		_, ok := t.admit(label)
		return ok
	})
	if len(mixes) == 0 {
		return nil
	}
	var pairs []string
	for _, m := range mixes {
		pairs = append(pairs, ucd.ScriptName(m.Major.First)+" with "+ucd.ScriptName(m.Minor.First))
	}
	example, _ := t.admit(mixes[0].Label)
	return []Finding{l.finding(t, lint.Warning, "mixed-scripts",
		fmt.Sprintf("one label can mix %s, as %s does; such a name can imitate another", some(pairs), example),
		"Give each script a table of its own, or add a rule that keeps them out of one label.", example)}
}
