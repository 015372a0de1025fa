package review

// A filed table is judged alone, but the engine takes only labels that IDNA accepts. So each
// table is copied with an ideograph in the place of every letter, to which IDNA never objects.

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// The stand-ins are those of CJK Extension B, but for the first, which stands for any
// character outside the alphabet and is in no entry.
const (
	stranger    = 0x20000
	maxStandIns = 42_000
)

func (a *alphabet) standIn(r rune) rune {
	if i, found := slices.BinarySearch(a.letters, r); found {
		return stranger + 1 + rune(i)
	}
	return stranger
}

func (a *alphabet) disguise(chars tables.Sequence) tables.Sequence {
	return tables.Sequence(strings.Map(a.standIn, string(chars)))
}

// detach gives s its copy over the stand-ins, which has no variants.
func (a *alphabet) detach(s *side) (err error) {
	if len(a.letters) > maxStandIns {
		return fmt.Errorf("%w: the rules tell more than %d characters apart", variants.ErrTooComplex, maxStandIns)
	}
	t := tables.Table{File: s.File}
	add := func(chars tables.Sequence) {
		e, disguised := s.Find(chars), a.disguise(chars)
		if e == nil || strings.ContainsRune(string(disguised), stranger) || e.Standing == view.SwitchedOff {
			return
		}
		entry := tables.Entry{Chars: disguised, Context: e.Context}
		for _, m := range e.Reflexive() {
			entry.Mappings = append(entry.Mappings, tables.Mapping{Target: disguised, Type: m.Type, Context: m.Context})
		}
		t.Entries = append(t.Entries, entry)
	}
	for _, r := range a.letters {
		add(tables.Sequence(r))
	}
	for i := range s.Entries {
		if chars := s.Entries[i].Chars; utf8.RuneCountInString(string(chars)) > 1 {
			add(chars)
		}
	}
	if len(t.Entries) == 0 {
		return nil
	}
	for _, d := range s.Rules {
		t.Rules = append(t.Rules, tables.Definition{Name: d.Name, Expr: a.translate(s, d.Expr)})
	}
	for _, action := range s.Actions {
		action.Note = tables.Note{}
		t.Actions = append(t.Actions, action)
	}
	s.alone, err = variants.Compile(&t)
	return err
}

func (a *alphabet) translate(s *side, e tables.Expr) tables.Expr {
	out := tables.Expr{Op: e.Op, Count: e.Count}
	if !e.Op.IsClass() {
		out.Name, out.Chars = e.Name, a.disguise(e.Chars)
		for _, sub := range e.Sub {
			out.Sub = append(out.Sub, a.translate(s, sub))
		}
		return out
	}
	out.Op, out.Ranges = tables.OpSet, []tables.Range{{First: stranger, Last: stranger}}
	for i, in := range a.members(s, &e) {
		if r := a.standIn(a.letters[i]); in {
			out.Ranges = append(out.Ranges, tables.Range{First: r, Last: r})
		}
	}
	return out
}
