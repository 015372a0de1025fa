package webpage

import (
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"github.com/idnvar/idnvar/internal/sheet"
)

// A Table is a table element. Its cells have single spaces, a line end for each
// break, and nothing from a table or a pre element within them.
type Table struct {
	Title string // its caption, or else the heading above it
	Rows  []sheet.Row
}

const (
	maxSpanned  = 32   // columns that colspan and rowspan can fill
	maxRepeated = 256  // bytes of a cell that rowspan repeats; a longer one is prose
	maxNesting  = 1000 // a table deeper than this is part of the one around it
)

// A grid is a table that is still open. End tags may be left out, as HTML allows.
type grid struct {
	*Table
	inRow, inCell bool
	text          strings.Builder
	across, down  int // the spans of the open cell
	above         [maxSpanned]struct {
		text string
		last int // the number of the last row that it reaches
	}
}

// grids follows the tables of a page through its tokens.
type grids struct {
	all     []*Table
	open    []*grid
	title   strings.Builder
	inTitle bool
}

// current returns the table of the open cell, if there is one.
func (s *grids) current() *grid {
	if n := len(s.open); n > 0 && s.open[n-1].inCell {
		return s.open[n-1]
	}
	return nil
}

func (s *grids) within() *Table {
	if g := s.current(); g != nil {
		return g.Table
	}
	return nil
}

func (s *grids) finish() []*Table {
	for len(s.open) > 0 {
		s.closeTable()
	}
	return s.all
}

func (s *grids) write(text string) {
	if s.inTitle {
		s.title.WriteString(text)
	}
	if g := s.current(); g != nil {
		g.text.WriteString(strings.ReplaceAll(text, "\n", " "))
	}
}

func (s *grids) tag(z *html.Tokenizer, name string, opens bool, line int) {
	switch name {
	case "h1", "h2", "h3", "h4", "h5", "h6", "caption":
		if s.inTitle = opens; opens {
			s.title.Reset()
		}
	case "table":
		if s.inTitle = false; opens && len(s.open) < maxNesting {
			s.all = append(s.all, new(Table))
			s.open = append(s.open, &grid{Table: s.all[len(s.all)-1]})
		} else if !opens {
			s.closeTable()
		}
	case "br", "p", "div", "li":
		if g := s.current(); g != nil {
			g.text.WriteByte('\n')
		}
	case "tr", "td", "th":
		if len(s.open) == 0 {
			return
		}
		g := s.open[len(s.open)-1]
		g.closeCell()
		if name == "tr" {
			g.inRow = false
		} else if opens {
			if len(g.Rows) == 0 {
				g.Title, s.inTitle = s.title.String(), false
				s.title.Reset()
			}
			g.openCell(z, line)
		}
	}
}

func (s *grids) closeTable() {
	if n := len(s.open); n > 0 {
		s.open[n-1].closeCell()
		s.open = s.open[:n-1]
	}
}

func (g *grid) openCell(z *html.Tokenizer, line int) {
	if !g.inRow {
		g.Rows = append(g.Rows, sheet.Row{Line: line})
		g.fillFromAbove()
	}
	g.inRow, g.inCell, g.across, g.down = true, true, 1, 1
	for more := true; more; {
		var key, value []byte
		key, value, more = z.TagAttr()
		switch n, _ := strconv.ParseUint(strings.TrimSpace(string(value)), 10, 20); string(key) {
		case "colspan":
			g.across = int(n)
		case "rowspan":
			g.down = int(n)
		}
	}
}

func (g *grid) closeCell() {
	if !g.inCell {
		return
	}
	var lines []string
	for line := range strings.Lines(g.text.String()) {
		if words := strings.Fields(line); len(words) > 0 {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	g.inCell = false
	g.text.Reset()
	row, text := &g.Rows[len(g.Rows)-1], strings.Join(lines, "\n")
	for i := 0; i == 0 || i < g.across && len(row.Cells) < maxSpanned; i++ {
		if column := len(row.Cells); column < maxSpanned {
			g.above[column].text, g.above[column].last = text, len(g.Rows)+g.down-1
			if len(text) > maxRepeated {
				g.above[column].text = ""
			}
		}
		row.Cells, text = append(row.Cells, text), ""
	}
	g.fillFromAbove()
}

// fillFromAbove repeats the cells that reach down into the next columns of the row.
func (g *grid) fillFromAbove() {
	row := &g.Rows[len(g.Rows)-1]
	for len(row.Cells) < maxSpanned && g.above[len(row.Cells)].last >= len(g.Rows) {
		row.Cells = append(row.Cells, g.above[len(row.Cells)].text)
	}
}
