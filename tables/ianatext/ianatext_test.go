package ianatext_test

import (
	"bytes"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/ianatext"
	"github.com/idnvar/idnvar/tables/internal/tabletest"
	"github.com/idnvar/idnvar/tables/lgr"
)

func parse(tb testing.TB, text string) (*tables.Table, []tables.Warning) {
	tb.Helper()
	table, warnings, err := ianatext.Parse("t.txt", []byte(text))
	require.NoError(tb, err, text)
	return table, warnings
}

// summary writes each entry as "a", "a..c" or "a(b:activated)".
func summary(table *tables.Table) string {
	var entries []string
	for _, e := range table.Entries {
		text := string(e.Chars)
		if e.Last != 0 {
			text += ".." + string(e.Last)
		}
		for _, m := range e.Mappings {
			text += fmt.Sprintf("(%s:%s)", m.Target, m.Type)
		}
		entries = append(entries, text)
	}
	return strings.Join(entries, " ")
}

var readable = map[string]string{
	"U+0062\t# bee\n\n  U+0061  ## a LATIN SMALL LETTER A": "a b",
	"u+00fc\n0x0061\n\\u0062\n<U+0063>\nU+102A0":           "a b c ü \U000102A0",
	"0061\n0062 # b\n0063 LATIN SMALL LETTER C\n00e4 ä":    "a b c ä",
	"U+0061..U+0063 LATIN SMALL LETTER A .. C":             "a..c",
	"U+0061 .. U+0063\nU+0065..0066\nU+0068 - U+0069":      "a..c e..f h..i",
	"0030..0039\n0061..0063  # letters":                    "0..9 a..c",
	"U+0061 FACE\nU+0062 (b)\nU+0063 - the letter c":       "a b c",
	"U+0061;LATIN SMALL LETTER A\nb U+0062 LATIN":          "a b",
	"U+0061 U+0301\nU+0062-U+0301":                         "a\u0301 b\u0301",
	"Title\n=====\nCode point  Name\nU+0061\n; end":        "a",

	"ac00\nacaa # x\nbabe 몾\nface the facts":                               "가 겪 몾",
	"ac00;;acaa\nacaa;;":                                                   "가(겪:allocatable) 겪",
	"U+0061 through U+0063\nU+0065 — U+0066":                               "a..c e..f",
	"0061..0063 ; PVALID # x\n00B7 ; CONTEXTO":                             "a..c ·",
	"<pre>U+0061 # <script>\nU+0062 # <b\nU+0063 # >\nU+0064 # <c\nU+0065": "a b c d e",

	"U+0061|U+0061\nU+00DF|U+0061-U+0061":       "a ß(aa:allocatable)",
	"U+0061 | U+0062 : U+0063\nU+0062|\nU+0063": "a(b:allocatable)(c:allocatable) b c",
	"U+0061|U+0062": "a(b:allocatable) b(b:invalid)",

	"Code Point;Preferred Variant;Character Variant\n0061;;0062\n0062;; b":    "a(b:allocatable) b",
	"These are our characters, with no variants\nU+ notation is used\nU+0061": "a",
	"0061;0061;\nU+0062(1);;  # b\n0063(1);0063(1)":                           "a b c",
	"0061(1);0062(1,3);0062(2),0063(2)\n0062;;\n0063;;":                       "a(a:unchanged)(b:activated)(c:allocatable) b c",
	"0061 ; 0061, 0062 ; 0061 ;\n0062;;":                                      "a(b:activated) b",
	"00E4(1);0061(1) 0065(2);\n0061;;\n0065;; LATIN LETTER":                   "a e ä(ae:activated)(ä:unchanged)",

	"<html><p>The digit (U+0061).</p><PRE>\nU+0061 # &lt;a&gt;<br>U+0062\n<b>U+0063</b>\n<U+0064></PRE><pre>U+0065</pre>": "a..b c d..e",

	"character,variants,recommended\na..b,,\nä,\"aa, b\",aa": "a aa(b:allocatable)(ä:allocatable) b(aa:allocatable)(ä:allocatable) ä(aa:activated)(b:allocatable)(ä:unchanged)",
	"a;b;b\nb;;\n-;-;-":           "- a(a:unchanged)(b:activated) b(a:allocatable)",
	"U+0061,U+0062\nU+0062,":      "a(b:allocatable) b(a:allocatable)",
	"a\nu\u0308\n":                "a ü",
	"Letter\tBlocked\no\tо\n'-\t": "- o(о:blocked) о(o:blocked)(о:invalid)",
	"sep=;\nOur table;;;\n\nPreferred;Code point;Character;Name;Notes\n;0061;a;A;first\n;;;;\n a ;U+0062; b ;B;": "a(b:allocatable) b(a:activated)(b:unchanged)",
}

func TestReads(t *testing.T) {
	for text, want := range readable {
		table, warnings := parse(t, text)
		assert.Equal(t, want, summary(table), text)
		assert.Empty(t, warnings, text)
	}
}

func TestMistakesHaveTheirLine(t *testing.T) {
	for _, text := range []string{
		"U+0061\nU+62", "U+0061\nU+00G2", "U+0061\nU+D800", "U+0061\nU+110000", "U+0061\nU+0062..", "U+0061\nU+0063..U+0062",
		"U+0061\nU+0062\tU+0063", "U+0061\nU+0062|U+63", "U+0061\nU+0062|U+0061:x", "U+0061\nU+0062|U+0061;U+0063",
		"U+0061\nU+0062..U+0063|U+0061", "U+0061\nU+0062/U+0063", "U+0061\nU+0062 = U+0061", "U+0061\nU+0062 -> U+0061", "U+0061\nU+0000..U+10FFFF",
		"0061;;\n0062;0O61;", "0061;;\n006Z;0061;", "0061;;\n0062(1;0061;", "0061;;\n0062;;0061;0063", "0061;;\n0062; DISALLOWED",
		"<pre>U+0061\nU+62</pre>", "<pre\n>U+62</pre>",
		"character,variants\nTotal: 12,", "character,variants\na,b,c", "character,variants\n,b", "character,variants\na..c,d",
		"character,variants\na,\"b\nc,d\ne,f\n", "character,variants,comment\na,,\"open\nb,c,", "character,code point,variants\na,0062,", "character,variants,blocked\na,b,b",
	} {
		t.Run(text, func(t *testing.T) {
			_, _, err := ianatext.Parse("t.txt", []byte(text))
			tabletest.RequireMistake(t, err, 2)
		})
	}
	for text, want := range map[string]string{"": "format = 1", "Dear all,\nsee attached.": "format = 1", "<html><p>U+0061</p>": "<pre>"} {
		_, _, err := ianatext.Parse("t.txt", []byte(text))
		tabletest.RequireMistake(t, err, 0, "no table was found", want)
	}
}

func TestLimits(t *testing.T) {
	_, _, err := ianatext.Parse("t.txt", bytes.Repeat([]byte("\n"), 1_000_001))
	tabletest.RequireMistake(t, err, 0, "1000000 lines")

	_, _, err = ianatext.Parse("t.txt", bytes.Repeat([]byte("U+0061 "), 10_000))
	tabletest.RequireMistake(t, err, 1, "longer than 65536")

	var text []byte
	for i := range 200 {
		text = fmt.Appendf(text, "0061(%d);;\n", i)
	}
	_, _, err = ianatext.Parse("t.txt", text)
	tabletest.RequireMistake(t, err, 101, "100 references")
}

func TestWarnings(t *testing.T) {
	for _, c := range []struct{ text, want, table string }{
		{"U+0061\nU+0062 ## b U+0063 ## c", "names U+0063", "a b"},
		{"U+0061\n# U+0062", "names U+0062", "a"},
		{"0061;;\n#0062(1);0061;", "holds an entry", "a"},
		{"U+0061\n# Labels must not mix digits.\n# They must be short.", "have no effect", "a"},
		{"U+0061\nU+0062 is not allowed here", "read as prose", "a"},
		{"U+0061\n0062", "read as prose", "a"},
		{"U+0061\n00e5", "read as prose", "a"},
		{"0061\n00e4 a with two dots", "read as prose", "a"},
		{"0061\nb 0062", "may hold an entry", "a"},
		{"0061\nLATIN SMALL LETTER B\t0062", "may hold an entry", "a"},
		{"0061\nrow two: 4E00\n0063", "may hold an entry", "a c"},
		{"\n0061 # a 0062 # LATIN SMALL LETTER B", "may hold an entry", "a"},
		{"\n0061;; # a 0062;0062;", "holds an entry", "a"},
		{"U+0061\nU0062", "may hold an entry", "a"},
		{"U+0061\nU-0062", "may hold an entry", "a"},
		{"U+0061\n&#x4E00;", "may hold an entry", "a"},
		{"U+0061\nＵ＋００６２", "may hold an entry", "a"},
		{"U+0061\nö ü", "may hold an entry", "a"},
		{"U+0061\nU+00E4 ä U+0061 a", "not as a variant", "a ä"},
		{"U+0061\nU+00E4 # variant: U+0061", "not as a variant", "a ä"},
		{"U+0061\nU+0041 DISALLOWED", "read as an entry", "A a"},
		{"0061\n1600 Main Street", "read as prose", "a"},
		{"0061\n2009-2011", "read as prose", "a"},
		{"<pre>U+0061</pre>\n<p>U+0062</p>", "inside <pre>", "a"},
		{"U+0061\nU+0061..U+0062", "already listed on line 1", "a b"},
		{"\nU+0061-U+0063", "as a range", "a..c"},
		{"U+0063\nU+0063-U+0068", "as a sequence", "c ch"},
		{"\nU+0061 U+0062 U+0063 U+0064", "one sequence", "abcd"},
		{"\n0061;0062;", "recommended, but is not in the repertoire", "a(a:unchanged)(b:activated) b(b:invalid)"},
		{"character,variants\na,b", "not in the repertoire", "a(b:allocatable) b(a:allocatable)(b:invalid)"},
		{"\ncharacter,variants,status\na,,withdrawn", `"status" is not read`, "a"},
	} {
		t.Run(c.text, func(t *testing.T) {
			table, warnings := parse(t, c.text)
			assert.Equal(t, c.table, summary(table))
			require.NotEmpty(t, warnings)
			assert.Contains(t, warnings[0].String(), c.want)
			for _, w := range warnings {
				assert.Equal(t, 2, w.Line)
			}
		})
	}
}

func TestHeaderAndNotesAreKept(t *testing.T) {
	table, _ := parse(t, `# Script: Latin
Language: Polish (pl)
Effective Date: 5 September 2009
Reference 1 A dictionary
Version 3 20260102 # third
0061(1);0061(2);0062(1)  # first of all
0062;;                   # Latin b LATIN SMALL LETTER B`)
	assert.Equal(t, "pl", table.Name())
	table.Meta.Languages = nil
	assert.Equal(t, tables.Meta{
		Version: "3", VersionComment: "third", Date: "2026-01-02", ValidityStart: "2009-09-05",
		Description: "Script: Latin\nLanguage: Polish (pl)\nEffective Date: 5 September 2009",
		References:  []tables.Reference{{ID: "1", Text: "A dictionary"}, {ID: "2"}},
	}, table.Meta)
	assert.Equal(t, tables.Note{Comment: "first of all", Refs: []tables.ReferenceID{"1", "2"}}, table.Entries[0].Note)
	assert.Equal(t, []tables.ReferenceID{"1"}, table.Entries[0].Mappings[0].Refs)
	assert.Empty(t, table.Entries[1].Comment)
}

func TestLanguagesByName(t *testing.T) {
	for header, want := range map[string]string{
		"Language: Swedish": "sv", "Language: GERMAN (Germany)": "de", "Language: Thai": "th", "Script: Thai": "und-Thai",
		"Script: Japanese": "ja", "Language: Chinese (Simplified)": "zh-Hans", "Language: Traditional Chinese": "zh-Hant",
		"Language: Portuguese (pt-BR)": "pt-BR", "Language: Hebrew": "he", "Language: Norwegian": "no", "Language: Chinese (Simplified and Traditional)": "zh", "Language: several": "t.txt", "Language:": "t.txt",
	} {
		table, _ := parse(t, header+"\nU+0061")
		assert.Equal(t, want, table.Name(), header)
	}
}

func TestSpreadsheetIsTheShortForm(t *testing.T) {
	sheet, _ := parse(t, "character,variants,recommended\na..z,,\nü,\"ue, y\",ue\nß,,ss\n")
	want, err := tables.Parse("t.toml", []byte(`format = 1
repertoire = ["a..z", "ü", "ß"]
equivalent = [["ü", "ue", "y"], ["ß", "ss"]]
recommended = { "ü" = "ue", "ß" = "ss" }`))
	require.NoError(t, err)
	assert.Equal(t, want.Digest(), sheet.Digest())
	text, _ := tabletest.ThroughTOML(t, sheet)
	assert.NotContains(t, text, "[[")
}

func TestRowsReadAsTheirCSVDoes(t *testing.T) {
	for _, text := range []string{"Our table\n\nPreferred,Letter,Status\n# no,b\n, a..z\nue,ü,new", "a..z\nü,ue,ue", "a\nü,Total"} {
		var cells [][]string
		for line := range strings.SplitSeq(text, "\n") {
			cells = append(cells, strings.Split(line, ","))
		}
		want, wantWarnings, wantErr := ianatext.Parse("t", []byte(text))
		require.Equal(t, strings.Contains(text, "Total"), wantErr != nil, text)
		got, warnings, err := ianatext.ParseRows("t", cells)
		assert.Equal(t, []any{want, wantWarnings, wantErr}, []any{got, warnings, err}, text)
	}
}

func FuzzParse(f *testing.F) {
	for text := range readable {
		f.Add([]byte(text))
	}
	f.Add([]byte("Script: Latin\nReference 1 x\nVersion 1 20260101\n0061(1);0062(2);0063"))
	f.Add([]byte("<table><tr><th>Code point<th>Variants<tr><td rowspan=2>U+0061<td>U+0062<tr><td>b</table>"))
	f.Add([]byte("# canonical string\n0061;0061;0062\n0062;0061;"))
	f.Add([]byte("# SC, TC\n0061;0061;0062;0063\n0062;0061;;"))
	f.Add([]byte("Zeichen;Varianten;Gesperrt\n61;62 63;x\n62;61;no"))
	f.Fuzz(func(t *testing.T, data []byte) {
		table, _, err := ianatext.Parse("t.txt", data)
		if err != nil {
			require.ErrorAs(t, err, new(tables.Mistakes))
			return
		}
		tabletest.ThroughTOML(t, table)
		require.NoError(t, lgr.Write(new(bytes.Buffer), table))
	})
}

func ExampleParse() {
	table, warnings, err := ianatext.Parse("greek.txt", []byte(`# Language: el
U+03B1..U+03C9  # alpha to omega
U+03AC|U+03B1   # alpha with tonos  U+03AD|U+03B5
`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Name(), table.Size())
	fmt.Println(warnings[0])
	// Output:
	// el 26
	// greek.txt:3: warning: a comment or prose names U+03AD, which the table does not list
	//   If these are meant as entries, give each a line of its own.
}
