package variants

import (
	"cmp"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants/internal/automaton"
)

// What one label may cost.
const (
	maxStates      = 30_000  // in one walk
	maxDerivations = 1000    // live at one point of a variant
	maxSteps       = 300_000 // derivations and obligations advanced in one walk
)

var (
	// ErrTooComplex means that a table or a label needs more states than the limit.
	ErrTooComplex = errors.New("too complex")
	// ErrSearchLimit means that a listing stopped early, because it had done a fixed
	// amount of work for too few variants. That takes a large set in which names are
	// rare. It stops at the same variant every time, and [Set.ErrFor] tells which listing
	// it was. Nothing that was listed is wrong, and Match and Overlap still work.
	ErrSearchLimit = errors.New("the listing stopped early: nearly all the variants tried are too long, or are refused by IDNA for another reason")
)

// A Code is the stable name of a reason for refusing a label.
type Code string

// The reasons for which a table refuses a label.
const (
	CodeNotInTable Code = "not-in-table"  // a character is outside the repertoire
	CodeContext    Code = "table-context" // a character stands where the table forbids it
	CodeRule       Code = "table-rule"    // an action makes the label invalid
	CodeTooComplex Code = "too-complex"   // see ErrTooComplex
)

// An Error says why a table refuses a label.
type Error struct {
	Code     Code
	Table    string            // the table's name
	Rune     rune              // the character at fault, if Position is not 0
	Position int               // in code points, from 1
	Rule     tables.Identifier // the rule that decided, if one did
	// Comment is what the table's author wrote on that rule, or else on the action that
	// refused the label. It may be empty, and is no part of the message.
	Comment string

	reason string
}

func (e *Error) Error() string {
	if e.Position == 0 {
		return e.reason
	}
	return fmt.Sprintf("%s, character %d, %s", ucd.Describe(e.Rune), e.Position, e.reason)
}

// Is makes an Error with [CodeTooComplex] match [ErrTooComplex].
func (e *Error) Is(target error) bool { return target == ErrTooComplex && e.Code == CodeTooComplex }

func (t *Table) tooComplex() error {
	return &Error{Code: CodeTooComplex, Table: t.name, reason: fmt.Sprintf(
		"the label is too complex for table %s: its variants need more than %d states, or %d derivations at once",
		t.name, maxStates, maxDerivations)}
}

// errorAt blames the code point at position i, or the whole label if there is none.
func (l *label) errorAt(i int, code Code, r *rule, reason string) *Error {
	err := &Error{Code: code, Table: l.table.name, reason: reason}
	if r != nil {
		err.Rule, err.Comment = r.name, r.comment
	}
	if i < l.length {
		err.Rune, _ = utf8.DecodeRuneInString(l.slice(i, i+1))
		err.Position = i + 1
	} else {
		err.reason = "the label " + reason
	}
	return err
}

// ineligible says why the label is not eligible.
func (l *label) ineligible() *Error {
	name := l.table.name
	// A stranger is the likelier cause, even if it first shows as the failed
	// context of its neighbour.
	for i, ch := range l.chars[:l.length] {
		if !ch.is(known) {
			return l.errorAt(i, CodeNotInTable, nil, "is not in table "+name)
		}
	}
	i := l.eligibleUpTo()
	if i == l.length {
		return l.errorAt(i, CodeNotInTable, nil, "is empty")
	}
	failed := l.chars[i].single
	for _, e := range l.table.sequencesOf(l.chars[i]) {
		if failed == nil && l.spells(e, i) {
			failed = e
		}
	}
	if failed == nil {
		return l.errorAt(i, CodeContext, nil, "is in table "+name+" only as part of a sequence")
	}
	verb := "allows it only where"
	if failed.context.not {
		verb = "forbids it where"
	}
	r := failed.context.rule
	return l.errorAt(i, CodeContext, r, fmt.Sprintf("may not stand here: table %s %s rule %q matches", name, verb, r.name))
}

// refusedBy says how an action made the label invalid.
func (l *label) refusedBy(a *action) *Error {
	err := l.blame(a)
	err.Comment = cmp.Or(err.Comment, a.source.Comment)
	return err
}

func (l *label) blame(a *action) *Error {
	name := l.table.name
	if r := a.match.rule; r != nil {
		return l.errorAt(l.settledAt(r), CodeRule, r, fmt.Sprintf("breaks rule %q of table %s", r.name, name))
	}
	// The convention of RFC 7940, section 7.2.1 for code points that a table lists
	// only as variants of its own.
	if a.source.Trigger == tables.AnyVariant {
		for i := range l.length {
			for _, e := range l.entriesAt(nil, i) {
				for _, m := range e.reflexive {
					if m.trace&a.need != 0 && l.holds(m.context, i, i+e.length) {
						return l.errorAt(i, CodeNotInTable, nil, "is not in table "+name+", except as a variant of other characters")
					}
				}
			}
		}
	}
	reason := "is made invalid by an action of table " + name
	if a.source.Line > 0 {
		reason += fmt.Sprintf(" (line %d)", a.source.Line)
	}
	return l.errorAt(l.length, CodeRule, nil, reason)
}

// settledAt returns the position at which the outcome of a whole-label rule became
// certain, or the length if only the end of the label settled it.
func (l *label) settledAt(r *rule) int {
	m := r.Machine()
	state := m.Start()
	for i, symbol := range l.symbols[:l.length] {
		if state = m.Next(state, symbol); state == automaton.Matched || state == automaton.Failed {
			return i
		}
	}
	return l.length
}
