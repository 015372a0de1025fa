package policy_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/internal/memstore"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/tables"
)

const zoneHead = "format = 1\nname = \"example\"\ntables = [\"de\"]\n"

// readZone writes a zone file, and other files as pairs of name and content.
func readZone(t *testing.T, text string, others ...string) (*policy.Zone, error) {
	dir := t.TempDir()
	files := append([]string{"zone.toml", text}, others...)
	for i := 0; i < len(files); i += 2 {
		require.NoError(t, os.WriteFile(filepath.Join(dir, files[i]), []byte(files[i+1]), 0o600))
	}
	return policy.ReadZone(t.Context(), filepath.Join(dir, "zone.toml"))
}

func TestEachSettingTakesEffect(t *testing.T) {
	// outcome has Bob apply for a label after Ann has registered süss.
	outcome := func(setting, label string) string {
		zone, err := readZone(t, zoneHead+setting)
		require.NoError(t, err)
		r := registry{policy.NewLedger(zone, &memstore.Store{}), t, nil}
		require.NoError(t, r.Import(t.Context(), zt.Portfolio(1, func(int) policy.Existing {
			return policy.Existing{Name: zt.Name("süss"), Holder: ann}
		}), nil))
		d, err := r.Create(t.Context(), zt.Apply(bob, label))
		return string(policy.CodeOf(err)) + zt.Describe(d.Bundle)
	}
	for _, c := range []struct{ setting, label, without, with string }{
		{`conflicts = "First-Come"`, "suess", "related", "suess"},
		{`holder = "registrar"`, "suess", "related", "suess"},
		{`profile = "nameprep"`, "maß", "maß mass", "invalid"},
		{`require_language = true`, "grün", "grün gruen", "language-required"},
		{`accept_ascii = false`, "plain", "plain", "ascii-refused"},
		{`min_length = 3`, "ab", "ab", "too-short"},
		{`max_length = 4`, "grün", "grün gruen", "grün"},
		{"max_length = 4\nunavailable_recommended = 'refuse'", "grün", "grün gruen", "recommended-unavailable"},
		{`recommend_allocatable = true`, "üü", "üü ueue", "üü ueue üue ueü"},
		{`recommend = false`, "grün", "grün gruen", "grün"},
		{`variants_start = "reserved"`, "grün", "grün gruen", "grün [gruen]"},
		{`max_active = 0`, "grün", "grün gruen", "grün [gruen]"},
		{`max_variants = 0`, "grün", "grün gruen", "grün"},
		{`withheld = ["nic", " GRÜN "]`, "gruen", "gruen", "withheld"},
		{`withheld = "xn--grn-ioa.example."`, "gruen", "gruen", "withheld"},
	} {
		assert.Equal(t, c.without, outcome("", c.label), c.setting)
		assert.Equal(t, c.with, outcome(c.setting, c.label), c.setting)
	}
}

func TestZoneFileAsPeopleSaveIt(t *testing.T) {
	text := "format = 1\nname = \" .MÜNCHEN.Example. \"\ntables = [\"GER\"]\nreview = true\n"
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(text)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for _, saved := range []string{
		text, "\ufeff" + text, string(wide), strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"),
		strings.ReplaceAll(text, "Ü", "U\u0308"),
	} {
		zone, err := readZone(t, saved)
		require.NoError(t, err)
		assert.Equal(t, prepare(t, charprep.IDNA2008, "münchen.example"), zone.Name())
		assert.EqualValues(t, "de", zone.Tables()[0].Name)
		assert.True(t, zone.Review())
	}
}

func TestTablesFromFiles(t *testing.T) {
	zone, err := readZone(t, `format = 1
name = "example"
tables = ["sv.toml", { file = "list.txt", language = "da", encoding = "latin1" }]`,
		"sv.toml", "format = 1\nlanguage = 'sv'\nversion = '7'\nrepertoire = ['a..z', 'å']\n",
		"list.txt", "U+006C\nU+00F8 # \xf8\n")
	require.NoError(t, err)
	assert.Equal(t, "7", zone.Tables()[0].Version)
	_, err = zone.Validate(zt.Name("øl"), "dan")
	require.NoError(t, err)

	_, err = readZone(t, "format = 1\nname = 'example'\ntables = ['da.toml']", "da.toml", "format = 1\nlanguage = 'da'\nrepertoire = ['\xf8']\n")
	assert.Regexp(t, `da.toml:3:.*\n.*encoding = "windows-1252"`, err)
}

func TestEveryMistakeIsReportedWithItsLineAndAFix(t *testing.T) {
	for text, want := range map[string][]string{
		`format = 1
name = "example"
tables = [
  "de",
  "german",
  "ger",
  "absent.xml",
  "bad.toml",
  { file = "bad.toml", langage = "de" },
]
conflict = "block"
holder = "registrat"
min_length = 9
max_length = 4
max_active = 200
review = "maybe"
withheld = ["a b", "nic.other"]`: {
			`zone.toml:5:.*no built-in table.*\n.*"./german"`, `zone.toml:6:.*both called "de"`, `zone.toml:7:.*absent.xml.*\n.*relative`,
			`zone.toml:9:.*langage.*\n.*language`, `zone.toml:11:.*\n.*conflicts`, `zone.toml:12:.*\n.*registra`, `zone.toml:13:.*max_length`,
			`zone.toml:15:.*max_variants`, `zone.toml:16:.*true or false`, `zone.toml:17:.*"a b"`, `zone.toml:17:.*not in zone`,
			`bad.toml:3:`, `bad.toml:3:`,
		},
		"":                                      {`"format" is missing`, `"name" is missing`, `"tables" is missing`},
		"format = 2\nfuture = true":             {`zone.toml:1:.*format 2`},
		"format = 1\nname = ''\ntables = []":    {`zone.toml:2:.*not a domain name`, `zone.toml:3:.*no tables`},
		"format = 1\nname = [1]\ntables = [[]]": {`zone.toml:2:.*needs text`, `zone.toml:3:.*needs text`},
		zoneHead + "max_variants = 1001":        {`zone.toml:4:.*\n.*0 to 1000`},
		zoneHead + "conflicts = “block”":        {`zone.toml:4:.*\n.*"block"`},
	} {
		_, err := readZone(t, text, "bad.toml", "format = 1\nlanguage = 'sv'\nrepertoire = ['z..a', 'a']\n")
		mistakes, _ := errors.AsType[tables.Mistakes](err)
		require.Len(t, mistakes, len(want), "%v", err)
		for i, m := range mistakes {
			assert.Regexp(t, want[i], m.Error())
			assert.NotEmpty(t, m.Fix, m.Error())
		}
	}
	_, err := policy.ReadZone(t.Context(), "testdata/absent.toml")
	assert.ErrorIs(t, err, fs.ErrNotExist)
}

func FuzzParseZone(f *testing.F) {
	f.Add(zoneHead + "conflicts = 'block'\nmax_active = 0\nwithheld = ['nic', 'grün.example']")
	f.Add("format = 1\nname = 'рф'\nprofile = 'nameprep'\ntables = [{ language = 'de' }, 1]")
	f.Add("format = 1\nname = 'x'\nrecommend = false\ntables = [{ builtin = 'de', aliases = ['script', 'LTZ'], url = 'https:x' }, { builtin = 'ru', aliases = 'Cyrl' }]")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.ContainsAny(text, "/\\\x00") {
			t.Skip("it could name a file outside the test's folder")
		}
		zone, err := policy.ParseZone(t.Context(), "testdata/zone.toml", []byte(text))
		if mistakes, ok := errors.AsType[tables.Mistakes](err); !ok || len(mistakes) == 0 {
			require.NoError(t, err)
			require.NotEmpty(t, zone.Tables())
			require.False(t, zone.Name().IsZero())
		}
	})
}

func TestZoneFilesInTheManualLoad(t *testing.T) {
	manual, err := os.ReadFile("../docs/reference/zones.md")
	require.NoError(t, err)
	blocks := regexp.MustCompile("(?s)```toml\n(format.*?)```").FindAllSubmatch(manual, -1)
	require.NotEmpty(t, blocks)
	for i, block := range blocks {
		_, err := readZone(t, string(block[1]))
		assert.NoError(t, err, fmt.Sprint("block ", i+1))
	}
}
