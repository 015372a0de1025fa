package edit

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/specimen"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

const (
	maxRevived  = 1000 // characters whose entries one change rewrites
	maxWarnings = 5
	triedBeside = 12 // letters, beside which a new character is tried
)

// addCharacters passes over those that are there.
func (e *editor) addCharacters(typed []string) (promise, error) {
	spans, err := readSpans(typed)
	if err != nil {
		return promise{}, err
	}
	added := map[rune]bool{}
	var fresh []span
	var revived []tables.Sequence
	for _, s := range mergeSpans(spans) {
		for r := s.first(); r <= s.end(); r++ {
			chars := tables.Sequence(r)
			if !utf8.ValidRune(r) || e.before.admits(chars) {
				continue
			}
			added[r] = true
			if entry := e.before.Find(chars); entry != nil && !e.impliedOutsider(entry) {
				revived = append(revived, chars)
			} else if n := len(fresh) - 1; r > s.first() && n >= 0 && fresh[n].end() == r-1 {
				fresh[n].last = r
			} else {
				fresh = append(fresh, span{chars: chars})
			}
		}
	}
	if len(added) == 0 {
		return promise{}, errAlready
	}
	if len(revived) > maxRevived {
		return promise{}, byHand("more than %d of these have an [[entry]] that keeps them out of names", maxRevived)
	}
	for _, chars := range revived {
		e.revive(chars)
	}
	if len(fresh) > 0 {
		e.appendTo(e.top(), "repertoire", quoteSpans(fresh))
	}
	return promise{
		judge: func(c diff.Change) verdict {
			if strings.ContainsFunc(string(c.Chars), func(r rune) bool { return added[r] }) {
				return expected
			}
			return broken
		},
		achieved: func(after *Result) error { return e.tryOut(after, slices.Sorted(maps.Keys(added))) },
	}, nil
}

// impliedOutsider reports whether an entry is one that a blocked set brings with it.
func (e *editor) impliedOutsider(entry *view.Entry) bool {
	return entry.Outside() && e.related[pair{entry.Chars, entry.Chars}]
}

// revive lets names hold a character that its entry keeps out, in either of ICANN's two ways.
func (e *editor) revive(chars tables.Sequence) {
	switch entry := e.entryOf(chars); {
	case entry == nil:
	case e.before.stands(chars, view.SwitchedOff):
		e.remove(where(entry.items, func(n *node) bool { return n == entry.get("when") || n == entry.get("not_when") })...)
	default:
		e.remove(unwantedOf(entry.get("variants"), func(m *node) bool { return m.get("to").chars() == chars })...)
	}
}

// tryOut checks that some characters are in the table, and warns of those that its rules keep out.
func (e *editor) tryOut(after *Result, added []rune) error {
	compiled, err := after.Compiled()
	if err != nil {
		return err
	}
	letters := map[string][]rune{} // by their script, and all of them under ""
	for i := range e.before.Entries {
		if entry := &e.before.Entries[i]; entry.Standing == view.Admitted && specimen.IsLetter(entry.Chars) {
			script, r := specimen.Script(entry.Chars), span{chars: entry.Chars}.first()
			letters[script], letters[""] = append(letters[script], r), append(letters[""], r)
		}
	}
	after.Added = tables.Sequence(added[0])
	for _, r := range added {
		chars := tables.Sequence(r)
		if !after.admits(chars) {
			return byHand("an [[entry]] keeps %s out of names", view.Chars(chars))
		}
		if len(after.Warnings) > maxWarnings {
			continue
		}
		if warning := e.keptOut(compiled, chars, specimen.Spread(letters[specimen.Script(chars)], triedBeside)); warning != "" {
			after.Warnings = append(after.Warnings, warning)
		}
	}
	if len(after.Warnings) > maxWarnings {
		after.Warnings[maxWarnings] = "the table keeps out more of the new characters"
	}
	return nil
}

// keptOut says why the table refuses a character, if it does so alone and beside each of some
// letters. What IDNA refuses is left to lint.
func (e *editor) keptOut(t *variants.Table, chars tables.Sequence, letters []rune) (warning string) {
	frames := []specimen.Frame{{}}
	for _, letter := range letters {
		frames = slices.AppendSeq(frames, specimen.Frames(letter, 1))
	}
	for _, frame := range frames {
		name, err := e.profile.Prepare(frame.Around(chars))
		if err != nil || !strings.Contains(name.Label(), string(chars)) {
			continue
		}
		if _, err = t.Validate(name); err == nil {
			return ""
		}
		if r := workbench.RefusalOf(err); warning == "" && errors.As(err, new(*variants.Error)) {
			warning = view.Join(". The table says: ",
				fmt.Sprintf("%s is added, but the table refuses every name that was tried with it, such as %s: %s", view.Chars(chars), display.Name(name.Label()), r.Message),
				r.Comment)
		}
	}
	return warning
}

// removeCharacter also removes the sequences that hold it. One that names could hold stays in
// its blocked sets, since it looks no less like the other members than it did.
func (e *editor) removeCharacter(chars tables.Sequence) (promise, error) {
	if e.before.Find(chars) == nil {
		return promise{}, fmt.Errorf("%s is not in the table", view.Chars(chars))
	}
	gone := func(s tables.Sequence) bool {
		return s == chars || single(chars) && strings.Contains(string(s), string(chars))
	}
	either := func(from, to tables.Sequence) bool { return gone(from) || gone(to) }
	staysBlocked := single(chars) && e.before.admits(chars)

	e.cutRange(chars)
	e.entryOf(chars) // which cuts it out of the range of an entry
	e.remove(slices.Concat(
		where(e.top().get("repertoire").list(), func(item *node) bool { return gone(item.chars()) }),
		where(e.named("entry"), func(entry *node) bool { return gone(entry.get("char").chars()) }),
	)...)
	e.removeMembers(func(kind setKind, set *node, member tables.Sequence) bool {
		guarded := func(other *node) bool { return !gone(other.chars()) && e.before.admits(other.chars()) }
		return gone(member) && (kind != blocked || !staysBlocked || !slices.ContainsFunc(set.items, guarded))
	})
	e.removeMappings(either)
	e.tidy(gone)

	return promise{
		judge: func(c diff.Change) verdict {
			switch {
			case c.Subject == diff.Character && c.Chars == chars && c.Verb == diff.Removed:
				return expected
			case c.Subject == diff.Rule && c.Verb == diff.Changed && c.Old == "": // a class had it by its tag
				return expected
			case either(c.Chars, c.Target):
				return follows
			}
			return e.leftOver(c)
		},
		achieved: func(after *Result) error {
			if left := after.Find(chars); left != nil && (left.Standing == view.Admitted || !staysBlocked) {
				return byHand("%s is not written in a list or in an [[entry]]", view.Chars(chars))
			}
			return nil
		},
	}, nil
}

// cutRange takes a character out of the range of the repertoire that holds it.
func (e *editor) cutRange(chars tables.Sequence) {
	item := e.lists(chars)
	if item.span().last == 0 {
		return
	}
	text := quoteSpans(item.span().without(chars))
	if item.key != nil {
		text = "[" + text + "]"
	}
	e.replace(item, text)
}
