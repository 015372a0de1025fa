// Package sheet reads the rows of a spreadsheet that was saved as text, and
// perhaps edited by hand. What the rows mean is left to code that takes [Rows],
// and so can be given those of a workbook too.
//
// encoding/csv is not used. It either refuses the stray quotes and spaces of such
// a file or, with LazyQuotes, lets one unclosed quote swallow every later row in
// silence; and it bounds no record.
package sheet

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/idnvar/idnvar/internal/lazy"
)

// HeadRows is how many lines are examined to find a sheet's separator and columns.
const HeadRows = 200

// A Row holds cells without the spaces around them.
type Row struct {
	Cells []string
	Line  int // where it begins
}

// Cell returns "" for a column that the row lacks.
func (r Row) Cell(column int) string {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return ""
}

// Filled counts the cells that are not empty.
func (r Row) Filled() int {
	n := 0
	for _, cell := range r.Cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// Rows returns the next row of a sheet, or [io.EOF] after the last.
type Rows func() (Row, error)

// RowsOf returns cells that are in memory as rows. One whose first cell begins
// with # is a comment, as it is in text.
func RowsOf(cells [][]string) Rows {
	return RowsWithout(cells, func(row Row) bool { return IsComment(row.Cell(0)) })
}

// RowsWithout is [RowsOf] with another rule for what is a comment.
func RowsWithout(cells [][]string, comment func(Row) bool) Rows {
	line := 0
	return func() (Row, error) {
		if line == len(cells) {
			return Row{}, io.EOF
		}
		line++
		row := Row{Line: line}
		for _, cell := range cells[line-1] {
			row.Cells = append(row.Cells, Trim(strings.ToValidUTF8(cell, "\uFFFD")))
		}
		if comment(row) {
			row.Cells = nil
		}
		return row, nil
	}
}

// IsComment reports whether a row that begins with text is a comment.
func IsComment(text string) bool { return strings.HasPrefix(text, "#") && !IsFailure(text) }

// A spreadsheet writes the failure of a formula in its own language: #VALUE!, #¿NOMBRE?, #Н/Д or
// #GETTING_DATA. Only some words for "not available" have no mark to tell them from #TODO.
var failure = lazy.Regexp(`^#(?:[¡¿]?[\p{Lu}\p{Lo}][\pL\pM0-9/_.]*[!?]|\p{Lu}+(?:[/_]\p{Lu}+)+|NV|ND|YOK|HIÁNYZIK|NEDOSTUPNÝ)(?:$|[,;|"\s])`)

// IsFailure reports whether text begins with what a spreadsheet shows for a formula that failed.
func IsFailure(text string) bool { return strings.HasPrefix(text, "#") && failure().MatchString(text) }

// IsFence reports whether text begins as the lines do that Markdown has around a block of code.
func IsFence(text string) bool {
	return strings.HasPrefix(text, "```") || strings.HasPrefix(text, "~~~")
}

// Replay returns rows that have already been read.
func Replay(rows []Row) Rows {
	return func() (row Row, err error) {
		if len(rows) == 0 {
			return Row{}, io.EOF
		}
		row, rows = rows[0], rows[1:]
		return row, nil
	}
}

// ErrUnclosed comes with a row whose last cell holds all that followed its quote.
var ErrUnclosed = errors.New("a quotation mark opens a cell, and none closes it")

// A Reader follows RFC 4180. A quote that does not begin a cell is text.
type Reader struct {
	Lines     func() (string, error) // gives each line without its end, and then io.EOF
	Separator string
	Comment   func(line string) bool // such a line is a row with no cells; may be nil
	Limit     int                    // a row is shorter than this many bytes

	line, size int
}

// Read is the [Rows] of r.
func (r *Reader) Read() (Row, error) {
	r.size = 0
	text, err := r.nextLine()
	row := Row{Line: r.line}
	if err != nil || r.Comment != nil && r.Comment(text) {
		return row, err
	}
	padding := func(c rune) bool { return isSpace(c) && string(c) != r.Separator }
	for more := true; more; {
		var quoted, plain string
		if rest, ok := strings.CutPrefix(strings.TrimLeftFunc(text, padding), `"`); ok {
			quoted, text, err = r.unquote(rest)
		}
		plain, text, more = strings.Cut(text, r.Separator)
		row.Cells = append(row.Cells, Trim(quoted+plain))
	}
	switch {
	case errors.Is(err, io.EOF):
		err = fmt.Errorf("line %d: %w", row.Line, ErrUnclosed)
	case err == nil && r.size > r.Limit:
		err = fmt.Errorf("line %d: the row is longer than the limit of %d bytes", row.Line, r.Limit)
	}
	return row, err
}

func (r *Reader) nextLine() (string, error) {
	line, err := r.Lines()
	r.line, r.size = r.line+1, r.size+len(line)+len("\n")
	return line, err
}

// unquote reads a cell from after its opening quote, over as many lines as it
// takes. The error is io.EOF if the text or the row's limit ends first.
func (r *Reader) unquote(text string) (cell, rest string, err error) {
	var out strings.Builder
	for {
		part, rest, found := strings.Cut(text, `"`)
		out.WriteString(part)
		if !found {
			if r.size > r.Limit {
				return out.String(), "", io.EOF
			}
			if text, err = r.nextLine(); err != nil {
				return out.String(), "", err
			}
			out.WriteByte('\n')
			continue
		}
		// A quote is text if it is doubled, if it is one of a pair within the cell, or if
		// a later one is better placed to close it.
		n := strings.IndexAny(rest, `"`+r.Separator)
		switch {
		case n == 0 && rest[0] == '"':
			out.WriteByte('"')
		case n > 0 && rest[n] == '"' && rest[0] != ' ' && rest[n+1:] != "" && !strings.HasPrefix(rest[n+1:], r.Separator):
			out.WriteString(`"` + rest[:n+1])
		case r.closesLater(rest):
			out.WriteByte('"')
			n = -1
		default:
			return out.String(), rest, nil
		}
		text = rest[n+1:]
	}
}

// closesLater reports whether the text after a quote goes on with the cell, up to a quote
// that ends it, as after the 5 of "a 5" disk, or larger".
func (r *Reader) closesLater(text string) bool {
	within, after, found := strings.Cut(text, `"`)
	within = strings.Trim(within, " ")
	return found && within != "" && !strings.HasPrefix(within, r.Separator) && !strings.HasSuffix(within, r.Separator) &&
		(after == "" || strings.HasPrefix(after, r.Separator))
}

// LinesOf returns the Lines of a [Reader] for text that is in memory.
func LinesOf(text string) func() (string, error) {
	return func() (line string, err error) {
		if text == "" {
			return "", io.EOF
		}
		line, text, _ = strings.Cut(text, "\n")
		return line, nil
	}
}

// Split returns the cells of one line, and whether its quotes are all closed.
func Split(line, separator string) (cells []string, closed bool) {
	r := Reader{Lines: LinesOf(line), Separator: separator, Limit: len(line) + 1}
	row, err := r.Read()
	return row.Cells, !errors.Is(err, ErrUnclosed)
}

// Trim removes the spaces around text.
func Trim(text string) string {
	if n := len(text); n > 0 && ' ' < text[0] && text[0] <= '~' && ' ' < text[n-1] && text[n-1] <= '~' {
		return text
	}
	return strings.TrimFunc(text, isSpace)
}

func isSpace(r rune) bool { return r == '\t' || r == '\r' || unicode.Is(unicode.Zs, r) }
