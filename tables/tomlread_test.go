package tables_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/tabletest"
)

// header takes up lines 1 and 2.
const header = "format = 1\nrepertoire = ['a..z']\n"

func parse(tb testing.TB, text string) *tables.Table {
	tb.Helper()
	table, err := tables.Parse("t.toml", []byte(text))
	require.NoError(tb, err)
	return table
}

func TestCharacters(t *testing.T) {
	for text, want := range map[string]tables.Entry{
		"ü":                {Chars: "ü"},
		" ü\u00A0":         {Chars: "ü"},
		"u\u0308":          {Chars: "ü"},
		"u+00fc":           {Chars: "ü"},
		"U+0075 U+0308":    {Chars: "u\u0308"},
		"U+0075U+0065":     {Chars: "ue"},
		"u U+0308":         {Chars: "u\u0308"},
		"\u200F\u05D0":     {Chars: "\u05D0"},
		"U+2F800":          {Chars: "\U0002F800"},
		"a\u0300..a\u0308": {Chars: "à", Last: 'ä'},
		"U+0030 .. 9":      {Chars: "0", Last: '9'},
	} {
		want.Line = 2
		assert.Equal(t, []tables.Entry{want}, parse(t, "format = 1\nrepertoire = ['"+text+"']").Entries, "%+q", text)
	}
}

func TestMistakes(t *testing.T) {
	rule := func(pattern string) string { return "[[rule]]\nname = 'r'\npattern = '''" + pattern + "'''" }
	for _, c := range []struct {
		text         string
		line         int
		problem, fix string
	}{
		{"equivalents = []", 3, `unknown key "equivalents"`, `Did you mean "equivalent"?`},
		{"language = 'German'", 3, "not a language tag", "two-letter code"},
		{"date = '31.12.2026'", 3, "not a date", "2026-12-31"},
		{"description = true", 3, "needs text", "quotes"},
		{"scope = 'example.'", 3, "ends in a dot", "Remove"},
		{"equivalent = ['a', 'b']", 3, "not a set", `[["ä", "ae"]`},
		{"equivalent = [['a', 'a']]", 3, "in the set twice", "Remove"},
		{"equivalent = [['a', '']]", 3, "empty member", `to = ""`},
		{"equivalent = [\n['a', 'b'],\n['o', 'ö'],\n]", 5, "not in the repertoire", `Add "ö" to repertoire`},
		{"equivalent = [['a', 'b..c']]", 3, "a range cannot", "one character"},
		{"equivalent = [['a', '" + strings.Repeat("b", 300) + "']]", 3, "longer than any label", ""},
		{"equivalent = [['a', 'b c']]", 3, "space inside", "sequence"},
		{"equivalent = [['a', 'U+62']]", 3, "4 to 6", "U+00FC"},
		{"equivalent = [['a', 'b']]\nblocked = [['b', 'a']]", 4, "equivalent on line 3", "only one"},
		{"blocked = [['α', 'а']]", 3, "none of", "repertoire"},
		{"[recommended]\na = 'b'", 4, "not equivalent", `Add ["a", "b"] to equivalent`},
		{"blocked = [['a', 'b']]\n[recommended]\na = 'b'", 5, "they are blocked", "Move"},
		{"equivalent = [['a', 'b']]\n[recommended]\na = 'b'\n'U+0061' = 'b'", 6, "forms twice", "one list"},
		{"[recommended]\nblocked = []", 4, "does not belong", "Move it above"},
		{"[recommended]\na = 'b'\n[recommended.x]", 4, "none of the named ways", "[recommended.simplified]"},
		{"[notes]\nb = { comment = 'c' }", 4, "nothing to annotate", "inside a range"},
		{"[[entry]]\nchr = 'a'", 4, `unknown key "chr"`, `"char"`},
		{"[[entry]]\ntags = ['t']", 3, `"char" is missing`, `char = "ü"`},
		{"[[entry]]\nchar = 'a-z'", 4, "two dots", `"a..z"`},
		{"[[entry]]\nchar = 'z..a'", 4, "backwards", "a..z"},
		{"[[entry]]\nchar = 'a'\n[[entry]]\nchar = 'a..c'", 6, "listed twice, here and on line 4", "Remove"},
		{"[[entry]]\nchar = 'a..c'\nvariants = [{ to = 'd' }]", 4, "has no variants", "its own"},
		{"[[entry]]\nchar = 'a'\nnot-when = 'r'", 5, "unknown key", `"not_when"`},
		{"[[entry]]\nchar = 'a'\nwhen = 'rr'\n" + rule("end"), 4, `no rule called "rr"`, `"r"`},
		{"[[entry]]\nchar = 'a'\nwhen = 'r'\nnot_when = 'r'\n" + rule("end"), 6, "cannot both", "Keep one"},
		{"[[entry]]\nchar = 'a'\nvariants = [\n{ to = 'b' },\n{ to = 'b', type = 'x' },\n]", 7, "twice", "contexts"},
		{"equivalent = [['b', 'aa']]\n[[entry]]\nchar = 'a'\nwhen = 'r'\n" + rule("end"), 3, "not allowed everywhere", "[[entry]]"},
		{"[[action]]\ndisposition = 'valid'\nany_variant = []", 3, "at least one type", "Name"},
		{"[[example]]\nlabel = 'a'\nrefused = true\nreserved = ['b']", 4, "has no variants", "Remove"},
		{"[[class]]\nname = 'c'\npattern = '[a] [b]'", 5, "one set", "union"},
		{"[[class]]\nname = 'c'\npattern = 'property(Age:1.1)'", 5, "Age", "gc:Mn"},
		{rule("\nstart\n[abc]\n"), 7, "single characters", "spaces"},
		{rule("\nany\nvowel\n"), 7, `no rule called "vowel"`, "Define"},
		{rule(`lookbehind(start) anchor`), 5, "no operator", `"look-behind"`},
		{rule(`("a" | )`), 5, "one side", "?"},
		{rule(`("a"`), 5, "ends too soon", "closing"},
		{rule(`"a")`), 5, "out of place", "pattern"},
		{rule(`“a”`), 5, "out of place", `"literals"`},
		{rule(`any{1-3}`), 5, "not a count", "{2,5}"},
		{rule(`"l" anchor`), 5, "a context must be", "look-behind"},
		{rule(strings.Repeat("any ", 100_001)), 5, "100000 parts", "Simplify"},
		{rule(`r`), 5, "before its definition", "itself"},
		{rule(strings.Repeat("(", 100_000)), 5, "nested", "Simplify"},
	} {
		t.Run(c.problem, func(t *testing.T) {
			_, err := tables.Parse("t.toml", []byte(header+c.text))
			tabletest.RequireMistake(t, err, c.line, c.problem, c.fix)
		})
	}
}

func TestFormatAndRepertoireAreRequired(t *testing.T) {
	for text, want := range map[string]tables.Mistake{
		"repertoire = ['a']":                     {Problem: `"format" is missing`},
		"format = 1":                             {Problem: "the repertoire is empty"},
		"format = 2\nnovelty = 1":                {Line: 1, Problem: "has format 2"},
		"format = 1\nrepetoire = ['a']":          {Line: 2, Problem: `Did you mean "repertoire"?`},
		"format = 1\nrepertoire = ['a', 'a..c']": {Line: 2, Problem: "listed twice"},
	} {
		_, err := tables.Parse("t.toml", []byte(text))
		tabletest.RequireMistake(t, err, want.Line, want.Problem)
	}
}

func TestEveryMistakeInOneRun(t *testing.T) {
	_, err := tables.Parse("de.toml", []byte(`format = 1
langwage = "de"
repertoire = ["a..z", “ä”, "ü"]
equivalent = [["ü", "ue"], ["ö", "oe"]]
[recommended]
ü = "ue"
"ä" = "ae"
`))
	assert.EqualError(t, err, `de.toml:2: unknown key "langwage"
  Did you mean "language"?
de.toml:3: curly quotes cannot enclose a value
  Write: repertoire = ["a..z", "ä", "ü"]
de.toml:4: "ö" (U+00F6) is equivalent to something, but is not in the repertoire
  Add "ö" to repertoire. To keep it out of primaries, make the set a blocked one.
de.toml:6: a key with anything but a-z, digits, - and _ needs quotes
  Write: "ü" = "ue"
de.toml:7: "ae" (U+0061 U+0065) is recommended for "ä" (U+00E4), but they are not equivalent
  Add ["ä", "ae"] to equivalent.`)
}

func TestLimits(t *testing.T) {
	set := func(from, n rune) string {
		var members []string
		for r := range n {
			members = append(members, fmt.Sprintf("'%U'", 0x4E00+from+r))
		}
		return "[" + strings.Join(members, ",") + "],"
	}
	const han = "format = 1\nrepertoire = ['U+4E00..U+9FFF']\nequivalent = ["
	assert.Len(t, parse(t, han+set(0, 256)+"]").Entries[0].Mappings, 255)
	_, err := tables.Parse("t.toml", []byte(han+set(0, 257)+"]"))
	tabletest.RequireMistake(t, err, 3, "more than 256 members")

	var sets string
	for i := range rune(16) {
		sets += set(i*256, 256)
	}
	_, err = tables.Parse("t.toml", []byte(han+sets+"]"))
	tabletest.RequireMistake(t, err, 3, "500000 in all")

	_, err = tables.Parse("t.toml", []byte(header+strings.Repeat("[[entry]]\n", 5000)))
	assert.ErrorContains(t, err, "only the first 1000")
}
