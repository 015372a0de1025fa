package variants

// An outline sums up many labels as a row of slots, with what may stand in each. It
// forgets which choices go together, so it may stand for more labels than it was
// drawn from, but never for fewer.

import (
	"cmp"
	"math/bits"
	"slices"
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
	return slices.BinarySearchFunc(o.options, r, func(opt option, r rune) int { return cmp.Compare(opt.value, r) })
}

func (o *outline) allows(r rune, at slots) bool {
	if r < utf8.RuneSelf {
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

// drawOutline returns the outline of the words that a listing wants, and for each state
// the slot in which its edges write. That goes by the longest way on from the state, so a
// shorter way leaves slots empty. It returns no slots if there are too few.
func drawOutline(d *dag, distance []int32) (o outline, slotOf []slots) {
	longest := make([]int, len(d.states))
	for _, id := range d.order {
		for _, e := range d.from(id) {
			if distance[e.to] != unreachable {
				longest[id] = max(longest[id], longest[e.to]+1)
			}
		}
	}
	if slots(1)<<longest[0] == 0 {
		return o, nil
	}
	slotOf = make([]slots, len(d.states))
	for _, id := range d.order {
		at := slots(1) << (longest[0] - longest[id])
		slotOf[id] = at
		for _, e := range d.from(id) {
			if distance[e.to] == unreachable {
				continue
			}
			o.allow(e.writes, at)
			o.empty |= at.after() & slotOf[e.to].before()
			if distance[e.to] == 0 {
				o.empty |= at.after()
			}
		}
	}
	return o, slotOf
}

// reset makes o the part of whole from one slot on. The slots before it are empty.
func (o *outline) reset(whole *outline, from slots) {
	rest := ^from.before()
	o.ascii, o.empty, o.options = whole.ascii&rest, whole.empty|^rest, o.options[:0]
	for _, opt := range whole.options {
		if opt.slots &= rest; opt.slots != 0 {
			o.options = append(o.options, opt)
		}
	}
}

// place fills an empty slot.
func (o *outline) place(r rune, at slots) {
	o.allow(r, at)
	o.empty &^= at
}
