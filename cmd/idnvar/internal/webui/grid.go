package webui

// The repertoire comes a page at a time, so that its size does not matter to the browser.

import (
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/edit"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

const gridPage = 120

type gridRequest struct {
	named
	Find   string          `json:"find"`   // characters, their codes, or words of a Unicode name
	Varied bool            `json:"varied"` // only those with variants
	Page   int             `json:"page"`   // from 0. One past the last gives the last
	Show   tables.Sequence `json:"show"`   // a character whose page is wanted instead
	Chosen tables.Sequence `json:"chosen"` // a character that is wanted wherever it stands
}

type grid struct {
	Cells  []cell `json:"cells"`
	Page   int    `json:"page"`
	First  int    `json:"first"` // the number of the first cell, from 0
	Total  int    `json:"total"`
	Chosen *cell  `json:"chosen,omitempty"`
}

type cell struct {
	Chars    tables.Sequence `json:"chars"`
	Name     string          `json:"name"`
	Standing view.Standing   `json:"standing"`
	Where    string          `json:"where,omitempty"`
	Comment  string          `json:"comment,omitempty"`
	Line     int             `json:"line"`
	Variants []target        `json:"variants"`
	Stays    []edit.Choice   `json:"stays,omitempty"` // the ways in which it could be a recommended form of itself
}

type target struct {
	view.Target
	Name    string        `json:"name"`
	Where   string        `json:"where,omitempty"`
	Choices []edit.Choice `json:"choices,omitempty"`
}

func (s *server) grid(in gridRequest) (*grid, error) {
	sheet, err := s.cache.sound(in.Table)
	if err != nil {
		return nil, err
	}
	t, matches := sheet.table, matcher(in.Find)
	var found []tables.Sequence
	for i := range t.Entries {
		if in.Varied && len(t.Entries[i].Variants) == 0 {
			continue
		}
		for chars := range t.Entries[i].Members {
			if chars == "" || !matches(chars) {
				continue
			}
			if chars == in.Show {
				in.Page = len(found) / gridPage
			}
			found = append(found, chars)
		}
	}
	out := &grid{Cells: []cell{}, Total: len(found), Page: max(0, min(in.Page, (len(found)-1)/gridPage))}
	out.First = out.Page * gridPage
	for _, chars := range found[out.First:min(out.First+gridPage, len(found))] {
		out.Cells = append(out.Cells, cellOf(t, chars))
	}
	if in.Chosen != "" && t.Find(in.Chosen) != nil {
		out.Chosen = new(cellOf(t, in.Chosen))
	}
	return out, nil
}

func matcher(find string) func(tables.Sequence) bool {
	chars, _ := edit.Chars(find)
	words := strings.ToUpper(strings.TrimSpace(find))
	isName := len(words) > 2 && !strings.ContainsFunc(words, func(r rune) bool { return r > 'Z' || r == '+' })
	return func(s tables.Sequence) bool {
		if isName {
			return s == chars || strings.Contains(view.Names(s), words)
		}
		return words == "" || strings.Contains(string(chars), string(s))
	}
}

func cellOf(t *edit.Table, chars tables.Sequence) cell {
	e := t.Find(chars)
	c := cell{
		Chars: chars, Name: view.Names(chars), Standing: e.Standing, Where: view.Where(e.Context),
		Comment: e.Remark(), Line: e.Line, Variants: []target{}, Stays: t.Choices(chars, chars),
	}
	for _, m := range e.Variants {
		c.Variants = append(c.Variants, target{
			Target: view.Target{Chars: m.Target, Type: m.Type, Disposition: m.Effect, Differs: e.Contrast(m.Target), Comment: m.Comment},
			Name:   view.Names(m.Target), Where: view.Where(m.Context),
			Choices: t.Choices(chars, m.Target),
		})
	}
	return c
}
