package namelist

// This file finds the names in the first rows of a sheet. It guesses only when
// one column fits, and the user is told of the rows that it passes over.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/idna"

	"github.com/idnvar/idnvar/internal/sheet"
	"github.com/idnvar/idnvar/internal/ucd"
)

// A layout says where the names are.
type layout struct {
	column int
	start  int // the first row of names; those above it are a title and a header
}

func (l layout) note(rows []sheet.Row) string {
	switch {
	case l.start > 0:
		above := rows[l.start-1]
		return fmt.Sprintf("reading column %d, below the heading %.60q on line %d", l.column+1, above.Cell(l.column), above.Line)
	case usualWidth(rows) > 1:
		return fmt.Sprintf("reading column %d", l.column+1)
	}
	return ""
}

// Headings, as [fold] leaves them. A plain "name" may be that of a person.
var (
	domainHeadings = strings.Fields(`domain domains domainname domainnames label labels ulabel alabel idn idns fqdn
		hostname input unicode ascii punycode domäne domainnamen domaine nomdedomaine dominio domínio domena domän домен
		доменноеимя 域名 網域 網域名稱 ドメイン ドメイン名 도메인`)
	nameHeadings = strings.Fields("name names namen nom nombre nazwa namn имя")
)

func fold(heading string) string {
	return strings.Map(func(r rune) rune {
		if r == ' ' || r == '-' || r == '_' || r == ':' {
			return -1
		}
		return unicode.ToLower(r)
	}, string(ucd.NFC(nil, []rune(heading))))
}

func among(headings ...string) func(string) bool {
	return func(cell string) bool { return slices.Contains(headings, fold(cell)) }
}

// ascii returns "" for a cell that is not a name, and for a number or a date.
func ascii(cell string) string {
	text, err := idna.Lookup.ToUnicode(strings.TrimSuffix(cell, "."))
	if err != nil || !strings.ContainsFunc(text, unicode.IsLetter) {
		return ""
	}
	name, err := idna.Registration.ToASCII(text)
	if err != nil {
		return ""
	}
	return name
}

func isName(cell string) bool   { return ascii(cell) != "" }
func isDomain(cell string) bool { return strings.Contains(ascii(cell), ".") }

func findLayout(rows []sheet.Row, column string) (layout, error) {
	if column != "" {
		return chosenLayout(rows, column)
	}
	header := findHeader(rows)
	data := rows[header+1:]
	var heading sheet.Row
	if header >= 0 {
		heading = rows[header]
	}
	for _, fits := range []func(int) bool{
		func(i int) bool { return among(domainHeadings...)(heading.Cell(i)) },
		func(i int) bool {
			return mostly(data, i, isDomain) || among(nameHeadings...)(heading.Cell(i)) && mostly(data, i, isName)
		},
		func(i int) bool { return among(nameHeadings...)(heading.Cell(i)) },
		func(i int) bool { return mostly(data, i, isName) },
		func(i int) bool {
			return usualWidth(rows) == 1 && mostly(data, i, func(c string) bool { return c != "" })
		},
	} {
		var found []int
		for i := range widest(rows) {
			if fits(i) && (len(found) == 0 || !sameNames(data, found[0], i)) {
				found = append(found, i)
			}
		}
		if len(found) == 1 {
			return layout{found[0], firstName(rows, found[0])}, nil
		}
		if len(found) > 1 {
			break
		}
	}
	return layout{}, choose(Column, describe(rows), "it is not clear which column holds the names")
}

// chosenLayout finds a column by its heading, its number or its letter.
func chosenLayout(rows []sheet.Row, column string) (layout, error) {
	n, err := strconv.Atoi(column)
	if err != nil {
		for i, r := range rows {
			// A title may repeat the heading.
			if c := slices.IndexFunc(r.Cells, among(fold(column))); c >= 0 && (r.Filled() > 1 || usualWidth(rows) == 1) {
				return layout{c, i + 1}, nil
			}
		}
		if letter := unicode.ToUpper(rune(column[0])); len(column) == 1 && 'A' <= letter && letter <= 'Z' {
			n = int(letter-'A') + 1
		}
	}
	if n < 1 || n > widest(rows) {
		return layout{}, fmt.Errorf("there is no column %q; the columns are %s", column, describe(rows))
	}
	return layout{n - 1, firstName(rows, n-1)}, nil
}

// findHeader returns the first row that is no title, if it has a known heading
// and no domain, and otherwise -1.
func findHeader(rows []sheet.Row) int {
	known := among(slices.Concat(domainHeadings, nameHeadings)...)
	width := usualWidth(rows)
	for i, r := range rows {
		switch {
		case slices.ContainsFunc(r.Cells, isDomain):
			return -1
		case slices.ContainsFunc(r.Cells, known) && (r.Filled() > 1 || width == 1):
			return i
		case r.Filled() >= width && slices.ContainsFunc(r.Cells, isName) && !blankAfter(rows, i):
			return -1
		}
	}
	return -1
}

func blankAfter(rows []sheet.Row, i int) bool {
	return i+1 < len(rows) && rows[i+1].Line > rows[i].Line+1
}

// firstName returns the first row that holds a name in a column. What might be a
// name is kept: a heading among the answers does less harm than a name left out.
func firstName(rows []sheet.Row, column int) int {
	if header := findHeader(rows); header >= 0 {
		return header + 1
	}
	start := titleRows(rows)
	if start < len(rows) && usualWidth(rows) > 1 && isOddHeader(rows[start], column) && mostly(rows[start+1:], column, isDomain) {
		start++
	}
	return start
}

// isOddHeader tells a header in unknown words from a row with a bare label, which a registry
// would not write as a title is written.
func isOddHeader(r sheet.Row, column int) bool {
	cell := r.Cell(column)
	first, _ := utf8.DecodeRuneInString(cell)
	return !strings.Contains(cell, ".") && (!isName(cell) || unicode.IsUpper(first) && !strings.HasPrefix(cell, "XN--") ||
		slices.ContainsFunc(r.Cells, among(slices.Concat(registrantHeadings, registrarHeadings)...)))
}

// titleRows counts the rows at the top that stand alone in a sheet of several
// columns, or that are a phrase in a sheet of one.
func titleRows(rows []sheet.Row) int {
	wide := usualWidth(rows) > 1
	for i, r := range rows {
		text := strings.Join(r.Cells, "")
		if wide && (r.Filled() > 1 || isDomain(text)) || !wide && (!strings.Contains(text, " ") || strings.Contains(text, ".")) {
			return i
		}
	}
	return 0
}

func mostly(rows []sheet.Row, column int, is func(string) bool) bool {
	n := 0
	for _, r := range rows {
		if is(r.Cell(column)) {
			n++
		}
	}
	return n > 0 && 2*n >= len(rows)
}

// sameNames reports whether two columns are the U-labels and A-labels of one list.
func sameNames(rows []sheet.Row, a, b int) bool {
	return !slices.ContainsFunc(rows, func(r sheet.Row) bool { return ascii(r.Cell(a)) != ascii(r.Cell(b)) })
}

func widest(rows []sheet.Row) int {
	return len(slices.MaxFunc(rows, func(a, b sheet.Row) int { return len(a.Cells) - len(b.Cells) }).Cells)
}

// usualWidth returns the median number of cells that are filled.
func usualWidth(rows []sheet.Row) int {
	widths := make([]int, len(rows))
	for i, r := range rows {
		widths[i] = r.Filled()
	}
	slices.Sort(widths)
	return widths[len(widths)/2]
}

// describe lists the columns by their first cells.
func describe(rows []sheet.Row) string {
	const most = 20
	cells := rows[max(findHeader(rows), titleRows(rows))].Cells
	var columns []string
	for i, cell := range cells[:min(len(cells), most)] {
		columns = append(columns, fmt.Sprintf("%d %.30q", i+1, cell))
	}
	return strings.Join(columns, ", ")
}
