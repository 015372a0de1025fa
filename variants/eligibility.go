package variants

// A variant must be eligible itself (RFC 7940, section 8.1), and that has to be
// decided one code point at a time, with no variant ever written out.
//
// Eligibility takes the longest entry whose context holds, and both the length and
// the context depend on code points still to come. So at each boundary the reader
// guesses the entry, and takes on obligations: that this entry fits, and that no
// longer one does. A guess dies when one of its obligations fails. The live guesses,
// together with the state of each rule, are a state of a deterministic automaton,
// which is built only as far as variants reach.

import (
	"encoding/binary"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/variants/internal/automaton"
)

// An obligation says that an entry that began earlier does, or does not, fit there.
type obligation struct {
	rest    string // the code points of the entry that are still to be read
	context condition
	test    automaton.Test
	fits    bool
}

// A guess is a partition of what has been read. The obligations of any two guesses
// exclude each other, so at most one is right in the end.
type guess struct {
	pending     int // code points left in the last entry
	obligations []obligation
}

type readingID int32

// ineligible is the reading that no continuation can save.
const ineligible readingID = -1

// A reading is a state of the automaton. The first is that of the empty label.
type reading struct {
	rules    []automaton.State // by rule index; those not tracked stay Failed
	guesses  []guess
	complete bool // the label is eligible if it ends here
}

// A transition is a reading with a code point, or with the complement of a context and a symbol.
type transition uint64

type eligibility struct {
	table      *Table
	tracked    []*rule
	machines   []automaton.Machine // by rule index, for those tracked
	sequences  map[rune][]*entry   // those that can occur, under each of their code points
	readings   []reading
	known      map[string]readingID
	next       map[transition]readingID
	steps      int
	overflowed bool // a rule ran out of states, so the readings cannot be trusted

	rules []automaton.State // scratch space
	key   []byte
}

// newEligibility prepares to read labels in which only some rules are the contexts of
// single code points, and only some sequences occur, longest first. The others are left
// out of the state.
func newEligibility(t *Table, contexts []*rule, sequences []*entry) *eligibility {
	el := &eligibility{table: t, known: map[string]readingID{}, next: map[transition]readingID{}}
	el.machines = make([]automaton.Machine, len(t.rules))
	start := reading{rules: make([]automaton.State, len(t.rules)), guesses: []guess{{}}}
	track := func(r *rule) {
		if r != nil && el.machines[r.index] == nil {
			el.tracked, el.machines[r.index] = append(el.tracked, r), r.Machine()
			start.rules[r.index] = el.machines[r.index].Start()
		}
	}
	for i := range t.actions {
		track(t.actions[i].match.rule)
	}
	for _, r := range contexts {
		track(r)
	}
	for _, e := range sequences {
		track(e.context.rule)
		if el.sequences == nil {
			el.sequences = map[rune][]*entry{}
		}
		for _, r := range e.chars {
			if list := el.sequences[r]; len(list) == 0 || list[len(list)-1] != e {
				el.sequences[r] = append(list, e)
			}
		}
	}
	el.readings = append(make([]reading, 0, 4), start)
	return el
}

// eligibilityAmong prepares to read labels made of the given sorted code points.
func (t *Table) eligibilityAmong(runes []rune) *eligibility {
	var contexts []*rule
	for _, r := range runes {
		if e := t.char(r).single; e != nil {
			contexts = append(contexts, e.context.rule)
		}
	}
	return newEligibility(t, contexts, t.decisiveSequences(runes))
}

// size measures the memory that the readings take, in no unit.
func (el *eligibility) size() int {
	return el.steps + len(el.next) + len(el.readings)*len(el.machines)/8
}

// decisiveSequences returns the sequences that can be spelt with the given sorted code
// points. If all of them could as well be read one code point at a time, they have
// no say in eligibility, and it returns none.
func (t *Table) decisiveSequences(runes []rune) []*entry {
	absent := func(r rune) bool {
		_, found := slices.BinarySearch(runes, r)
		return !found
	}
	bound := func(r rune) bool { return !t.char(r).free() }
	var sequences []*entry
	decisive := false
	for _, r := range runes {
		for _, e := range t.sequencesOf(t.char(r)) {
			if !strings.ContainsFunc(string(e.chars), absent) {
				sequences = append(sequences, e)
				decisive = decisive || strings.ContainsFunc(string(e.chars), bound)
			}
		}
	}
	if !decisive {
		return nil
	}
	return sequences
}

// step returns the reading after one more code point.
func (el *eligibility) step(from readingID, r rune) readingID {
	ch := el.table.char(r)
	if !ch.is(known) {
		return ineligible
	}
	var sequences []*entry
	if ch.is(inSequence) {
		sequences = el.sequences[r]
	}
	by := r
	if ch.single != nil && sequences == nil {
		by = ^(rune(ch.single.context.number())<<16 | rune(ch.symbol)) // all such code points behave alike
	}
	t := transition(from)<<32 | transition(uint32(by))
	to, ok := el.next[t]
	if !ok {
		to = el.advance(&el.readings[from], r, ch, sequences)
		el.next[t] = to
		el.overflowed = slices.ContainsFunc(el.tracked, func(r *rule) bool { return el.machines[r.index].Overflowed() })
	}
	return to
}

func (el *eligibility) advance(from *reading, r rune, ch char, sequences []*entry) readingID {
	var candidates []*entry
	for _, e := range sequences {
		if first, _ := utf8.DecodeRuneInString(string(e.chars)); first == r {
			candidates = append(candidates, e)
		}
	}
	if ch.single != nil {
		candidates = append(candidates, ch.single)
	}

	to := reading{rules: el.nextRules(from, ch.symbol)}
	if el.table.actions.doom(to.rules) {
		return ineligible
	}
	keep := func(g guess) {
		el.steps += 1 + len(g.obligations)*len(g.obligations)
		if g, ok := el.read(g, r, ch.symbol); ok {
			to.guesses = append(to.guesses, g)
		}
	}
	for _, g := range from.guesses {
		if el.steps > maxSteps {
			return ineligible // the walk sees the steps, and gives up
		}
		if g.pending > 0 {
			keep(g)
			continue
		}
		obligations := slices.Clone(g.obligations)
		for _, e := range candidates {
			o := obligation{rest: string(e.chars), context: e.context, fits: true}
			if e == ch.single {
				o.rest = string(r) // the entry may be a range
			}
			if rule := e.context.rule; rule != nil {
				o.test = el.machines[rule.index].Begin(from.rules[rule.index])
			}
			obligations = append(obligations, o)
			keep(guess{e.length, obligations})
			obligations[len(obligations)-1].fits = false
		}
	}
	if len(to.guesses) == 0 {
		return ineligible
	}
	return el.intern(to)
}

// nextRules returns the state of each rule after one more symbol, in scratch space.
func (el *eligibility) nextRules(from *reading, symbol automaton.Symbol) []automaton.State {
	el.rules = append(el.rules[:0], from.rules...)
	for _, rule := range el.tracked {
		el.rules[rule.index] = el.machines[rule.index].Next(from.rules[rule.index], symbol)
	}
	el.steps += len(el.tracked)
	return el.rules
}

// read returns the guess after one more code point, if it survives.
func (el *eligibility) read(g guess, r rune, symbol automaton.Symbol) (guess, bool) {
	next := guess{pending: g.pending - 1}
	for _, o := range g.obligations {
		inside := o.rest != ""
		if inside {
			expected, size := utf8.DecodeRuneInString(o.rest)
			if r != expected {
				if o.fits {
					return next, false
				}
				continue
			}
			o.rest = o.rest[size:]
		}
		if rule := o.context.rule; rule != nil {
			o.test.Whole = el.machines[rule.index].Next(o.test.Whole, symbol)
			if !inside {
				o.test.Ahead = el.machines[rule.index].Next(o.test.Ahead, symbol)
			}
		}
		switch {
		case o.rest != "" || !o.test.Settled():
			if !slices.Contains(next.obligations, o) {
				next.obligations = append(next.obligations, o)
			}
		case !el.met(o):
			return next, false
		}
	}
	return next, !next.contradicts()
}

// contradicts reports whether the guess needs one test both to pass and to fail.
// Without this, a context that only the end of the label settles would double the
// guesses at each sequence.
func (g guess) contradicts() bool {
	return slices.ContainsFunc(g.obligations, func(o obligation) bool {
		o.fits = !o.fits
		return slices.Contains(g.obligations, o)
	})
}

// met reports whether the obligation is met if the label ends here.
func (el *eligibility) met(o obligation) bool {
	holds := o.context.rule == nil || o.test.Passes(el.machines[o.context.rule.index]) != o.context.not
	return (o.rest == "" && holds) == o.fits
}

// intern returns the number of a reading, which is new only if no equal one is known.
func (el *eligibility) intern(rd reading) readingID {
	keys := make([]string, len(rd.guesses))
	for i, g := range rd.guesses {
		keys[i] = g.key()
	}
	key := el.key[:0]
	for _, rule := range el.tracked {
		key = binary.AppendUvarint(key, uint64(rd.rules[rule.index]))
	}
	el.key = appendSet(key, keys)

	id, ok := el.known[string(el.key)]
	if !ok {
		rd.rules = slices.Clone(rd.rules)
		rd.complete = slices.ContainsFunc(rd.guesses, func(g guess) bool {
			return !slices.ContainsFunc(g.obligations, func(o obligation) bool { return !el.met(o) })
		})
		id = readingID(len(el.readings))
		el.known[string(el.key)] = id
		el.readings = append(el.readings, rd)
	}
	return id
}

func (g guess) key() string {
	keys := make([]string, len(g.obligations))
	for i, o := range g.obligations {
		key := binary.AppendUvarint(make([]byte, 0, 32), uint64(o.context.number()))
		key = binary.AppendUvarint(key, uint64(o.test.Ahead)<<16|uint64(o.test.Whole))
		keys[i] = string(append(append(key, bit(o.fits)), o.rest...))
	}
	return string(appendSet(binary.AppendUvarint(nil, uint64(g.pending)), keys))
}

// appendSet encodes members so that their order does not matter.
func appendSet(key []byte, members []string) []byte {
	slices.Sort(members)
	for _, m := range members {
		key = append(binary.AppendUvarint(key, uint64(len(m))), m...)
	}
	return key
}

func bit(b bool) byte {
	if b {
		return 1
	}
	return 0
}
