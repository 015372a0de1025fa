package ianatext

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/sheet"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/notation"
	"github.com/idnvar/idnvar/tables/internal/webpage"
)

// A role is what a column of a spreadsheet holds.
type role uint8

const (
	otherColumn role = iota
	characterColumn
	variantsColumn
	recommendedColumn
	blockedColumn
	commentColumn
)

func roleOf(heading string) role {
	heading = strings.ToLower(tidy(strings.NewReplacer("_", " ", "-", " ").Replace(heading)))
	has := func(words ...string) bool {
		return strings.Count(heading, " ") < 3 && slices.ContainsFunc(words, func(word string) bool { return strings.Contains(heading, word) })
	}
	switch {
	case has("name"):
		return otherColumn
	case has("comment", "note", "remark"):
		return commentColumn
	case has("recommend", "prefer"):
		return recommendedColumn
	case has("block"):
		return blockedColumn
	case has("variant", "equivalent"):
		return variantsColumn
	case has("char", "letter", "code point", "codepoint"):
		return characterColumn
	}
	return otherColumn
}

// A layout says what the columns of a spreadsheet hold.
type layout struct {
	header sheet.Row // on line 0 if there is none
	roles  []role
}

func usualLayout() layout {
	return layout{roles: []role{characterColumn, variantsColumn, recommendedColumn}}
}

// layoutOf returns the layout that a row gives, and whether it is a header.
func layoutOf(row sheet.Row) (layout, bool) {
	l := layout{header: row}
	for _, heading := range row.Cells {
		l.roles = append(l.roles, roleOf(heading))
	}
	return l, slices.Contains(l.roles, characterColumn) && slices.ContainsFunc(l.roles, role.holdsVariants)
}

func findHeader(rows sheet.Rows) layout {
	for row, err := rows(); err == nil && row.Line <= sheet.HeadRows; row, err = rows() {
		if l, ok := layoutOf(row); ok {
			return l
		}
	}
	return usualLayout()
}

func textRows(text, separator string) sheet.Rows {
	isComment := func(line string) bool { return strings.HasPrefix(line, "#") }
	return (&sheet.Reader{Lines: sheet.LinesOf(text), Separator: separator, Comment: isComment, Limit: math.MaxInt}).Read
}

// findSheet recognises a spreadsheet by its header or, if it has none, by first
// cells that no other format has.
func findSheet(all []webpage.Line) (l layout, separator string, ok bool) {
	var lines []string
	for _, line := range all[:min(len(all), sheet.HeadRows)] {
		lines = append(lines, line.Text)
	}
	rfcLine := regexp.MustCompile(`^\s*(?:U\+)?[[:xdigit:]]{4,6}(?:\([\d,]+\)|\s*\||[^,;]*#)`)
	if slices.ContainsFunc(lines, rfcLine.MatchString) {
		return layout{}, "", false
	}
	for i, line := range lines {
		for _, separator := range []string{",", ";", "\t"} {
			row, _ := textRows(line, separator)() // a heading may lack its closing quote
			row.Line = i + 1
			if l, ok = layoutOf(row); !ok {
				continue
			}
			// The columns of RFC 3743 may have headings too.
			rfc3743 := separator == ";" && slices.Equal(l.roles, []role{characterColumn, recommendedColumn, variantsColumn}) &&
				slices.ContainsFunc(lines[i+1:], func(line string) bool {
					cell, _, _ := strings.Cut(line, ";")
					return isCode(strings.TrimSpace(cell))
				})
			return l, separator, !rfc3743
		}
	}

	firstCell := regexp.MustCompile(`^\s*"?(?:[^\s"#]\pM*|\S\.\.\S)"?\s*([,;\t]|$)|^\s*"?[Uu]\+[[:xdigit:]]{4,6}"?\s*(,)`)
	separator, votes := ",", 0
	for _, line := range slices.Backward(lines) {
		m := firstCell.FindStringSubmatch(line)
		switch {
		case strings.Trim(line, " \t,;") == "" || line[0] == '#':
		case m == nil || strings.Contains(line, "\tU+"):
			votes--
		default:
			if votes++; m[1]+m[2] != "" {
				separator = m[1] + m[2]
			}
		}
	}
	return usualLayout(), separator, votes > 0
}

func (c role) holdsVariants() bool {
	return c == variantsColumn || c == recommendedColumn || c == blockedColumn
}

func (r *reader) readSheet(l layout, rows sheet.Rows) {
	for i, heading := range l.header.Cells {
		if l.roles[i] == otherColumn && tidy(heading) != "" && !strings.Contains(strings.ToLower(heading), "name") {
			r.warnings.Add(l.header.Line, fmt.Sprintf("the column %.40q is not read", heading),
				"The columns that are read are character, variants, recommended, blocked and comment.")
		}
	}
	for !r.exhausted() {
		row, err := rows()
		if errors.Is(err, io.EOF) {
			break
		}
		// An unclosed quote is a mistake only if it swallows rows, which readRow tells.
		if err != nil && !errors.Is(err, sheet.ErrUnclosed) {
			r.mistakes.Add(0, "the spreadsheet cannot be read: "+err.Error(), "Save it again.")
			break
		}
		switch text := strings.Join(row.Cells, " "); {
		case strings.HasPrefix(text, "sep=") || tidy(text) == "" || slices.Equal(row.Cells, l.header.Cells):
		case row.Line < l.header.Line:
			r.remark(row.Line, text, true)
		default:
			r.readRow(l.roles, row.Cells, row.Line)
		}
	}
	r.warnOfRowless()
}

func (r *reader) readRow(roles []role, cells []string, line int) {
	var (
		subject  *tables.Entry
		variants []variant
		note     tables.Note
	)
	for i, cell := range cells {
		var err error
		switch cell = strings.Trim(cell, "\" \t\u00A0"); {
		case cell == "":
		case i >= len(roles):
			err = errors.New("it has no column; put several variants in one cell, and name the columns in a header")
		case len(cell) > maxLineSize || swallowsRows(cell):
			err = errors.New("its closing quote seems to be missing")
		case roles[i] == commentColumn:
			note.Comment = tidy(cell)
		case roles[i] == characterColumn:
			subject, err = readSubject(cell, subject)
		case roles[i].holdsVariants():
			var more []variant
			more, err = r.readVariants(cell, roles[i], line)
			variants = append(variants, more...)
		}
		if err != nil {
			r.mistakes.Add(line, fmt.Sprintf("cannot read %.40q in column %d: %v", cell, i+1, err),
				`Write a character as ü or U+00FC, a sequence as ue, a range as a..z, and several variants as "ue, u".`)
			return
		}
	}
	switch {
	case subject == nil && len(variants) == 0:
	case subject == nil || subject.Last != 0 && len(variants) > 0:
		r.mistakes.Add(line, "the row has variants, but no one character that they belong to", "Give each character with variants a row of its own.")
	case len(variants) > maxVariants:
		r.mistakes.Add(line, fmt.Sprintf("the row has more than %d variants", maxVariants), "Check its quotes.")
	default:
		if row := r.add(subject.Chars, subject.Last, note, line); row != nil {
			r.join(row, variants, line)
		}
	}
}

// swallowsRows reports whether a cell runs on over what look like further rows.
func swallowsRows(cell string) bool {
	_, rest, _ := strings.Cut(cell, "\n")
	for line := range strings.Lines(rest) {
		if at := strings.IndexAny(line, ",;\t"); at > 0 && (utf8.RuneCountInString(line[:at]) == 1 || isCode(line[:at])) {
			return true
		}
	}
	return false
}

// join makes a character and its variants into a set.
func (r *reader) join(subject *row, variants []variant, line int) {
	for _, v := range variants {
		r.link(subject, v, line)
		other := r.row(v.chars, line)
		r.link(other, variant{chars: subject.chars, blocked: v.blocked}, line)
		for _, w := range variants {
			if !v.blocked && !w.blocked {
				r.link(other, variant{chars: w.chars}, line)
			}
		}
	}
}

func (r *reader) warnOfRowless() {
	for _, chars := range slices.Sorted(maps.Keys(r.rows)) {
		row := r.rows[chars]
		if !r.admits(chars) && slices.ContainsFunc(row.variants, func(v variant) bool { return !v.blocked }) {
			r.warnings.Add(row.line, notation.Describe(string(chars))+" is a variant, but is not in the repertoire",
				"Give each of its characters a row, or no primary can hold them. One row may hold a range, as in a..z.")
		}
	}
}

// readSubject reads a character column. If a row has two, such as a character
// and its code point, they must agree.
func readSubject(cell string, earlier *tables.Entry) (*tables.Entry, error) {
	from, to, isRange := strings.Cut(strings.Replace(cell, "…", "..", 1), "..")
	first, err := readCell(from)
	e := &tables.Entry{Chars: first}
	if isRange && err == nil {
		var last tables.Sequence
		last, err = readCell(to)
		e.Last, _ = utf8.DecodeRuneInString(string(last))
		if err == nil && (len([]rune(first)) != 1 || len([]rune(last)) != 1 || last < first) {
			err = errors.New("a range runs from one character up to another")
		}
	}
	if err == nil && earlier != nil && (earlier.Chars != e.Chars || earlier.Last != e.Last) {
		err = errors.New("an earlier column of the row has another character")
	}
	return e, err
}

func (r *reader) readVariants(cell string, column role, line int) ([]variant, error) {
	if slices.Contains([]string{"-", "–", "—", "none", "n/a"}, strings.ToLower(cell)) {
		return nil, nil
	}
	var variants []variant
	for item := range strings.FieldsFuncSeq(cell, func(c rune) bool { return strings.ContainsRune(",;|/\n，、", c) }) {
		// Spaces join code points, as in every other format, and part anything else.
		words := strings.Fields(item)
		if !slices.ContainsFunc(words, func(word string) bool { return !isCode(word) }) && len(words) > 0 {
			words = []string{item}
		}
		for _, word := range words {
			chars, err := readCell(word)
			if err != nil {
				return nil, err
			}
			if c := []rune(chars); len(c) > 1 && unicode.Is(unicode.Han, c[0]) {
				r.warnings.Add(line, notation.Describe(string(chars))+" was read as one sequence", "If these are several variants, put commas between them.")
			}
			variants = append(variants, variant{chars: chars, recommended: column == recommendedColumn, blocked: column == blockedColumn})
		}
	}
	return variants, nil
}

func isCode(word string) bool {
	_, isHex := notation.Hex(word)
	return notation.IsCode(word) || isHex && strings.ContainsAny(word, "0123456789")
}

// readCell reads a character or a sequence. It refuses a word, since a total or
// a note under the table must not become an entry.
func readCell(cell string) (tables.Sequence, error) {
	const longest = 4
	words := strings.Fields(cell)
	if len(words) == 0 {
		return "", errors.New("a character is missing")
	}
	if escaped, ok := strings.CutPrefix(words[0], "'"); ok && escaped != "" {
		words[0] = escaped // how a spreadsheet keeps - from being a formula
	}
	coded := isCode(words[0])
	for i, word := range words {
		if isCode(word) && !notation.IsCode(word) {
			words[i] = "U+" + word
		}
	}
	chars, err := notation.Parse(strings.Join(words, " "))
	n := utf8.RuneCountInString(chars)
	odd := func(c rune) bool { return c < utf8.RuneSelf && !unicode.IsLower(c) }
	if err == nil && (n == 0 || !coded && n > 1 && (n > longest || strings.ContainsFunc(chars, odd))) {
		err = errors.New("it is neither a character nor a short sequence of letters")
	}
	return tables.Sequence(chars), err
}
