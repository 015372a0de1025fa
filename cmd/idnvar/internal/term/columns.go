// Package term lays out and colours text for a terminal. Text from users and files goes
// through package display first.
package term

import (
	"io"
	"strings"

	"github.com/rivo/uniseg"
)

// Width returns the number of cells that text fills. Colours fill none.
func Width(text string) int {
	width := 0
	for text != "" {
		var plain string
		plain, text, _ = strings.Cut(text, "\x1b[")
		_, text, _ = strings.Cut(text, "m")
		if strings.ContainsFunc(plain, func(r rune) bool { return r < ' ' || r > '~' }) {
			width += uniseg.StringWidth(plain)
		} else {
			width += len(plain)
		}
	}
	return width
}

// Pad appends spaces to text until it fills width cells.
func Pad(text string, width int) string { return text + strings.Repeat(" ", max(0, width-Width(text))) }

// heldRows is how many rows are aligned together, so that a long listing streams.
const heldRows = 500

// Columns aligns rows of cells, which must be escaped already. Unlike
// text/tabwriter it knows of wide and combining characters.
type Columns struct {
	w      io.Writer
	indent string
	rows   []row
	widths []int
	limit  int // of a line, or 0
	err    error
}

type row struct {
	indent string
	cells  []string
}

// NewColumns returns Columns that begin each row with indent.
func NewColumns(w io.Writer, indent string) *Columns { return &Columns{w: w, indent: indent} }

// Within has lines wrapped between words to a width, unless that is 0. It returns c.
func (c *Columns) Within(width int) *Columns {
	c.limit = width
	return c
}

// Row adds a row. Its last cell may be of any length without widening a column, and may
// have several lines.
func (c *Columns) Row(cells ...string) {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	for i := range len(cells) - 1 {
		if i == len(c.widths) {
			c.widths = append(c.widths, 0)
		}
		c.widths[i] = max(c.widths[i], Width(cells[i]))
	}
	c.add(row{c.indent, cells})
}

// Line adds a line between the rows, such as a heading, without the indent.
func (c *Columns) Line(text string) { c.add(row{"", []string{text}}) }

func (c *Columns) add(r row) {
	if c.rows = append(c.rows, r); len(c.rows) == heldRows {
		c.write()
	}
}

// Flush writes the rows still held, and returns the first error of any write.
func (c *Columns) Flush() error {
	c.write()
	return c.err
}

func (c *Columns) write() {
	var b strings.Builder
	for _, r := range c.rows {
		b.WriteString(r.indent)
		margin := len(r.indent)
		for i, cell := range r.cells {
			if i < len(r.cells)-1 {
				cell = Pad(cell, c.widths[i]+2)
				margin += c.widths[i] + 2
			} else if len(r.cells) > 1 || c.limit > 0 {
				cell = hang(cell, margin, c.limit)
			}
			b.WriteString(cell)
		}
		b.WriteByte('\n')
	}
	if c.rows = c.rows[:0]; c.err == nil {
		_, c.err = io.WriteString(c.w, b.String())
	}
}
