package edit

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// addCharacters takes a run such as "æøå" for its characters, and passes over those that are there.
func (e *editor) addCharacters(given []span) (intent, error) {
	added := map[rune]bool{}
	var items []string
	add := func(first, last rune) {
		lacks := func(r rune) bool {
			return r <= last && utf8.ValidRune(r) && !added[r] && !admits(e.before, tables.Sequence(r))
		}
		for r := first; r <= last; r++ {
			if start := r; lacks(r) {
				for ; lacks(r); r++ {
					added[r] = true
				}
				items = append(items, rangeOf(start, r-1).quoted())
			}
		}
	}
	for _, s := range given {
		for _, r := range s.chars {
			add(r, max(r, s.last))
		}
	}
	if len(items) == 0 {
		return intent{}, errors.New("the table has that already")
	}
	e.appendTo("repertoire", strings.Join(items, ", "))

	touched := func(chars tables.Sequence) bool {
		return strings.ContainsFunc(string(chars), func(r rune) bool { return added[r] })
	}
	return intent{
		entry:   touched,
		mapping: func(from, _ tables.Sequence) bool { return touched(from) },
		achieved: func(after *view.Table) error {
			for r := range added {
				if !admits(after, tables.Sequence(r)) {
					return byHand("an [[entry]] keeps %s out of names", view.Chars(tables.Sequence(r)))
				}
			}
			return nil
		},
	}, nil
}

// removeCharacter also removes the sequences that hold it. One that names could hold stays in
// its blocked sets, since it looks no less like the other members than it did.
func (e *editor) removeCharacter(chars tables.Sequence) (intent, error) {
	if e.before.Find(chars) == nil {
		return intent{}, fmt.Errorf("%s is not in the table", view.Chars(chars))
	}
	gone := func(s tables.Sequence) bool {
		return s == chars || single(chars) && strings.Contains(string(s), string(chars))
	}
	either := func(from, to tables.Sequence) bool { return gone(from) || gone(to) }
	staysBlocked := single(chars) && admits(e.before, chars)

	e.cutRange(chars)
	e.remove(slices.Concat(
		where(e.sections[0].get("repertoire").list(), func(item *node) bool { return gone(item.chars()) }),
		where(e.named("entry"), func(entry *node) bool { return gone(entry.get("char").chars()) }),
	)...)
	e.removeMembers(func(kind setKind, set *node, member tables.Sequence) bool {
		guarded := func(other *node) bool { return !gone(other.chars()) && admits(e.before, other.chars()) }
		return gone(member) && (kind != blocked || !staysBlocked || !slices.ContainsFunc(set.items, guarded))
	})
	e.removeMappings(either)
	e.tidy(gone)

	return intent{entry: gone, mapping: func(from, to tables.Sequence) bool {
		return either(from, to) || !admits(e.before, from) && !admits(e.before, to)
	}, achieved: func(after *view.Table) error {
		if left := after.Find(chars); left != nil && (left.Standing == view.Admitted || !staysBlocked) {
			return byHand("%s is in a range of an [[entry]], or is written in some other way", view.Chars(chars))
		}
		return nil
	}}, nil
}

// cutRange takes a character out of the range of the repertoire that holds it.
func (e *editor) cutRange(chars tables.Sequence) {
	for _, item := range e.sections[0].get("repertoire").list() {
		s, r := item.span(), span{chars: chars}.first()
		if s.last == 0 || !s.holds(chars) {
			continue
		}
		var rest []string
		if r > s.first() {
			rest = append(rest, rangeOf(s.first(), r-1).quoted())
		}
		if r < s.last {
			rest = append(rest, rangeOf(r+1, s.last).quoted())
		}
		text := strings.Join(rest, ", ")
		if item.key != nil {
			text = "[" + text + "]"
		}
		e.splice(item.start, item.end, text)
		return
	}
}
