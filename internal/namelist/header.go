package namelist

// This file finds where the names begin, below any title and headings. What might be a name
// is kept: a heading among the answers does less harm than a name left out.

import (
	"slices"
	"strings"

	"github.com/idnvar/idnvar/internal/sheet"
)

// A head is the first rows of a sheet, without the empty ones.
type head struct {
	rows   []sheet.Row
	width  int  // the median number of cells that are filled
	header int  // the row that names the columns in known words, or -1
	words  bool // as in [Options]
}

// newHead needs at least one row.
func newHead(rows []sheet.Row) head {
	widths := make([]int, len(rows))
	for i, r := range rows {
		widths[i] = r.Filled()
	}
	slices.Sort(widths)
	h := head{rows: rows, width: widths[len(widths)/2], header: -1}

	// A title may have a heading's word in it, as "Domains;December" has. The header has more.
	best, weights := 0, make([]int, len(rows))
	whole := slices.ContainsFunc(rows, func(r sheet.Row) bool { return slices.ContainsFunc(r.Cells, isDomain) })
	for i, r := range rows {
		if weights[i] = h.weight(r); weights[i] > best && h.onlyTitlesAbove(i, weights, whole) {
			h.header, best = i, weights[i]
		}
	}
	return h
}

// weight says how much like a header a row is, and is 0 if it is none.
func (h head) weight(r sheet.Row) int {
	if !slices.ContainsFunc(r.Cells, headsNames) || slices.ContainsFunc(r.Cells, isDomain) || r.Filled() == 1 && h.width > 1 {
		return 0
	}
	return r.Filled() + knownHeadings(r)
}

func knownHeadings(r sheet.Row) int {
	return count(r.Cells, func(cell string) bool { return headsNames(cell) || headsHolders(cell) })
}

// onlyTitlesAbove reports whether nothing above a row is an entry of the list, which may have whole names.
func (h head) onlyTitlesAbove(header int, weights []int, whole bool) bool {
	column := slices.IndexFunc(h.rows[header].Cells, headsNames)
	if c := slices.IndexFunc(h.rows[header].Cells, domainHeadings.has); c >= 0 {
		column = c
	}
	lone := knownHeadings(h.rows[header]) == 1 // such a word, "name" say, may be one of the labels
	for i, r := range h.rows[:header] {
		cell, apart := r.Cell(column), h.rows[i+1].Line > r.Line+1
		switch {
		case weights[i] > 0:
		case isDomain(cell) || isLabel(cell):
			if i > 0 || r.Filled() >= h.width { // the first row may name the zone
				return false
			}
		case isCapitalised(cell) && !slices.ContainsFunc(r.Cells, isDomain) && !slices.ContainsFunc(r.Cells, isNumber) && h.headsNumbers(header): // the header has a word where entries have a number
		case lone && !whole && !apart && r.Filled() >= h.width && slices.ContainsFunc(r.Cells, IsName):
			return false
		case lone && r.Filled() >= h.width && slices.ContainsFunc(r.Cells, isDomain):
			return false
		}
	}
	return true
}

// heading returns "" for a column that has none in known words beside it.
func (h head) heading(column int) string {
	if h.header < 0 {
		return ""
	}
	return h.rows[h.header].Cell(column)
}

// titleRows counts the rows at the top that stand alone in a sheet of several
// columns, or that are a phrase in a sheet of one.
func (h head) titleRows() int {
	for i, r := range h.rows {
		text := strings.Join(r.Cells, "")
		if h.width > 1 && (r.Filled() > 1 || isDomain(text)) || h.width == 1 && (!strings.Contains(text, " ") || strings.Contains(text, ".")) {
			return i
		}
	}
	return 0
}

// below returns the index of the first row under the known header, or else under the titles.
func (h head) below() int {
	if h.header >= 0 {
		return h.header + 1
	}
	return h.titleRows()
}

// firstName returns the first row from start on that is no further row of headings.
func (h head) firstName(column, start int) int {
	const mostHeadings = 3
	for end := min(start+mostHeadings, len(h.rows)-1); start < end && h.isHeading(start, column); {
		start++
	}
	return start
}

// isHeading knows a header in unknown words, and one that gives units or another language.
func (h head) isHeading(i, column int) bool {
	r, cell, headed := h.rows[i], h.rows[i].Cell(column), 0 <= h.header && h.header < i
	if isDomain(cell) || sheet.IsFailure(cell) || h.width == 1 && !headed {
		return false
	}
	switch whole := mostly(h.rows[i+1:], column, isDomain); {
	case cell == "":
		return !slices.ContainsFunc(r.Cells, isWordOrNumber)
	case strings.HasPrefix(cell, "(") || strings.HasPrefix(cell, "["):
		return headed
	case headsNames(cell):
		return whole || headed && isCapitalised(cell)
	case slices.ContainsFunc(r.Cells, headsHolders):
		return (whole || isCapitalised(cell)) && !strings.Contains(cell, ".")
	case !whole:
		return h.words && !headed && h.headsNumbers(i)
	case headed && headsNames(h.heading(column)): // it takes more to make a second header
		return !isLabel(cell) && !slices.ContainsFunc(r.Cells, hasDigit) && h.headsNumbers(i)
	case isNumber(cell) || strings.Contains(cell, "."): // a title with a date, or a name with a fault
		return !headed && i+1 < len(h.rows) && !isDomain(h.rows[i+1].Cell(column)) && slices.ContainsFunc(h.rows[i+1].Cells, headsHolders)
	}
	return !isLabel(cell) // a registry would not write a label as a title is written
}

// headsNumbers reports whether a row has a word above a column of numbers or dates.
func (h head) headsNumbers(i int) bool {
	for column, cell := range h.rows[i].Cells {
		if hasLetter(cell) && !sheet.IsFailure(cell) && mostly(h.rows[i+1:], column, isNumber) {
			return true
		}
	}
	return false
}

// isWordOrNumber is false of a unit, such as "$", "-" or "(days)".
func isWordOrNumber(cell string) bool {
	return (hasLetter(cell) || hasDigit(cell)) && !strings.HasPrefix(cell, "(") && !strings.HasPrefix(cell, "[")
}

// columns returns a cell to know each column by: its heading, or else its first.
func (h head) columns() []string {
	const most = 1000
	widest := slices.MaxFunc(h.rows, func(a, b sheet.Row) int { return len(a.Cells) - len(b.Cells) })
	cells := make([]string, min(len(widest.Cells), most))
	copy(cells, h.rows[max(h.header, h.titleRows())].Cells)
	return cells
}

func count(cells []string, is func(string) bool) (n int) {
	for _, cell := range cells {
		if is(cell) {
			n++
		}
	}
	return n
}

func cellsIn(rows []sheet.Row, column int) []string {
	cells := make([]string, len(rows))
	for i, r := range rows {
		cells[i] = r.Cell(column)
	}
	return cells
}

// mostly reports whether at least half of a column passes a test.
func mostly(rows []sheet.Row, column int, is func(string) bool) bool {
	n := count(cellsIn(rows, column), is)
	return n > 0 && 2*n >= len(rows)
}
