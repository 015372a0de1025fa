// Package edit changes a table's TOML as a person would: it touches only the values that
// must change, so comments and layout stay. A comment goes only with the line that it ends.
//
// No change is trusted. The result is parsed, and refused unless it does what was asked
// and leaves every other character and mapping as it was.
package edit

import (
	"errors"
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/textfile"
	"github.com/idnvar/idnvar/tables"
)

// An Op is a kind of change.
type Op string

// The changes, and what each takes in [Change.Chars].
const (
	AddCharacters   Op = "add-characters"   // characters and ranges
	RemoveCharacter Op = "remove-character" // one. It stays in its blocked sets until it is removed again
	AddEquivalent   Op = "add-equivalent"   // the members of a set
	AddBlocked      Op = "add-blocked"      // the members of a set
	RemoveVariant   Op = "remove-variant"   // a character, and the variant to take out of its sets
	RemoveSets      Op = "remove-sets"      // a character
	Recommend       Op = "recommend"        // a character, and its form
	Unrecommend     Op = "unrecommend"      // a character, and its form
)

// A Change is one thing to do to a table.
type Change struct {
	Op    Op       `json:"op"`
	Chars []string `json:"chars"` // each as a table spells it: "ü", "U+00FC", "ue" or "a..z"
	Way   Way      `json:"way"`   // of a recommended form
}

// A Way is a way of writing, as in [recommended.simplified]. Most tables have only the empty one.
type Way string

const maxChars = 256

// Apply returns the TOML of a table after a change. Any error is a sentence for the user.
func Apply(toml string, c Change) (string, error) {
	text, err := textfile.Decode([]byte(toml), "")
	if err != nil {
		return "", err
	}
	before, err := tables.Parse("", text)
	if err != nil {
		return "", errors.New("the table has mistakes: put those right first")
	}
	e := &editor{before: view.Of(before), way: c.Way}
	if e.document, err = newDocument(string(text)); err != nil {
		return "", err
	}
	e.related = e.pairs(equivalent, blocked)
	intent, err := e.do(c)
	if err = errors.Join(err, e.err); err != nil {
		return "", err
	}
	after, err := tables.Parse("", []byte(e.text))
	if mistakes, ok := errors.AsType[tables.Mistakes](err); ok {
		return "", fmt.Errorf("that would leave a mistake in the table: %s", mistakes[0].Problem)
	} else if err != nil {
		return "", err
	}
	if err := intent.check(e.before, view.Of(after)); err != nil {
		return "", err
	}
	return e.text, nil
}

type editor struct {
	*document
	before  *view.Table
	related map[pair]bool // by the sets, before the change
	way     Way
}

func (e *editor) do(c Change) (intent, error) {
	if len(c.Chars) == 0 || len(c.Chars) > maxChars {
		return intent{}, fmt.Errorf("give from 1 to %d characters", maxChars)
	}
	var spans []span
	var chars []tables.Sequence
	for _, text := range c.Chars {
		s, err := read(text)
		switch {
		case err != nil:
			return intent{}, err
		case s.last != 0 && c.Op != AddCharacters:
			return intent{}, errors.New("a range cannot stand here")
		}
		spans, chars = append(spans, s), append(chars, s.chars)
	}
	one, two := len(chars) == 1, len(chars) == 2
	switch {
	case c.Op == AddCharacters:
		return e.addCharacters(spans)
	case c.Op == AddEquivalent:
		return e.addSet(equivalent, chars)
	case c.Op == AddBlocked:
		return e.addSet(blocked, chars)
	case c.Op == RemoveCharacter && one:
		return e.removeCharacter(chars[0])
	case c.Op == RemoveSets && one:
		return e.removeSets(chars[0])
	case c.Op == RemoveVariant && two:
		return e.removeVariant(chars[0], chars[1])
	case c.Op == Recommend && two:
		return e.recommend(chars[0], chars[1])
	case c.Op == Unrecommend && two:
		return e.unrecommend(chars[0], chars[1])
	}
	return intent{}, fmt.Errorf("%.40q is no change that takes %d characters", c.Op, len(chars))
}

// An intent is what a change may alter, and what it must bring about.
type intent struct {
	entry    func(chars tables.Sequence) bool
	mapping  func(from, to tables.Sequence) bool
	achieved func(after *view.Table) error
}

// byHand is the error for a table whose form keeps a change from being made here.
func byHand(format string, args ...any) error {
	return fmt.Errorf(format+": make this change in the TOML", args...)
}

func (i intent) check(before, after *view.Table) error {
	if err := i.achieved(after); err != nil {
		return err
	}
	for _, pair := range [][2]*view.Table{{before, after}, {after, before}} {
		for n := range pair[0].Entries {
			entry := &pair[0].Entries[n]
			for chars := range entry.Members {
				if err := i.kept(chars, entry, pair[1].Find(chars)); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// kept checks that what one table says of chars the other says too, which may have no entry.
func (i intent) kept(chars tables.Sequence, one, other *view.Entry) error {
	// A set brings the entries of its sequences and its outsiders, and takes them away again.
	implied := len(one.Variants) > 0 && (one.Standing == view.VariantOnly || !single(chars))
	same := other == nil && implied || other != nil && other.Standing == one.Standing && other.Context == one.Context
	if !same && (i.entry == nil || !i.entry(chars)) {
		return byHand("that would also change %s", view.Chars(chars))
	}
	for _, m := range one.Variants {
		if i.mapping != nil && i.mapping(chars, m.Target) {
			continue
		}
		if other == nil || !slices.ContainsFunc(other.Variants, func(o view.Variant) bool {
			return o.Target == m.Target && o.Context == m.Context && o.Effect == m.Effect
		}) {
			return byHand("that would also change the variant %s of %s", view.Chars(m.Target), view.Chars(chars))
		}
	}
	return nil
}

// mappingOf returns the first mapping from one sequence to another, or nil.
func mappingOf(t *view.Table, from, to tables.Sequence) *view.Variant {
	if entry := t.Find(from); entry != nil {
		if i := slices.IndexFunc(entry.Variants, func(m view.Variant) bool { return m.Target == to }); i >= 0 {
			return &entry.Variants[i]
		}
	}
	return nil
}

func admits(t *view.Table, chars tables.Sequence) bool {
	entry := t.Find(chars)
	return entry != nil && entry.Standing == view.Admitted
}
