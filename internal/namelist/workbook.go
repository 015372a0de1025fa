package namelist

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/idnvar/idnvar/internal/sheet"
)

// maxWorkbook bounds a workbook, packed and unpacked. A million names fit.
const maxWorkbook = 256 << 20

func (r *Reader) openWorkbook(in io.Reader) error {
	if Formats.Workbook == nil {
		return errors.New("this is an Excel workbook, which this program cannot read; save it as CSV")
	}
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
	sheets, err := Formats.Workbook(r.ctx, data, limit)
	if err != nil {
		return err
	}
	i, err := chooseSheet(sheets, r.options.Sheet)
	if err != nil {
		return err
	}
	r.layout.Sheets, r.layout.Sheet = sheetNames(sheets), i+1
	if len(sheets) > 1 && r.options.Sheet == "" {
		r.note(Note{Text: fmt.Sprintf("reading only the sheet %.40q, of several", sheets[i].Name), Choice: Sheet, Among: r.layout.Sheets})
	}
	return r.openColumn(sheet.RowsWithout(sheets[i].Cells, func(row sheet.Row) bool { return isRemark(row.Cell(0), row.Filled() == 1) }))
}

// chooseSheet takes the sheet that the user chose, or else the only one that can be meant.
func chooseSheet(sheets []sheet.Sheet, chosen string) (int, error) {
	if chosen != "" {
		if i := slices.IndexFunc(sheets, func(s sheet.Sheet) bool { return strings.EqualFold(s.Name, chosen) }); i >= 0 {
			return i, nil
		}
		if n, err := strconv.Atoi(chosen); err == nil && 1 <= n && n <= len(sheets) {
			return n - 1, nil
		}
		return 0, choose(Sheet, sheetNames(sheets), "there is no sheet %q", chosen)
	}
	for _, fits := range []func(sheet.Sheet) bool{
		func(sheet.Sheet) bool { return true },
		func(s sheet.Sheet) bool { return !s.Hidden },
		func(s sheet.Sheet) bool { return !s.Hidden && hasNames(s) },
	} {
		if i := slices.IndexFunc(sheets, fits); i >= 0 && !slices.ContainsFunc(sheets[i+1:], fits) {
			return i, nil
		}
	}
	return 0, choose(Sheet, sheetNames(sheets), "it is not clear which sheet holds the names")
}

// hasNames reports whether a sheet has a domain, a heading for them, or a column of labels with an IDN among them.
func hasNames(s sheet.Sheet) bool {
	var rows []sheet.Row
	for next := sheet.RowsOf(s.Cells); len(rows) < sheet.HeadRows; {
		row, err := next()
		if err != nil {
			break
		}
		if slices.ContainsFunc(row.Cells, isDomain) || slices.ContainsFunc(row.Cells, domainHeadings.has) {
			return true
		}
		if row.Filled() > 0 {
			rows = append(rows, row)
		}
	}
	if len(rows) < 2 {
		return false
	}
	h := newHead(rows)
	return slices.ContainsFunc(h.likely(), func(i int) bool { return h.candidate(i).labels && h.candidate(i).idns })
}

func sheetNames(sheets []sheet.Sheet) []string {
	names := make([]string, len(sheets))
	for i, s := range sheets {
		names[i] = s.Name
	}
	return names
}
