package ianatext

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/sheet"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/report"
	"github.com/idnvar/idnvar/tables/internal/roster"
	"github.com/idnvar/idnvar/tables/internal/webpage"
)

const (
	maxLineSize = 64 << 10
	maxLines    = 1_000_000
)

// Parse reads a table in any of the package's formats. The file's name is only
// for messages. The error is a [tables.Mistakes], and there may be warnings with
// it or without it.
func Parse(file string, data []byte) (*tables.Table, []tables.Warning, error) {
	return parse(file, func(r *reader) {
		if text, ok := r.mistakes.Decode(data, "", tables.MaxFileSize); ok {
			r.read(text)
		}
	})
}

// ParseRows is [Parse] for the cells of a spreadsheet that the caller has read,
// as from a workbook. Its first row is line 1.
func ParseRows(file string, cells [][]string) (*tables.Table, []tables.Warning, error) {
	return parse(file, func(r *reader) {
		if !slices.ContainsFunc(cells, func(row []string) bool { return len(row) > 1 }) {
			// One column is saved as lines, and may be a text table that was pasted in.
			var text []byte
			for _, row := range cells {
				text = append(append(text, tidy(strings.ToValidUTF8(strings.Join(row, ""), "\uFFFD"))...), '\n')
			}
			r.read(text)
			return
		}
		r.readSheet(findHeader(cells), func() sheet.Rows { return sheet.RowsOf(cells) })
		r.finish("Give it the header character, variants, recommended.")
	})
}

func parse(file string, read func(*reader)) (*tables.Table, []tables.Warning, error) {
	r := reader{
		mistakes: report.Log[tables.Mistake]{File: file},
		warnings: report.Log[tables.Warning]{File: file},
		table:    &tables.Table{File: file},
	}
	r.Roster = roster.New(&r.mistakes, &r.warnings)
	if read(&r); !r.mistakes.Empty() {
		return nil, r.warnings.List(), tables.Mistakes(r.mistakes.List())
	}
	return r.table, r.warnings.List(), nil
}

type reader struct {
	*roster.Roster
	mistakes  report.Log[tables.Mistake]
	warnings  report.Log[tables.Warning]
	table     *tables.Table
	folds     []fold
	remarks   []remark
	lastEntry int               // its line
	scripts   map[string]string // the codes of the scripts in use, by lower-case name
}

// A remark is a comment or a line of prose.
type remark struct {
	line     int
	text     string
	prose    bool // it has no comment mark
	trailing bool // it follows an entry on its line
	entries  int  // how many came before it
}

func (r *reader) read(text []byte) {
	fix := "A table is TOML that begins with format = 1, RFC 7940 XML, lines that begin with a code point such as U+0061, " +
		"or CSV with the header character,variants,recommended."
	if bytes.Count(text, []byte("\n"))+bytes.Count(text, []byte("<")) > maxLines {
		r.mistakes.Add(0, fmt.Sprintf("the file has more than %d lines and tags", maxLines), "Check that it is the right file.")
		return
	}
	var (
		isPage = webpage.Is(text)
		lines  []webpage.Line
		grids  []*webpage.Table
	)
	if isPage {
		fix = "A web page must list its code points inside <pre> or in a <table>. Save the table itself as text."
		lines, grids = webpage.Read(text)
	} else {
		for i, line := range strings.Split(string(text), "\n") {
			lines = append(lines, webpage.Line{Number: i + 1, Text: line, Pre: true})
		}
	}
	if i := slices.IndexFunc(lines, func(l webpage.Line) bool { return len(l.Text) > maxLineSize }); i >= 0 {
		r.mistakes.Add(lines[i].Number, fmt.Sprintf("the line is longer than %d bytes", maxLineSize), "Check that the file kept its line ends.")
		return
	}
	if isPage {
		r.readPage(lines, grids)
	} else if l, separator, ok := findSheet(lines); ok {
		all := string(text)
		r.readSheet(l, func() sheet.Rows { return textRows(all, separator) })
	} else {
		r.readLines(lines, styleOf(lines))
	}
	r.finish(fix)
}

// finish builds the table from what was read. The fix is for a file that holds none.
func (r *reader) finish(fix string) {
	if len(r.Rows) == 0 && r.mistakes.Empty() {
		r.mistakes.Add(0, "no table was found in the file", fix)
	}
	if !r.mistakes.Empty() {
		return
	}
	if r.Sets {
		r.warnOfRowless()
	}
	r.readHeader()
	r.warnOfRemarks()
	r.Build(r.table)
	later, _ := errors.AsType[tables.Mistakes](r.table.Check())
	r.mistakes.Include(later)
}

func (r *reader) readLines(lines []webpage.Line, style style) {
	if style.dialect == positional {
		r.refusePositional(style.rows.first)
		return
	}
	for _, line := range lines {
		text := strings.TrimSpace(notation.Undirected(line.Text))
		uncommented := strings.TrimLeft(text, "#;/")
		switch {
		case r.Exhausted():
			return
		case text == "":
		case uncommented != text:
			r.remark(line.Number, uncommented, false)
		case !line.Pre || style.aside(text, line.Number) || !r.readEntry(text, line.Number, style):
			r.remark(line.Number, text, true)
		}
	}
	r.blockFolds()
	r.warnOfDialect(style)
}

func (r *reader) remark(line int, text string, prose bool) {
	if text = tidy(text); text != "" {
		r.remarks = append(r.remarks, remark{line, text, prose, line == r.lastEntry, len(r.Rows)})
	}
}

// readEntry returns false if the line is prose.
func (r *reader) readEntry(text string, number int, style style) bool {
	l, err := style.parseLine(text)
	switch {
	case errors.Is(err, errProse):
		return false
	case err != nil:
		r.mistakes.Add(number, fmt.Sprintf("cannot read %.80q: %v", text, err),
			"Write U+0061, U+0061..U+007A, U+00DF|U+0073-U+0073 or 5718;56E2;56E2,56E3. Begin a comment with #.")
		return true
	case l.doubt != "":
		r.warnings.Add(number, l.doubt, `Write a range with ".." and a sequence with a space.`)
	}
	r.warnOfUnread(l, number)
	note := tables.Note{Comment: informative(tidy(l.comment), l.chars, l.last), Refs: l.refs}
	if row := r.Add(l.chars, l.last, note, number); row != nil && style.dialect == canonical {
		r.folds = append(r.folds, foldOf(l, number))
	} else if row != nil {
		for _, v := range l.variants {
			r.Link(row, v, number)
		}
	}
	r.lastEntry = number
	r.remark(number, l.comment, false)
	return true
}

// tidy makes text one line with single spaces, and safe for any format.
func tidy(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool {
		return r <= ' ' || 0x7F <= r && r <= 0xA0 || r == 0xFFFE || r == 0xFFFF
	}), " ")
}
