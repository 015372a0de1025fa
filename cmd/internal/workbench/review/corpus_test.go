package review

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/lgr"
	"github.com/idnvar/idnvar/tables/tablefile"
)

func read(t *testing.T, path string) *tables.Table {
	table, _, err := tablefile.Read(t.Context(), path, tablefile.Options{})
	require.NoError(t, err)
	return table
}

// The large tables take most of the time, so one with preferred variants stands for them.
func TestTablesMatchThemselvesInOtherFormats(t *testing.T) {
	const large = 200 << 10
	for _, path := range slices.Concat(corpus.Glob(t, "tables/icann-2024/*.xml"), corpus.Glob(t, "tables/icann-2022/lgr-5-[ade]*.xml"),
		corpus.Glob(t, "tables/icann-other/full-*.xml"), corpus.Glob(t, "tables/published/*_*")) {
		info, err := os.Stat(path)
		if require.NoError(t, err); info.Size() > large && info.Name() != "tw_zh-hant.txt" {
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			reference := read(t, path)
			var toml, xml bytes.Buffer
			require.NoError(t, reference.WriteTOML(&toml))
			table, err := tables.Parse("t.toml", toml.Bytes())
			require.NoError(t, err)
			require.NoError(t, lgr.Write(&xml, table))
			table, _, err = tablefile.Parse("t.xml", xml.Bytes(), tablefile.Options{})
			require.NoError(t, err)
			assert.Empty(t, reviewed(t, table, reference).Findings)
		})
	}
}

// A mutation changes one thing, and reports false if the table has no such thing.
type mutation struct {
	name   string
	want   Grade
	change func(*tables.Table, *view.Table) bool
}

// letter returns a letter from the middle of the table that may stand anywhere.
func letter(v *view.Table, has func(*view.Entry) bool) tables.Sequence {
	var found []tables.Sequence
	for i := range v.Entries {
		if e := &v.Entries[i]; e.Last == 0 && len([]rune(e.Chars)) == 1 && v.Spells(e.Chars) && awkward(e.Chars) == 0 && has(e) {
			found = append(found, e.Chars)
		}
	}
	if found == nil {
		return ""
	}
	return found[len(found)/2]
}

func anyLetter(*view.Entry) bool { return true }

func entry(t *tables.Table, chars tables.Sequence) *tables.Entry {
	return &t.Entries[slices.IndexFunc(t.Entries, func(e tables.Entry) bool { return e.Chars == chars })]
}

// retype gives another type to a mapping between the table's own characters, or with none removes it.
func retype(blocked bool, to tables.VariantType) func(*tables.Table, *view.Table) bool {
	return func(t *tables.Table, v *view.Table) bool {
		fits := func(m view.Variant) bool {
			return m.Target != "" && v.Spells(m.Target) && m.Context.Rule == "" && m.Effect == map[bool]tables.Disposition{true: tables.Blocked, false: tables.Allocatable}[blocked]
		}
		chars := letter(v, func(e *view.Entry) bool { return slices.ContainsFunc(e.Variants, fits) })
		if chars == "" {
			return false
		}
		variants, e := v.Find(chars).Variants, entry(t, chars)
		chosen := variants[slices.IndexFunc(variants, fits)]
		i := slices.IndexFunc(e.Mappings, func(m tables.Mapping) bool { return m.Target == chosen.Target && m.Type == chosen.Type })
		if e.Mappings[i].Type = to; to == "" {
			e.Mappings = slices.Delete(e.Mappings, i, i+1)
		}
		return true
	}
}

func addRule(t *tables.Table, items ...tables.Expr) tables.Condition {
	t.Rules = append(t.Rules, tables.Definition{Name: "added", Expr: tables.Expr{Op: tables.OpSequence, Sub: items}})
	return tables.Condition{Rule: "added"}
}

var mutations = []mutation{
	{"an idle action, so that the digests differ", Match, func(t *tables.Table, _ *view.Table) bool {
		t.Actions = slices.Insert(t.Actions, 0, tables.Action{Disposition: tables.Blocked, Trigger: tables.AnyVariant, Types: []tables.VariantType{"idle"}})
		return true
	}},
	{"a character less", Subset, func(t *tables.Table, v *view.Table) bool {
		chars := string(letter(v, anyLetter))
		t.Entries = slices.DeleteFunc(t.Entries, func(e tables.Entry) bool { return strings.Contains(string(e.Chars), chars) })
		for i := range t.Entries {
			t.Entries[i].Mappings = slices.DeleteFunc(t.Entries[i].Mappings, func(m tables.Mapping) bool { return strings.Contains(string(m.Target), chars) })
		}
		return true
	}},
	{"a rule more", Note, func(t *tables.Table, v *view.Table) bool {
		match := addRule(t, tables.Expr{Op: tables.OpLiteral, Chars: letter(v, anyLetter), Count: &tables.Count{Min: 3, Max: 3}})
		t.Actions = slices.Insert(t.Actions, 0, tables.Action{Disposition: tables.Invalid, Match: match})
		return true
	}},
	{"a stricter variant", Note, retype(false, "blocked")},
	{"a character more", ManualCheck, func(t *tables.Table, _ *view.Table) bool {
		t.Entries = append(t.Entries, tables.Entry{Chars: "ꀀ"})
		return true
	}},
	{"a variant more", ManualCheck, func(t *tables.Table, v *view.Table) bool {
		from := letter(v, anyLetter)
		to := letter(v, func(e *view.Entry) bool { return e.Chars > from && v.Contexts(from, e.Chars) == nil })
		entry(t, from).Mappings = append(entry(t, from).Mappings, tables.Mapping{Target: to, Type: "blocked"})
		return true
	}},
	{"another context", ManualCheck, func(t *tables.Table, v *view.Table) bool {
		entry(t, letter(v, anyLetter)).Context = addRule(t, tables.Expr{Op: tables.OpAnchor}, tables.Expr{Op: tables.OpLookAhead, Sub: []tables.Expr{{Op: tables.OpAny}}})
		return true
	}},
	{"hyphens left to IDNA", ManualCheck, func(t *tables.Table, _ *view.Table) bool {
		entry(t, "-").Context = tables.Condition{}
		return true
	}},
	{"a variant less", Review, retype(true, "")},
	{"a looser variant", Review, retype(true, "allocatable")},
	{"a context less", Review, func(t *tables.Table, v *view.Table) bool {
		i := slices.IndexFunc(v.Entries, func(e view.Entry) bool {
			return e.Standing == view.Admitted && e.Context.Rule != "" && e.Chars > "·" && len([]rune(e.Chars)) == 1
		})
		if i >= 0 {
			entry(t, v.Entries[i].Chars).Context = tables.Condition{}
		}
		return i >= 0
	}},
	{"no action that blocks", Review, func(t *tables.Table, v *view.Table) bool {
		if !retype(true, "blocked")(t, v) {
			return false
		}
		t.Actions = slices.DeleteFunc(t.Actions, func(a tables.Action) bool { return a.Disposition == tables.Blocked })
		return true
	}},
}

// The tables take turns, and each mutation is made in the next that it fits.
func TestMutationsOfRealTables(t *testing.T) {
	names := []string{"ar", "de", "hi", "und-Latn", "und-Thai"}
	for i, m := range mutations {
		applied := false
		for turn := 0; turn < len(names) && !applied; turn++ {
			name := names[(i+turn)%len(names)]
			path := corpus.Path(t, "tables/icann-2024", name+".xml")
			if table, reference := read(t, path), read(t, path); m.change(table, view.Of(reference)) {
				applied = true
				t.Run(name+"/"+m.name, func(t *testing.T) {
					t.Parallel()
					report := reviewed(t, table, reference)
					assert.Equal(t, m.want, report.Grade, report.Findings)
				})
			}
		}
		assert.True(t, applied, m.name)
	}
}
