package variants

import (
	"slices"
	"strings"

	"github.com/idnvar/idnvar/variants/internal/automaton"
)

// maxLabel is the most code points in a label: each takes at least one of the 63
// octets of its A-label.
const maxLabel = 63

// A label is the first label of a name as one table sees it. It has no slices, so
// that it can live on the stack.
type label struct {
	table   *Table
	text    string
	length  int
	scope   scope               // set by ownAction
	offsets [maxLabel + 1]uint8 // of each code point in text, and of the end
	symbols [maxLabel]automaton.Symbol
	chars   [maxLabel]char
}

// read fills l from the first label of a prepared name.
func (l *label) read(t *Table, text string) {
	n := 0
	for offset, r := range text {
		ch := t.chars.get(r)
		if ch.single == nil {
			ch = t.char(r) // which is too large to inline
		}
		l.offsets[n], l.symbols[n], l.chars[n] = uint8(offset), ch.symbol, ch
		n++
	}
	l.table, l.text, l.length, l.offsets[n] = t, text, n, uint8(len(text))
}

// slice returns the code points from i up to j.
func (l *label) slice(i, j int) string { return l.text[l.offsets[i]:l.offsets[j]] }

// holds reports whether c holds for the code points from i up to j.
func (l *label) holds(c condition, i, j int) bool {
	return c.rule == nil || c.rule.MatchesAt(l.symbols[:l.length], i, j) != c.not
}

// matches reports whether a whole-label rule matches.
func (l *label) matches(r *rule) bool { return r.Matches(l.symbols[:l.length]) }

// spells reports whether a sequence stands at position i.
func (l *label) spells(e *entry, i int) bool {
	return strings.HasPrefix(l.text[l.offsets[i]:], string(e.chars))
}

// spellsAny reports whether some sequence stands at position i.
func (l *label) spellsAny(i int) bool {
	return slices.ContainsFunc(l.table.sequencesOf(l.chars[i]), func(e *entry) bool { return l.spells(e, i) })
}

// entriesAt appends to found the entries that stand at position i and whose
// contexts hold there, longest first.
func (l *label) entriesAt(found []*entry, i int) []*entry {
	ch := l.chars[i]
	for _, e := range l.table.sequencesOf(ch) {
		if l.spells(e, i) && l.holds(e.context, i, i+e.length) {
			found = append(found, e)
		}
	}
	if e := ch.single; e != nil && l.holds(e.context, i, i+1) {
		found = append(found, e)
	}
	return found
}

// eligibleUpTo returns the position at which the label stops being eligible, or
// its length. RFC 7940, section 8.1 takes the longest entry at each position, and
// never goes back.
func (l *label) eligibleUpTo() int {
	var buf [4]*entry
	i := 0
	for i < l.length {
		found := l.entriesAt(buf[:0], i)
		if len(found) == 0 {
			break
		}
		i += found[0].length
	}
	return i
}

// keeping appends to traces the ways to leave e as it is at position i: by its
// reflexive mappings, or else unmapped (RFC 7940, section 8.2, step 3).
func (l *label) keeping(traces []trace, e *entry, i int) []trace {
	before := len(traces)
	for k := range e.reflexive {
		if m := &e.reflexive[k]; l.holds(m.context, i, i+e.length) {
			traces = append(traces, m.trace)
		}
	}
	if len(traces) == before {
		traces = append(traces, unmapped)
	}
	return traces
}

// A scope is the most that derivations can do to a label, whatever the contexts of its
// mappings. It often shows that there is nothing to list, and then no graph is built.
type scope struct {
	varies bool  // some mapping leads to other code points
	traces trace // of all the mappings together
}

func (s *scope) add(e *entry) {
	if e != nil {
		s.varies, s.traces = s.varies || len(e.others) > 0, s.traces|e.traces
	}
}

// verdict returns the action that stands when the label has been derived with
// each of several traces.
func (l *label) verdict(derivations []item) *action {
	var standing *action
	for _, d := range derivations {
		a := l.table.actions.decide(d.trace, l.matches)
		if standing == nil || compareStrictness(standing.source.Disposition, a.source.Disposition) < 0 {
			standing = a
		}
	}
	return standing
}
