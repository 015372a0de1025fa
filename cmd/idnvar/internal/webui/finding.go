package webui

// What can be done about a finding of a review.

import (
	"slices"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/report"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/edit"
	"github.com/idnvar/idnvar/cmd/internal/workbench/review"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

func (d *document) buttons(f review.Finding, own, reference *edit.Table) report.Markup {
	var character, change report.Markup
	if f.Chars != "" && own.Find(f.Chars) != nil {
		character = d.span(span{Kind: characterSpan, Text: string(f.Chars)})
	}
	if c := referenceChoice(f, own, reference); c != nil {
		change = d.span(span{Kind: changeSpan, Change: c})
	}
	return report.Join(" ", character, change)
}

// referenceChoice returns the change that makes the table as the reference is, or nil if no control can.
func referenceChoice(f review.Finding, own, reference *edit.Table) *edit.Change {
	switch {
	case f.Code == review.CodeExtraCharacter:
		return changeOf(edit.RemoveCharacter, f.Chars)
	case len(f.Lacking) > 0:
		plain := func(chars tables.Sequence) bool {
			e := reference.Find(chars)
			return utf8.RuneCountInString(string(chars)) == 1 && e != nil && e.Context == tables.Condition{}
		}
		if slices.ContainsFunc(f.Lacking, func(chars tables.Sequence) bool { return !plain(chars) }) {
			return nil
		}
		return changeOf(edit.AddCharacters, f.Lacking...)
	case f.Section == review.Variants && f.Chars != "" && f.Target != "":
		return mappingChoice(f.Chars, f.Target, own, reference)
	}
	return nil
}

// mappingChoice gives none where the reference treats the two directions differently, since a control changes both.
func mappingChoice(from, to tables.Sequence, own, reference *edit.Table) *edit.Change {
	has, wanted, back := effectOf(own, from, to), effectOf(reference, from, to), effectOf(reference, to, from)
	forHolder := func(d tables.Disposition) bool { return d == tables.Allocatable || d == tables.Activated }
	if e := reference.Find(to); back == tables.Invalid && wanted != tables.Invalid && (e == nil || e.Standing != view.Admitted) {
		back = wanted // no name has the target, so nothing leads back
	}
	var op edit.Op
	switch isNew := has == tables.Invalid; {
	case has == "" || has == wanted:
	case forHolder(has) && forHolder(wanted):
		return formChoice(from, to, wanted, own)
	case wanted == tables.Invalid && back == tables.Invalid:
		op = edit.RemoveVariant
	case wanted == tables.Blocked && back == tables.Blocked && isNew:
		op = edit.AddBlocked
	case wanted == tables.Blocked && back == tables.Blocked:
		op = edit.MakeBlocked
	case forHolder(wanted) && forHolder(back) && isNew:
		op = edit.AddEquivalent
	case forHolder(wanted) && forHolder(back):
		op = edit.MakeEquivalent
	}
	if op == "" {
		return nil
	}
	return changeOf(op, from, to)
}

// formChoice gives none for a table with several ways of writing, among which the user must choose.
func formChoice(from, to tables.Sequence, wanted tables.Disposition, own *edit.Table) *edit.Change {
	ways := own.Choices(from, to)
	if len(ways) != 1 {
		return nil
	}
	c := changeOf(edit.Unrecommend, from, to)
	if c.Way = ways[0].Way; wanted == tables.Activated {
		c.Op = edit.Recommend
	}
	return c
}

// effectOf is invalid for a mapping that a table lacks, and empty for one that depends on its context.
func effectOf(t *edit.Table, from, to tables.Sequence) tables.Disposition {
	effect := tables.Invalid
	if e := t.Find(from); e != nil {
		for _, v := range e.Variants {
			if v.Target == to && v.Context != (tables.Condition{}) {
				return ""
			} else if v.Target == to {
				effect = v.Effect
			}
		}
	}
	return effect
}

func changeOf(op edit.Op, all ...tables.Sequence) *edit.Change {
	c := &edit.Change{Op: op}
	for _, chars := range all {
		c.Chars = append(c.Chars, display.CodePoints(string(chars)))
	}
	return c
}
