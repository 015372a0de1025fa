package tomlfile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func parse(text string) (*Table, *[]string) {
	var reports []string
	return Parse([]byte(text), func(line int, problem, fix string) {
		reports = append(reports, fmt.Sprintf("%d: %s. %s", line, problem, fix))
	}), &reports
}

func TestValuesKnowTheirLines(t *testing.T) {
	root, reports := parse("n = 1_000\r\nsets = [\r\n  ['a'],\r\n  [\"\\u00FC\", 2026-12-01],\r\n]\r\n" +
		"[[s]]\r\non = true\r\n[[s]]\r\n[s.t]\r\nlong = '''\r\nx'''\r\nmode\u00A0= ' Block '")
	n, ok := root.Get("n").Int()
	assert.True(t, ok)
	assert.Equal(t, 1000, n)

	set := root.Get("sets").List()[1]
	assert.Equal(t, []any{4, "ü", "2026-12-01"}, []any{set.Line, set.List()[0].Text(), set.List()[1].Text()})

	sections := root.Get("s").List()
	assert.True(t, sections[0].Table().Get("on").Bool())
	inner := sections[1].Table().Get("t").Table()
	assert.Equal(t, 11, inner.Get("long").Line)
	assert.Equal(t, "block", inner.Get("mode").OneOf("open", "block"))
	assert.Empty(t, root.Get("absent").Table().Get("too").Text())
	root.Close()
	assert.Empty(t, *reports)
}

func TestSlipsAreShownPutRight(t *testing.T) {
	for line, want := range map[string]string{
		`a = “de”`:          `Write: a = "de"`,
		`a = "de”`:          `Write: a = "de"`,
		`a = [‘x’, „y“]`:    `Write: a = ['x', "y"]`,
		`ü = "ue"`:          `Write: "ü" = "ue"`,
		`U+00FC = "ue"`:     `Write: "U+00FC" = "ue"`,
		`ü = ue`:            `Write: "ü" = "ue"`,
		`a = de # German`:   `Write: a = "de" # German`,
		`a = 1.0.2`:         `Write: a = "1.0.2"`,
		`a = [a..z, "ü"]`:   `Write: a = ["a..z", "ü"]`,
		`a = True`:          `Write: a = true`,
		`a = ["x" "y"]`:     `Write: a = ["x", "y"]`,
		`a = "tables\zh.x"`: `Write: a = 'tables\zh.x'`,
		`first = 2`:         `already set on line 1`,
	} {
		root, reports := parse("first = 1\n" + line + "\nlast = 1")
		require.Len(t, *reports, 1, line)
		assert.Contains(t, (*reports)[0], want)
		assert.True(t, strings.HasPrefix((*reports)[0], "2: "), line)
		require.NotNil(t, root, line)
		assert.Equal(t, 3, root.Get("last").Line, line)
	}
}

func TestWhatCannotBeReadPast(t *testing.T) {
	longName := "[" + strings.Repeat("a", 1<<20) + "]\n"
	for text, want := range map[string]string{
		"a = 1\nb = [\n'x'\n'y']":                                 "4: this is not valid TOML",
		"a = [" + strings.Repeat("1,", maxMarks):                  "0: the file has more than",
		"a = 1\nb = 'x":                                           "2: this is not valid TOML",
		"a = 1\nb = '\xFC'":                                       "2: byte 0xFC",
		"a = 1\n\x1B[2J":                                          "2: this is not valid TOML",
		"a = " + strings.Repeat("[", 100_000):                     "1: brackets are nested more than 1000",
		"a = " + strings.Repeat("{a=", 100_000):                   "1: brackets are nested more than 1000",
		longName + "b = [" + strings.Repeat("[],", 100_000) + "]": "2: the keys are too long",
		longName + strings.Repeat("b.", 9) + "b = [" + strings.Repeat("{c.d = 1},", 100_000) + "]": "2: the keys are too long",
		strings.Repeat("\u00A0\n", 100_000): "too many slips",
	} {
		root, reports := parse(text)
		assert.Nil(t, root, want)
		require.Len(t, *reports, 1, want)
		assert.Contains(t, (*reports)[0], want)
		assert.NotContains(t, (*reports)[0], "\x1B")
	}
}

func TestNesting(t *testing.T) {
	for _, text := range []string{strings.Repeat("a.", 20) + "a = 1", "a = " + strings.Repeat("[", 20) + strings.Repeat("]", 20)} {
		_, reports := parse(text)
		assert.Equal(t, []string{"1: values are nested more than 16 deep. Check the dots and brackets."}, *reports)
	}
}

func TestDuplicatesAmongManyKeys(t *testing.T) {
	var text strings.Builder
	for i := range 100 {
		fmt.Fprintf(&text, "k%d = 1\n", i)
	}
	_, reports := parse(text.String() + "k42 = 2\n[t]\n[t]")
	assert.Equal(t, []string{
		`101: "k42" is already set on line 43. Keep one of the two, or merge them.`,
		`103: "t" is already set on line 102. Keep one of the two, or merge them.`,
	}, *reports)

	root, reports := parse(strings.Repeat("a = 1\n", 100_000))
	assert.Nil(t, root)
	assert.Len(t, *reports, maxMistakes+1)
}

func TestKeysAndTypes(t *testing.T) {
	root, reports := parse("namme = 'x'\ncount = 'many'\non = 'yes'\nmode = 'blok'\n[section]\nlate = 1")
	assert.True(t, root.Format(1))
	root.Require("name", `name = "example"`)
	root.Get("count").Int()
	root.Get("on").Bool()
	root.Get("mode").OneOf("block")
	root.Get("late")
	root.Get("section").Table().Close()
	root.Close()
	assert.Equal(t, []string{
		`2: "count" needs a whole number here. Write it in digits, as in 12.`,
		`3: "on" needs true or false here. Write true or false, without quotes.`,
		`4: "mode" cannot be "blok". Did you mean "block"?`,
		`6: "late" does not belong to this section. Move it above the first line that begins with [.`,
		`1: unknown key "namme". Did you mean "name"?`,
		`0: "format" is missing. Add a line such as: format = 1`,
	}, *reports)
}

func TestATableIsDefinedOnce(t *testing.T) {
	for _, text := range []string{
		"a = {x = 1}\na.y = 2", "a = {x = 1}\n[a]", "a = {x = 1}\n[a.b]", "a = {x = 1}\n[[a.b]]", "a = [{x = 1}]\n[[a]]",
		"t = {a = {x = 1},\na.y = 2}", "a.x = 1\na = 2", "a.x = 1\n[a]", "[t.a]\n[t.a]", "a = 1\n\"\\u0061\" = 2",
	} {
		root, reports := parse(text + "\n[last]\nb = c")
		assert.Equal(t, []string{
			`4: text needs quotes, and true and false are in lower case. Write: b = "c"`,
			`2: "a" is already set on line 1. Keep one of the two, or merge them.`,
		}, *reports, text)
		assert.NotNil(t, root, text)
	}
	_, reports := parse("[a.b]\n[a]\nc.x = 1\nc.y = 1\n[a.c.d]\n[[s]]\nt = {x = 1}\n[[s]]\nt.x = 1")
	assert.Empty(t, *reports)
}

func TestTextIsAsWritten(t *testing.T) {
	root, reports := parse(`list = [1.10, 2026-12 , "#]\"", """a\
  b"""", '\', {k = "x"}]
[[s]]
v = []
[[s]]
v.first = "\u00FC"
v.second = "b"`)
	var texts []string
	items := root.Get("list").List()
	for _, v := range append(items[:5:5], items[5].Table().Get("k"), root.Get("s").List()[1].Table().Get("v").Table().Get("first")) {
		texts = append(texts, v.Text())
	}
	assert.Equal(t, []string{"1.10", "2026-12", `#]"`, `ab"`, `\`, "x", "ü"}, texts)
	assert.Empty(t, *reports)
}

// FuzzOutline checks that the outline follows all that the library takes for TOML.
func FuzzOutline(f *testing.F) {
	f.Add(`a.'b' = [[1, 2026-12-01 10:00], {c = true, d.e = "\""}] # x` + "\n[[s]]\nt = '''\n'a''''\n[s.u]\n[[s]]\n" + `t.v = """"""`)
	f.Add("[[s]]\na = [{b = 1}]\n[[s]]\na.b.c = 1\na.b.d = [{'' = 1}, 2]\n[[s]]\n[s.a.b]\n[s.a]")
	f.Fuzz(func(t *testing.T, text string) {
		root, reports := parse(text)
		require.True(t, root != nil || len(*reports) > 0)
		require.NotContains(t, strings.Join(*reports, ""), unreadable)
	})
}

func TestAFileThatIsCutShortIsOneMistake(t *testing.T) {
	for _, text := range []string{"a = ['de'", `a = ["de"`, "a = [['de']", "a = { b = 'c'", "a = ["} {
		root, reports := parse(text)
		assert.Nil(t, root)
		require.Len(t, *reports, 1, text)
		assert.Contains(t, (*reports)[0], "never closed")
	}
}

func TestAMissingBracketIsShownWhereItOpened(t *testing.T) {
	const after = "\n\n# [not one\nnext = [['x', 'y']]\n[section]\n'ü' = 'ue'\n"
	for text, want := range map[string]string{
		"a = ['x', 'y'":                                        "2: a [ opens on this line",
		"a = ['x', 'y',":                                       "2: a [ opens on this line",
		"a = [\n  'x',  # ]\n  ']',":                           "2: a [ opens on this line",
		"a = [\n  'x',\n\n[[entry]]\nchar = 'x'":               "2: a [ opens on this line",
		"a = [['x', 'y'], ['z', 'w']":                          "2: a [ opens on this line",
		"a = [['x', 'y', ['z', 'w']]":                          "2: a [ opens on this line",
		"a = [\n  ['x', 'y'],\n  ['z', 'w',\n  ['u', 'v'],\n]": "4: a [ opens on this line",
		"a = [\n  ['x', 'y'],\n  ['z', 'w'\n  ['u', 'v'],\n]":  "4: a [ opens on this line",
		"a = [\n  ['x', 'y'],\n  ['z', 'w',\n]":                "4: a [ opens on this line",
		"a = [\n  { to = 'x',\n  { to = 'y' },\n]":             "3: a { opens on this line",
		"a = [{ to = 'x' ]":                                    "2: a { opens on this line",
		"[recommended":                                         "2: a [ opens on this line",
		"[[entry]":                                             "2: a [ opens on this line",
		"a = 'x', 'y']":                                        "2: the ] on line 2 has nothing to close",
		"a =\n  'x',\n]":                                       "2: the ] on line 4 has nothing to close",
		"a = [\n  'x', 'y'],\n  ['z', 'w'],\n]":                "3: the ] on line 5 has nothing to close",
		"a = ['x, 'y']":                                        "2: this is not valid TOML",
	} {
		for _, text := range []string{text, text + after} {
			_, reports := parse("first = [1]\n" + text)
			require.Len(t, *reports, 1, text)
			assert.Contains(t, (*reports)[0], want, text)
		}
	}
}
