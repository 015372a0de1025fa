package lgr_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/tabletest"
	"github.com/idnvar/idnvar/tables/lgr"
)

const everything = "testdata/everything.xml"

func read(tb testing.TB, path string) ([]byte, *tables.Table) {
	tb.Helper()
	data, err := os.ReadFile(path)
	require.NoError(tb, err)
	table, err := lgr.Parse(path, data)
	require.NoError(tb, err)
	return data, table
}

func write(tb testing.TB, table *tables.Table) []byte {
	tb.Helper()
	var out bytes.Buffer
	require.NoError(tb, lgr.Write(&out, table))
	return out.Bytes()
}

func TestEveryConstructIsWrittenBackAsItWas(t *testing.T) {
	data, table := read(t, everything)
	assert.Equal(t, string(data), string(write(t, table)))

	assert.Equal(t, tables.Mapping{
		Target: "\u05D0", Type: "blocked", Context: tables.Condition{Rule: "edge"},
		Note: tables.Note{Comment: "at an edge", Refs: []tables.ReferenceID{"0"}}, Line: 30,
	}, table.Entries[3].Mappings[2])
	assert.Equal(t, tables.Action{
		Disposition: "on-request", Match: tables.Condition{Rule: "counted", Not: true},
		Trigger: tables.AnyVariant, Types: []tables.VariantType{"odd", "self"}, Line: 104,
	}, table.Actions[1])
	assert.Equal(t, &tables.Count{Min: 2, Max: 5}, table.Rules[2].Expr.Sub[5].Count)
}

func TestExportsMatchTheSchema(t *testing.T) {
	paths := append(tabletest.XMLFiles(t), everything)
	if _, err := exec.LookPath("xmllint"); err != nil {
		t.Skip("xmllint is not installed")
	}
	dir, args := t.TempDir(), []string{"--noout", "--relaxng", corpus.Path(t, "xsd/lgr.rng")}
	for i, path := range paths {
		_, table := read(t, path)
		export := filepath.Join(dir, fmt.Sprint(i, "-", filepath.Base(path)))
		require.NoError(t, os.WriteFile(export, write(t, table), 0o600))
		args = append(args, export)
	}
	out, err := exec.CommandContext(t.Context(), "xmllint", args...).CombinedOutput()
	require.NoError(t, err, "%s", out)
	assert.Equal(t, len(paths), bytes.Count(out, []byte(" validates\n")))
}

func TestOtherSpellingsOfTheSameDocument(t *testing.T) {
	data, want := read(t, everything)
	text := string(data)
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.Replace(text, "utf-8", "UTF-16", 1))
	require.NoError(t, err)
	for name, text := range map[string]string{
		"BOM and CRLF": "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n"),
		"UTF-16":       utf16,
		"prefixes":     strings.NewReplacer("<?", "<?", "</", "</x:", "<", "<x:", "xmlns", "xmlns:x").Replace(text),
		"other scope":  strings.Replace(text, "<meta>", `<meta><scope xmlns="urn:example"><a>b</a></scope>`, 1),
		"stray spaces": strings.NewReplacer(`cp="0061 `, `cp=" 0061  `, "<date>", "<date> ").Replace(text),
		"bare DOCTYPE": strings.Replace(text, "<lgr", "<!DOCTYPE lgr><?xml-stylesheet href='a'?><lgr", 1),
		"blank lines":  "\n \n" + text + "\n\n",
		"code page":    strings.NewReplacer("utf-8", "ISO-8859-1", "<data>", "<data><!-- \xFC -->").Replace(text),
	} {
		t.Run(name, func(t *testing.T) {
			got, err := lgr.Parse("t.xml", []byte(text))
			require.NoError(t, err)
			tabletest.RequireSame(t, want, got)
		})
	}
}

// document has its metadata on line 2, its data on line 3 and its rules on line 4.
func document(meta, data, rules string) []byte {
	return fmt.Appendf(nil, `<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">
<meta><references><reference id="0"/></references>%s</meta>
<data><char cp="007A"/>%s</data>
<rules><class name="c">007A</class><rule name="r"/><rule name="a"><anchor/></rule><rule name="s"><start/></rule>%s</rules>
</lgr>`, meta, data, rules)
}

func TestRejectsMetadata(t *testing.T) {
	for meta, want := range map[string]string{
		`<date>2026-02-30</date>`:                   "not a date",
		`<validity-end>31.12.2026</validity-end>`:   "not a date",
		`<version>1</version><version>2</version>`:  "given twice",
		`<language>German</language>`:               "not a language tag",
		`<langwage>de</langwage>`:                   `Did you mean "language"?`,
		`<unicode-version>15.0</unicode-version>`:   "not a version",
		`<scope type="domain">example.</scope>`:     "ends in a dot",
		`<scope>example</scope>`:                    "type of a scope",
		`<date comment="x">2026-01-01</date>`:       `attribute "comment"`,
		`<description>a <b>bold</b></description>`:  "<b> is not allowed",
		`<description>this & that</description>`:    "not well-formed",
		"<description>\xFC</description>":           "--encoding",
		`<description>&unknown;</description>`:      "not well-formed",
		`<description xmlns="urn:x"></description>`: "namespace",
	} {
		t.Run(meta, func(t *testing.T) {
			_, err := lgr.Parse("t.xml", document(meta, "", ""))
			tabletest.RequireMistake(t, err, 2, want)
		})
	}
}

func TestRejectsData(t *testing.T) {
	for data, want := range map[string]string{
		`<char cp="00fc"/>`:                       "Write 00FC.",
		`<char cp="U+61"/>`:                       "Write 0061.",
		`<char cp="D800"/>`:                       "not a code point",
		`<char cp="110000"/>`:                     "not a code point",
		`<char/>`:                                 `no attribute "cp"`,
		`<char cp=""/>`:                           "no character",
		`<char cp="007A"/>`:                       "listed twice",
		`<char cp="0061" cp="0062"/>`:             `"cp" twice`,
		`<range first-cp="0061" last-cp="007B"/>`: "listed twice",
		`<range first-cp="0062" last-cp="0000"/>`: "backwards",
		`<range first-cp="0061" last-cp="0062"><var cp="007A"/></range>`:   "<var> is not allowed",
		`<char cp="0061 0062"/><char cp="0061 0062"/>`:                     "listed twice",
		`<char cp="0061 0062" tag="t"/>`:                                   "has a tag",
		`<char cp="0061" tag="t t"/>`:                                      "given twice",
		`<char cp="0061" tag="t/u"/>`:                                      "cannot be a tag",
		`<char cp="0061" ref="1"/>`:                                        "no reference",
		`<char cp="0061" ref="0 0"/>`:                                      "cited twice",
		`<char cp="0061" when="r" not-when="r"/>`:                          "has both",
		`<char cp="0061" when="missing"/>`:                                 "no rule called",
		`<char cp="0061" when="c"/>`:                                       "is a class",
		`<char cp="0061" when=""/>`:                                        "is empty",
		`<char cp="0061" notwhen="r"/>`:                                    `Did you mean "not-when"?`,
		`<char cp="0061"><var cp="007A" type="_x"/></char>`:                "underscore",
		`<char cp="0061"><var cp="007A" type="x y"/></char>`:               "cannot be a variant type",
		`<char cp="0061"><var cp="007A" type="x"/><var cp="007A"/></char>`: "twice",
		`<char cp="0061">`:                                                 "closed by </data>",
		`<Char cp="0061"/>`:                                                `Did you mean "char"?`,
		`0061`:                                                             "out of place",
		`</data><data>`:                                                    "repeated or out of order",
		`<char cp="0061"><var cp="007A" when="r"/><var cp="007A" when="r"/></char>`: "twice",
	} {
		t.Run(data, func(t *testing.T) {
			_, err := lgr.Parse("t.xml", document("", data, ""))
			tabletest.RequireMistake(t, err, 3, want)
		})
	}
}

func TestRejectsRules(t *testing.T) {
	in := func(body string) string { return `<rule name="x">` + body + `</rule>` }
	for _, c := range [][2]string{
		{`<rule/>`, `no attribute "name"`},
		{`<rule name="c"/>`, "defined twice"},
		{`<rule name="1st"/>`, "cannot be the name"},
		{`<rule name="x" count="2"/>`, "cannot have a count"},
		{`<class name="x" by-ref="c"/>`, `both "name" and "by-ref"`},
		{`<class name="x"/>`, "lists no characters"},
		{`<class name="x">0062-0061</class>`, "backwards"},
		{`<class name="x" from-tag="t u"/>`, "cannot be a tag"},
		{`<class name="x" from-tag="t">0061</class>`, "both lists"},
		{`<class name="x" property="Age:1.1"/>`, "Age"},
		{`<class name="x" property="gc:Letter"/>`, "Letter"},
		{`<union name="x"><class by-ref="c"/></union>`, "two or more"},
		{`<union name="x"><class by-ref="c"/><any/></union>`, "only classes"},
		{`<complement name="x"><class by-ref="c" count="2"/></complement>`, "without counts"},
		{`<complement name="x"/>`, "one class"},
		{`<difference name="x"><class by-ref="c"/></difference>`, "two classes"},
		{in(`<rule name="y"/>`), `attribute "name"`},
		{in(`<rule by-ref="x"/>`), "before its definition"},
		{in(`<rule by-ref="r"><any/></rule>`), "<any> is not allowed"},
		{in(`<class by-ref="later"/>`) + `<class name="later">0061</class>`, "before its definition"},
		{in(`<class by-ref="c" ref="0"/>`), "cannot cite"},
		{in(`<class by-ref="r"/>`), "is a rule"},
		{in(`<any ref="0"/>`), "cannot cite"},
		{in(`<any count="0"/>`), "from 0 to 0"},
		{in(`<any count="3:2"/>`), "from 3 to 2"},
		{in(`<any count="*"/>`), "not a count"},
		{in(`<any count="1001"/>`), "larger than 1000"},
		{in(`<char cp=""/>`), "no characters"},
		{in(`<choice><any/></choice>`), "two or more"},
		{in(`<choice><any/><anchor/></choice>`), "a context must be"},
		{in(`<any/><start/>`), "not the first"},
		{in(`<any/><rule by-ref="s"/>`), "not the first"},
		{in(`<end/><any/>`), "not the last"},
		{in(`<rule by-ref="s" count="2"/>`), "cannot be repeated"},
		{in(`<choice count="1+"><start/><any/></choice>`), "cannot be repeated"},
		{in(`<look-ahead><any/></look-ahead>`), "a context must be"},
		{in(`<anchor/><look-behind/>`), "a context must be"},
		{in(`<any/><anchor/>`), "a context must be"},
		{in(`<rule by-ref="a"/><rule by-ref="a"/>`), "second anchor"},
		{in(strings.Repeat("<rule>", 70) + strings.Repeat("</rule>", 70)), "more than 64 deep"},
		{in(strings.Repeat("<rule>", 100_000)), "more than 80 deep"},
		{in(strings.Repeat("<any/>", 100_000)), "100000 elements"},
		{`<action/>`, `no attribute "disp"`},
		{`<action disp="invalid" match="a"/>`, "has an anchor"},
		{`<action disp="invalid" match="later"/><rule name="later"/>`, "before its definition"},
		{`<action disp="invalid" match="r" not-match="r"/>`, "has both"},
		{`<action disp="invalid" any-variant="t" all-variants="t"/>`, "has both"},
	} {
		t.Run(c[1], func(t *testing.T) {
			_, err := lgr.Parse("t.xml", document("<unicode-version>6.3.0</unicode-version>", "", c[0]))
			tabletest.RequireMistake(t, err, 4, c[1])
		})
	}
}

func TestRejectsDocuments(t *testing.T) {
	good := string(document("", "", ""))
	for _, c := range []struct {
		text, want string
		line       int
	}{
		{"", "no <lgr>", 0},
		{`<lgr><data/></lgr>`, "namespace", 1},
		{`<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0"/>`, "repertoire is empty", 0},
		{`<!DOCTYPE lgr [<!ENTITY a "b">]>` + good, "DTD", 1},
		{string(document(`<scope xmlns="urn:x">`+strings.Repeat("<a/>", 1_000_000), "", "")), "1000000 elements", 2},
		{`<!DOCTYPE lgr SYSTEM "lgr.dtd">` + good, "DTD", 1},
		{good + "</lgr>", "</lgr> closes nothing", 5},
		{good + good, "follows the end", 5},
		{strings.TrimSuffix(good, "</lgr>"), "ends inside", 5},
		{strings.Replace(good, `id="0"/>`, `id="0"/><reference id="0"/>`, 1), "two references", 2},
		{string(document("", "", `<class name="x" property="gc:L"/>`)), "no Unicode version", 4},
		{strings.Repeat(" ", tables.MaxFileSize+1), "larger than", 0},
	} {
		t.Run(c.want, func(t *testing.T) {
			_, err := lgr.Parse("t.xml", []byte(c.text))
			tabletest.RequireMistake(t, err, c.line, c.want)
		})
	}
}

// These are what encoding/xml lets by.
func TestRejectsIllFormedXML(t *testing.T) {
	good := string(document("", "", ""))
	for text, line := range map[string]int{
		string(document("", `<char cp="0061"comment="x"/>`, "")):           3,
		string(document("", "<char comment='\"'\ncp='0061'tag='t'/>", "")): 4,
		string(document("", `<char cp="0061" comment="&#xD800;"/>`, "")):   3,
		string(document(`<description>&#55296;</description>`, "", "")):    2,
		string(document("<!-- \a -->", "", "")):                            2,
		string(document("<?note \uFFFF?>", "", "")):                        2,
		string(document(`<?note"x"?>`, "", "")):                            2,
		string(document(`<?xml version="1.0"?>`, "", "")):                  2,
		string(document(`<!DOCTYPE lgr>`, "", "")):                         2,
		"<!DOCTYPE lgr>\n<!DOCTYPE lgr>" + good:                            2,
		"<!-- first -->\n<?xml version='1.0'?>" + good:                     2,
		`<?XML version="1.0"?>` + good:                                     1,
		`<?xml encoding="utf-8"?>` + good:                                  1,
		`<?xml version="1.0"encoding="utf-8"?>` + good:                     1,
		good + "<![CDATA[]]>":                                              5,
		good + "&#32;":                                                     5,
	} {
		t.Run(text, func(t *testing.T) {
			_, err := lgr.Parse("t.xml", []byte(text))
			tabletest.RequireMistake(t, err, line, "not well-formed")
		})
	}
	_, err := lgr.Parse("t.xml", document("<description><![CDATA[&#xD800;]]>&#xFFFD;</description>", `<char cp='0061' comment="'a'b"/>`, ""))
	assert.NoError(t, err)
}

func TestReportsEveryMistakeInOneRun(t *testing.T) {
	_, err := lgr.Parse("t.xml", document("<date>x</date>", `<char cp="0061" when="rr"/>`, "<rul/>"))
	assert.EqualError(t, err, `t.xml:2: "x" is not a date
  Write it as year-month-day, as in 2026-12-31.
t.xml:3: there is no rule called "rr"
  Did you mean "r"?
t.xml:4: <rul> is not allowed here
  Did you mean "rule"?`)
}

func TestWriteSuppliesTheUnicodeVersionAndRefusesControls(t *testing.T) {
	table := &tables.Table{
		Entries: []tables.Entry{{Chars: "a"}},
		Classes: []tables.Definition{{Name: "c", Expr: tables.Expr{Op: tables.OpProperty, Property: tables.Property{Name: "gc", Value: "L"}}}},
	}
	assert.Contains(t, string(write(t, table)), "<unicode-version>15.0.0<")

	table.Meta.Description = "bell\a"
	var out bytes.Buffer
	tabletest.RequireMistake(t, lgr.Write(&out, table), 0, "XML cannot hold")
	assert.Empty(t, out.String())
}

func FuzzParse(f *testing.F) {
	data, _ := read(f, everything)
	f.Add(data)
	f.Add(document("", "", ""))
	f.Fuzz(func(t *testing.T, data []byte) {
		table, err := lgr.Parse("t.xml", data)
		if err != nil {
			require.ErrorAs(t, err, new(tables.Mistakes))
			return
		}
		again, err := lgr.Parse("t.xml", write(t, table))
		require.NoError(t, err)
		tabletest.RequireSame(t, table, again)
	})
}
