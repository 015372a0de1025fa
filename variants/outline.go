package variants

// An outline sums up many labels as a row of slots, with what may stand in each. It
// forgets which choices go together, so it may stand for more labels than it was
// drawn from, but never for fewer.

import (
	"math/bits"
	"slices"
	"sort"
	"unicode/utf8"
)

// slots has a bit for each slot, from the left.
type slots uint64

func (s slots) count() int { return bits.OnesCount64(uint64(s)) }

// first and last return one slot of s, or none if s has none.
func (s slots) first() slots { return s & -s }
func (s slots) last() slots  { return 1 << 63 >> bits.LeadingZeros64(uint64(s)) }

// before and after return the slots on either side of a single one.
func (s slots) before() slots { return s - 1 }
func (s slots) after() slots  { return ^(s | (s - 1)) }

type outline struct {
	ascii   slots    // may hold an ASCII code point
	empty   slots    // may hold nothing, as do all those past the end
	options []option // for the other code points, in order
}

// An option is a code point outside ASCII, with the slots in which it may stand.
type option struct {
	value rune
	slots slots
}

func (o *outline) find(r rune) (int, bool) {
	i := sort.Search(len(o.options), func(i int) bool { return o.options[i].value >= r })
	return i, i < len(o.options) && o.options[i].value == r
}

// allows reports whether r may stand in a slot. A nil outline allows everything.
func (o *outline) allows(r rune, at slots) bool {
	if o == nil || r < utf8.RuneSelf {
		return true
	}
	i, found := o.find(r)
	return found && o.options[i].slots&at != 0
}

func (o *outline) allow(r rune, at slots) {
	if r < utf8.RuneSelf {
		o.ascii |= at
		return
	}
	i, found := o.find(r)
	if !found {
		o.options = slices.Insert(o.options, i, option{value: r})
	}
	o.options[i].slots |= at
}

// place fills an empty slot.
func (o *outline) place(r rune, at slots) {
	o.allow(r, at)
	o.empty &^= at
}

// A sketcher draws outlines of the words that a listing wants.
type sketcher struct {
	dag      *dag
	distance []int32 // as in a lister
	// slotOf has, for each state, the slot in which its edges write. That goes by the longest
	// way on from the state, so a shorter way leaves slots empty.
	slotOf  []slots
	tooLong bool // some words need more slots than there are, so nothing can be drawn

	drawing int32    // counts the outlines
	traced  []traced // by state
	steps   int
}

// traced says which drawing last got to a state, and the fewest code points that it found from there.
type traced struct{ drawing, shortest int32 }

func newSketcher(d *dag, distance []int32) sketcher {
	longest := make([]int, len(d.states))
	for _, id := range d.order {
		for _, e := range d.from(id) {
			if distance[e.to] != unreachable {
				longest[id] = max(longest[id], longest[e.to]+1)
			}
		}
	}
	s := sketcher{dag: d, distance: distance, slotOf: make([]slots, len(d.states)), traced: make([]traced, len(d.states))}
	for id := range s.slotOf {
		s.slotOf[id] = 1 << max(0, longest[0]-longest[id])
	}
	s.tooLong = longest[0] > maxLabel
	return s
}

// draw makes o the outline of the ways on from a state that keep within another. The slots
// before the state's are empty. It returns the length of the shortest way, or unreachable.
func (s *sketcher) draw(o *outline, from stateID, within *outline) (shortest int32) {
	*o = outline{empty: s.slotOf[from].before(), options: o.options[:0]}
	s.drawing++
	return s.trace(o, from, within)
}

func (s *sketcher) trace(o *outline, id stateID, within *outline) (shortest int32) {
	if known := s.traced[id]; known.drawing == s.drawing {
		return known.shortest
	}
	at, shortest := s.slotOf[id], unreachable
	for _, e := range s.dag.from(id) {
		if s.steps++; s.distance[e.to] == unreachable || !within.allows(e.writes, at) {
			continue
		}
		if rest := s.trace(o, e.to, within); rest != unreachable {
			shortest = min(shortest, rest+1)
			o.allow(e.writes, at)
			o.empty |= at.after() & s.slotOf[e.to].before()
			s.steps++
		}
	}
	if s.distance[id] == 0 {
		shortest, o.empty = 0, o.empty|^at.before()
	}
	s.traced[id] = traced{s.drawing, shortest}
	return shortest
}
