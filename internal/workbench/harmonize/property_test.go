package harmonize

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/internal/workbench/lint"
	"github.com/idnvar/idnvar/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/tablefile"
	"github.com/idnvar/idnvar/variants"
)

const (
	letters = "abcde"
	seeds   = 300
)

func pick[T any](r *rand.Rand, options ...T) T { return options[r.IntN(len(options))] }

// randomTable has so few letters that everything interacts.
func randomTable(t *testing.T, r *rand.Rand, sequences bool) *tables.Table {
	table := worktest.Table(t, `repertoire = ["a"]
rule = [{name = "never", pattern = "start end"}, {name = "has-cc", pattern = '"cc"'},
  {name = "near", pattern = '`+pick(r, "anchor look-ahead(end)", `look-behind("a") anchor`, "anchor look-ahead(tag(t))")+`'}]`)
	word := func() tables.Sequence {
		w := tables.Sequence(pick(r, []rune(letters)...))
		if sequences && r.IntN(5) == 0 {
			w += tables.Sequence(pick(r, []rune(letters)...))
		}
		return w
	}
	types := []tables.VariantType{"", "x", "blocked", "blocked", "allocatable", "allocatable", "activated", "invalid"}
	table.Entries = []tables.Entry{{Chars: "a", Tags: []tables.Tag{"t"}}}
	if r.IntN(3) == 0 {
		table.Entries = append(table.Entries, tables.Entry{Chars: "c", Last: 'e'})
	}
	for range 5 {
		if chars := word(); view.Of(table).Find(chars) == nil {
			context := pick(r, tables.Condition{}, tables.Condition{}, tables.Condition{}, tables.Condition{}, tables.Condition{},
				tables.Condition{Rule: "never"}, tables.Condition{Rule: "near", Not: true})
			table.Entries = append(table.Entries, tables.Entry{Chars: chars, Context: context})
		}
	}
	for range r.IntN(5) {
		e, m := &table.Entries[r.IntN(len(table.Entries))], tables.Mapping{Target: word(), Type: pick(r, types...)}
		if r.IntN(5) == 0 {
			m.Context = tables.Condition{Rule: pick[tables.Identifier](r, "near", "has-cc"), Not: r.IntN(2) == 0}
		}
		if sequences && r.IntN(20) == 0 {
			m.Target = ""
		}
		if e.Last == 0 && !slices.ContainsFunc(e.Mappings, func(old tables.Mapping) bool { return old.Target == m.Target }) {
			e.Mappings = append(e.Mappings, m)
		}
	}
	for range r.IntN(4) {
		a := tables.Action{Disposition: pick(r, tables.Invalid, tables.Blocked, tables.Valid, tables.Allocatable), Trigger: tables.Trigger(r.IntN(4))}
		if a.Trigger != tables.NoTrigger {
			a.Types = []tables.VariantType{pick(r, types[1:]...)}
		}
		if r.IntN(3) == 0 || a.Trigger == tables.NoTrigger && a.Disposition == tables.Invalid {
			a.Match.Rule = "has-cc"
		}
		table.Actions = append(table.Actions, a)
	}
	require.NoError(t, table.Check())
	return table
}

func TestProperties(t *testing.T) {
	labels := []string{""}
	for i := 0; len(labels[i]) < 3; i++ {
		for _, r := range letters {
			labels = append(labels, labels[i]+string(r))
		}
	}
	completed := 0
	for seed := range uint64(seeds) {
		r, sequences := rand.New(rand.NewPCG(seed, 0)), seed%2 == 1
		table, others := randomTable(t, r, sequences), []*tables.Table{}
		for range r.IntN(3) {
			others = append(others, randomTable(t, r, sequences))
		}
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			tried := slices.Clone(labels[1:])
			for range 60 {
				tried = append(tried, pick(r, labels...)+pick(r, labels...))
			}
			result := harmonizeAndCheck(t, table, others, tried)
			if !sequences {
				assert.Empty(t, result.LeftOut, "only sequences stand in the way")
			}
			if len(result.LeftOut) == 0 {
				assert.Empty(t, gaps(result.Table))
				completed += min(1, len(result.Added))
			}
			if t.Failed() {
				for _, table := range append(others, table, result.Table) {
					t.Log(toml(t, table))
				}
			}
		})
	}
	assert.Greater(t, completed, seeds/2)
}

func TestRealTables(t *testing.T) {
	read := func(path string) *tables.Table {
		table, _, err := tablefile.Read(t.Context(), path, tablefile.Options{})
		require.NoError(t, err)
		return table
	}
	others := []*tables.Table{
		read(corpus.Path(t, "tables/icann-other/lgr-second-level-common-31may22-en.xml")), read(corpus.Path(t, "tables/icann-2024/und-Arab.xml")),
	}
	for _, name := range []string{
		"icann-2024/ar.xml", "icann-2024/de.xml", "icann-2024/hi.xml", "icann-2024/und-Latn.xml", "icann-2024/und-Mlym.xml",
		"published/google_grek.txt", "published/pdt_arab_script.txt", "published/se_yiddish.xml",
	} {
		path := corpus.Path(t, "tables", name)
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			table, r := read(path), rand.New(rand.NewPCG(1, 0))
			var parts, labels []string
			for _, e := range table.Entries {
				parts = append(parts, string(e.Chars))
			}
			for range 300 {
				labels = append(labels, pick(r, parts...)+pick(r, parts...)+pick(r, "", pick(r, parts...)))
			}
			result := harmonizeAndCheck(t, table, others, labels)
			assert.Empty(t, gaps(result.Table))
		})
	}
}

// harmonizeAndCheck has the engine show that each label is judged as before, that it keeps
// its variants with their dispositions, and that any new one is blocked.
func harmonizeAndCheck(t *testing.T, table *tables.Table, others []*tables.Table, labels []string) Result {
	result, err := Table(t.Context(), table, others...)
	require.NoError(t, err)
	result.Table = throughTOML(t, result.Table)
	before, after := compile(t, table), compile(t, result.Table)
	for _, label := range slices.Concat(labels, stringsOf(result.VariantOnly)) {
		name, err := charprep.IDNA2008.Prepare(label)
		if err != nil {
			continue
		}
		was, _ := before.Validate(name)
		is, _ := after.Validate(name)
		if !assert.Equal(t, was, is, label) {
			break
		}
		if was == tables.Invalid {
			continue
		}
		old, err := variants.Of(name, before)
		require.NoError(t, err)
		now, err := variants.Of(name, after)
		require.NoError(t, err)
		for _, sets := range [][2]*variants.Set{{old, now}, {now, old}} {
			for _, d := range sets[0].Dispositions() {
				if sets[0] == now && d == tables.Blocked {
					continue
				}
				for v := range sets[0].List(d) {
					if got, _, _ := sets[1].Match(v.Name); got != d {
						t.Errorf("%s to %s: %s against %s", label, v.Name, d, got)
						return result
					}
				}
			}
		}
	}
	return result
}

func stringsOf(all []tables.Sequence) (texts []string) {
	for _, chars := range all {
		texts = append(texts, string(chars))
	}
	return texts
}

func gaps(table *tables.Table) []lint.Finding {
	return slices.DeleteFunc(lint.Table(table, charprep.UTS46).Findings, func(f lint.Finding) bool {
		return f.Code != "not-symmetric" && f.Code != "not-transitive"
	})
}

func toml(t *testing.T, table *tables.Table) string {
	var text bytes.Buffer
	require.NoError(t, table.WriteTOML(&text))
	return text.String()
}

func throughTOML(t *testing.T, table *tables.Table) *tables.Table {
	read, err := tables.Parse("harmonized.toml", []byte(toml(t, table)))
	require.NoError(t, err)
	return read
}

func compile(t *testing.T, table *tables.Table) *variants.Table {
	compiled, err := variants.Compile(table)
	require.NoError(t, err)
	return compiled
}

func prepare(t *testing.T, label string) charprep.Name {
	name, err := charprep.IDNA2008.Prepare(label)
	require.NoError(t, err)
	return name
}
