package tables_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/tabletest"
	"github.com/idnvar/idnvar/tables/lgr"
)

func readXML(tb testing.TB, path string) *tables.Table {
	tb.Helper()
	data, err := os.ReadFile(path)
	require.NoError(tb, err)
	table, err := lgr.Parse(path, data)
	require.NoError(tb, err)
	return table
}

func throughXML(tb testing.TB, table *tables.Table) *tables.Table {
	tb.Helper()
	var out bytes.Buffer
	require.NoError(tb, lgr.Write(&out, table))
	again, err := lgr.Parse("again.xml", out.Bytes())
	require.NoError(tb, err)
	return again
}

func TestRealTablesSurviveTOMLAndXML(t *testing.T) {
	for _, path := range tabletest.XMLFiles(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			table := readXML(t, path)
			_, again := tabletest.ThroughTOML(t, table)
			tabletest.RequireSame(t, table, throughXML(t, again))
		})
	}
}

func TestEveryConstructInTheLongForm(t *testing.T) {
	want, err := os.ReadFile("../testdata/releases/1/everything.toml")
	require.NoError(t, err)
	text, _ := tabletest.ThroughTOML(t, readXML(t, "lgr/testdata/everything.xml"))
	assert.Equal(t, string(want), text)
}

func TestShortFormIsWrittenWithNames(t *testing.T) {
	table := parse(t, `format = 1
repertoire = ["b", "a", "c..z", "ü", "U+0301", "א", "U+200C", "l·l"]
equivalent = [["ue", "ü"]]
blocked = [["o", "о"]]
recommended = { "ü" = "ue" }
notes = { "ü -> ue" = { comment = "as in passports" } }`)
	text, _ := tabletest.ThroughTOML(t, throughXML(t, table))
	for _, line := range []string{
		`  "a..z",  # LATIN SMALL LETTER A to LATIN SMALL LETTER Z`,
		`  "U+006C U+00B7 U+006C",  # LATIN SMALL LETTER L + MIDDLE DOT + LATIN SMALL LETTER L`,
		`  "ü",  # LATIN SMALL LETTER U WITH DIAERESIS`,
		"  \"U+0301\",  # COMBINING ACUTE ACCENT ◌\u0301",
		`  "U+05D0",  # HEBREW LETTER ALEF א`,
		`  "U+200C",  # ZERO WIDTH NON-JOINER`,
		`  ["ü", "ue"],  # LATIN SMALL LETTER U WITH DIAERESIS, LATIN SMALL LETTER U + LATIN SMALL LETTER E`,
		`  ["o", "о"],  # LATIN SMALL LETTER O, CYRILLIC SMALL LETTER O`,
		`"ü" = "ue"  # LATIN SMALL LETTER U WITH DIAERESIS`,
		`"ü -> ue" = { comment = "as in passports" }`,
	} {
		assert.Contains(t, text, "\n"+line+"\n")
	}
	assert.NotContains(t, text, "[[")
}

func TestShortFormOnlyWhenItSaysTheSame(t *testing.T) {
	entry := func(char, to, kind string) string {
		return "[[entry]]\nchar = '" + char + "'\nvariants = [{ to = '" + to + "', type = '" + kind + "' }]\n"
	}
	for _, c := range []struct {
		name, text string
		short      bool
	}{
		{"both ways", entry("a", "b", "blocked") + entry("b", "a", "blocked"), true},
		{"one way", entry("a", "b", "blocked"), false},
		{"two types", entry("a", "b", "blocked") + entry("b", "a", "allocatable"), false},
		{"no type", entry("a", "b", "") + entry("b", "a", ""), false},
		{"activated in any mix", entry("a", "b", "activated") + entry("b", "a", "allocatable"), false},
		{"not transitive", `equivalent = [["a", "b"], ["b", "c"]]`, true},
		{"itself among its forms", "equivalent = [['a', 'b']]\nrecommended.a = ['a', 'b']", true},
		{"two ways", "equivalent = [['a', 'b', 'c']]\nrecommended.x.a = 'b'\nrecommended.y.a = ['a', 'b', 'c']", true},
		{"with a rule", "blocked = [['a', 'b']]\nrule = {name = 'r', pattern = 'start'}\naction = {disposition = 'invalid', match = 'r'}", true},
	} {
		t.Run(c.name, func(t *testing.T) {
			text, _ := tabletest.ThroughTOML(t, parse(t, header+c.text))
			assert.Equal(t, !c.short, bytes.Contains([]byte(text), []byte("[[entry]]")), text)
		})
	}
}

func FuzzParse(f *testing.F) {
	for _, path := range []string{"../testdata/releases/1/everything.toml", "builtin/de.toml", "builtin/ar.toml", "builtin/blank.txt"} {
		data, err := os.ReadFile(path)
		require.NoError(f, err)
		f.Add(data)
	}
	f.Add([]byte(header + "blocked = [[“a”, 'é']]\nequivalent = [[a, b]]\n[recommended.x]\nü = ue\n[notes]\n'a -> b'.comment = 'c'"))
	f.Add([]byte(header + "equivalent = [['a', 'bc', 'd']]\n[recommended.x]\na = 'bc'\n[recommended.y]\na = ['a', 'd']\n[notes]\n'a -> d'.comment = 'c'"))
	f.Fuzz(func(t *testing.T, data []byte) {
		table, err := tables.Parse("t.toml", data)
		if err != nil {
			require.ErrorAs(t, err, new(tables.Mistakes))
			return
		}
		tabletest.ThroughTOML(t, table)
	})
}
