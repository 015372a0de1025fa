package ianatext

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/roster"
	"github.com/idnvar/idnvar/tables/internal/webpage"
)

// A style is what a file as a whole says about its ambiguous lines.
type style struct {
	marked  bool          // its entries have U+ or columns, so a bare number begins none
	alone   map[rune]bool // the code points that have a line to themselves
	dialect dialect
	rows    span // those that show the dialect
}

func styleOf(lines []webpage.Line) style {
	s := style{alone: map[rune]bool{}}
	s.dialect, s.rows = dialectOf(lines)
	for _, line := range lines {
		c := cursor{rest: strings.TrimSpace(line.Text)}
		first, ok := c.code()
		if !ok || !line.Pre {
			continue
		}
		data, _, _ := strings.Cut(c.rest, "#")
		s.marked = s.marked || c.prefixed || strings.ContainsAny(data, ";|")
		if more, _ := c.sequence(); more == "" {
			s.alone[first] = true
		}
	}
	return s
}

// An entryLine is a line of RFC 3743, of RFC 4290 or of a list.
type entryLine struct {
	chars    tables.Sequence
	last     rune
	refs     []tables.ReferenceID
	variants []roster.Variant
	comment  string
	unread   string // what was taken as a comment without a comment mark
	doubt    string // a guess that the user should know of
}

var errProse = errors.New("not an entry")

// parseLine returns errProse for a line that is not meant as an entry.
func (s style) parseLine(text string) (entryLine, error) {
	text = withoutGlyph(text)
	data, comment, _ := strings.Cut(text, "#")
	if old, changed, ok := strings.Cut(data, "-->"); ok && strings.Contains(old, ";") && strings.Contains(changed, ";") {
		return entryLine{}, errProse // a list of changes
	}
	c := cursor{rest: data}
	first, ok := c.code()
	if !ok {
		return entryLine{}, unreadableCode(data)
	}
	// A year and a house number are hexadecimal too.
	next := strings.TrimSpace(c.rest)
	sure := c.prefixed || next != "" && strings.ContainsAny(next[:1], ";|") || strings.HasPrefix(next, "(") && strings.Contains(next, ";")

	l := entryLine{comment: strings.TrimLeft(comment, "# \t")}
	err := s.parseData(&c, first, &l)
	sure = sure || isAllowedProperty(c.rest)
	switch name := strings.TrimSpace(c.rest); {
	case !sure && (err != nil || !isCaption(name, first) || s.marked && !namesChar(name, first)):
		return l, errProse
	case err != nil:
		return l, err
	case name == "":
	case len(l.variants) == 0 && isSentence(name):
		return l, errProse
	case name == c.rest[:len(name)] && (name[0] != '(' || strings.Contains(name, ";")), startsWithCode(name), strings.ContainsAny(name[:1], ";|,:.") && utf8.RuneCountInString(name) > 1:
		return l, fmt.Errorf("%.20q is out of place", name)
	default:
		l.comment = name + " " + l.comment
		l.unread = name
	}
	return l, nil
}

func (s style) parseData(c *cursor, first rune, l *entryLine) error {
	if err := s.parseChars(c, first, l); err != nil {
		return err
	}
	var err error
	switch {
	case c.take("|"):
		l.variants, err = c.variants(0)
	case c.take(";"):
		if namesChar(c.rest, first) || isAllowedProperty(c.rest) {
			c.rest = " " + c.rest
			return nil
		}
		if s.dialect == joining {
			if value := joiningType().FindString(c.rest); value != "" {
				c.rest = " " + c.rest[len(value):]
				return nil
			}
		}
		err = s.parseColumns(c, l)
	default:
		return nil
	}
	// After a column, only a name cannot be a variant that was mistyped.
	if rest := strings.TrimSpace(c.rest); err == nil && rest != "" && !isName(rest) && !isCaption(rest, first) {
		err = fmt.Errorf("%.20q is not a code point", rest)
	}
	c.rest = " " + c.rest
	if err == nil && l.last != 0 && len(l.variants) > 0 {
		err = errors.New("a range cannot have variants")
	}
	return err
}

// parseColumns reads the columns of variants that follow a semicolon.
func (s style) parseColumns(c *cursor, l *entryLine) error {
	columns := []roster.Ways{roster.Always, 0}
	if s.dialect == twoPreferred {
		columns = []roster.Ways{roster.Simplified, roster.Traditional, 0}
	}
	for _, preferred := range columns {
		more, err := c.variants(preferred)
		if l.variants = append(l.variants, more...); err != nil || !c.take(";") {
			return err
		}
	}
	if _, more := c.nextCode(true); more {
		return errors.New("it has a column too many, and the text does not say that two are the preferred simplified and traditional forms")
	}
	return nil
}

// parseChars reads the rest of the first column.
func (s style) parseChars(c *cursor, first rune, l *entryLine) error {
	l.chars, l.refs = tables.Sequence(first), c.refs()
	for _, mark := range []string{"...", "..", "…", "–", "—", "~", "to ", "through ", "- "} {
		probe := *c
		if !probe.take(mark) {
			continue
		}
		last, ok := probe.nextCode(mark == "..")
		switch {
		case !ok && mark[0] == '.':
			return errors.New("the range has no end")
		case !ok:
			continue
		case last < first:
			return errors.New("the range runs backwards")
		}
		*c = probe
		l.last, l.refs = last, roster.Union(l.refs, c.refs())
		return nil
	}

	hyphenated := strings.HasPrefix(c.rest, "-")
	more, refs := c.sequence()
	l.chars, l.refs = l.chars+more, roster.Union(l.refs, refs)
	chars := []rune(l.chars)
	isMark := func(r rune) bool { return ucd.Lookup(r).Is(ucd.Mark) }
	switch {
	case len(chars) > 3:
		l.doubt = fmt.Sprintf("these %d code points were read as one sequence, not as entries of their own", len(chars))
	case !hyphenated || len(chars) != 2 || chars[1] <= first || isMark(chars[1]) && !isMark(first) || strings.Contains(c.rest, "|"):
	case s.alone[first] || s.alone[chars[1]]: // a range would list it twice
		l.doubt = fmt.Sprintf("%U-%U was read as a sequence, as in RFC 4290, not as a range", first, chars[1])
	default:
		l.chars, l.last = tables.Sequence(first), chars[1]
		l.doubt = fmt.Sprintf("%U-%U was read as a range, not as a sequence", first, chars[1])
	}
	if !c.prefixed && hyphenated && 0x1990 <= first && first <= 0x2099 && !strings.ContainsAny(fmt.Sprintf("%X", first), "ABCDEF") {
		return errProse // years, as in 2009-2011
	}
	return nil
}

// withoutGlyph drops a column that shows the character before its code point.
func withoutGlyph(text string) string {
	glyph, size := utf8.DecodeRuneInString(text)
	c := cursor{rest: strings.TrimSpace(text[size:])}
	from := c.rest
	if r, ok := c.code(); ok && c.prefixed && r == glyph {
		return from
	}
	return text
}

// unreadableCode is the error for a line that does not begin with a code point.
func unreadableCode(data string) error {
	column, _, hasColumns := strings.Cut(strings.ReplaceAll(data, "|", ";"), ";")
	column, _, _ = strings.Cut(column, "(")
	damaged := hasColumns && len(column) <= 8 && strings.ContainsAny(column, "0123456789") && !strings.Contains(column, " ")
	if notation.IsCode(data) {
		// "U+ notation" and "U+nnnn" are prose.
		word, _, _ := strings.Cut(strings.TrimSpace(data[len("U+"):]), " ")
		damaged = strings.ContainsAny(word, "0123456789") || strings.Trim(word, "ABCDEFabcdef") == ""
	}
	if damaged {
		return errors.New("a code point has 4 to 6 hexadecimal digits, so write any zeros that a spreadsheet dropped")
	}
	return errProse
}

func startsWithCode(text string) bool {
	return notation.IsCode(strings.TrimLeft(text, "<>()[=-–→↔/, \t"))
}

// isName reports whether text has the form of a Unicode name.
func isName(text string) bool {
	word, _, several := strings.Cut(text, " ")
	return several && !strings.ContainsFunc(word, func(r rune) bool { return r < 'A' || r > 'Z' }) &&
		!strings.ContainsFunc(text, func(r rune) bool { return r < utf8.RuneSelf && unicode.IsLower(r) || r == '+' })
}

func namesChar(text string, r rune) bool {
	return text != "" && strings.Contains(strings.ToUpper(text), ucd.Name(r))
}

// isCaption reports whether text could stand after the code of r in a list.
func isCaption(text string, r rune) bool {
	return text == "" || namesChar(text, r) || slices.Contains(strings.Fields(text), string(r))
}

// isAllowedProperty reports whether text is a value of RFC 5892 that a name may hold.
func isAllowedProperty(text string) bool {
	return slices.Contains([]string{"PVALID", "CONTEXTJ", "CONTEXTO"}, strings.TrimSpace(text))
}

// isSentence reports whether text goes on from a code point as prose does.
func isSentence(text string) bool {
	word, _, _ := strings.Cut(strings.TrimLeft(text, ",.) "), " ")
	return text[0] == ')' || slices.Contains([]string{
		"and", "are", "as", "can", "cannot", "for", "has", "have", "in", "is", "may", "must", "or", "shall", "should", "was", "which", "will",
	}, word)
}
