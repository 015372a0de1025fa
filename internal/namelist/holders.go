package namelist

// This file finds the columns that say who holds a name.

import (
	"slices"

	"github.com/idnvar/idnvar/internal/sheet"
)

func (l *Layout) findHolders(h head, names place, o Options) (err error) {
	if l.Registrant, err = h.holderColumn(names, o.Registrant, registrantHeadings); err != nil {
		return err
	}
	if l.Registrar, err = h.holderColumn(names, o.Registrar, registrarHeadings); err != nil {
		return err
	}
	if l.Registrant == 0 && l.Registrar == 0 {
		l.Registrant = h.likelyHolders(names)
		l.Guessed = l.Registrant > 0
	}
	return nil
}

// holderColumn returns the number of the column that the user chose, or else of the one with
// the likeliest heading, or else 0.
func (h head) holderColumn(names place, chosen string, headings vocabulary) (int, error) {
	if chosen != "" {
		found, err := h.chosen(chosen)
		if err == nil && found.column == names.column {
			err = choose(Column, h.columns(), "column %d cannot hold both the names and their holders", found.column+1)
		}
		return found.column + 1, err
	}
	first := h.header
	if first < 0 {
		first = max(names.start-1, 0)
	}
	for _, heading := range headings {
		for _, r := range h.rows[first:max(first, names.start)] {
			if c := slices.IndexFunc(r.Cells, vocabulary{heading}.has); c >= 0 && c != names.column {
				return c + 1, nil
			}
		}
	}
	return 0, nil
}

// likelyHolders returns the number of the other column in a sheet of two that has no headings,
// if it may hold registrants, and otherwise 0.
func (h head) likelyHolders(names place) int {
	if names.start > h.titleRows() || names.column > 1 || slices.ContainsFunc(h.rows, func(r sheet.Row) bool { return r.Filled() > 2 }) {
		return 0
	}
	other := h.candidate(1 - names.column)
	if other.domains || other.labels && other.idns || !other.varied || !mostly(h.rows[names.start:], other.index, hasLetter) {
		return 0
	}
	return other.index + 1
}

// holderIn returns nil if the sheet has no column for holders.
func (l *Layout) holderIn(r sheet.Row) *Holder {
	if l.Registrant == 0 && l.Registrar == 0 {
		return nil
	}
	holder := &Holder{}
	if l.Registrant > 0 {
		holder.Registrant = r.Cell(l.Registrant - 1)
	}
	if l.Registrar > 0 {
		holder.Registrar = r.Cell(l.Registrar - 1)
	}
	return holder
}
