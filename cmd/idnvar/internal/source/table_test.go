package source

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables/tablefile"
)

const danish = "character,variants,recommended\na..z\n\nå,aa,aa"

// workbook has a sheet for each text, called S1, S2 and so on. A text that begins with ! is hidden.
func workbook(t *testing.T, texts ...string) []byte {
	book := excelize.NewFile()
	for i, text := range texts {
		name := fmt.Sprint("S", i+1)
		_, err := book.NewSheet(name)
		require.NoError(t, err)
		text, hidden := strings.CutPrefix(text, "!")
		require.NoError(t, book.SetSheetVisible(name, !hidden))
		for n, line := range strings.Split(text, "\n") {
			require.NoError(t, book.SetSheetRow(name, fmt.Sprint("A", n+1), new(strings.Split(line, ","))))
		}
	}
	out, err := book.WriteToBuffer()
	require.NoError(t, err)
	return out.Bytes()
}

func TestWorkbookReadsAsItsCSV(t *testing.T) {
	options := tablefile.Options{Language: language.Danish}
	for _, text := range []string{danish, "a\nå,aa", "Code point,Variants\n435,451\n451", "# Language: sv\nU+0061|U+00E5 # a\nU+00E5"} {
		want, wantWarnings, err := ParseTable(t.Context(), "t", []byte(text), options)
		require.NoError(t, err)
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, err = w.Write(workbook(t, text))
		require.NoError(t, err)
		require.NoError(t, w.Close())
		for _, data := range [][]byte{workbook(t, text), packed.Bytes()} {
			got, warnings, err := ParseTable(t.Context(), "t", data, options)
			require.NoError(t, err)
			require.Equal(t, []any{want, wantWarnings}, []any{got, warnings})
		}
	}
}

func TestWorkbookOfSeveralSheets(t *testing.T) {
	table, warnings, err := ParseTable(t.Context(), "t", workbook(t, "Read me", "!character,variants\nb", danish), tablefile.Options{})
	require.NoError(t, err)
	require.Equal(t, 28, table.Size())
	require.Len(t, warnings, 1)
	require.Equal(t, `only the sheet "S3" was read, and not "S1", "S2"`, warnings[0].Problem)

	_, _, err = ParseTable(t.Context(), "t", workbook(t, danish, "Read me", danish), tablefile.Options{})
	require.ErrorContains(t, err, `any of the sheets "S1", "S3"`)
}

func TestZoneSaysToConvertAWorkbook(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "da.xlsx"), workbook(t, danish), 0o600))
	_, err := policy.ParseZone(t.Context(), filepath.Join(dir, "zone.toml"), []byte("format = 1\nname = 'example'\ntables = ['da.xlsx']"))
	require.ErrorContains(t, err, "Convert it with idnvar table import")
}
