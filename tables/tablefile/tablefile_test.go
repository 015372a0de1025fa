package tablefile_test

import (
	"fmt"
	"log"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"

	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/tabletest"
	"github.com/idnvar/idnvar/tables/tablefile"
)

func TestPublishedTables(t *testing.T) {
	rows := strings.Split(strings.TrimSpace(string(corpus.Read(t, "tables/published/MANIFEST.tsv"))), "\n")[1:]
	require.NotEmpty(t, rows)
	for _, row := range rows {
		cells := strings.Split(row, "\t")
		t.Run(cells[0], func(t *testing.T) {
			table, warnings, err := tablefile.Read(t.Context(), corpus.Path(t, "tables/published", cells[0]), tablefile.Options{})
			require.NoError(t, err)
			assert.Equal(t, cells[4], strconv.Itoa(table.Size()), "entries")
			tabletest.ThroughTOML(t, table)
			if cells[3] == "rfc7940" {
				return
			}
			varied := slices.DeleteFunc(table.Entries, func(e tables.Entry) bool { return len(e.Mappings) == 0 || e.Outside() })
			assert.Equal(t, cells[5], strconv.Itoa(len(varied)), "entries with variants")
			if strings.Contains(cells[6], "DAMAGED") || strings.Contains(cells[6], "rules only in comments") {
				assert.NotEmpty(t, warnings)
			}
		})
	}
}

// Each says that the repertoire is u and ü, and that the two are equivalent.
var formats = map[string]string{
	"TOML":     "# für\nformat = 1\nrepertoire = ['u', 'ü']\nequivalent = [['u', 'ü']]\n",
	"RFC 3743": "# für\n0075;;00FC\n00FC;;0075\n",
	"RFC 4290": "für\nVersion = 1\nU+0075|U+00FC\nU+00FC|U+0075\n",
	"CSV":      "character;variants\nu;\nü;u\n",
	"web page": "<!DOCTYPE html>\n<p>für</p><pre>\nU+0075|U+00FC\nU+00FC|U+0075\n</pre>\n",
	"RFC 7940": `<!-- für <pre> -->
<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0"><data>
<char cp="0075"><var cp="00FC" type="allocatable"/></char>
<char cp="00FC"><var cp="0075" type="allocatable"/></char>
</data></lgr>`,
}

func TestEveryFormatAsPeopleSaveIt(t *testing.T) {
	want, err := tables.Parse("t.toml", []byte(formats["TOML"]))
	require.NoError(t, err)
	for format, text := range formats {
		in := func(e encoding.Encoding) string {
			saved, err := e.NewEncoder().String(text)
			require.NoError(t, err)
			return saved
		}
		for form, c := range map[string]struct{ saved, encoding string }{
			"clean":        {saved: text},
			"BOM and CRLF": {saved: "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n")},
			"CR":           {saved: strings.ReplaceAll(text, "\n", "\r")},
			"UTF-16":       {saved: in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))},
			"decomposed":   {saved: norm.NFD.String(text)},
			"stray spaces": {saved: "\n " + strings.ReplaceAll(text, "\n", " \u00A0\n\n\t")},
			"code page":    {in(charmap.Windows1252), "windows-1252"},
		} {
			got, _, err := tablefile.Parse("t", []byte(c.saved), tablefile.Options{Encoding: c.encoding})
			require.NoError(t, err, "%s, %s", format, form)
			assert.Equal(t, want.Digest(), got.Digest(), "%s, %s", format, form)
		}
		_, _, err := tablefile.Parse("t", []byte(in(charmap.Windows1252)), tablefile.Options{})
		assert.ErrorContains(t, err, "--encoding", format)
	}
}

func TestDamagedFilesGetTheirOwnFormatsMessage(t *testing.T) {
	for text, want := range map[string]string{
		"language = 'de'\nrepetoire = ['a']":   `Did you mean "repertoire"?`,
		"fromat = 1\nrepertoire = [“a”]":       "curly quotes",
		`<?xml version="1.0"?><table></table>`: "<table> is not in the namespace",
		"<lgr>":                                "namespace",
	} {
		_, _, err := tablefile.Parse("t", []byte(text), tablefile.Options{})
		assert.ErrorContains(t, err, want)
	}
}

func TestLanguageIsSuppliedOnlyWhereItIsMissing(t *testing.T) {
	for text, want := range map[string]string{"U+0061": "fi", "# Language: sv\nU+0061": "sv"} {
		table, _, err := tablefile.Parse("t", []byte(text), tablefile.Options{Language: language.Finnish})
		require.NoError(t, err)
		assert.Equal(t, want, table.Name())
	}
}

func TestMissingFile(t *testing.T) {
	_, _, err := tablefile.Read(t.Context(), "absent.toml", tablefile.Options{})
	assert.ErrorIs(t, err, os.ErrNotExist)
}

func ExampleParse() {
	table, _, err := tablefile.Parse("letters.txt", []byte("U+0061..U+007A\nU+00E5\n"), tablefile.Options{Language: language.Swedish})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Name(), table.Size())
	// Output: sv 27
}
