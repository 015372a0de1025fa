package builtin_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/internal/tabletest"
)

func lookup(tb testing.TB, text string) *tables.Table {
	tb.Helper()
	tag, err := tables.ParseLanguage(text)
	require.NoError(tb, err)
	table, err := builtin.Lookup(tag)
	require.NoError(tb, err)
	return table
}

func TestEveryTable(t *testing.T) {
	files, err := filepath.Glob("*.toml")
	require.NoError(t, err)
	require.Len(t, builtin.Editions(), len(files)-len(builtin.LookalikesEditions()))
	for _, e := range builtin.Editions() {
		t.Run(e.String(), func(t *testing.T) {
			table := edition(t, e.String())
			assert.Equal(t, []language.Tag{e.Language}, table.Meta.Languages)
			tabletest.RequireExamples(t, table)
			tabletest.ThroughTOML(t, table)
			for chars := range repertoire(table) {
				for _, r := range chars {
					assert.Less(t, ucd.Lookup(r).IDNA, ucd.Disallowed, "%U", r)
				}
			}
			assertTransitive(t, table)

			source, err := e.Source()
			require.NoError(t, err)
			assert.True(t, strings.HasPrefix(source, "# A model-written starting point"))
		})
	}
}

func assertTransitive(t *testing.T, table *tables.Table) {
	variants := map[tables.Sequence]map[tables.Sequence]bool{}
	for _, e := range table.Entries {
		variants[e.Chars] = map[tables.Sequence]bool{e.Chars: true}
		for _, m := range e.Mappings {
			variants[e.Chars][m.Target] = true
		}
	}
	for chars, set := range variants {
		for other := range set {
			require.Equal(t, set, variants[other], "%q and %q", chars, other)
		}
	}
}

func TestLookupByAnyTag(t *testing.T) {
	for text, want := range map[string]string{
		"de": "de", "DE": "de", "deu": "de", "ger": "de", "de-AT": "de", "de_CH": "de", "de-1996": "de", "fre": "fr", "iw": "he",
		"zh": "zh", "chi": "zh", "zh-TW": "zh-Hant", "zh-hk": "zh-Hant", "zh-CN": "zh-Hans", "zh-Hani": "zh", "ko-KR": "ko", "ko-Hang": "ko",
		"pt-BR": "pt", "bn-IN": "bn", "ta-LK": "ta", "ukr": "uk", "ru-UA": "ru", "de-IT": "de", "zh-TH": "zh-Hant",
	} {
		assert.Equal(t, want, lookup(t, text).Name(), text)
	}
	for _, text := range []string{"gsw", "be", "mr", "as", "nb", "gl", "az", "lo", "hi-Latn", "ur", "ca", "en", "und", "und-Latn", "ru-Latn"} {
		_, err := builtin.Lookup(language.MustParse(text))
		assert.ErrorIs(t, err, builtin.ErrNoTable, text)
	}
}

func TestBlank(t *testing.T) {
	table, err := tables.Parse("new.toml", []byte(builtin.Blank(language.Finnish)))
	require.NoError(t, err)
	assert.Equal(t, "fi", table.Name())
	tabletest.RequireExamples(t, table)
}

func BenchmarkLookup(b *testing.B) {
	for _, tag := range []language.Tag{language.German, language.Chinese} {
		b.Run(tag.String(), func(b *testing.B) {
			for b.Loop() {
				_, err := builtin.Lookup(tag)
				require.NoError(b, err)
			}
		})
	}
}

// A later edition of a Chinese table may take twice as long as the second.
func BenchmarkLoad(b *testing.B) {
	for _, name := range strings.Fields("zh@2 zh@3 zh-Hans@2 zh-Hans@3 zh-Hant@2 zh-Hant@3 ja@1 ja@2 vi@1 vi@2") {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				compile(b, edition(b, name))
			}
		})
	}
}

func ExampleLookup() {
	table, err := builtin.Lookup(language.MustParse("de-AT"))
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(table.Name(), table.Meta.Description)
	// Output: de German
}
