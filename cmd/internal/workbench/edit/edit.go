// Package edit changes a table's TOML as a person would: it touches only the values that
// must change, so comments and layout stay. A comment goes only with the line that it ends.
//
// No change is trusted. The result is read and compiled, and refused unless what package diff
// finds between the two tables is what the change promised.
package edit

import (
	"errors"
	"fmt"
	"sync"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/textfile"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// An Op is a kind of change.
type Op string

// The changes, and what each takes in [Change.Chars].
const (
	AddCharacters   Op = "add-characters"   // characters and ranges
	RemoveCharacter Op = "remove-character" // one. It stays in its blocked sets until it is removed again
	AddEquivalent   Op = "add-equivalent"   // the members of a set
	AddBlocked      Op = "add-blocked"      // the members of a set
	MakeEquivalent  Op = "make-equivalent"  // a character and its variant, whose set is switched
	MakeBlocked     Op = "make-blocked"     // the same
	RemoveVariant   Op = "remove-variant"   // a character, and the variant to take out of its sets
	RemoveSets      Op = "remove-sets"      // a character
	Recommend       Op = "recommend"        // a character, and its form
	Unrecommend     Op = "unrecommend"      // a character, and its form

	NotFirst  Op = "not-first"  // characters and ranges that may not begin a label
	NotLast   Op = "not-last"   // that may not end one
	OnlyAfter Op = "only-after" // that may only follow one of [Change.Others]
	NotMixed  Op = "not-mixed"  // that may not share a label with [Change.Others]
)

// The changes that take no characters.
const (
	RemoveRule    Op = "remove-rule"    // [Change.Name] is that of a [Rule]
	AddExample    Op = "add-example"    // [Change.Name] as it was typed, with what the table now makes of it
	RemoveExample Op = "remove-example" // [Change.Name] is its label
	Describe      Op = "describe"       // [Change.About]
)

// A Change is one thing to do to a table.
type Change struct {
	Op     Op               `json:"op"`
	Chars  []string         `json:"chars"` // as people type them: "ü", "U+00FC", "00FC", "ue", "a..z" or "a-z"
	Others []string         `json:"others"`
	Way    Way              `json:"way"` // of a recommended form
	Name   string           `json:"name"`
	About  map[Field]string `json:"about"`
}

// A Table is the TOML of a table that has no mistakes, with what has been made of it. It never
// changes, and is safe for concurrent use.
type Table struct {
	*view.Table
	Text string

	compiled func() (*variants.Table, error)
	document func() *document
	forms    func() forms
}

// Open reads a table. The error is a [tables.Mistakes].
func Open(text string) (*Table, error) {
	model, err := parse(text)
	if err != nil {
		return nil, err
	}
	return newTable(text, model, sync.OnceValue(func() *document {
		plain, _ := textfile.Decode([]byte(text), "") // the reader has done the same
		return newDocument(string(plain))
	})), nil
}

func newTable(text string, model *tables.Table, document func() *document) *Table {
	return &Table{
		Table: view.Of(model), Text: text, document: document,
		compiled: sync.OnceValues(func() (*variants.Table, error) { return variants.Compile(model) }),
		forms:    sync.OnceValue(func() forms { return document().forms() }),
	}
}

// Model returns the table as it was read.
func (t *Table) Model() *tables.Table { return t.Table.Table }

// Compiled compiles the table, the first time that it is called.
func (t *Table) Compiled() (*variants.Table, error) { return t.compiled() }

// A Result is a table after a change.
type Result struct {
	*Table
	// Also is what goes or changes besides the thing that was named. The user should see it first.
	Also     []diff.Change
	Warnings []string
	Added    tables.Sequence // the first character or member that was added, if any
}

// Apply makes a change to a table whose names are prepared under a profile. Any error is a
// sentence for the user.
func (t *Table) Apply(c Change, profile charprep.Profile) (*Result, error) {
	e := &editor{document: t.document().clone(), before: t, profile: profile}
	e.related = e.pairs(equivalent, blocked)
	types := e.usedTypes()
	p, err := e.do(c)
	if err == nil {
		e.keepActionsInStep(types)
	}
	if err = errors.Join(err, e.err); err != nil {
		return nil, err
	}
	text, changed := e.String(), e.document
	model, err := t.reread(changed)
	if mistakes, ok := errors.AsType[tables.Mistakes](err); ok {
		return nil, fmt.Errorf("that would leave a mistake in the table: %s", mistakes[0].Problem)
	} else if err != nil {
		return nil, err
	}
	r, err := p.hold(t, newTable(text, model, func() *document { return changed }))
	if err == nil && text == t.Text {
		return nil, errAlready
	}
	return r, err
}

var errAlready = errors.New("the table has that already")

// byHand is the error for a table whose form keeps a change from being made here.
func byHand(format string, args ...any) error {
	return fmt.Errorf(format+": make this change in the TOML", args...)
}

type editor struct {
	*document
	before  *Table
	profile charprep.Profile
	related map[pair]bool // by the sets, before the change
}

func (e *editor) do(c Change) (promise, error) {
	switch c.Op {
	case AddCharacters:
		return e.addCharacters(c.Chars)
	case NotFirst, NotLast, OnlyAfter, NotMixed:
		return e.addRule(c)
	case RemoveRule:
		return e.removeRule(tables.Identifier(c.Name))
	case AddExample:
		return e.addExample(c.Name)
	case RemoveExample:
		return e.removeExample(c.Name)
	case Describe:
		return e.describe(c.About)
	}
	chars, err := readMembers(c.Chars)
	if err != nil {
		return promise{}, err
	}
	one, two := len(chars) == 1, len(chars) == 2
	switch {
	case c.Op == AddEquivalent:
		return e.addSet(equivalent, chars)
	case c.Op == AddBlocked:
		return e.addSet(blocked, chars)
	case c.Op == MakeEquivalent && two:
		return e.switchSet(equivalent, chars[0], chars[1])
	case c.Op == MakeBlocked && two:
		return e.switchSet(blocked, chars[0], chars[1])
	case c.Op == RemoveCharacter && one:
		return e.removeCharacter(chars[0])
	case c.Op == RemoveSets && one:
		return e.removeSets(chars[0])
	case c.Op == RemoveVariant && two:
		return e.removeVariant(chars[0], chars[1])
	case c.Op == Recommend && two:
		return e.recommend(chars[0], chars[1], c.Way)
	case c.Op == Unrecommend && two:
		return e.unrecommend(chars[0], chars[1], c.Way)
	}
	return promise{}, fmt.Errorf("%.40q is no change that takes %d characters", c.Op, len(chars))
}
