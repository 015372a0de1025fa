package ianatext

// This file reads the rows of a spreadsheet. What a cell means may depend on the rest
// of its column and on other rows, so the sheet is surveyed first.

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/lazy"
	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/sheet"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/roster"
)

type sheetReader struct {
	*reader
	layout
	coded   []bool                     // by column: it holds code points
	tallies []tally                    // by column
	named   map[tables.Sequence]string // for each row, all the characters of its variants
	warned  map[kind]bool
}

// A kind is a guess that needs only one warning for a sheet.
type kind int

const (
	zerosKind kind = iota
	spacesKind
	markKind // and the number of the column
)

func (s *sheetReader) warnOnce(k kind, line int, problem, fix string) {
	if !s.warned[k] {
		s.warned[k] = true
		s.warnings.Add(line, problem, fix)
	}
}

// readSheet reads the rows that open gives, from the first each time that it is called.
func (r *reader) readSheet(l layout, open func() sheet.Rows) {
	s := sheetReader{reader: r, layout: l, warned: map[kind]bool{}}
	if l.guessed && !s.readFirstRow(open()) {
		return
	}
	for i, heading := range s.header.Cells {
		if s.roles[i] == otherColumn && tidy(heading) != "" && !strings.Contains(strings.ToLower(heading), "name") {
			r.warnOfUnreadColumn(heading, s.header.Line)
		}
	}
	if s.header.Line > 0 && !slices.ContainsFunc(s.header.Cells, isWordy) {
		r.warnings.Add(s.header.Line, "the row was read as a header, not as an entry", knownHeadings)
	}
	if s.likeRFC {
		r.warnings.Add(s.header.Line, "the columns were read as this header names them, not as those of RFC 3743", "If they are meant as in RFC 3743, begin the header with #.")
	}
	s.survey(open)
	r.Sets = true
	for rows := open(); !r.Exhausted(); {
		row, err := rows()
		if errors.Is(err, io.EOF) {
			break
		}
		// An unclosed quote is a mistake only if it swallows rows, which readRow tells.
		if err != nil && !errors.Is(err, sheet.ErrUnclosed) {
			r.mistakes.Add(0, "the spreadsheet cannot be read: "+err.Error(), "Save it again.")
			break
		}
		switch {
		case s.isEmpty(row):
		case sheet.IsFailure(row.Cell(0)):
			r.warnings.Add(row.Line, fmt.Sprintf("the row begins with %.20q, a formula that failed, and was not read", row.Cell(0)), "Type the cell again.")
		case row.Line < s.header.Line:
			r.remark(row.Line, strings.Join(row.Cells, " "), true)
		default:
			s.readRow(row)
		}
	}
}

func (r *reader) warnOfUnreadColumn(heading string, line int) {
	r.warnings.Add(line, fmt.Sprintf("the column %.40q is not read", heading), knownHeadings)
}

func (s *sheetReader) isEmpty(row sheet.Row) bool {
	text := strings.Join(row.Cells, " ")
	return strings.HasPrefix(text, "sep=") || sheet.IsFence(text) || tidy(text) == "" || slices.Equal(row.Cells, s.header.Cells)
}

// isWordy reports whether a cell has words, which no entry has.
func isWordy(cell string) bool {
	_, err := readSubject(cell, nil)
	return err != nil && len(cell) > 1 && !strings.ContainsAny(cell, "0123456789") && !strings.Contains(cell, "..") && !strings.Contains(cell, "…")
}

// readFirstRow looks at the first row of a sheet in which no sure header was found.
// It may be a header without variants, or one that is not understood.
func (s *sheetReader) readFirstRow(rows sheet.Rows) (ok bool) {
	row, err := rows()
	for err == nil && (s.isEmpty(row) || sheet.IsFailure(row.Cell(0))) {
		row, err = rows()
	}
	if err != nil || !isWordy(row.Cell(0)) {
		return true
	}
	if s.layout = layoutOf(row); slices.Contains(s.roles, characterColumn) && (row.Filled() > 1 || len(row.Cell(0)) <= len("code points")) {
		return true
	}
	s.mistakes.Add(row.Line, fmt.Sprintf("the first row, which begins with %.40q, looks like a title or a header, but no row names the columns in known words", row.Cell(0)), knownHeadings)
	return false
}

// survey finds the columns of code points and of marks, and what each row names.
func (s *sheetReader) survey(open func() sheet.Rows) {
	each := func(visit func(row sheet.Row)) {
		rows := open()
		for row, err := rows(); err == nil; row, err = rows() {
			if row.Line >= s.header.Line && !s.isEmpty(row) {
				row.Cells = row.Cells[:min(len(row.Cells), len(s.roles))]
				visit(row)
			}
		}
	}
	votes := make([]int, len(s.roles))
	s.coded, s.tallies, s.named = make([]bool, len(s.roles)), make([]tally, len(s.roles)), map[tables.Sequence]string{}
	each(func(row sheet.Row) {
		text := s.textOf(row)
		for i, cell := range row.Cells {
			first, _, _ := strings.Cut(cell, "..")
			switch {
			case s.roles[i].holdsVariants():
				s.tallies[i].add(bare(cell), text)
			case s.roles[i] != characterColumn || cell == "":
			case isCode(first) || isShortCode(first) || scientific().MatchString(cell):
				votes[i]++
			default:
				votes[i]--
			}
		}
	})
	for i, n := range votes {
		s.coded[i] = n > 0 && !strings.Contains(strings.ToLower(s.header.Cell(i)), "dec")
	}
	for i, anyCoded := 0, slices.Contains(s.coded, true); i < len(s.roles); i++ {
		s.coded[i] = s.coded[i] || anyCoded && s.roles[i].holdsVariants()
	}
	each(s.noteNames)
}

func (s *sheetReader) noteNames(row sheet.Row) {
	var subject, named tables.Sequence
	for i, cell := range row.Cells {
		if cell = bare(cell); s.coded[i] {
			cell, _ = withZeros(cell) // readRow reports what cannot be read
		}
		if s.roles[i] == characterColumn {
			chars, _ := readCell(cell)
			subject = cmp.Or(subject, chars)
		} else if s.roles[i].holdsVariants() {
			for _, item := range itemsOf(cell) {
				if chars, _ := readCell(item); len(named) < maxNamed {
					named += chars
				}
			}
		}
	}
	s.named[subject] = cmp.Or(s.named[subject], string(named))
}

const maxNamed = 4 * roster.MaxVariants // bytes

func bare(cell string) string { return strings.Trim(cell, "\" \t\u00A0") }

func (s *sheetReader) textOf(row sheet.Row) (text rowText) {
	for i, cell := range row.Cells[:min(len(row.Cells), len(s.roles))] {
		switch cell = bare(cell); {
		case s.roles[i] == characterColumn:
			text.subject = cmp.Or(text.subject, cell)
		case s.roles[i] == variantsColumn && !isBlank(cell):
			text.variants = cmp.Or(text.variants, cell)
		}
	}
	return text
}

// A sheetRow is what has been read of a row.
type sheetRow struct {
	text     rowText
	line     int
	subject  *tables.Entry
	variants []roster.Variant
	marked   role // the column that said yes, if any
	note     tables.Note
}

func (s *sheetReader) readRow(cells sheet.Row) {
	row := sheetRow{text: s.textOf(cells), line: cells.Line}
	// The character comes first, since what a variant means may depend on it.
	for _, subjects := range []bool{true, false} {
		for i, cell := range cells.Cells {
			if cell = bare(cell); cell == "" || subjects != (i < len(s.roles) && s.roles[i] == characterColumn) {
				continue
			}
			if err := s.readColumn(&row, i, cell); err != nil {
				s.mistakes.Add(row.line, fmt.Sprintf("cannot read %.40q in column %d: %v", cell, i+1, err),
					`Write a character as ü or U+00FC, a sequence as ue, a range as a..z, and several variants as "ue, u".`)
				return
			}
		}
	}
	applyMarks(row.variants, row.marked)
	switch subject := row.subject; {
	case subject == nil && len(row.variants) == 0:
	case subject == nil || subject.Last != 0 && len(row.variants) > 0:
		s.mistakes.Add(row.line, "the row has variants, but no one character that they belong to", "Give each character with variants a row of its own.")
	case len(row.variants) > roster.MaxVariants:
		s.mistakes.Add(row.line, fmt.Sprintf("the row has more than %d variants", roster.MaxVariants), "Check its quotes.")
	default:
		if added := s.Add(subject.Chars, subject.Last, row.note, row.line); added != nil {
			s.join(added, row.variants, row.line)
		}
		// A comment that calls a variant blocked is no surprise beside one that is.
		if !slices.ContainsFunc(row.variants, func(v roster.Variant) bool { return v.Blocked }) {
			s.warnOfRuling(row.note.Comment, row.line)
		}
	}
}

var ruling = lazy.Regexp(`(?i)^\W*(block(ed)?|not (allowed|permitted)|disallowed|excluded|prohibited|forbidden)\b`)

// warnOfRuling points out a comment that takes back what its row says.
func (s *sheetReader) warnOfRuling(comment string, line int) {
	if ruling().MatchString(comment) {
		s.warnings.Add(line, fmt.Sprintf("the comment %.40q has no effect", comment),
			"Put blocked variants in a column headed blocked, and remove the row of a character that is not allowed.")
	}
}

func (s *sheetReader) readColumn(row *sheetRow, i int, cell string) (err error) {
	switch {
	case s.guessed && i > 0 && row.subject != nil && isNameOf(cell, row.subject.Chars):
	case i >= len(s.roles):
		return errors.New("it has no column; put several variants in one cell, and name the columns in a header")
	case len(cell) > maxLineSize || swallowsRows(cell):
		return errors.New("its closing quote seems to be missing")
	case s.roles[i] == commentColumn:
		row.note.Comment = tidy(cell)
	case s.roles[i] == characterColumn:
		if cell, err = s.restore(cell, i, row.line); err == nil {
			row.subject, err = readSubject(cell, row.subject)
		}
	case s.roles[i].holdsVariants():
		return s.readVariantsColumn(row, i, cell)
	}
	return err
}

// isNameOf reports whether a cell is the Unicode name of a character.
func isNameOf(cell string, chars tables.Sequence) bool {
	c := []rune(chars)
	return len(c) == 1 && strings.EqualFold(cell, ucd.Name(c[0]))
}

func (s *sheetReader) readVariantsColumn(row *sheetRow, i int, cell string) error {
	isMark, yes, err := s.readMark(cell, i, row.text, row.line)
	switch {
	case yes && row.marked != otherColumn && row.marked != s.roles[i]:
		return errors.New("a variant cannot be both recommended and blocked")
	case yes:
		row.marked = s.roles[i]
		return nil
	case isMark || err != nil:
		return err
	}
	if cell, err = s.restore(cell, i, row.line); err != nil {
		return err
	}
	var subject tables.Sequence
	if row.subject != nil {
		subject = row.subject.Chars
	}
	more, err := s.readVariants(cell, s.roles[i], subject, row.line)
	row.variants = append(row.variants, more...)
	return err
}

// restore undoes what a spreadsheet does to a column of code points.
func (s *sheetReader) restore(cell string, column, line int) (string, error) {
	if !s.coded[column] && !scientific().MatchString(cell) {
		return cell, nil
	}
	const fix = "Write code points with U+, which a spreadsheet leaves alone."
	padded, err := withZeros(cell)
	if err == nil && padded != cell {
		s.warnOnce(zerosKind, line, fmt.Sprintf("%.40q was read as %.60s, and others like it, since a spreadsheet drops the zeros of a code point", cell, padded), fix)
	} else if len(cell) == 1 && '0' <= cell[0] && cell[0] <= '9' {
		s.warnings.Add(line, fmt.Sprintf("%q was read as a digit, but a spreadsheet also makes one of a code point such as 00E9", cell), fix)
	}
	return padded, err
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
func (r *reader) join(subject *roster.Row, variants []roster.Variant, line int) {
	for _, v := range variants {
		r.Link(subject, v, line)
		other := r.Row(v.Chars, line)
		r.Link(other, roster.Variant{Chars: subject.Chars, Blocked: v.Blocked}, line)
		for _, w := range variants {
			if !v.Blocked && !w.Blocked {
				r.Link(other, roster.Variant{Chars: w.Chars}, line)
			}
		}
	}
}

func (r *reader) warnOfRowless() {
	for _, row := range r.InOrder() {
		if !r.Admits(row.Chars) && slices.ContainsFunc(row.Variants, func(v roster.Variant) bool { return !v.Blocked }) {
			r.warnings.Add(row.Line, notation.Describe(string(row.Chars))+" is a variant, but is not in the repertoire",
				"Give each of its characters a row, or no primary can hold them. One row may hold a range, as in a..z.")
		}
	}
}
