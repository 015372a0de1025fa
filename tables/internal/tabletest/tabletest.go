// Package tabletest helps to test the readers and writers of tables.
package tabletest

import (
	"bytes"
	"cmp"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/tables"
)

// XMLFiles returns the path of every RFC 7940 table in the corpus.
func XMLFiles(tb testing.TB) []string { return corpus.Glob(tb, "tables/*/*.xml") }

// RequireSame fails unless two tables are equal in all but their files and
// lines, the order of entries and mappings, and how ASCII is cut into ranges.
func RequireSame(tb testing.TB, want, got *tables.Table) {
	tb.Helper()
	a, b := normal(want), normal(got)
	// Entry by entry, since a diff of two large tables takes minutes.
	for i := range min(len(a.Entries), len(b.Entries)) {
		if !reflect.DeepEqual(a.Entries[i], b.Entries[i]) {
			require.Equal(tb, a.Entries[i], b.Entries[i])
		}
	}
	require.Equal(tb, len(a.Entries), len(b.Entries), "entries")
	a.Entries, b.Entries = nil, nil
	require.Equal(tb, a, b)
	require.Equal(tb, want.Digest(), got.Digest())
}

func normal(t *tables.Table) tables.Table {
	out := tables.Table{Meta: t.Meta, Classes: definitions(t.Classes), Rules: definitions(t.Rules)}
	for _, e := range t.Entries {
		e.Line, e.Mappings = 0, append([]tables.Mapping(nil), e.Mappings...)
		for i := range e.Mappings {
			e.Mappings[i].Line = 0
		}
		slices.SortStableFunc(e.Mappings, func(a, b tables.Mapping) int { return cmp.Compare(a.Target, b.Target) })
		if last := e.Last; last != 0 && last < 0x80 {
			for e.Last = 0; e.Chars != tables.Sequence(last); e.Chars = tables.Sequence(rune(e.Chars[0] + 1)) {
				out.Entries = append(out.Entries, e)
			}
		}
		out.Entries = append(out.Entries, e)
	}
	slices.SortFunc(out.Entries, func(a, b tables.Entry) int { return cmp.Compare(a.Chars, b.Chars) })
	for _, a := range t.Actions {
		a.Line = 0
		out.Actions = append(out.Actions, a)
	}
	for _, e := range t.Examples {
		e.Line = 0
		out.Examples = append(out.Examples, e)
	}
	return out
}

func definitions(all []tables.Definition) (out []tables.Definition) {
	for _, d := range all {
		out = append(out, tables.Definition{Name: d.Name, Expr: expr(d.Expr)})
	}
	return out
}

func expr(e tables.Expr) tables.Expr {
	subs := e.Sub
	e.Line, e.Sub = 0, nil
	for _, sub := range subs {
		e.Sub = append(e.Sub, expr(sub))
	}
	return e
}

// RequireMistake fails unless err is one mistake, at a line, whose message holds
// each of the phrases.
func RequireMistake(tb testing.TB, err error, line int, phrases ...string) {
	tb.Helper()
	var mistakes tables.Mistakes
	require.ErrorAs(tb, err, &mistakes)
	require.Len(tb, mistakes, 1, "%v", err)
	require.Equal(tb, line, mistakes[0].Line, "%v", err)
	for _, phrase := range phrases {
		require.ErrorContains(tb, err, phrase)
	}
}

// ThroughTOML writes a table as TOML and reads it again. It fails unless the two
// are the same.
func ThroughTOML(tb testing.TB, table *tables.Table) (string, *tables.Table) {
	tb.Helper()
	var out bytes.Buffer
	require.NoError(tb, table.WriteTOML(&out))
	again, err := tables.Parse("again.toml", out.Bytes())
	require.NoError(tb, err)
	RequireSame(tb, table, again)
	return out.String(), again
}
