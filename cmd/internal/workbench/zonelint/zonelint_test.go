package zonelint

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/internal/workbench/lint"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/policy"
)

var samples = map[string]string{
	"latin":    `repertoire = ["a..z"]`,
	"cyrillic": `repertoire = ["а..я"]`,
	"accents":  `repertoire = ["a..z", "é"]` + "\n" + `equivalent = [["e", "é"]]`,
	"plain":    `repertoire = ["a..z", "é"]`,
	"wider":    `repertoire = ["a..z", "é", "ñ"]`,
	"mixed":    `repertoire = ["a..z", "ж", "ю"]`,
	"doubled":  `repertoire = ["a..z"]` + "\n" + `equivalent = [["s", "ss"]]`,
	"apart": `repertoire = ["a..z", "ж", "ю"]
rule = [{name = "m", pattern = "(property(sc:Latn) any* property(sc:Cyrl)) | (property(sc:Cyrl) any* property(sc:Latn))"}]
action = [{disposition = "invalid", match = "m"}]`,
	"adjacent": `repertoire = ["a..z", "-", "ж", "ю"]
rule = [{name = "m", pattern = "(property(sc:Latn) property(sc:Cyrl)) | (property(sc:Cyrl) property(sc:Latn))"}]
action = [{disposition = "invalid", match = "m"}]`,
	"forgetful": `repertoire = ["a..z", "ж", "ю"]
rule = [{name = "m", pattern = '(property(sc:Latn) any* "ж") | ("ж" any* property(sc:Latn))'}]
action = [{disposition = "invalid", match = "m"}]`,
}

func load(t testing.TB, settings string) (*policy.Zone, []byte) {
	dir := t.TempDir()
	for name, text := range samples {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name+".toml"), []byte("format = 1\n"+text), 0o600))
	}
	text := []byte("format = 1\nname = 'x'\n" + settings)
	zone, err := policy.ParseZone(t.Context(), filepath.Join(dir, "zone.toml"), text)
	require.NoError(t, err)
	return zone, text
}

// check lints a zone, and has the zone confirm every example.
func check(t *testing.T, settings string) Report {
	zone, text := load(t, settings)
	report, err := Zone(zone, "zone.toml", text)
	require.NoError(t, err)
	for _, f := range report.Findings {
		require.True(t, len(f.Examples) > 0 || f.Code == "no-aliases", f.Problem)
		for _, e := range f.Examples {
			_, err := zone.Validate(e.name, e.Language)
			assert.NoError(t, err)
			assert.Contains(t, f.Problem, e.Unicode)
		}
		switch f.Code {
		case "unrelated-lookalikes":
			related, err := zone.Related(f.Examples[0].name, f.Examples[1].name)
			assert.NoError(t, err)
			assert.True(t, !related || zone.Conflicts() == policy.FirstCome, f.Problem)
		case "erased-letter":
			assert.Equal(t, zone.Key(f.Examples[0].name), zone.Key(f.Examples[1].name))
		}
	}
	return report
}

func TestFindings(t *testing.T) {
	for settings, want := range map[string][]string{
		`tables = ["de"]`:                          nil,
		`tables = ["latin.toml", "cyrillic.toml"]`: {"3 unrelated-lookalikes abce.x аьсе.x"},
		"tables = ['latin.toml', 'cyrillic.toml']\nrelated = ['lookalikes@2']":          nil,
		"tables = ['latin.toml', 'cyrillic.toml']\nmin_length = 6":                      {"3 unrelated-lookalikes abcekm.x аьсекм.x"},
		"tables = ['latin.toml']\n[[variant_zone]]\nname='y'\ntables=['cyrillic.toml']": {"6 unrelated-lookalikes abce.x аьсе.y"},
		// A plain ASCII name needs no table.
		"tables = ['cyrillic.toml']":                       {"3 unrelated-lookalikes abce.x аьсе.x"},
		"tables = ['cyrillic.toml']\naccept_ascii = false": nil,

		"tables = ['accents.toml',\n'wider.toml']":                            {"4 not-harmonized ññe.x ññé.x"},
		"tables = ['accents.toml', 'plain.toml']":                             {"3 not-harmonized aae.x aaé.x"},
		"tables = ['accents.toml', 'latin.toml']":                             nil,
		"tables = ['accents.toml', 'wider.toml']\nrelated = ['accents.toml']": nil,

		// The Greek table maps n to v, and has neither.
		"tables = ['latin.toml', 'el@2']\nrelated = ['lookalikes@2']": nil,

		// Relating names keeps none of them from a stranger here.
		"tables = ['latin.toml', 'cyrillic.toml']\nrelated = ['lookalikes@2']\nconflicts = 'first-come'": {"3 unrelated-lookalikes abce.x аьсе.x"},
		"tables = ['accents.toml', 'wider.toml']\nconflicts = 'first-come'":                              {"3 not-harmonized aae.x aaé.x"},

		"tables = ['mixed.toml']":     {"3 mixed-scripts aж.x"},
		"tables = ['apart.toml']":     nil,
		"tables = ['adjacent.toml']":  {"3 mixed-scripts a-ж.x"},
		"tables = ['forgetful.toml']": {"3 mixed-scripts aю.x"},

		"tables = ['doubled.toml']":                     {"3 erased-letter aaa.x aaas.x"},
		"tables = ['el']\nrelated = ['lookalikes@2']":   {"3 newer-edition άάά.x"},
		"tables = ['el@2']\nrelated = ['lookalikes@2']": nil,
	} {
		var got []string
		for _, f := range check(t, settings).Findings {
			line := fmt.Sprint(f.Line, " ", f.Code)
			for _, e := range f.Examples {
				line += " " + e.Unicode
			}
			got = append(got, line)
		}
		assert.Equal(t, want, got, settings)
	}
}

func icann(t testing.TB) string {
	settings := "tables = ["
	for _, path := range corpus.Glob(t, "tables/icann-2024/*.xml") {
		settings += fmt.Sprintf("%q,\n", path)
	}
	return settings + "]\n"
}

func TestFindingsForAllICANNTablesAreFew(t *testing.T) {
	common := corpus.Glob(t, "tables/icann-other/*common*.xml")[0]
	for related, lookalikes := range map[string]bool{"[]": true, fmt.Sprintf("[%q]", common): true, `["lookalikes@2"]`: false} {
		report := check(t, icann(t)+"related = "+related)
		assert.LessOrEqual(t, report.Plain().Count(lint.Warning), 25)
		assert.Equal(t, lookalikes, slices.ContainsFunc(report.Findings, func(f Finding) bool { return f.Code == "unrelated-lookalikes" }), related)
	}
}

func BenchmarkAllICANNTables(b *testing.B) {
	zone, text := load(b, icann(b))
	b.ReportAllocs()
	for b.Loop() {
		_, err := Zone(zone, "zone.toml", text)
		require.NoError(b, err)
	}
}
