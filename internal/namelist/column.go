package namelist

import (
	"errors"
	"io"
	"strings"

	"github.com/idnvar/idnvar/internal/sheet"
)

// A column is the one that holds the names in a sheet.
type column struct {
	rows  sheet.Rows
	index int
	head  []sheet.Row // read while finding the column, and not yet returned
	note  string      // what was assumed, for the user

	holders *holderColumns // nil if there are none
}

// openColumn finds the column that the user chose, or else the likely one.
func openColumn(rows sheet.Rows, o Options) (*column, error) {
	c := &column{rows: rows}
	for line := 0; line < sheet.HeadRows; {
		r, err := rows()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if line = r.Line; r.Filled() > 0 && !strings.HasPrefix(r.Cell(0), "//") {
			c.head = append(c.head, r)
		}
	}
	if len(c.head) == 0 {
		return c, nil
	}
	found, err := findLayout(c.head, o.Column)
	if err != nil {
		return nil, err
	}
	if o.Holders {
		if c.holders, err = findHolders(c.head, found, o); err != nil {
			return nil, err
		}
	}
	c.index, c.note, c.head = found.column, found.note(c.head)+c.holders.note(), c.head[found.start:]
	return c, nil
}

// readColumn has the list read from c.
func (r *Reader) readColumn(c *column) {
	if c.note != "" {
		r.notef(0, "%s", c.note)
	}
	r.read = func() (Entry, error) {
		row, err := c.next()
		if err != nil {
			return Entry{}, err
		}
		name := row.Cell(c.index)
		if strings.HasPrefix(row.Cell(0), "//") || c.index == 0 && isComment(name) {
			return Entry{}, nil
		}
		if name == "" && row.Filled() > 0 {
			r.nameless++
			r.notef(row.Line, "the row has no name in column %d", c.index+1)
		}
		return Entry{Text: name, Line: row.Line, Holder: c.holders.of(row)}, nil
	}
}

func (c *column) next() (sheet.Row, error) {
	if len(c.head) == 0 {
		return c.rows()
	}
	r := c.head[0]
	c.head = c.head[1:]
	return r, nil
}

// textRows returns the rows of a .csv or .tsv file.
func textRows(in *lines) sheet.Rows {
	separator, stated := findSeparator(in.peek(sheet.HeadRows, func(string) bool { return false }))
	return (&sheet.Reader{Lines: in.next, Separator: separator, Limit: maxLine, Comment: func(line string) bool {
		// A heading of "#" numbers the rows, and begins no comment.
		line = sheet.Trim(line)
		return stated && in.number == 1 || isComment(line) && !strings.HasPrefix(line, "#"+separator)
	}}).Read
}

// findSeparator obeys Excel's sep= line, or takes the separator that most lines
// have outside quotes. Commas lose a tie, since they also occur in numbers.
func findSeparator(head []string) (_ string, stated bool) {
	best, most := ",", 0
	for _, separator := range []string{"\t", ";", "|", ","} {
		if len(head) > 0 && strings.EqualFold(strings.Trim(head[0], `" `), "sep="+separator) {
			return separator, true
		}
		n := 0
		for _, line := range head {
			if cells, closed := sheet.Split(line, separator); !strings.HasPrefix(line, "//") && (len(cells) > 2 || closed && len(cells) > 1) {
				n++
			}
		}
		if n > most {
			best, most = separator, n
		}
	}
	return best, false
}
