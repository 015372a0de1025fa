package source

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/internal/sheet"
	"github.com/idnvar/idnvar/internal/textfile"
	"github.com/idnvar/idnvar/internal/xlsx"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/ianatext"
	"github.com/idnvar/idnvar/tables/tablefile"
)

// ParseTable reads a table in any format that the command knows, workbooks
// included, from bytes. The name is only for messages. The encoding may be meant
// for another file, so it applies only to a table that is not UTF-8.
func ParseTable(ctx context.Context, name string, data []byte, options tablefile.Options) (*tables.Table, []tables.Warning, error) {
	data, err := textfile.Unpack(data, tables.MaxFileSize)
	if bad, ok := errors.AsType[*textfile.Error](err); ok {
		return nil, nil, tables.Mistakes{{File: name, Problem: bad.Problem, Fix: bad.Fix}}
	}
	if sheet.IsWorkbook(data) {
		return parseWorkbook(ctx, name, data, options)
	}
	if textfile.IsUTF8(data) {
		options.Encoding = ""
	}
	t, warnings, err := tablefile.Parse(name, data, options)
	if err != nil && isZoneFile(data) {
		return nil, nil, fmt.Errorf("%s is a zone file, not a table: check it with idnvar zone lint, or apply it with --zone", name)
	}
	return t, warnings, err
}

// parseWorkbook reads the sheet that holds the table: of several, the one that is
// visible and has a header.
func parseWorkbook(ctx context.Context, name string, data []byte, options tablefile.Options) (*tables.Table, []tables.Warning, error) {
	all, err := xlsx.Read(ctx, data, tables.MaxFileSize)
	if err != nil {
		return nil, nil, tables.Mistakes{{File: name, Problem: err.Error()}}
	}
	likely := prefer(all, func(s sheet.Sheet) bool { return !s.Hidden })
	likely = prefer(likely, func(s sheet.Sheet) bool { return ianatext.HasHeader(s.Cells) })
	if len(likely) > 1 {
		return nil, nil, tables.Mistakes{{
			File: name, Problem: "any of the sheets " + sheetNames(likely) + " may be the table",
			Fix: `Hide the others, or save the one as "CSV UTF-8".`,
		}}
	}
	chosen := likely[0]
	for i, row := range chosen.Cells {
		if column := slices.Index(row, sheet.Uncalculated); column >= 0 {
			return nil, nil, tables.Mistakes{{File: name, Problem: sheet.UncalculatedAt(i+1, column+1).Error()}}
		}
	}
	t, warnings, err := tablefile.ParseRows(name, chosen.Cells, options)
	if others := slices.DeleteFunc(all, func(s sheet.Sheet) bool { return s.Name == chosen.Name }); len(others) > 0 {
		warnings = slices.Insert(warnings, 0, tables.Warning{
			File: name, Problem: fmt.Sprintf("only the sheet %.40q was read, and not %s", chosen.Name, sheetNames(others)),
			Fix: "Keep the whole table on one sheet.",
		})
	}
	return t, warnings, err
}

// prefer returns the sheets that pass a test, or all if none does.
func prefer(sheets []sheet.Sheet, passes func(sheet.Sheet) bool) []sheet.Sheet {
	if passed := slices.DeleteFunc(slices.Clone(sheets), func(s sheet.Sheet) bool { return !passes(s) }); len(passed) > 0 {
		return passed
	}
	return sheets
}

func sheetNames(sheets []sheet.Sheet) string {
	var names []string
	for _, s := range sheets {
		names = append(names, fmt.Sprintf("%.40q", s.Name))
	}
	return strings.Join(names, ", ")
}
