package variants

// A count is exact if IDNA refuses no variant. That is shown here from the code points
// on the dag's edges alone, with no variant written out. Every test errs on the side
// of "some may be refused".

import (
	"slices"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

// noneRefused reports true only if IDNA accepts every word of the dag.
func (s *Set) noneRefused() bool {
	// By state, the most code points to the end of a word (-1 if there is no word),
	// and the most that are not ASCII.
	type extent struct{ length, wide int }
	extents := make([]extent, len(s.dag.states))
	var highest rune
	for _, id := range s.order {
		at, most := &s.dag.states[id], extent{length: -1}
		if at.disposition != tables.Invalid {
			most.length = 0
		}
		for _, e := range at.edges {
			if next := extents[e.to]; next.length >= 0 {
				most = extent{max(most.length, next.length+1), max(most.wide, next.wide+int(bit(e.writes >= utf8.RuneSelf)))}
				highest = max(highest, e.writes)
			}
		}
		extents[id] = most
	}
	if longestALabel(extents[0].length, extents[0].wide, highest) > room(s.primary.Name) {
		return false
	}

	var first, all, last []rune
	for id, at := range s.dag.states {
		for _, e := range at.edges {
			if extents[e.to].length < 0 {
				continue
			}
			all = append(all, e.writes)
			if id == 0 {
				first = append(first, e.writes)
			}
			if s.dag.states[e.to].disposition != tables.Invalid {
				last = append(last, e.writes)
			}
		}
	}
	p := prober{s.primary.Name}
	first, all, last = distinct(first), distinct(all), distinct(last)
	// Between Latin letters, only code points that need no context and suit a
	// left-to-right label pass. The second test does the same for right-to-left: the
	// ASCII digit keeps out the Arabic-Indic ones, and the Arabic letter the geresh.
	uniform := p.pass("a", all, "a") && p.pass("", first, "a") && p.pass("a", last, "") ||
		p.pass("\u0627", all, "0\u0627") && p.pass("", first, "\u0627") && p.pass("\u0627-", last, "")
	return uniform && s.neighboursAgree(all)
}

func distinct(runes []rune) []rune {
	slices.Sort(runes)
	return slices.Compact(runes)
}

type prober struct{ name charprep.Name }

// pass reports whether IDNA accepts each of runes between before and after. A mark is
// tried after a digit, with which it cannot compose.
func (p prober) pass(before string, runes []rune, after string) bool {
	for _, r := range runes {
		left := before
		if before == "a" && !standsAlone(r) {
			left = "a0"
		}
		if _, err := p.name.WithLabel(left + string(r) + after); err != nil {
			return false
		}
	}
	return true
}

// standsAlone reports whether normalization leaves r alone whatever comes before it.
func standsAlone(r rune) bool {
	c := ucd.Lookup(r)
	return c.CCC == 0 && !c.Is(ucd.NFCMaybe)
}

// neighboursAgree reports true only if no word has two hyphens in a row, and every word
// is in normalization form C.
func (s *Set) neighboursAgree(all []rune) bool {
	touchy := slices.DeleteFunc(slices.Clone(all), func(r rune) bool { return r != '-' && standsAlone(r) })
	if len(touchy) == 0 {
		return true
	}
	for _, at := range s.dag.states {
		for _, e := range at.edges {
			for _, next := range s.dag.states[e.to].edges {
				if _, found := slices.BinarySearch(touchy, next.writes); found && !agree(e.writes, next.writes) {
					return false
				}
			}
		}
	}
	return true
}

func agree(a, b rune) bool {
	if b == '-' {
		return a != '-'
	}
	if ucd.Lookup(a).CCC != 0 && ucd.Lookup(b).Is(ucd.NFCMaybe) {
		return false // b might compose with something further back
	}
	return ucd.IsNFC([]rune{a, b})
}
