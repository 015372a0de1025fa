package ianatext

// Several registries part their columns with semicolons, as RFC 3743 does, and mean
// something else by them. A dialect is told from the file as a whole.

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/lazy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/roster"
	"github.com/idnvar/idnvar/tables/internal/webpage"
)

type dialect uint8

const (
	standard     dialect = iota
	doubtful             // read as standard, though it may be canonical
	canonical            // CORE: U+00E0;U+0061;U+00E2
	joining              // CORE's Arabic: U+0627; R
	positional           // SaudiNIC: 0643; 06A9(BM:E)
	twoPreferred         // DotAsia: U+4E07;U+4E07;U+842C;U+534D
)

// A span is the lines on which some rows stand.
type span struct{ rows, first, last int }

func (s *span) add(line int) {
	if s.rows++; s.rows == 1 {
		s.first = line
	}
	s.last = line
}

var (
	joiningType = lazy.Regexp(`^\s*[UDRLCT]\d?(?:\s*, ?\w)*(?:\s|;|$)`)
	positions   = lazy.Regexp(`(?i)\(\s*[BMFI, ]+:\s*[ET]\s*\)`)
)

// dialectOf also returns where the rows that show the dialect are.
func dialectOf(lines []webpage.Line) (dialect, span) {
	var all, joined, placed, four, several span
	var prose strings.Builder
	for _, line := range lines {
		data, _, _ := strings.Cut(strings.TrimSpace(line.Text), "#")
		c := cursor{rest: withoutGlyph(data)}
		char, isEntry := c.code()
		_, columns, hasColumns := strings.Cut(c.rest, ";")
		if !line.Pre || !isEntry || !hasColumns {
			prose.WriteString(" " + strings.Trim(line.Text, "#;/ \t"))
			continue
		}
		all.add(line.Number)
		second, rest, _ := strings.Cut(columns, ";")
		_, fourth, _ := strings.Cut(rest, ";")
		if strings.Contains(columns, ":") && positions().MatchString(columns) {
			placed.add(line.Number)
		}
		if value := joiningType().FindString(second); value != "" && strings.TrimSpace(value) != string(char) {
			joined.add(line.Number)
		}
		if strings.ContainsAny(second, ",:(") {
			several.add(line.Number)
		}
		if strings.Trim(fourth, "; \t") != "" {
			four.add(line.Number)
		}
	}
	if all.rows == 0 {
		return standard, all
	}
	text := strings.ToLower(tidy(prose.String()))
	text = regexp.MustCompile(`canonical(ly| (de)?compos| equival| combin| order)`).ReplaceAllString(text, "") // Unicode's terms
	says := func(pattern string) bool { return regexp.MustCompile(pattern).MatchString(text) }
	const plenty = 10 // more than a slip could give
	switch {
	case placed.rows > 0:
		return positional, placed
	case 2*joined.rows > all.rows || joined.rows >= plenty:
		return joining, joined
	case four.rows > 0 && says(`simplified.*traditional|\bsc\b.*\btc\b`):
		return twoPreferred, four
	case !strings.Contains(text, "canonical"):
	case several.rows == 0 && !says(`preferred variant`) &&
		says(`canonical (char|code|string|label|letter|mapping|variant|column)|; ?canonical|(column|\bmaps?|\bfolds?)\b[^.]{0,60}canonical\b`):
		return canonical, all
	default:
		return doubtful, all
	}
	return standard, all
}

// aside reports whether a line is in the prose before or after the rows of one of
// CORE's tables, where rules cite code points at the start of a line.
func (s style) aside(text string, number int) bool {
	if s.dialect != joining && s.dialect != canonical || s.rows.first <= number && number <= s.rows.last {
		return false
	}
	l, err := s.parseLine(text)
	first, _ := utf8.DecodeRuneInString(string(l.chars))
	return s.dialect == joining || err != nil || l.last == 0 && !isCaption(l.unread, first)
}

func (r *reader) refusePositional(line int) {
	r.mistakes.Add(line, "this is SaudiNIC's dialect, whose variants hold only in some positions of a word, as in 06A9(BM:E); it cannot be read",
		"Use the registry's RFC 7940 table if it has one. Or write each line as U+0643|U+06A9:U+06AA, which makes them variants in every position, "+
			"then import the table and give a variant a context (when) where that is too wide.")
}

// warnOfDialect says how the columns were read, where that is not as in RFC 3743.
func (r *reader) warnOfDialect(s style) {
	varied := false
	for _, row := range r.Rows {
		varied = varied || len(row.Variants) > 0
	}
	switch line := s.rows.first; {
	case s.dialect == joining:
		r.warnings.Add(line, "the second column is a joining property, as in CORE's Arabic tables, and has no effect: only the repertoire was read",
			"The variants and rules that the text bases on it are missing. Import the table and add them.")
	case s.dialect == canonical && varied:
		r.warnings.Add(line, "the text says that the second column is a canonical character, as in CORE's tables, so all variants are blocked and none is recommended",
			"If it is the preferred variant of RFC 3743, take the word canonical out of the text. Import the table to settle its meaning.")
	case s.dialect == doubtful && varied:
		r.warnings.Add(line, "the text has the word canonical, but the second column was read as the preferred variant of RFC 3743",
			"If the variants are meant to be blocked, as in CORE's tables, import the table and make its sets blocked ones.")
	}
}

// A fold is a row of the canonical dialect.
type fold struct {
	chars, to tables.Sequence
	others    []tables.Sequence
	line      int
}

func foldOf(l entryLine, line int) fold {
	f := fold{chars: l.chars, to: l.chars, line: line}
	for _, v := range l.variants {
		if v.Recommended != 0 {
			f.to = v.Chars
		} else {
			f.others = append(f.others, v.Chars)
		}
	}
	return f
}

// blockFolds makes all that have one canonical form blocked variants of each other.
func (r *reader) blockFolds() {
	canon := map[tables.Sequence]tables.Sequence{}
	for _, f := range r.folds {
		canon[f.chars] = f.to
	}
	sets := map[tables.Sequence][]tables.Sequence{}
	for _, f := range r.folds {
		// Spaces that part the members of the set do not make a sequence of them.
		others := slices.DeleteFunc(f.others, func(other tables.Sequence) bool {
			return !strings.ContainsFunc(string(other), func(c rune) bool { return canon[tables.Sequence(c)] != f.to })
		})
		for _, member := range append(others, f.to, f.chars) {
			if r.Exhausted() || slices.Contains(sets[f.to], member) {
				continue
			}
			if len(sets[f.to]) > roster.MaxVariants {
				r.mistakes.Add(f.line, fmt.Sprintf("more than %d characters have one canonical form", roster.MaxVariants), "Check the second column.")
				return
			}
			for _, earlier := range sets[f.to] {
				r.Link(r.Row(member, f.line), roster.Variant{Chars: earlier, Blocked: true}, f.line)
				r.Link(r.Row(earlier, f.line), roster.Variant{Chars: member, Blocked: true}, f.line)
			}
			sets[f.to] = append(sets[f.to], member)
		}
	}
}
