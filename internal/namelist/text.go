package namelist

// This file tells a sheet from a list that has one name a line, and reads the latter.

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/lazy"
	"github.com/idnvar/idnvar/internal/sheet"
)

// IsComment reports whether a line is a comment in any kind of list.
func IsComment(line string) bool { return sheet.IsComment(line) || strings.HasPrefix(line, "//") }

// isRule knows the line that a database's client or Markdown draws under a header.
func isRule(cells ...string) bool {
	drawn := false
	for _, cell := range cells {
		if strings.Trim(cell, "-=+:| ") != "" {
			return false
		}
		drawn = drawn || strings.Contains(cell, "---") || strings.Contains(cell, "===")
	}
	return drawn
}

var footer = lazy.Regexp(`^(?:\(\d+ [\pL ]+\)|\d+ rows? (?:in set|selected).*|([\pL ]+)(?::| ) *\d[\d,]*(?: [\pL ]+)?)$`)

// isFooter knows a line such as "(4 rows)" or "Total: 4".
func isFooter(line string) bool {
	if !strings.ContainsAny(line, " :") {
		return false
	}
	match := footer().FindStringSubmatch(line)
	return match != nil && (match[1] == "" || totalWords.has(match[1]) && (strings.Contains(line, ":") || isCapitalised(line)))
}

// Uncomment returns a line without its comment and its spaces.
func Uncomment(line string) string {
	if line = sheet.Trim(line); IsComment(line) || sheet.IsFence(line) {
		return ""
	}
	for _, mark := range []string{"#", "//"} {
		if i := strings.Index(line, mark); i > 0 && (line[i-1] == ' ' || line[i-1] == '\t') {
			line = sheet.Trim(line[:i])
		}
	}
	return line
}

// A dialect is how a sheet is written as text.
type dialect struct {
	separator string
	stated    bool // by Excel's first line, such as sep=;
	lines     int  // how many have the separator
}

// findDialect takes the separator that most lines have outside quotes. Commas lose a tie,
// since they also occur in numbers.
func findDialect(head []string) dialect {
	best := dialect{separator: ","}
	for _, separator := range []string{"\t", ";", "|", ","} {
		if len(head) > 0 && strings.EqualFold(strings.Trim(head[0], `" `), "sep="+separator) {
			return dialect{separator, true, len(head)}
		}
		n := count(head, func(line string) bool {
			cells, closed := sheet.Split(line, separator)
			return !strings.HasPrefix(line, "//") && !strings.HasPrefix(line, "# ") && (len(cells) > 2 || closed && len(cells) > 1)
		})
		if n > best.lines {
			best = dialect{separator, false, n}
		}
	}
	return best
}

func (d dialect) rows(in *lines) sheet.Rows {
	return (&sheet.Reader{Lines: in.next, Separator: d.separator, Limit: maxLine, Comment: func(line string) bool {
		first, _, several := strings.Cut(sheet.Trim(line), d.separator)
		return d.stated && in.number == 1 || isRemark(first, !several)
	}}).Read
}

// sheetIn reports whether lines are those of a sheet, whatever their file is called: most have
// one separator, and a column has names. It takes least such lines to tell.
func sheetIn(head []string, least int) (dialect, bool) {
	var said []string
	for _, line := range head {
		if line = Uncomment(line); line != "" && !isRule(line) {
			said = append(said, line)
		}
	}
	d := findDialect(said)
	if d.lines < least || 2*d.lines <= len(said) {
		return d, false
	}
	rows := make([]sheet.Row, len(said))
	for i, line := range said {
		rows[i].Cells, _ = sheet.Split(line, d.separator)
		rows[i].Line = i + 1
	}
	return d, len(newHead(rows).likely()) > 0
}

// headingIn returns the number of the last line of the title and heading of a plain list, or 0.
// One word may be a label, so it must be a known heading, and written unlike the names.
func headingIn(head []string) (last int) {
	var rows []sheet.Row
	for i, line := range head {
		if line = Uncomment(line); line != "" && !isFooter(line) {
			rows = append(rows, sheet.Row{Cells: []string{line}, Line: i + 1})
		}
	}
	const mostHeadings = 4
	for i := 0; i < min(len(rows)-1, mostHeadings); i++ {
		line, rest := rows[i].Cell(0), rows[i+1:]
		phrase := strings.Contains(line, " ") && !slices.ContainsFunc(strings.Fields(line), isDomain)
		first, _ := utf8.DecodeRuneInString(line)
		switch whole := mostly(rest, 0, isDomain); {
		case isRule(rest[0].Cell(0)) && !isDomain(line), isRule(line) && i > 0:
		case headsNames(line) && !hasDigit(line) && (whole || !isLabel(line) && mostly(rest, 0, isLabel)):
		case phrase && !unicode.IsLower(first) && (whole || slices.ContainsFunc(strings.Fields(line), domainHeadings.has)):
		default:
			return last
		}
		last = rows[i].Line
	}
	return last
}

// openLines has r read a list that has one name a line.
func (r *Reader) openLines(head []string) {
	heading, hinted := headingIn(head), false
	r.read = func() (Entry, error) {
		line, err := r.lines.next()
		line, number := Uncomment(line), r.lines.number
		switch {
		case number <= heading:
			if line != "" && !isRule(line) {
				r.notef(number, "passed over: the heading %.60q", line)
			}
			return Entry{}, err
		case isFooter(line):
			r.notef(number, "passed over: a total")
			return Entry{}, err
		case !hinted && number <= sheet.HeadRows && strings.ContainsAny(line, ",;\t"):
			hinted = true
			r.note(Note{Line: number, Text: "each line is taken whole, though this file may have columns", Choice: Column})
		}
		return Entry{Text: line, Line: number}, err
	}
}
