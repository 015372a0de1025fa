package xlsx_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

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
	require.True(t, xlsx.Is(data))
	sheets, err := xlsx.Read(data, limit)
	require.NoError(t, err)
	require.Equal(t, []xlsx.Sheet{
		{Name: "Table", Cells: [][]string{{"ü", "", "TRUE"}, nil, {"627", "0627", "13800138000"}}},
		{Name: "Old", Hidden: true, Cells: [][]string{{"", "x"}}},
	}, sheets)

	_, err = xlsx.Read(data[:len(data)/2], limit)
	require.ErrorContains(t, err, "cut short")
}

// withPart returns an empty workbook with one part replaced or, for "", left out.
func withPart(t *testing.T, name, content string) []byte {
	data := saved(t, excelize.NewFile())
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, f := range archive.File {
		if f.Name != name {
			require.NoError(t, w.Copy(f))
		}
	}
	if content != "" {
		part, err := w.Create(name)
		require.NoError(t, err)
		_, err = io.WriteString(part, content)
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	return out.Bytes()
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
		"bare formula":  {`<row><c r="A1"><f>1+1</f><v/></c></row>`, `"A1" has not been calculated`},
		"bad place":     {`<row><c r="?"><v>1</v></c></row>`, "damaged"},
		"many bytes":    {strings.Repeat(" ", limit), "limit of 1 MiB"},
		"many elements": {strings.Repeat("<x/>", limit/8), "limit of 1 MiB"},
		"far columns":   {wide.String(), "limit of 1 MiB"},
		"far row":       {`<row r="1000000"><c><v>1</v></c></row>`, "limit of 1 MiB"},
	} {
		_, err := xlsx.Read(withPart(t, "xl/worksheets/sheet1.xml", "<worksheet><sheetData>"+c[0]+"</sheetData></worksheet>"), limit)
		require.ErrorContains(t, err, c[1], name)
	}
	_, err := xlsx.Read(withPart(t, "xl/workbook.xml", ""), limit)
	require.ErrorContains(t, err, "no .xlsx workbook")
}
