package variants

// Listing is a depth-first search of the dag, which enters only those states from
// which a variant of the wanted disposition can be reached. Its memory is one label.
//
// Each candidate goes through IDNA. So that refused ones do not have to be tried one
// by one, the search skips a prefix that cannot fit in 63 octets, and backs out of a
// prefix that IDNA has refused.

import (
	"errors"
	"iter"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

// A listing may try this many candidates in vain, and more for each variant that it
// finds, so that its cost is linear in what it lists. See ErrSearchLimit.
const (
	initialPatience    = 100_000
	patiencePerVariant = 100
)

// List returns the variants that have disposition d, lazily, and without the primary
// or any that IDNA refuses. Check [Set.Err] when it ends.
//
// The order is stable: by the first code point at which two variants differ, with
// the primary's own at that position before the others.
func (s *Set) List(d tables.Disposition) iter.Seq[Variant] {
	return func(yield func(Variant) bool) {
		if err := s.build(); err != nil {
			s.err = err
			return
		}
		if d == tables.Invalid || !slices.ContainsFunc(s.dag.states, func(at state) bool { return at.disposition == d }) {
			return
		}
		l := lister{Set: s, want: d, yield: yield, room: room(s.primary.Name), patience: initialPatience}
		copy(l.own[:], []rune(s.primary.Name.Label()))
		l.measure()
		l.visit(0, l.text[:0], 0, 0)
	}
}

// Err returns the reason why a listing of the set ended early, if one did:
// [ErrTooComplex] or [ErrSearchLimit].
func (s *Set) Err() error { return s.err }

// room returns the most octets that a label can have in place of the first of name.
func room(name charprep.Name) int {
	const maxName = 253
	return min(maxLabel, maxName-len(name.Parent().ASCII())-1)
}

type lister struct {
	*Set
	want     tables.Disposition
	yield    func(Variant) bool
	own      [maxLabel + 1]rune // the primary, and then zeros
	text     [utf8.UTFMax * (maxLabel + 1)]byte
	room     int
	distance []int32 // by state: the fewest code points to a wanted variant
	patience int     // the candidates that may still be refused
}

const unreachable = math.MaxInt32

func (l *lister) measure() {
	l.distance = make([]int32, len(l.dag.states))
	for _, id := range l.order {
		at, least := &l.dag.states[id], int32(unreachable)
		for _, e := range at.edges {
			if l.distance[e.to] != unreachable {
				least = min(least, l.distance[e.to]+1)
			}
		}
		if at.disposition == l.want {
			least = 0
		}
		l.distance[id] = least
	}
}

// What visit returns is the length of a prefix that is to be abandoned, or one of these.
const (
	stop = 0
	goOn = math.MaxInt
)

// visit lists the variants that begin with text, which has length code points, of
// which ascii are ASCII.
func (l *lister) visit(id stateID, text []byte, length, ascii int) (abandon int) {
	if shortestALabel(length, ascii)+int(l.distance[id]) > l.room {
		return l.refuse(length)
	}
	at := &l.dag.states[id]
	if l.distance[id] == 0 {
		if abandon := l.offer(string(text)); abandon <= length {
			return abandon
		}
	}
	if i, found := at.find(l.own[length]); found {
		if abandon := l.descend(at.edges[i], text, length, ascii); abandon <= length {
			return abandon
		}
	}
	for _, e := range at.edges {
		if e.writes != l.own[length] {
			if abandon := l.descend(e, text, length, ascii); abandon <= length {
				return abandon
			}
		}
	}
	return goOn
}

func (l *lister) descend(e edge, text []byte, length, ascii int) (abandon int) {
	if l.distance[e.to] == unreachable {
		return goOn
	}
	if e.writes < utf8.RuneSelf {
		ascii++
	}
	return l.visit(e.to, utf8.AppendRune(text, e.writes), length+1, ascii)
}

func (l *lister) offer(text string) (abandon int) {
	if text == l.primary.Name.Label() {
		return goOn
	}
	name, err := l.primary.Name.WithLabel(text)
	if err != nil {
		return l.refuse(hopelessPrefix(text, err))
	}
	l.patience += patiencePerVariant
	if !l.yield(Variant{name, l.want}) {
		return stop
	}
	return goOn
}

func (l *lister) refuse(prefix int) (abandon int) {
	if l.patience--; l.patience < 0 {
		l.err = ErrSearchLimit
		return stop
	}
	return prefix
}

// hopelessPrefix returns the length of a prefix of a refused label that dooms every
// label that begins with it, or goOn if it knows of none.
func hopelessPrefix(label string, err error) int {
	refusal, ok := errors.AsType[*charprep.Error](err)
	if !ok || refusal.Position == 0 {
		return goOn
	}
	// through returns the prefix that ends with the next code point that settles the matter.
	through := func(from int, settles func(*ucd.Char) bool) int {
		for i, r := range []rune(label) {
			if i >= from && settles(ucd.Lookup(r)) {
				return i + 1
			}
		}
		return goOn
	}
	switch refusal.Code {
	case charprep.CodeDisallowed, charprep.CodeUnassigned, charprep.CodeMapped, charprep.CodeNotNFC,
		charprep.CodeLeadingHyphen, charprep.CodeDoubleHyphen, charprep.CodeACEPrefix, charprep.CodeLeadingMark,
		charprep.CodeBidiMixed, charprep.CodeBidiDigits:
		return refusal.Position
	case charprep.CodeBidiStart:
		return through(0, func(c *ucd.Char) bool { return c.Bidi&(ucd.BidiR|ucd.BidiAL) != 0 })
	case charprep.CodeContextJ, charprep.CodeContextO:
		// RFC 5892, appendix A: only the katakana middle dot looks further than the
		// next character that is not transparent.
		if refusal.Rune != '・' {
			return through(refusal.Position, func(c *ucd.Char) bool { return c.Joining != 'T' })
		}
	}
	return goOn
}
