package namelist

// This file reads the names in one column of a sheet.

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/sheet"
)

// A column is the one that holds the names in a sheet.
type column struct {
	*Reader
	rows     sheet.Rows
	ahead    []sheet.Row // read, and not yet returned
	index    int
	headings []sheet.Row // the rows above the names
	whole    bool        // most names are more than a label
}

// openColumn has r read the column that the user chose, or else the likely one.
func (r *Reader) openColumn(rows sheet.Rows) error {
	c := &column{Reader: r, rows: rows}
	r.read = c.read
	for len(c.ahead) < sheet.HeadRows {
		row, err := c.nextFilled()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		c.ahead = append(c.ahead, row)
	}
	if len(c.ahead) == 0 {
		return nil
	}
	h := newHead(c.ahead)
	h.words = r.options.Words
	found, err := h.find(r.options.Column)
	if err != nil {
		return cmp.Or(uncalculated(h.rows...), err)
	}
	l := &r.layout
	l.Columns, l.Column = h.columns(), found.column+1
	if r.options.Holders {
		if err := l.findHolders(h, found, r.options); err != nil {
			return err
		}
	}
	c.index, c.headings, c.ahead = found.column, h.rows[:found.start], h.rows[found.start:]
	c.whole = mostly(c.ahead, c.index, isDomain)
	if found.start > 0 || h.width > 1 {
		r.notef(0, "%s", c.describe())
	}
	for _, row := range c.headings { // such as "name,500" in a list of prices, or "domain" among withheld labels
		if cell := row.Cell(c.index); !c.whole && isLabel(cell) && (row.Filled() == 1 || slices.ContainsFunc(row.Cells, isNumber)) {
			r.notef(row.Line, "passed over: %.60q, as a heading; if it is a name, put a heading such as Label above it", cell)
		}
	}
	if l.Guessed {
		r.note(Note{Text: "no heading says which column has the registrants, so equal cells are not trusted to mean one holder", Choice: Registrant})
	}
	return nil
}

func (c *column) describe() string {
	text := fmt.Sprintf("reading column %d", c.layout.Column)
	for _, above := range slices.Backward(c.headings) {
		if heading := above.Cell(c.index); heading != "" {
			text += fmt.Sprintf(", below the heading %.60q on line %d", heading, above.Line)
			break
		}
	}
	if c.layout.Registrant > 0 {
		text += fmt.Sprintf("; registrants are in column %d", c.layout.Registrant)
	}
	if c.layout.Registrar > 0 {
		text += fmt.Sprintf("; registrars are in column %d", c.layout.Registrar)
	}
	return text
}

func (c *column) read() (Entry, error) {
	row, err := c.next()
	if err != nil {
		return Entry{}, err
	}
	e := Entry{Text: row.Cell(c.index), Line: row.Line, Holder: c.layout.holderIn(row)}
	switch {
	case e.Text == sheet.Uncalculated || e.Holder != nil && (e.Holder.Registrant == sheet.Uncalculated || e.Holder.Registrar == sheet.Uncalculated):
		return Entry{}, uncalculated(row)
	case c.index == 0 && IsComment(e.Text):
	case strings.Contains(e.Text, "."):
		return e, nil
	case c.isHeading(row):
		c.notef(row.Line, "passed over: the headings again")
	case c.isTotal(row):
		c.notef(row.Line, "passed over: a total")
	case e.Text == "":
		c.leftOut.Nameless++
		c.notef(row.Line, "the row has no name in column %d", c.layout.Column)
	default:
		return e, nil
	}
	return Entry{}, nil
}

// isHeading knows the header where a report begins a new page, or two exports were joined.
func (c *column) isHeading(row sheet.Row) bool {
	return (c.whole || row.Filled() > 1) && slices.ContainsFunc(c.headings, func(above sheet.Row) bool {
		return slices.EqualFunc(above.Cells, row.Cells, func(a, b string) bool { return a == strings.TrimPrefix(b, "\uFEFF") })
	})
}

// isTotal knows a row such as "Total;4". But total is a label too, and Total may hold names.
func (c *column) isTotal(row sheet.Row) bool {
	name := row.Cell(c.index)
	if name != "" && !hasDigit(name) && !c.whole && !isCapitalised(name) && !IsIDN(name) { // as in most rows
		return false
	}
	first := slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })
	switch {
	case isFooter(row.Cell(first)) && row.Filled() == 1:
		return true
	case !totalWords.has(row.Cell(first)) || slices.ContainsFunc(row.Cells, isDomain):
		return false
	case !IsName(name):
		return true
	case first != c.index:
		return false
	}
	rest := row.Cells[first+1:]
	return c.whole || slices.ContainsFunc(rest, isNumber) && !slices.ContainsFunc(rest, hasLetter) && !hasDigit(name) && c.atEnd()
}

func (c *column) atEnd() bool {
	if len(c.ahead) > 0 {
		return false
	}
	row, err := c.nextFilled()
	if err != nil {
		c.rows = func() (sheet.Row, error) { return row, err }
		return true
	}
	c.ahead = append(c.ahead, row)
	return false
}

func (c *column) next() (sheet.Row, error) {
	if len(c.ahead) == 0 {
		return c.nextFilled()
	}
	row := c.ahead[0]
	c.ahead = c.ahead[1:]
	return row, nil
}

// nextFilled passes over the rows that say nothing.
func (c *column) nextFilled() (sheet.Row, error) {
	for {
		row, err := c.rows()
		if err != nil || row.Filled() > 0 && !strings.HasPrefix(row.Cell(0), "//") && !sheet.IsFence(row.Cell(0)) && !isRule(row.Cells...) {
			return row, err
		}
	}
}

// isRemark tells a row that is a comment by its first cell. Beside other cells, "#" may head a
// column, and "#1001" or "#Fehler" may be in one.
func isRemark(first string, alone bool) bool {
	if !IsComment(first) {
		return false
	}
	text, marked := strings.CutPrefix(first, "#")
	next, _ := utf8.DecodeRuneInString(text)
	return alone || !marked || strings.Contains(text, " ") || unicode.IsLower(next) && !headsNames(text)
}

func uncalculated(rows ...sheet.Row) error {
	for _, row := range rows {
		if i := slices.Index(row.Cells, sheet.Uncalculated); i >= 0 {
			return sheet.UncalculatedAt(row.Line, i+1)
		}
	}
	return nil
}
