package ianatext

// This file recognises a spreadsheet, and finds what its columns hold.

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/sheet"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/roster"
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

const knownHeadings = "The headings that are known are character, variants, recommended, blocked and comment."

// A vocabulary has parts of words by which headings are known. The first to fit wins.
type vocabulary []struct {
	role  role
	parts string
}

var (
	english = vocabulary{
		{otherColumn, "name"},
		{commentColumn, "comment,note,remark"},
		{recommendedColumn, "recommend,prefer"},
		{blockedColumn, "block"},
		{variantsColumn, "variant,equivalent"},
		{characterColumn, "char,letter,code point,codepoint"},
	}
	translated = vocabulary{
		{otherColumn, "name,nom,naam,назван,名"},
		{commentColumn, "comment,note,remar,komment,merkung,coment,nota,opmerk,коммент,примеч,备注,備註,備考"},
		{recommendedColumn, "recom,prefer,empf,bevorzug,préfér,raccomand,consigli,aanbevol,рекоменд,предпочт,推荐,推薦,首选,首選,推奨"},
		{blockedColumn, "block,sperr,bloq,blocc,blokk,блок,禁,阻止"},
		{variantsColumn, "variant,quivalen,вариант,变体,變體,异体,異體,異体"},
		{characterColumn, "char,letter,code,zeichen,buchstab,caract,caráct,caratt,lettre,letra,teken,código,символ,знак,букв,字符,字元,文字"},
	}
)

func (v vocabulary) roleOf(heading string) role {
	heading = strings.ToLower(tidy(strings.Map(func(c rune) rune {
		if c == '_' || c == '-' {
			return ' '
		}
		return c
	}, heading)))
	if strings.Count(heading, " ") >= 3 {
		return otherColumn
	}
	heading = notation.Compose(heading)
	for _, word := range v {
		for part := range strings.SplitSeq(word.parts, ",") {
			if strings.Contains(heading, part) {
				return word.role
			}
		}
	}
	return otherColumn
}

// A layout says what the columns of a spreadsheet hold.
type layout struct {
	header  sheet.Row // on line 0 if there is none
	roles   []role
	guessed bool // no header was found
	likeRFC bool // to a reader who cannot read its header, it is a table of RFC 3743
}

func usualLayout() layout {
	return layout{roles: []role{characterColumn, variantsColumn, recommendedColumn}, guessed: true}
}

// layoutOf returns the layout that a row gives, and whether it is surely a header.
func (v vocabulary) layoutOf(row sheet.Row) (layout, bool) {
	l := layout{header: row}
	for _, heading := range row.Cells {
		l.roles = append(l.roles, v.roleOf(heading))
	}
	return l, slices.Contains(l.roles, characterColumn) && slices.ContainsFunc(l.roles, role.holdsVariants)
}

// layoutOf is for a row that is known to be where a header would be.
func layoutOf(row sheet.Row) layout {
	l, ok := english.layoutOf(row)
	if other, otherOK := translated.layoutOf(row); !ok && (otherOK || !slices.Contains(l.roles, characterColumn)) {
		return other
	}
	return l
}

// HasHeader reports whether some cells have a header that names the columns of a
// table, which tells it from the other sheets of a workbook.
func HasHeader(cells [][]string) bool { return findHeader(cells).header.Line > 0 }

func findHeader(cells [][]string) layout {
	for _, v := range []vocabulary{english, translated} {
		rows := sheet.RowsOf(cells)
		for row, err := rows(); err == nil && row.Line <= sheet.HeadRows; row, err = rows() {
			if l, ok := v.layoutOf(row); ok {
				return l
			}
		}
	}
	return usualLayout()
}

func textRows(text, separator string) sheet.Rows {
	return (&sheet.Reader{Lines: sheet.LinesOf(text), Separator: separator, Comment: sheet.IsComment, Limit: math.MaxInt}).Read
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
	l, separator, ok = english.headerIn(lines)
	if !ok {
		// A line of prose above a text table must not turn it into a spreadsheet.
		l, separator, ok = translated.headerIn(lines)
		ok = ok && mostHave(lines[l.header.Line:], separator)
		l.likeRFC = ok && separator == ";" && !slices.ContainsFunc(lines[l.header.Line:], func(line string) bool {
			_, err := style{}.parseLine(strings.TrimSpace(line))
			return err != nil && strings.Contains(line, ";")
		})
	}
	if ok {
		// The columns of RFC 3743 may have headings too.
		rfc3743 := separator == ";" && slices.Equal(l.roles, []role{characterColumn, recommendedColumn, variantsColumn}) &&
			slices.ContainsFunc(lines[l.header.Line:], func(line string) bool {
				cell, _, _ := strings.Cut(line, ";")
				return isCode(strings.TrimSpace(cell))
			})
		return l, separator, !rfc3743
	}

	firstCell := regexp.MustCompile(`^\s*"?(?:[^\s"#]\pM*|\S\.\.\S)"?\s*([,;\t]|$)|^\s*"?[Uu]\+[[:xdigit:]]{4,6}"?\s*(,)|^\s*"?\d{2,3}"?\s*([,;\t]|$)`)
	separator, votes := ",", 0
	for _, line := range slices.Backward(lines) {
		m := firstCell.FindStringSubmatch(line)
		switch {
		case strings.Trim(line, " \t,;") == "" || line[0] == '#':
		case isCaptionedRow(line):
			separator, votes = ",", votes+1
		case m == nil || strings.Contains(line, "\tU+"):
			votes--
		default:
			if votes++; m[1]+m[2]+m[3] != "" {
				separator = m[1] + m[2] + m[3]
			}
		}
	}
	return usualLayout(), separator, votes > 0
}

// isCaptionedRow reports whether a line is a code point with no U+, a comma, and then
// the character or its name. A year or a house number is not.
func isCaptionedRow(line string) bool {
	cells, _ := sheet.Split(line, ",")
	if len(cells) < 2 {
		return false
	}
	c, isHex := notation.Hex(bare(cells[0]))
	return isHex && (bare(cells[1]) == string(c) || isNameOf(bare(cells[1]), tables.Sequence(c)))
}

// mostHave reports whether at least half the lines that say anything have a separator.
func mostHave(lines []string, separator string) bool {
	votes := 0
	for _, line := range lines {
		if strings.Contains(line, separator) {
			votes++
		} else if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			votes--
		}
	}
	return votes >= 0
}

// headerIn finds the first line that is surely a header, and its separator.
func (v vocabulary) headerIn(lines []string) (l layout, separator string, ok bool) {
	for i, line := range lines {
		for _, separator := range []string{",", ";", "\t"} {
			row, _ := textRows(line, separator)() // a heading may lack its closing quote
			row.Line = i + 1
			if l, ok = v.layoutOf(row); ok {
				return l, separator, true
			}
		}
	}
	return layout{}, "", false
}

func (c role) holdsVariants() bool {
	return c == variantsColumn || c == recommendedColumn || c == blockedColumn
}

// variant returns chars as a variant that is named in such a column.
func (c role) variant(chars tables.Sequence) roster.Variant {
	v := roster.Variant{Chars: chars, Blocked: c == blockedColumn}
	if c == recommendedColumn {
		v.Recommended = roster.Always
	}
	return v
}
