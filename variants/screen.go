package variants

// A count is exact if IDNA refuses no variant. That is shown here from the code points
// on the dag's edges alone, with no variant written out. Every test errs on the side
// of "some may be refused".

import (
	"slices"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/ucd"
)

// An extent bounds the ways from a state to the end of a word.
type extent struct {
	length int32 // the most code points, or -1 if there is no way
	wide   int32 // the most that are not ASCII
	ends   bool  // a word ends here
	touchy bool  // the next code point may care what stands before it
}

// noneRefused reports true only if IDNA accepts every word of the wanted endings.
func (s *Set) noneRefused(wanted func(ending) bool) bool {
	var buf [usualStates]extent
	extents := scratch(buf[:], len(s.dag.states))
	profile, directions, highest := s.primary.Name.Profile(), leftToRight|rightToLeft, rune(0)
	for _, id := range s.dag.order {
		most := extent{length: -1}
		if at := s.dag.states[id].ending; at != noWord && wanted(at) {
			most = extent{ends: true}
		}
		for _, e := range s.dag.from(id) {
			next := extents[e.to]
			if next.length < 0 {
				continue
			}
			m := mannersOf(profile, e.writes)
			if directions &= m.suits(id == 0, next.ends); directions == 0 || next.touchy && !s.agreesWithNext(e, extents) {
				return false
			}
			most.length, most.wide = max(most.length, next.length+1), max(most.wide, next.wide+int32(bit(e.writes >= utf8.RuneSelf)))
			most.touchy, highest = most.touchy || m&touchy != 0, max(highest, e.writes)
		}
		extents[id] = most
	}
	return longestALabel(int(extents[0].length), int(extents[0].wide), highest) <= room(s.primary.Name)
}

// agreesWithNext reports true only if no word has a hyphen after a hyphen on e, and none
// leaves normalization form C with the code point after e.
func (s *Set) agreesWithNext(e edge, extents []extent) bool {
	return !slices.ContainsFunc(s.dag.from(e.to), func(next edge) bool {
		return extents[next.to].length >= 0 && !agree(e.writes, next.writes)
	})
}

func agree(a, b rune) bool {
	switch {
	case b == '-':
		return a != '-'
	case standsAlone(b):
		return true
	case ucd.Lookup(a).CCC != 0 && ucd.Lookup(b).Is(ucd.NFCMaybe):
		return false // b might compose with something further back
	}
	return ucd.IsNFC([]rune{a, b})
}

// standsAlone reports whether normalization leaves r alone whatever comes before it.
func standsAlone(r rune) bool {
	c := ucd.Lookup(r)
	return c.CCC == 0 && !c.Is(ucd.NFCMaybe)
}

// manners say where a profile accepts a code point with no regard to the others.
type manners uint8

const (
	// The directions of label that it suits in the middle. The next two pairs of bits
	// say the same of the start and of the end.
	leftToRight manners = 1 << iota
	rightToLeft

	touchy  manners = 1 << 6 // a hyphen, or what may compose or be reordered
	studied manners = 1 << 7

	atStart, atEnd = 2, 4
)

// suits returns the directions of label in which the code point may stand at such a place.
func (m manners) suits(first, last bool) manners {
	directions := m
	if first {
		directions &= m >> atStart
	}
	if last {
		directions &= m >> atEnd
	}
	return directions
}

// knownManners has a byte for each profile. Only the pages that are used take memory.
var knownManners [unicode.MaxRune + 1]atomic.Uint32

func mannersOf(p charprep.Profile, r rune) manners {
	shift := 8 * uint(p)
	m := manners(knownManners[r].Load() >> shift)
	if m == 0 {
		m = study(p, r)
		knownManners[r].Or(uint32(m) << shift)
	}
	return m
}

// study tries a code point in a few labels. Between Latin letters, only those that need
// no context and suit a left-to-right label pass; a mark is tried after a digit, with which
// it cannot compose. Right to left, the ASCII digit keeps out the Arabic-Indic ones, and
// the Arabic letter the geresh.
func study(p charprep.Profile, r rune) manners {
	m, latin := studied, "a"
	if !standsAlone(r) {
		latin = "a0"
	}
	if r == '-' || !standsAlone(r) {
		m |= touchy
	}
	name, err := p.Prepare("a")
	if err != nil {
		return m
	}
	for _, probe := range []struct {
		before, after string
		shows         manners
	}{
		{latin, "a", leftToRight}, {"", "a", leftToRight << atStart}, {latin, "", leftToRight << atEnd},
		{"\u0627", "0\u0627", rightToLeft}, {"", "\u0627", rightToLeft << atStart}, {"\u0627-", "", rightToLeft << atEnd},
	} {
		if _, err := name.WithLabel(probe.before + string(r) + probe.after); err == nil {
			m |= probe.shows
		}
	}
	return m
}
