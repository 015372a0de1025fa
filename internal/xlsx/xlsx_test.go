package xlsx_test

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/idnvar/idnvar/internal/sheet"
	"github.com/idnvar/idnvar/internal/xlsx"
)

const limit = 1 << 20

func saved(t *testing.T, book *excelize.File) []byte {
	out, err := book.WriteToBuffer()
	require.NoError(t, err)
	return out.Bytes()
}

func TestRead(t *testing.T) {
	book := excelize.NewFile()
	for _, name := range []string{"Table", "Old"} {
		_, err := book.NewSheet(name)
		require.NoError(t, err)
	}
	padded, err := book.NewStyle(&excelize.Style{CustomNumFmt: new("0000")})
	require.NoError(t, err)
	require.NoError(t, book.SetSheetRow("Table", "A1", &[]any{"ü", nil, true}))
	require.NoError(t, book.SetSheetRow("Table", "A3", &[]any{627, 627, 13800138000}))
	require.NoError(t, book.SetCellStyle("Table", "B3", "B3", padded))
	require.NoError(t, book.SetCellStr("Table", "A9", " "))
	require.NoError(t, book.SetCellStr("Old", "B1", "x"))
	require.NoError(t, book.SetSheetVisible("Old", false))

	data := saved(t, book)
	require.True(t, sheet.IsWorkbook(data))
	sheets, err := xlsx.Read(t.Context(), data, limit)
	require.NoError(t, err)
	require.Equal(t, []sheet.Sheet{
		{Name: "Table", Cells: [][]string{{"ü", "", "TRUE"}, nil, {"627", "0627", "13800138000"}}},
		{Name: "Old", Hidden: true, Cells: [][]string{{"", "x"}}},
	}, sheets)

	_, err = xlsx.Read(t.Context(), data[:len(data)/2], limit)
	require.ErrorContains(t, err, "cut short")
}

const sheetPart = "xl/worksheets/sheet1.xml"

func worksheet(rows string) string {
	return "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"
}

// withParts returns an empty workbook with some parts replaced or, for "", left out.
func withParts(t *testing.T, parts map[string]string) []byte {
	data := saved(t, excelize.NewFile())
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, f := range archive.File {
		if _, replaced := parts[f.Name]; !replaced {
			require.NoError(t, w.Copy(f))
		}
	}
	for name, content := range parts {
		if content != "" {
			part, err := w.Create(name)
			require.NoError(t, err)
			_, err = io.WriteString(part, content)
			require.NoError(t, err)
		}
	}
	require.NoError(t, w.Close())
	return out.Bytes()
}

func mainPart(name, rest string) string {
	return `<workbook xmlns:r="urn:r"><sheets><sheet name="` + name + `" sheetId="1" r:id="rId1"/></sheets>` + rest + "</workbook>"
}

func TestSheetNamesThatExcelWouldRefuse(t *testing.T) {
	for _, name := range []string{strings.Repeat("long ", 10), "2026/05: [all]", "'quoted'", ""} {
		sheets, err := xlsx.Read(t.Context(), withParts(t, map[string]string{"xl/workbook.xml": mainPart(name, ""), sheetPart: worksheet("<row><c><v>1</v></c></row>")}), limit)
		require.NoError(t, err, name)
		require.Equal(t, []sheet.Sheet{{Name: name, Cells: [][]string{{"1"}}}}, sheets)
	}
}

func TestFormulas(t *testing.T) {
	const zero, one, bare, asks = "<c><f>x</f><v>0</v></c>", "<c><f>x</f><v>1</v></c>", "<c><f>x</f><v/></c>", `<calcPr fullCalcOnLoad="1"/>`
	for _, c := range []struct {
		cells, calculation string
		want               []string
	}{
		{zero + one, "", []string{"0", "1"}},
		{zero + one, asks, []string{sheet.Uncalculated, "1"}},
		{"<c><v>0</v></c>" + zero, "", []string{"0", sheet.Uncalculated}},
		{one + bare, "", []string{"1", sheet.Uncalculated}},
	} {
		sheets, err := xlsx.Read(t.Context(), withParts(t, map[string]string{"xl/workbook.xml": mainPart("S", c.calculation), sheetPart: worksheet(`<row r="2">` + c.cells + "</row>")}), limit)
		require.NoError(t, err)
		require.Equal(t, [][]string{nil, c.want}, sheets[0].Cells, c)
	}
}

func TestTooManyTexts(t *testing.T) {
	data := withParts(t, map[string]string{"xl/sharedStrings.xml": "<sst>" + strings.Repeat("<si/>", 4_300_000) + "</sst>"})
	_, err := xlsx.Read(t.Context(), data, 256<<20)
	require.ErrorContains(t, err, "limit of 4,000,000 different texts")
}

func TestLargePartsWithAndWithoutATemporaryFolder(t *testing.T) {
	padding := strings.Repeat(" ", 4<<20)
	data := withParts(t, map[string]string{
		"xl/sharedStrings.xml": `<sst xmlns="` + excelize.NameSpaceSpreadSheet.Value + `">` + "<si><t>a</t></si><si><t>ü</t></si>" + padding + "</sst>",
		sheetPart:              worksheet(`<row><c t="s"><v>1</v></c></row>`),
	})
	folder := t.TempDir()
	for _, temporary := range []string{folder, filepath.Join(folder, "missing")} {
		t.Setenv("TMPDIR", temporary)
		sheets, err := xlsx.Read(t.Context(), data, 16<<20)
		require.NoError(t, err)
		require.Equal(t, [][]string{{"ü"}}, sheets[0].Cells)
	}
	left, err := os.ReadDir(folder)
	require.NoError(t, err)
	require.Empty(t, left)
}

func TestReadStopsWithItsContext(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	_, err := xlsx.Read(ctx, withParts(t, map[string]string{sheetPart: worksheet("<row><c><v>1</v></c></row>")}), limit)
	require.ErrorIs(t, err, context.Canceled)
}

func TestReadRefuses(t *testing.T) {
	var wide strings.Builder
	for row := 1; row < 10; row++ {
		fmt.Fprintf(&wide, `<row><c r="XFD%d"><v>1</v></c></row>`, row)
	}
	for name, c := range map[string][2]string{
		"no cells":      {"", "is empty"},
		"broken XML":    {"<row><c><v>1</v></c></row><row><c><v>&</v></c></row>", "damaged"},
		"lost text":     {`<row><c><v>1</v></c><c t="s"><v>7</v></c></row>`, "text of a cell is missing"},
		"bad place":     {`<row><c r="?"><v>1</v></c></row>`, "damaged"},
		"many bytes":    {strings.Repeat(" ", limit), "limit of 1 MiB"},
		"many elements": {strings.Repeat("<x/>", limit/8), "limit of 1 MiB"},
		"far columns":   {wide.String(), "limit of 1 MiB"},
		"far row":       {`<row r="1000000"><c><v>1</v></c></row>`, "limit of 1 MiB"},
	} {
		_, err := xlsx.Read(t.Context(), withParts(t, map[string]string{sheetPart: worksheet(c[0])}), limit)
		require.ErrorContains(t, err, c[1], name)
	}
	_, err := xlsx.Read(t.Context(), withParts(t, map[string]string{"xl/workbook.xml": ""}), limit)
	require.ErrorContains(t, err, "no .xlsx workbook")
}
