package harmonize

// Where a variant can be derived in two ways, the stricter stands. So a new blocked mapping
// can block a variant that the table offers already, by another cut of the same label: with
// a → aa allocatable, a blocked aa → a gives aaaa a second way to aaaaa.
//
// To find that, two derivations run side by side from where they part: an old one that is not
// bound to be blocked, and one that may take new mappings. The one that lags behind takes the
// next step, so a state is only the text by which the other is ahead, in the label and in the
// variant. They clash if they meet again. Contexts and rules are taken to allow everything.
// The general question is Post's correspondence problem, so the lead is bounded.

import (
	"context"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

const (
	spareLead = 2 // code points by which a lead may exceed the longest side of a mapping
	maxRaces  = 2_000_000
)

var errTangled = errors.New("the sequences of the tables overlap in too many ways to tell whether a blocked mapping would change a disposition")

// A step rewrites part of a label.
type step struct {
	pair
	added int // 1 + the index of a missing mapping, or 0
}

// moves are the steps of one derivation, by the first code point that they read and write.
type moves struct {
	all              []step
	reading, writing map[rune][]step
}

// none stands for the first code point of the empty sequence.
const none rune = -1

func first(chars tables.Sequence) rune {
	for _, r := range chars {
		return r
	}
	return none
}

func (m *moves) add(s step) {
	if m.all = append(m.all, s); m.reading == nil {
		m.reading, m.writing = map[rune][]step{}, map[rune][]step{}
	}
	m.reading[first(s.from)] = append(m.reading[first(s.from)], s)
	m.writing[first(s.to)] = append(m.writing[first(s.to)], s)
}

// A race is the two derivations, of which the old one is side 0.
type race struct {
	lead           [2]pair // what each side has read and written, and the other has not
	added          int     // the first new mapping taken
	label, variant tables.Sequence
}

// take returns the race after one side has taken a step, if it agrees with the other.
func (r race) take(side int, s step) (race, bool) {
	mine, other := &r.lead[side], &r.lead[1-side]
	mine.from, mine.to = mine.from+s.from, mine.to+s.to
	if !compatible(mine.from, other.from) || !compatible(mine.to, other.to) {
		return r, false
	}
	read, written := min(len(mine.from), len(other.from)), min(len(mine.to), len(other.to))
	*mine, *other = pair{mine.from[read:], mine.to[written:]}, pair{other.from[read:], other.to[written:]}
	if side == 0 {
		r.label, r.variant = r.label+s.from, r.variant+s.to
	}
	if r.added == 0 {
		r.added = s.added
	}
	return r, true
}

type clashSearch struct {
	own     *repertoire
	sides   [2]moves
	maxLead int
	seen    map[race]bool
	queue   []race
	found   map[int]string
}

// findClashes returns, by index, why some of the missing mappings must stay so.
func findClashes(ctx context.Context, own *repertoire, missing []Mapping) (map[int]string, error) {
	s := clashSearch{own: own, seen: map[race]bool{}, found: map[int]string{}}
	for i := range own.Entries {
		e := &own.Entries[i]
		for _, v := range e.Variants {
			if own.offers(e, v) {
				s.sides[0].add(step{pair: pair{e.Chars, v.Target}})
			}
			s.allow(step{pair: pair{e.Chars, v.Target}})
		}
	}
	if len(s.sides[0].all) == 0 || len(missing) == 0 {
		return s.found, nil
	}
	for i, m := range missing {
		s.allow(step{pair{m.Chars, m.Target}, i + 1})
	}
	// Derivations that only ever replace one code point by one cannot part and meet again.
	for side := range s.sides {
		for _, st := range s.sides[side].all {
			if length(st.from) != 1 || length(st.to) != 1 {
				s.try(race{}, side, st)
			}
		}
	}
	for ; len(s.queue) > 0; s.queue = s.queue[1:] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(s.seen) > maxRaces {
			return nil, errTangled
		}
		s.advance(s.queue[0])
	}
	return s.found, nil
}

func length(chars tables.Sequence) int { return utf8.RuneCountInString(string(chars)) }

// allow lets the new derivation take a step, if an old one could agree with it.
func (s *clashSearch) allow(st step) {
	if view.Within(st.from, s.own.admitted) && !s.own.foreign(st.to) {
		s.sides[1].add(st)
		s.maxLead = max(s.maxLead, length(st.from)+spareLead, length(st.to)+spareLead)
	}
}

// advance has the side that lags behind take each step that fits.
func (s *clashSearch) advance(r race) {
	side, index, ahead := 0, s.sides[0].reading, r.lead[1].from
	switch {
	case r.lead[0].from != "":
		side, index, ahead = 1, s.sides[1].reading, r.lead[0].from
	case ahead != "":
	case r.lead[0].to != "":
		side, index, ahead = 1, s.sides[1].writing, r.lead[0].to
	default:
		index, ahead = s.sides[0].writing, r.lead[1].to
	}
	next := first(ahead)
	if s.own.admitted[next] {
		s.try(r, side, step{pair: pair{tables.Sequence(next), tables.Sequence(next)}})
	}
	for _, steps := range [][]step{index[next], index[none]} {
		for _, st := range steps {
			s.try(r, side, st)
		}
	}
}

func (s *clashSearch) try(r race, side int, st step) {
	r, ok := r.take(side, st)
	if !ok || s.found[r.added-1] != "" || length(r.lead[0].from+r.lead[1].from) > s.maxLead || length(r.lead[0].to+r.lead[1].to) > s.maxLead {
		return
	}
	state := race{lead: r.lead, added: r.added}
	switch met := r.lead == [2]pair{}; {
	case !met && !s.seen[state]:
		s.seen[state], s.queue = true, append(s.queue, r)
	case met && r.added != 0 && r.label == r.variant:
		s.found[r.added-1] = fmt.Sprintf("it could block the variants that the table offers for a label with %s in it", view.Chars(r.label))
	case met && r.added != 0:
		s.found[r.added-1] = fmt.Sprintf("it could block %s, which the table offers as a variant of %s", view.Chars(r.variant), view.Chars(r.label))
	}
}
