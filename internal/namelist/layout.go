package namelist

// This file finds the column of names, by its heading and by its contents. It guesses only
// when one column fits best, and the user is told which.

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/idnvar/idnvar/internal/sheet"
)

// A place says where the names are.
type place struct {
	column int
	start  int // the first row of names; those above it are titles and headings
}

// A candidate is what the first rows show of one column.
type candidate struct {
	index int
	cells []string // below the header

	headedDomain, headedName, headedOther bool

	domains, labels, names, numbers bool // what most cells are
	idns                            bool // some are
	varied                          bool // it is not a few values over and over, such as yes and no
}

func (h head) candidate(i int) candidate {
	rows, heading := h.rows[h.below():], h.heading(i)
	c := candidate{
		index: i, cells: cellsIn(rows, i),
		headedDomain: domainHeadings.has(heading), headedName: nameHeadings.has(heading), headedOther: headsHolders(heading) || hostHeadings.has(heading),
		domains: mostly(rows, i, isDomain), labels: mostly(rows, i, isLabel), names: mostly(rows, i, IsName), numbers: mostly(rows, i, isNumber),
	}
	c.idns = slices.ContainsFunc(c.cells, IsIDN)
	c.domains = c.domains || c.headedDomain && slices.Contains(c.cells, sheet.Uncalculated)
	const few = 5
	values := len(slices.Compact(slices.Sorted(slices.Values(c.cells))))
	c.varied = values > few || 2*values > len(c.cells)
	return c
}

// counts reports whether the column numbers the rows.
func (c candidate) counts() bool {
	steps := 0
	for i := 1; i < len(c.cells); i++ {
		if n, err := strconv.Atoi(c.cells[i-1]); err == nil && c.cells[i] == strconv.Itoa(n+1) {
			steps++
		}
	}
	return steps > 0 && 2*steps >= len(c.cells)-1
}

// covers reports whether another column only repeats this one's names, as a column of
// A-labels or of first labels does.
func (c candidate) covers(other candidate) bool {
	for i, cell := range other.cells {
		if name, part := ascii(c.cells[i]), ascii(cell); part != "" && name != part && !strings.HasPrefix(name, part+".") {
			return false
		}
	}
	return other.names
}

// evidence has the signs that a column holds the names, the surest first.
var evidence = []func(c candidate) bool{
	func(c candidate) bool { return c.domains && (c.headedDomain || c.headedName) },
	func(c candidate) bool {
		return c.varied && (c.labels && (c.headedDomain || c.headedName) || c.domains && !c.headedOther)
	},
	func(c candidate) bool { return c.headedDomain && !c.numbers },
	func(c candidate) bool { return c.domains && !c.headedOther || c.names && c.headedName },
	func(c candidate) bool { return c.labels && c.idns && c.varied && !c.headedOther },
	func(c candidate) bool { return (c.headedDomain || c.headedName) && !c.counts() },
	func(c candidate) bool { return c.names && !c.headedOther },
}

// likely returns the columns that have the surest sign of any.
func (h head) likely() []int {
	all := make([]candidate, len(h.columns()))
	for i := range all {
		all[i] = h.candidate(i)
	}
	for _, fits := range evidence {
		var best []candidate
		for _, c := range all {
			if fits(c) && !slices.ContainsFunc(best, func(b candidate) bool { return b.covers(c) }) {
				best = append(slices.DeleteFunc(best, c.covers), c)
			}
		}
		var found []int
		for _, c := range best {
			found = append(found, c.index)
		}
		if len(found) > 0 {
			return found
		}
	}
	return nil
}

// find returns the column that the user chose, or else the likely one.
func (h head) find(chosen string) (place, error) {
	if chosen != "" {
		return h.chosen(chosen)
	}
	if first := h.rows[0].Cell(0); h.width == 1 && headsHolders(first) && isCapitalised(first) && !mostly(h.rows, 0, isLabel) && !mostly(h.rows, 0, isDomain) {
		return place{}, choose(Column, h.columns(), "the only column is headed %.40q, and so seems to have holders and no names", first)
	}
	found := h.likely()
	if len(found) == 0 && h.width == 1 {
		found = []int{slices.IndexFunc(h.rows[len(h.rows)-1].Cells, func(cell string) bool { return cell != "" })}
	}
	if len(found) != 1 {
		return place{}, choose(Column, h.columns(), "it is not clear which column holds the names")
	}
	return place{found[0], h.firstName(found[0], h.below())}, nil
}

// chosen finds a column by its heading, its number or its letter.
func (h head) chosen(column string) (place, error) {
	n, err := strconv.Atoi(column)
	if err != nil {
		if found, ok := h.headed(column); ok {
			return found, nil
		}
		if letter := unicode.ToUpper(rune(column[0])); len(column) == 1 && 'A' <= letter && letter <= 'Z' {
			n = int(letter-'A') + 1
		}
	}
	if n < 1 || !slices.ContainsFunc(h.rows, func(r sheet.Row) bool { return n <= len(r.Cells) }) {
		return place{}, choose(Column, h.columns(), "there is no column %q", column)
	}
	return place{n - 1, h.firstName(n-1, h.below())}, nil
}

// headed looks in the header, and then in the other rows above the first that has a domain.
func (h head) headed(heading string) (place, bool) {
	plain := func(text string) string { return fold(text) + strings.Map(keepDigit, text) }
	is := func(cell string) bool { return strings.EqualFold(cell, heading) }
	resembles := func(cell string) bool { return fold(cell) != "" && plain(cell) == plain(heading) }
	for _, matches := range []func(string) bool{is, resembles} {
		if h.header >= 0 {
			if c := slices.IndexFunc(h.rows[h.header].Cells, matches); c >= 0 {
				return place{c, h.firstName(c, h.below())}, true
			}
		}
		for i, r := range h.rows {
			if i >= h.below() && (slices.ContainsFunc(r.Cells, isDomain) || len(heading) == 1) {
				break
			}
			// A title may repeat the heading.
			if c := slices.IndexFunc(r.Cells, matches); c >= 0 && (r.Filled() > 1 || h.width == 1) {
				return place{c, h.firstName(c, max(i+1, h.below()))}, true
			}
		}
	}
	return place{}, false
}

func keepDigit(r rune) rune {
	if unicode.IsDigit(r) {
		return r
	}
	return -1
}
