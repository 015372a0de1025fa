package diff

// A sequence of characters that may stand anywhere adds nothing to the repertoire. Yet a label
// is read by its longest entries, from the left (RFC 7940, section 8.1), so to list one can
// change which labels are accepted, and which types they have.

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// joined returns the sequences that s lists, and that other only spells.
func (s side) joined(other side) (found []*view.Entry) {
	for i := range s.Entries {
		if e := &s.Entries[i]; e.Standing == view.Admitted && s.isRedundant(e) && other.Find(e.Chars) == nil && other.Spells(e.Chars) {
			found = append(found, e)
		}
	}
	return found
}

// cutting returns the sequences that can take the start of one that some label needs, or of
// another that can, each with that one.
func (s side) cutting() map[tables.Sequence]tables.Sequence {
	var needed []tables.Sequence
	endingIn := map[tables.Sequence][]tables.Sequence{}
	for i := range s.Entries {
		e := &s.Entries[i]
		if e.Standing == view.SwitchedOff || utf8.RuneCountInString(string(e.Chars)) < 2 {
			continue
		}
		if !s.Spells(e.Chars) {
			needed = append(needed, e.Chars)
		}
		for at := range e.Chars {
			if at > 0 {
				endingIn[e.Chars[at:]] = append(endingIn[e.Chars[at:]], e.Chars)
			}
		}
	}
	cuts := map[tables.Sequence]tables.Sequence{}
	for i := 0; i < len(needed); i++ {
		for at := range needed[i] {
			start := needed[i][:at]
			for _, chars := range endingIn[start] {
				if cuts[chars] == "" {
					cuts[chars], needed = needed[i], append(needed, chars)
				}
			}
			delete(endingIn, start)
		}
	}
	return cuts
}

// cuts returns the sequences of s alone that can change which labels are accepted.
func (s side) cuts(other side, verb Verb) (changes []Change) {
	cutting := s.cutting()
	for _, e := range s.joined(other) {
		if cut := cutting[e.Chars]; cut != "" {
			changes = append(changes, Change{Subject: Rule, Verb: verb, What: view.Glyphs(e.Chars) + " is read as one, which can cut into " + view.Glyphs(cut)})
		}
	}
	return changes
}

// regroupings visits the ways to keep a sequence that s reads as one, and other as its characters.
func (s side) regroupings(other side, visit func(whole, apart use, words func() string)) {
	for _, e := range s.joined(other) {
		for _, whole := range keeping(e) {
			for _, apart := range other.keepingApart(e.Chars) {
				visit(whole.use, apart, func() string { return "keeps " + view.Glyphs(e.Chars) })
			}
		}
	}
}

// keepingApart returns ways to leave the characters of a sequence as they are, one by one:
// each way of each, with the first of the others.
func (s side) keepingApart(chars tables.Sequence) (ways []use) {
	var parts [][]keep
	for _, r := range chars {
		parts = append(parts, keeping(s.Find(tables.Sequence(r))))
	}
	for varied := range parts {
		for _, way := range parts[varied] {
			var types []string
			unmapped := false
			for i, part := range parts {
				u := part[0].use
				if i == varied {
					u = way.use
				}
				types, unmapped = append(types, u.types), unmapped || u.unmapped
			}
			slices.Sort(types)
			ways = append(ways, use{strings.TrimSpace(strings.Join(slices.Compact(types), " ")), unmapped})
		}
	}
	return ways
}
