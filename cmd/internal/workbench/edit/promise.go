package edit

import (
	"cmp"
	"slices"

	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// A promise is what a change may alter, and what it must bring about.
type promise struct {
	judge func(diff.Change) verdict // nil if the meaning must stay as it is
	// achieved checks the changed table, and may add to what is said of it. It may be nil.
	achieved func(*Result) error
}

// A verdict says how one difference in meaning stands to a promise.
type verdict uint8

const (
	broken   verdict = iota
	follows          // from what was asked, but the user has not seen it yet
	expected         // it is what was asked
)

// hold returns the result of a change that has kept the promise.
func (p promise) hold(before, after *Table) (*Result, error) {
	if _, err := after.Compiled(); err != nil {
		return nil, err
	}
	r := &Result{Table: after}
	if p.achieved != nil {
		if err := p.achieved(r); err != nil {
			return nil, err
		}
	}
	for _, c := range diff.Tables(before.Model(), after.Model()).Changes {
		v := broken
		if p.judge != nil && c.Verb != diff.Unknown {
			v = p.judge(c)
		}
		switch v {
		case broken:
			return nil, byHand("that would also change %s", subjectOf(c))
		case follows:
			r.Also = append(r.Also, c)
		case expected:
		}
	}
	return r, nil
}

func subjectOf(c diff.Change) string {
	switch {
	case c.Subject == diff.Character:
		return view.Chars(c.Chars)
	case c.Subject == diff.Variant:
		return "the variant " + view.Chars(c.Target) + " of " + view.Chars(c.Chars)
	case c.Subject == diff.Disposition && c.Verb == diff.Changed:
		return c.What + ", from " + c.Old + " to " + c.New
	}
	return cmp.Or(c.What, string(c.Subject))
}

// shiftsForms reports whether a difference is one that a recommended form brings or takes away.
// In the short form, a variant that leaves out any such form is only allocatable.
func shiftsForms(c diff.Change) bool {
	return c.Subject == diff.Disposition && forHolder(tables.Disposition(c.Old)) && forHolder(tables.Disposition(c.New))
}

func forHolder(d tables.Disposition) bool { return d == tables.Allocatable || d == tables.Activated }

// mappingOf returns the first mapping from one sequence to another, or nil.
func (t *Table) mappingOf(from, to tables.Sequence) *view.Variant {
	if entry := t.Find(from); entry != nil {
		if i := slices.IndexFunc(entry.Variants, func(m view.Variant) bool { return m.Target == to }); i >= 0 {
			return &entry.Variants[i]
		}
	}
	return nil
}

func (t *Table) stands(chars tables.Sequence, as view.Standing) bool {
	entry := t.Find(chars)
	return entry != nil && entry.Standing == as
}

func (t *Table) admits(chars tables.Sequence) bool { return t.stands(chars, view.Admitted) }
