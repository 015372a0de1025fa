package ianatext

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/internal/sheet"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/notation"
	"github.com/idnvar/idnvar/tables/internal/report"
	"github.com/idnvar/idnvar/tables/internal/webpage"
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
		r.readSheet(findHeader(sheet.RowsOf(cells)), sheet.RowsOf(cells))
		r.finish("Give it the header character, variants, recommended.")
	})
}

func parse(file string, read func(*reader)) (*tables.Table, []tables.Warning, error) {
	r := reader{
		mistakes: report.Log[tables.Mistake]{File: file},
		warnings: report.Log[tables.Warning]{File: file},
		table:    &tables.Table{File: file},
		rows:     map[tables.Sequence]*row{},
		cited:    map[tables.ReferenceID]bool{},
	}
	if read(&r); !r.mistakes.Empty() {
		return nil, r.warnings.List(), tables.Mistakes(r.mistakes.List())
	}
	return r.table, r.warnings.List(), nil
}

type reader struct {
	mistakes report.Log[tables.Mistake]
	warnings report.Log[tables.Warning]
	table    *tables.Table
	rows     map[tables.Sequence]*row
	spent    int // entries and mappings so far
	cited    map[tables.ReferenceID]bool
	remarks  []remark
	scripts  map[string]string // the codes of the scripts in use, by lower-case name
}

// A remark is a comment or a line of prose.
type remark struct {
	line    int
	text    string
	prose   bool // it has no comment mark
	entries int  // how many came before it
}

func (r *reader) read(text []byte) {
	fix := "A table is TOML that begins with format = 1, RFC 7940 XML, lines that begin with a code point such as U+0061, " +
		"or CSV with the header character,variants,recommended."
	if bytes.Count(text, []byte("\n"))+bytes.Count(text, []byte("<")) > maxLines {
		r.mistakes.Add(0, fmt.Sprintf("the file has more than %d lines and tags", maxLines), "Check that it is the right file.")
		return
	}
	isPage, lines := webpage.Is(text), []webpage.Line(nil)
	if isPage {
		fix, lines = "Only text inside <pre> is read from a web page. Save the table itself as text.", webpage.Lines(text)
	} else {
		for i, line := range strings.Split(string(text), "\n") {
			lines = append(lines, webpage.Line{Number: i + 1, Text: line, Pre: true})
		}
	}
	if i := slices.IndexFunc(lines, func(l webpage.Line) bool { return len(l.Text) > maxLineSize }); i >= 0 {
		r.mistakes.Add(lines[i].Number, fmt.Sprintf("the line is longer than %d bytes", maxLineSize), "Check that the file kept its line ends.")
		return
	}
	if l, separator, ok := findSheet(lines); ok && !isPage {
		r.readSheet(l, textRows(string(text), separator))
	} else {
		r.readLines(lines)
	}
	r.finish(fix)
}

// finish builds the table from what was read. The fix is for a file that holds none.
func (r *reader) finish(fix string) {
	if len(r.rows) == 0 && r.mistakes.Empty() {
		r.mistakes.Add(0, "no table was found in the file", fix)
	}
	if !r.mistakes.Empty() {
		return
	}
	r.readHeader()
	r.warnOfRemarks()
	r.build()
	later, _ := errors.AsType[tables.Mistakes](r.table.Check())
	r.mistakes.Include(later)
}

func (r *reader) readLines(lines []webpage.Line) {
	style := styleOf(lines)
	for _, line := range lines {
		text := strings.TrimSpace(notation.Undirected(line.Text))
		uncommented := strings.TrimLeft(text, "#;/")
		switch {
		case r.exhausted():
			return
		case text == "":
		case uncommented != text:
			r.remark(line.Number, uncommented, false)
		case !line.Pre || !r.readEntry(text, line.Number, style):
			r.remark(line.Number, text, true)
		}
	}
}

func (r *reader) exhausted() bool {
	return r.mistakes.Full() || r.spent > maxSpent || len(r.cited) > maxReferences
}

func (r *reader) remark(line int, text string, prose bool) {
	if text = tidy(text); text != "" {
		r.remarks = append(r.remarks, remark{line, text, prose, len(r.rows)})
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
	if row := r.add(l.chars, l.last, note, number); row != nil {
		for _, v := range l.variants {
			r.link(row, v, number)
		}
	}
	r.remark(number, l.comment, false)
	return true
}

// tidy makes text one line with single spaces, and safe for any format.
func tidy(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool {
		return r <= ' ' || 0x7F <= r && r <= 0xA0 || r == 0xFFFE || r == 0xFFFF
	}), " ")
}

// union returns the references of both lists, each once.
func union(a, b []tables.ReferenceID) []tables.ReferenceID {
	for _, id := range b {
		if !slices.Contains(a, id) {
			a = append(slices.Clip(a), id)
		}
	}
	return a
}
