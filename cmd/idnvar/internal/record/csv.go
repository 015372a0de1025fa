package record

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// AppendHeader appends the start of a CSV file. Without its byte-order mark, Excel
// would read the names in a legacy code page.
func AppendHeader(b []byte, columns ...string) []byte {
	return AppendRow(append(b, "\uFEFF"...), columns...)
}

// AppendRow appends a line of CSV in which no spreadsheet finds a formula. Pass
// text that is not a checked name through display.Escape first.
func AppendRow(b []byte, cells ...string) []byte {
	for i, cell := range cells {
		if i > 0 {
			b = append(b, ',')
		}
		if cell = defuse(cell); strings.ContainsAny(cell, "\",;\t\r\n") {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		b = append(b, cell...)
	}
	return append(b, '\n')
}

// defuse puts an apostrophe before what would begin a formula. Where the list
// separator is a semicolon, a spreadsheet begins a cell after each of those too.
func defuse(cell string) string {
	if before, after, found := strings.Cut(cell, ";"); found {
		return defuse(before) + ";" + defuse(after)
	}
	first, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '"' }))
	if strings.ContainsRune("=+-@＝＋－＠", first) {
		return "'" + cell
	}
	return cell
}
