package namelist

// encoding/csv is not used here. It either refuses the stray quotes and spaces of
// a file edited by hand or, with LazyQuotes, lets one unclosed quote swallow every
// later name in silence; and it bounds no record.

import (
	"errors"
	"fmt"
	"io"
	"strings"
)

// headRows is how many lines are examined to find the separator and the column.
const headRows = 200

// A sheet is a .csv or .tsv file.
type sheet struct {
	lines     *lines
	separator string
	column    int
	head      []row  // read while finding the column, and not yet returned
	note      string // what was assumed, for the user
}

type row struct {
	cells []string
	line  int
}

func (r row) cell(i int) string {
	if i < len(r.cells) {
		return r.cells[i]
	}
	return ""
}

func (r row) filled() int {
	n := 0
	for _, cell := range r.cells {
		if cell != "" {
			n++
		}
	}
	return n
}

func openSheet(in *lines, column string) (*sheet, error) {
	var head []string
	for len(head) < headRows {
		line, err := in.next()
		if err != nil {
			break // it comes again after the head
		}
		head = append(head, line)
	}
	s := &sheet{lines: in, separator: findSeparator(head)}
	in.whole, in.number = strings.Join(head, "\n")+"\n"+in.whole, 0

	for in.number < len(head) {
		r, err := s.read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if r.filled() > 0 {
			s.head = append(s.head, r)
		}
	}
	if len(s.head) == 0 {
		return s, nil
	}
	found, err := findLayout(s.head, column)
	if err != nil {
		return nil, err
	}
	s.column, s.note, s.head = found.column, found.note(s.head), s.head[found.start:]
	return s, nil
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
			if cells, _ := split(line, separator); len(cells) > 1 {
				n++
			}
		}
		if n > most {
			best, most = separator, n
		}
	}
	return best
}

func (s *sheet) next() (row, error) {
	if len(s.head) == 0 {
		return s.read()
	}
	r := s.head[0]
	s.head = s.head[1:]
	return r, nil
}

// read returns the next row, which has no cells if it is a comment.
func (s *sheet) read() (row, error) {
	text, err := s.lines.next()
	r := row{line: s.lines.number}
	// A heading of "#" numbers the rows, and begins no comment.
	if rest, ok := strings.CutPrefix(Trim(text), "#"); err != nil || ok && !strings.HasPrefix(rest, s.separator) {
		return r, err
	}
	for {
		var closed bool
		if r.cells, closed = split(text, s.separator); closed && len(text) < maxLine {
			return r, nil
		}
		if closed {
			return row{}, fmt.Errorf("line %d: the row is longer than the limit of %d bytes", r.line, maxLine)
		}
		var more strings.Builder
		for line := ""; !strings.Contains(line, `"`); more.WriteString("\n" + line) {
			if line, err = s.lines.next(); errors.Is(err, io.EOF) || len(text)+more.Len() > maxLine {
				return row{}, fmt.Errorf("line %d: a quotation mark opens a cell, and none closes it", r.line)
			} else if err != nil {
				return row{}, err
			}
		}
		text += more.String()
	}
}

// split follows RFC 4180. A quote that does not begin a cell is text.
func split(text, separator string) (cells []string, closed bool) {
	for more := true; more; {
		var quoted, plain string
		if rest, ok := strings.CutPrefix(strings.TrimLeft(text, " "), `"`); ok {
			if quoted, text, ok = unquote(rest); !ok {
				return cells, false
			}
		}
		plain, text, more = strings.Cut(text, separator)
		cells = append(cells, Trim(quoted+plain))
	}
	return cells, true
}

func unquote(text string) (cell, rest string, closed bool) {
	for end := 0; ; end += 2 {
		i := strings.IndexByte(text[end:], '"')
		if i < 0 {
			return "", "", false
		}
		if end += i; !strings.HasPrefix(text[end:], `""`) {
			return strings.ReplaceAll(text[:end], `""`, `"`), text[end+1:], true
		}
	}
}
