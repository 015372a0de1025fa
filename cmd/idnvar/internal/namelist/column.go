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
}

// openColumn finds the column that the user chose, or else the likely one.
func openColumn(rows sheet.Rows, chosen string) (*column, error) {
	c := &column{rows: rows}
	for line := 0; line < sheet.HeadRows; {
		r, err := rows()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if line = r.Line; r.Filled() > 0 {
			c.head = append(c.head, r)
		}
	}
	if len(c.head) == 0 {
		return c, nil
	}
	found, err := findLayout(c.head, chosen)
	if err != nil {
		return nil, err
	}
	c.index, c.note, c.head = found.column, found.note(c.head), c.head[found.start:]
	return c, nil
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
	var head []string
	for len(head) < sheet.HeadRows {
		line, err := in.next()
		if err != nil {
			break // it comes again after the head
		}
		head = append(head, line)
	}
	separator := findSeparator(head)
	in.whole = strings.Join(head, "\n") + "\n" + in.whole
	return (&sheet.Reader{Lines: in.next, Separator: separator, Limit: maxLine, Comment: func(line string) bool {
		// A heading of "#" numbers the rows, and begins no comment.
		rest, ok := strings.CutPrefix(Trim(line), "#")
		return ok && !strings.HasPrefix(rest, separator)
	}}).Read
}

// findSeparator obeys Excel's sep= line, or takes the separator that most lines
// have outside quotes. Commas lose a tie, since they also occur in numbers.
func findSeparator(head []string) string {
	best, most := ",", 0
	for _, separator := range []string{"\t", ";", "|", ","} {
		if len(head) > 0 && strings.EqualFold(strings.Trim(head[0], `" `), "sep="+separator) {
			head[0] = ""
			return separator
		}
		n := 0
		for _, line := range head {
			if cells, closed := sheet.Split(line, separator); len(cells) > 2 || closed && len(cells) > 1 {
				n++
			}
		}
		if n > most {
			best, most = separator, n
		}
	}
	return best
}
