package ianatext_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/ianatext"
	"github.com/idnvar/idnvar/tables/internal/tabletest"
)

// A reading is a file, the short form that it must mean, and a phrase of each warning in turn.
type reading struct {
	text, means string
	warnings    []string
}

func warns(phrases ...string) []string { return phrases }

func checkReadings(t *testing.T, readings map[string]reading) {
	for name, c := range readings {
		t.Run(name, func(t *testing.T) {
			want, err := tables.Parse("t.toml", []byte("format = 1\n"+strings.ReplaceAll(c.means, "; ", "\n")))
			require.NoError(t, err)
			got, warnings := parse(t, c.text)
			got.Meta = tables.Meta{}
			assert.Equal(t, want.Digest(), got.Digest(), summary(got))
			require.Len(t, warnings, len(c.warnings))
			for i, phrase := range c.warnings {
				assert.Contains(t, warnings[i].String(), phrase)
			}
		})
	}
}

// A refusal is a file, and the line and a phrase of its one mistake.
type refusal struct {
	text   string
	line   int
	phrase string
}

func checkRefusals(t *testing.T, refusals []refusal) {
	for _, c := range refusals {
		t.Run(c.text, func(t *testing.T) {
			_, _, err := ianatext.Parse("t.txt", []byte(c.text))
			tabletest.RequireMistake(t, err, c.line, c.phrase)
		})
	}
}

func TestDialects(t *testing.T) {
	const (
		folding   = "# Column two has the canonical\n# code point.\n"
		blocked   = "repertoire = ['o', 'ó', 'ö']; blocked = [['o', 'ó', 'ö']]"
		preferred = "repertoire = ['o', 'ö']; equivalent = [['o', 'ö']]; recommended = {'ö' = 'o'}"
		rows      = "006F;006F;00F6\n00F6;006F;"
	)
	checkReadings(t, map[string]reading{
		"canonical":              {folding + "U+006F;U+006F;U+00F3,U+00F6\nU+00F3;U+006F;U+00F6\nU+00F6;U+006F;U+00F3", blocked, warns("blocked")},
		"canonical, two columns": {folding + "U+006F\n00F3;006F\n00F6;006F", blocked, warns("blocked")},
		"canonical, spaces":      {folding + "006F;006F;00F3 00F6\n00F3;006F;\n00F6;006F;", blocked, warns("blocked")},
		"canonical, in a page":   {"<html><p>Each maps to a canonical form.<pre>\n006F;;\n00F3;006F;\n00F6;006F;</pre>", blocked, warns("blocked")},
		"canonical, outside":     {folding + "03BF;006F;", "repertoire = ['ο']; blocked = [['ο', 'o']]", warns("blocked")},
		"canonical, sequence":    {folding + "0073;0073;\n00DF;0073 0073;", "repertoire = ['s', 'ß']; blocked = [['ß', 'ss']]", warns("blocked")},
		"canonical, no variants": {folding + "0061;0061;", "repertoire = ['a']", nil},
		"canonical, prose":       {folding + "U+0140 U+006C (lower case)\nU+006C;U+006C;", "repertoire = ['l']", warns("read as prose")},
		"not canonical":          {rows, preferred, nil},
		"Unicode's canonical":    {"# Apply canonical composition first.\n" + rows, preferred, nil},
		"perhaps canonical":      {"# The preferred variant is the canonical character.\n" + rows, preferred, warns("read as the preferred")},

		"joining":         {"U+0631; R # reh\nU+0633;D\nU+0660; U DIGIT", "repertoire = ['U+0631', 'U+0633', 'U+0660']", warns("no effect")},
		"joining, rules":  {"0631; R\n0632;\n0633; D\nIndex:\nU+066E {D}\nU+0631 => U+0632", "repertoire = ['U+0631..U+0633']", warns("no effect", "prose", "prose")},
		"list of changes": {"U+0061;U+0061;U+0062 --now--> U+0061;U+0061;\nU+0061;U+0061;", "repertoire = ['a']", warns("read as prose")},
		"two preferred": {
			"# character;preferred (SC);preferred (TC);others\n4E07;4E07;842C;534D\n842C;4E07;842C;534D\n534D;;;4E07,842C",
			"repertoire = ['万', '萬', '卍']; equivalent = [['万', '萬', '卍']]; [recommended.simplified]; '萬' = '万'; [recommended.traditional]; '万' = '萬'", nil,
		},

		"unknown tag":       {"Language Tag: qx\nU+0061", "repertoire = ['a']", warns(`"Language Tag: qx" was not understood`)},
		"unknown script":    {"Script: Martian\nU+0061", "repertoire = ['a']", warns("dropped")},
		"tag beside script": {"Language: qx\nScript: Latn\nU+0061", "repertoire = ['a']", warns("dropped")},
		"tag beside name":   {"Language: Low Saxon\nLanguage Tag: nds\nU+0061", "repertoire = ['a']", nil},
	})
	checkRefusals(t, []refusal{
		{"0628;\n064A; 06CC(BM:E), 0649(FI:T)\n0647; 06BE(BM:E)", 2, "SaudiNIC"},
		{"<pre>\nU+064A; U+06CC (bm:e)</pre>", 2, "U+0643|U+06A9"},
		{"0061;;\n0062;0061;0063;0064", 2, "a column too many"},
		{"0061;;\n0062;;\n0063; D", 3, "not a code point"},
	})
}
