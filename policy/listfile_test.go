package policy_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
)

const clearinghouse = "1,2026-12-01T00:00:00.0Z\nDNL,lookup-key,insertion-datetime\n" +
	"name,2026120100/1/2/3/placeholder1,2026-11-02T00:00:00.0Z\nxn--grn-ioa,2026120100/4/5/6/placeholder2,2026-11-09T00:00:00.0Z\n"

func readList(t *testing.T, file, content string, keys ...string) (*policy.Zone, error) {
	return readZone(t, fmt.Sprintf("%s[[list]]\nname = 'l'\nfile = %q\n%s", zoneHead, file, strings.Join(keys, "\n")), file, content)
}

func labelsOf(zone *policy.Zone) string {
	return strings.Join(slices.Collect(zone.Outline().Lists[0].Labels()), " ")
}

func TestListsAsTheyAreSaved(t *testing.T) {
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	fmt.Fprint(w, clearinghouse)
	require.NoError(t, w.Close())
	for _, c := range [][3]string{
		{"dnl.csv", clearinghouse},
		{"dnl-latest", clearinghouse},
		{"dnl.csv.gz", zipped.String()},
		{"list.txt", "name\ngrün"},
		{"list.txt", "\uFEFF# ours\r\n\r\n name.example. \r\nGRU\u0308N # a colour\r\n"},
		{"list.txt", must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("name\ngrün\n"))},
		{"list.txt", "name\ngr\xfcn\n", "encoding = 'windows-1252'"},
		{"list.csv", "Label;Price\nname;5\ngrün;7\n"},
		{"list.csv", "Old,New\nhaus,name\nrot,grün\n", "column = 'New'"},
	} {
		zone, err := readList(t, c[0], c[1], c[2])
		require.NoError(t, err, "%q", c)
		assert.Equal(t, "name grün", labelsOf(zone), "%q", c)
		assert.Empty(t, zone.Warnings(), "%q", c)
	}
	for content, want := range map[string]string{"# none yet": "", "# none yet\nLabel,Price\n": "", "ab--cd\n360": "ab--cd 360"} {
		zone, err := readList(t, "l.csv", content)
		require.NoError(t, err, content)
		assert.Equal(t, want, labelsOf(zone))
	}
}

func TestNoLineIsLeftOutInSilence(t *testing.T) {
	for content, want := range map[string]string{
		"nic\nnot a label\n":                 `l.csv:2: "not a label" is not a label`,
		"nic\nxn--a\n":                       `l.csv:2: "xn--a" is not a label`,
		"nic\n#N/A\n":                        `l.csv:2: "#N/A" is not a label`,
		"nic\ngr\xfcn\n":                     `(?s)l.csv:2: .*encoding = "windows-1252"`,
		"Label,Price\nnic,1\n,casino\nwww,1": `(?s)left out: 1.*line 3: the row has no name`,
		"nic\nnic.other\n":                   `zone.toml:5: list l has "nic.other"`,
		"haus,rot\nhof,blau\n":               `(?s)zone.toml:6: .*which column.*column = "..."`,
		"":                                   "the list is empty",
		"\uFEFF\r\n":                         "the list is empty",
		"#,Label,Reason\r\n":                 "the list is empty",
		"PK\x03\x04":                         "workbook",
		"<html><body>Not found":              "not a list of names",
		"nic\n" + strings.Repeat("?\n", 500): `(?s)l.csv:21: [^\n]*\n[^\n]*\n[^\n]*the rest of the list was not read$`,
	} {
		_, err := readList(t, "l.csv", content)
		require.ErrorAs(t, err, new(tables.Mistakes), content)
		assert.Regexp(t, want, err.Error())
	}
	for content, want := range map[string]string{
		"name,500\ncasino,900\nhotel,100\n":   `l.csv:1: warning: passed over: "name"`,
		"domain\nnic\nwhois\n":                `l.csv:1: warning: passed over: "domain"`,
		"casino\nhotel,100\nbank,200\n":       `l.csv:1: warning: passed over: "casino"`,
		"Label,Price\nhotel,100\nTotal,100\n": "l.csv:3: warning: passed over: a total",
	} {
		zone, err := readList(t, "l.csv", content)
		require.NoError(t, err, content)
		assert.Contains(t, strings.Join(zone.Warnings(), "\n"), want)
	}
}

func TestMistakesInTheSectionOfAList(t *testing.T) {
	huge := filepath.Join(t.TempDir(), "huge.txt")
	require.NoError(t, os.WriteFile(huge, nil, 0o600))
	require.NoError(t, os.Truncate(huge, 1<<30+1))
	for section, want := range map[string]string{
		"name = 'l'":                                      `"file" is missing`,
		"file = 'l.txt'":                                  `"name" is missing`,
		"name = 'l'\nfile = 'absent.txt'":                 "relative to the folder",
		"name = 'l'\nfile = '.'":                          "regular file",
		fmt.Sprintf("name = 'l'\nfile = %q", huge):        "larger than the limit",
		"name = 'l'\nfile = 'l.txt'\neffect = 'withheld'": `Did you mean "withhold"`,
		"name = 'l'\nfile = 'l.txt'\n[[list]]\nname = 'l'\nfile = 'l.txt'": `zone.toml:8: two lists are both called "l"`,
		"name = 'l'\nfile = 'l.txt'\n" + strings.Repeat("[[list]]\n", 100): "the zone has 101 lists",
	} {
		_, err := readZone(t, zoneHead+"[[list]]\n"+section, "l.txt", "nic")
		assert.ErrorContains(t, err, want)
	}
}

// FuzzList requires a list to be refused, or else every label of it to be withheld.
func FuzzList(f *testing.F) {
	for _, seed := range []string{clearinghouse, "nic\nGrün.example.\nab--cd", "Label;Price\nstraße;5\n", "\xff\xfen\x00"} {
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, content string, csv bool) {
		zone, err := readList(t, map[bool]string{true: "l.csv", false: "l.txt"}[csv], content, "effect = 'withhold'")
		if mistakes, ok := errors.AsType[tables.Mistakes](err); ok && len(mistakes) > 0 {
			return
		}
		require.NoError(t, err)
		withheld := map[string]bool{}
		for name := range zone.Withheld() {
			_, err := zone.Validate(name)
			require.Error(t, err, name)
			require.NotEmpty(t, zone.Listed(name), name)
			withheld[name.Label()] = true
		}
		for label := range zone.Outline().Lists[0].Labels() {
			require.True(t, withheld[must(charprep.Legacy.Prepare(label)).Label()], label)
		}
	})
}
