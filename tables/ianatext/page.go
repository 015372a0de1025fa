package ianatext

// A web page lists its characters inside pre or in table elements. It may use the
// other of the two for its policy, which cites code points too.

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/lazy"
	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/sheet"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/webpage"
)

func (r *reader) readPage(lines []webpage.Line, all []*webpage.Table) {
	lists := map[*webpage.Table]*list{}
	for _, table := range all {
		if l := listOf(table); l != nil {
			lists[table] = l
		}
	}
	style := styleOf(lines)
	entries, outweighed := weigh(lists, lines, style)
	if !outweighed || style.dialect == positional {
		r.readLines(lines, style)
		return
	}
	if entries > 0 {
		r.warnings.Add(0, "the characters were taken from the page's <table>, and the code points inside <pre> as prose", "If that is wrong, save the right part as text.")
	}
	read := 0
	for _, line := range lines {
		text := strings.TrimSpace(notation.Undirected(line.Text))
		switch l := lists[line.Table]; {
		case r.Exhausted():
			return
		case l == nil || line.Pre:
			if entry, err := style.parseLine(text); line.Pre && err == nil && len(entry.variants) > 0 {
				r.readEntry(text, line.Number, style)
			} else {
				r.remark(line.Number, strings.TrimLeft(text, "#;/"), !startsWithCode(text))
			}
		case l.done:
		case l.forbids:
			l.done = true
			r.warnings.Add(line.Number, "this <table> seems to list characters that are not allowed, and was not read", "If they are allowed, reword its heading.")
		default:
			if read++; read == 2 {
				r.warnings.Add(line.Number, "the page has more than one <table> of characters, and all were read as one repertoire", "Remove any that lists something else.")
			}
			l.done = true
			r.readList(l)
		}
	}
	r.blockFolds()
	r.warnOfDialect(style)
}

// weigh counts the entries inside pre, and reports whether the lists are the table
// instead: they are no shorter, and say more.
func weigh(lists map[*webpage.Table]*list, lines []webpage.Line, s style) (entries int, outweighed bool) {
	inPre, varied := map[tables.Sequence]bool{}, false
	for _, line := range lines {
		if len(lists) == 0 || !line.Pre {
			continue
		}
		if l, err := s.parseLine(strings.TrimSpace(notation.Undirected(line.Text))); !errors.Is(err, errProse) {
			inPre[l.chars], varied = true, varied || len(l.variants) > 0
		}
	}
	rows, more := 0, false
	for _, l := range lists {
		for _, row := range l.rows {
			if cell := row.Cell(l.columns[0]); !l.forbids && l.isEntry(cell) {
				entry, _ := style{}.parseLine(tidy(cell))
				rows++
				more = more || !inPre[entry.chars] || l.hasVariants() && !varied
			}
		}
	}
	return len(inPre), more && rows >= len(inPre)
}

var (
	forbidding = lazy.Regexp(`(?i)disallow|prohibit|forbid|exclu[ds]|invalid|removed|\bnot (be )?(allowed|permitted|valid)`)
	harmless   = lazy.Regexp(`(?i)^(#|no\.?|)$|name|descri|glyph|symbol|script|block|code|hex|dec|utf|html|ref`)
)

// maxSideBySide bounds the work for a row. Further columns get a warning.
const maxSideBySide = 32

// A list is a table element that lists characters.
type list struct {
	layout
	rows    []sheet.Row // all but the header
	columns []int       // those with the entries; several if the rows are set side by side
	glyphs  bool        // they are not code points, but the characters themselves
	forbids bool
	done    bool
}

// listOf returns nil for a table that lays out the page, or says something else.
func listOf(table *webpage.Table) *list {
	l := &list{}
	for _, row := range table.Rows[:min(len(table.Rows), sheet.HeadRows)] {
		if slices.ContainsFunc(row.Cells, func(cell string) bool { return isCodeCell(cell) || utf8.RuneCountInString(cell) == 1 && cell != "#" }) {
			break
		}
		named := layoutOf(row)
		if row.Filled() > l.header.Filled() && (slices.Max(append(named.roles, otherColumn)) != otherColumn || slices.ContainsFunc(row.Cells, namesCodes)) {
			l.layout = named
		}
	}
	l.header.Line = 0 // a page may be all on one line
	for _, row := range table.Rows {
		if !slices.Equal(row.Cells, l.header.Cells) {
			l.rows = append(l.rows, row)
			l.roles = append(l.roles, make([]role, max(0, len(row.Cells)-len(l.roles)))...)
		}
	}
	first := l.findColumn()
	if first < 0 {
		return nil
	}
	l.columns = []int{first}
	for i, heading := range l.header.Cells {
		if i > first && heading != "" && heading == l.header.Cell(first) && len(l.columns) < maxSideBySide {
			l.columns = append(l.columns, i)
		}
	}
	l.forbids = forbidding().MatchString(table.Title + " " + l.header.Cell(first))
	return l
}

// findColumn returns the column of code points or else of characters, or -1.
func (l *list) findColumn() int {
	marked, bare, single := make([]int, len(l.roles)+1), make([]int, len(l.roles)+1), make([]int, len(l.roles)+1)
	for _, row := range l.rows {
		for i, cell := range row.Cells {
			c := cursor{rest: withoutGlyph(tidy(notation.Undirected(cell)))}
			switch code, _ := c.code(); {
			case l.roles[i].holdsVariants():
			case !isCodeCell(cell):
				if l.roles[i] == characterColumn && utf8.RuneCountInString(cell) == 1 {
					single[i]++
				}
			case c.prefixed || notation.IsCode(cell):
				marked[i]++
			case namesCodes(l.header.Cell(i)) || i < nearby && isCaption(strings.Join(row.Cells[:min(len(row.Cells), nearby)], " "), code):
				bare[i]++ // a year and a house number are hexadecimal too
			}
		}
	}
	for i, counts := range [][]int{marked, bare, single} {
		most := slices.Max(counts)
		if l.glyphs = i == 2; most > 0 && (!l.glyphs || 2*most >= len(l.rows)) {
			return slices.IndexFunc(counts, func(n int) bool { return 2*n > most })
		}
	}
	return -1
}

// nearby is how many cells of a row are searched for the name of its code point.
const nearby = 8

func namesCodes(heading string) bool {
	heading = strings.ToLower(heading)
	return len(heading) < 30 && !strings.Contains(heading, "dec") && !strings.Contains(heading, "name") &&
		(strings.Contains(heading, "code") || strings.Contains(heading, "hex"))
}

// isCodeCell reports whether a cell is meant as a code point, a sequence or a range.
func isCodeCell(cell string) bool {
	_, err := style{}.parseLine(tidy(notation.Undirected(cell)))
	return !errors.Is(err, errProse)
}

func (l *list) isEntry(cell string) bool { return l.glyphs || isCodeCell(cell) }

func (l *list) hasVariants() bool { return slices.ContainsFunc(l.roles, role.holdsVariants) }

func (r *reader) readList(l *list) {
	r.warnOfColumns(l)
	var rows []sheet.Row
	for _, row := range l.rows {
		text := strings.Join(row.Cells, " ")
		switch {
		case r.Exhausted():
			return
		case slices.ContainsFunc(row.Cells, func(cell string) bool { return strings.EqualFold(cell, "DISALLOWED") }):
			r.warnings.Add(row.Line, fmt.Sprintf("%.40q says DISALLOWED, and was not read", tidy(text)), "Remove the row, or the word.")
		case !l.isEntry(row.Cell(l.columns[0])) && (row.Filled() <= 1 || !l.hasVariants()):
			r.remark(row.Line, text, true)
		case l.hasVariants() || l.glyphs:
			rows = append(rows, row)
		default:
			r.readListRow(l, row)
		}
	}
	if len(rows) == 0 {
		return
	}
	if len(l.columns) > 1 {
		r.mistakes.Add(rows[0].Line, "the <table> has several entries side by side", "Save it as a spreadsheet with one character in each row.")
		return
	}
	for i, role := range l.roles {
		if role == characterColumn {
			l.roles[i] = otherColumn
		}
	}
	l.roles[l.columns[0]] = characterColumn
	r.readSheet(layout{roles: l.roles}, func() sheet.Rows { return sheet.Replay(rows) })
}

// readListRow reads a row without variants as a line of text, with its other cells as the comment.
func (r *reader) readListRow(l *list, row sheet.Row) {
	var comment []string
	for i, cell := range row.Cells {
		if len(l.columns) == 1 && i != l.columns[0] && utf8.RuneCountInString(cell) > 1 { // not the character itself
			comment = append(comment, cell)
		}
	}
	for _, column := range l.columns {
		cell := notation.Undirected(row.Cell(column))
		entries := strings.Split(cell, "\n")
		if len(entries) == 1 || slices.ContainsFunc(entries, func(line string) bool { return !isCodeCell(line) }) {
			entries = []string{cell}
		} else if row.Filled() > 1 {
			r.warnings.Add(row.Line, "each line of the cell was read as an entry of its own", "If they are one sequence, put them on one line.")
		}
		for _, entry := range entries {
			if !r.readEntry(tidy(entry+" # "+strings.Join(comment, " ")), row.Line, style{}) {
				r.remark(row.Line, entry, true)
			}
			comment = nil
		}
	}
}

// warnOfColumns points out the columns that may be meant to take effect, and have none.
func (r *reader) warnOfColumns(l *list) {
	coded := map[int]int{} // the first line on which a column has another code point
	for _, row := range slices.Backward(l.rows) {
		if !l.isEntry(row.Cell(l.columns[0])) {
			continue
		}
		for i, cell := range row.Cells {
			if notation.IsCode(cell) && cell != row.Cell(l.columns[0]) && isCodeCell(cell) {
				coded[i] = row.Line
			}
		}
	}
	for i, role := range l.roles {
		switch heading := l.header.Cell(i); {
		case role.holdsVariants() || slices.Contains(l.columns, i):
		case coded[i] > 0 && heading == "":
			r.mistakes.Add(coded[i], fmt.Sprintf("column %d of the <table> has code points too, and no heading says whether they are variants", i+1), knownHeadings)
		case coded[i] > 0 || role == otherColumn && !harmless().MatchString(heading):
			r.warnOfUnreadColumn(heading, l.rows[0].Line)
		}
	}
}
