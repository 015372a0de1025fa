package namelist

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/sheet"
	"github.com/idnvar/idnvar/internal/xlsx"
)

// maxWorkbook bounds a workbook, packed and unpacked. A million names fit.
const maxWorkbook = 256 << 20

func (r *Reader) openWorkbook(in io.Reader) error {
	limit := maxWorkbook
	if most := r.options.MaxUnpacked; most > 0 && most < maxWorkbook {
		limit = int(most)
	}
	data, err := io.ReadAll(io.LimitReader(in, int64(limit)+1))
	if err != nil {
		return err
	}
	if len(data) > limit {
		return fmt.Errorf("the workbook is larger than the limit of %d MiB; save it as CSV", limit>>20)
	}
	sheets, err := xlsx.Read(data, limit)
	if err != nil {
		return err
	}
	i, err := chooseSheet(sheets, r.options.Sheet)
	if err != nil {
		return err
	}
	if len(sheets) > 1 && r.options.Sheet == "" {
		r.note(Note{Text: fmt.Sprintf("reading only the sheet %.40q, of several", sheets[i].Name), Choice: Sheet, Among: describeSheets(sheets)})
	}
	c, err := openColumn(rowsOf(sheets[i]), r.options)
	if err == nil {
		r.readColumn(c)
	}
	return err
}

// rowsOf keeps a header that begins with "#", as [textRows] does.
func rowsOf(s xlsx.Sheet) sheet.Rows {
	for _, cells := range s.Cells[:min(len(s.Cells), sheet.HeadRows)] {
		if len(cells) > 1 && cells[0] == "#" {
			cells[0] = "№"
		}
	}
	return sheet.RowsOf(s.Cells)
}

// chooseSheet takes the sheet that the user chose, or else the only one that can be meant.
func chooseSheet(sheets []xlsx.Sheet, chosen string) (int, error) {
	if chosen != "" {
		if i := slices.IndexFunc(sheets, func(s xlsx.Sheet) bool { return strings.EqualFold(s.Name, chosen) }); i >= 0 {
			return i, nil
		}
		if n, err := strconv.Atoi(chosen); err == nil && 1 <= n && n <= len(sheets) {
			return n - 1, nil
		}
		return 0, fmt.Errorf("there is no sheet %q; the sheets are %s", chosen, describeSheets(sheets))
	}
	for _, fits := range []func(xlsx.Sheet) bool{
		func(xlsx.Sheet) bool { return true },
		func(s xlsx.Sheet) bool { return !s.Hidden },
		func(s xlsx.Sheet) bool { return !s.Hidden && (hasDomains(s) || hasLabels(s)) },
	} {
		if i := slices.IndexFunc(sheets, fits); i >= 0 && !slices.ContainsFunc(sheets[i+1:], fits) {
			return i, nil
		}
	}
	return 0, choose(Sheet, describeSheets(sheets), "it is not clear which sheet holds the names")
}

func hasDomains(s xlsx.Sheet) bool {
	return slices.ContainsFunc(s.Cells[:min(len(s.Cells), sheet.HeadRows)], func(cells []string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool { return isDomain(sheet.Trim(cell)) || among(domainHeadings...)(cell) })
	})
}

// hasLabels reports whether a column is mostly bare labels in lower case, with an IDN among them.
func hasLabels(s xlsx.Sheet) bool {
	var rows []sheet.Row
	for _, cells := range s.Cells[:min(len(s.Cells), sheet.HeadRows)] {
		if r := (sheet.Row{Cells: cells}); r.Filled() > 0 {
			rows = append(rows, r)
		}
	}
	isLabel := func(cell string) bool { return isName(sheet.Trim(cell)) && cell == strings.ToLower(cell) }
	for i := 0; len(rows) > 1 && i < widest(rows); i++ {
		if mostly(rows, i, isLabel) && slices.ContainsFunc(rows, func(r sheet.Row) bool { return IsIDN(r.Cell(i)) && isLabel(r.Cell(i)) }) {
			return true
		}
	}
	return false
}

func describeSheets(sheets []xlsx.Sheet) string {
	const most = 20
	var names []string
	for i, s := range sheets[:min(len(sheets), most)] {
		names = append(names, fmt.Sprintf("%d %.40q", i+1, s.Name))
	}
	return strings.Join(names, ", ")
}

// IsIDN reports whether a label is more than ASCII, in either form.
func IsIDN(label string) bool {
	return utf8.RuneCountInString(label) < len(label) || len(label) > 4 && strings.EqualFold(label[:4], "xn--")
}
