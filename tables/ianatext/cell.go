package ianatext

// This file reads the characters in one cell of a spreadsheet.

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/lazy"
	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/roster"
)

// readSubject reads a character column. If a row has two, such as a character
// and its code point, they must agree.
func readSubject(cell string, earlier *tables.Entry) (*tables.Entry, error) {
	if c := []rune(cell); len(c) == 3 && (c[1] == '-' || c[1] == '–') && c[0] < c[2] && ucd.Script(c[0]) == ucd.Script(c[2]) {
		cell = string(c[0]) + ".." + string(c[2]) // a-z, but not l-l
	}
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

func isBlank(cell string) bool {
	return slices.Contains([]string{"", "-", "–", "—", "none", "n/a"}, strings.ToLower(cell))
}

func partsItems(c rune) bool    { return strings.ContainsRune(",;|/\n，、", c) }
func partsVariants(c rune) bool { return partsItems(c) || unicode.IsSpace(c) }

// itemsOf returns the variants in a cell. Spaces join code points, as in every
// other format, and part anything else.
func itemsOf(cell string) []string {
	if isBlank(cell) {
		return nil
	}
	var items []string
	for item := range strings.FieldsFuncSeq(cell, partsItems) {
		words := strings.Fields(item)
		if !slices.ContainsFunc(words, func(word string) bool { return !isCode(word) }) && len(words) > 0 {
			words = []string{strings.TrimSpace(item)}
		}
		items = append(items, words...)
	}
	return items
}

func (s *sheetReader) readVariants(cell string, column role, subject tables.Sequence, line int) ([]roster.Variant, error) {
	var variants []roster.Variant
	items := itemsOf(cell)
	for _, item := range items {
		chars, err := readCell(item)
		if err != nil {
			return nil, err
		}
		if _, hasRow := s.named[chars]; !hasRow && isRemark(item, cell) {
			s.warnings.Add(line, fmt.Sprintf("%q was read as a variant with those letters, not as a word", item),
				"Put only commas between variants, and remarks in a comment column. If the letters are meant, give them a row.")
		}
		c := []rune(chars)
		spaced := len(items) == 1 && strings.ContainsFunc(item, unicode.IsSpace) // whoever uses commas means them
		switch several := s.mayBeSeveral(chars); {
		case several && spaced && s.allName(chars, subject):
			s.warnOnce(spacesKind, line, fmt.Sprintf("%.40q and the like were read as several variants, not as one sequence, as their own rows show", item),
				"To be exact, put commas between them.")
			for _, r := range c {
				variants = append(variants, column.variant(tables.Sequence(r)))
			}
			continue
		case several && (spaced || s.allName(chars, subject)), len(c) > 1 && unicode.Is(unicode.Han, c[0]):
			s.warnings.Add(line, notation.Describe(string(chars))+" was read as one sequence",
				"If these are several variants, put commas between them. If not, type the letters, or give the sequence a row.")
		}
		variants = append(variants, column.variant(chars))
	}
	return variants, nil
}

var (
	jottings     = strings.Fields("tbd tbc todo null nil same see also only all any")
	conjunctions = strings.Fields("or and und oder ou et of en og och или")
)

// isRemark reports whether an item of a cell seems to be meant for the reader, as in "ue or u".
func isRemark(item, cell string) bool {
	return slices.Contains(jottings, item) || slices.Contains(conjunctions, item) && strings.Contains(cell, " "+item+" ")
}

// mayBeSeveral reports whether a sequence could be a list of single variants: it
// has no row, no repeat, and is not one letter with its marks.
func (s *sheetReader) mayBeSeveral(chars tables.Sequence) bool {
	c := []rune(chars)
	if _, hasRow := s.named[chars]; hasRow || len(c) < 2 || len(c) > roster.MaxVariants {
		return false
	}
	isMark := func(r rune) bool { return ucd.Lookup(r).Is(ucd.Mark) }
	return (isMark(c[0]) || !isMark(c[1])) && len(slices.Compact(slices.Sorted(slices.Values(c)))) == len(c)
}

// allName reports whether each of chars has a row that names subject among its
// variants, or names another of them that does.
func (s *sheetReader) allName(chars, subject tables.Sequence) bool {
	var direct []rune
	for _, r := range chars {
		if tables.Sequence(r) == subject || strings.Contains(s.named[tables.Sequence(r)], string(subject)) {
			direct = append(direct, r)
		}
	}
	return subject != "" && !strings.ContainsFunc(string(chars), func(r rune) bool {
		return !slices.Contains(direct, r) && !strings.ContainsAny(s.named[tables.Sequence(r)], string(direct))
	})
}

var (
	cellWord   = lazy.Regexp(`[\w+]+`)
	scientific = lazy.Regexp(`^\d(?:[.,]\d+)?E\+\d+$`)
)

// isShortCode reports whether a word is a code point that has lost its zeros.
func isShortCode(word string) bool {
	_, isHex := notation.Hex("00" + word)
	return isHex && len(word) < 4 && strings.ContainsAny(word, "0123456789")
}

// withZeros gives the code points of a cell the zeros that a spreadsheet drops from
// what it takes for numbers.
func withZeros(cell string) (string, error) {
	var err error
	if scientific().MatchString(cell) {
		return "", errors.New("the spreadsheet took a code point such as 00E9 for a number, and it is lost; type it again with U+")
	}
	padded := cellWord().ReplaceAllStringFunc(cell, func(word string) string {
		if !isShortCode(word) {
			return word
		}
		r, _ := notation.Hex("00" + word)
		if ucd.Lookup(r).IDNA >= ucd.Disallowed {
			err = fmt.Errorf("if the spreadsheet dropped its zeros it is %U, which no name can hold; type it again with U+", r)
		}
		return fmt.Sprintf("%U", r)
	})
	return padded, err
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
		if strings.Trim(cell, "0123456789.") == "" {
			err = errors.New("it is a number; if it was a code point, the spreadsheet dropped its zeros, so type it again with U+")
		}
	}
	return tables.Sequence(chars), err
}
