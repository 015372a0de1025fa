package variants

// Listing is a depth-first search of the dag, which enters only those states from
// which a variant of the wanted disposition can be reached. Its memory does not grow with
// what it lists.
//
// Each candidate goes through IDNA. So that refused ones do not have to be tried one
// by one, the search skips a prefix that cannot fit in 63 octets, and backs out of a
// prefix that IDNA has refused. See sieve.go for labels that leave little room.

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
// or any that IDNA refuses. Check [Set.Err] or [Set.ErrFor] when it ends.
//
// The order is stable: by the first code point at which two variants differ, with
// the primary's own at that position before the others.
func (s *Set) List(d tables.Disposition) iter.Seq[Variant] {
	return func(yield func(Variant) bool) {
		if err := s.list(d, yield); err != nil {
			if s.stopped == nil {
				s.stopped = map[tables.Disposition]error{}
			}
			s.err, s.stopped[d] = err, err
		}
	}
}

// Err returns the reason why a listing of the set ended early, if one did:
// [ErrTooComplex] or [ErrSearchLimit].
func (s *Set) Err() error { return s.err }

// ErrFor is [Set.Err] for the listings of one disposition.
func (s *Set) ErrFor(d tables.Disposition) error { return s.stopped[d] }

func (s *Set) list(d tables.Disposition, yield func(Variant) bool) error {
	if d == tables.Invalid || !s.mayHave(d) {
		return nil
	}
	if err := s.build(); err != nil {
		return err
	}
	if !s.mayHave(d) { // which is now known for certain
		return nil
	}
	var l lister
	l.Set, l.want, l.room, l.distance = s, d, room(s.primary.Name), s.distances(d)
	length := 0
	for _, r := range s.primary.Name.Label() {
		l.own[length] = r
		length++
	}
	if l.visit(branch{}, yield); l.impatient() {
		return ErrSearchLimit
	}
	return nil
}

// room returns the most octets that a label can have in place of the first of name.
func room(name charprep.Name) int {
	const maxName = 253
	return min(maxLabel, maxName-len(name.Parent().ASCII())-1)
}

const unreachable = math.MaxInt32

// distances returns, for each state, the fewest code points from it to a word of disposition d.
func (s *Set) distances(d tables.Disposition) []int32 {
	distance := make([]int32, len(s.dag.states))
	for _, id := range s.dag.order {
		at, least := &s.dag.states[id], int32(unreachable)
		for _, e := range at.edges {
			if distance[e.to] != unreachable {
				least = min(least, distance[e.to]+1)
			}
		}
		if at.disposition == d {
			least = 0
		}
		distance[id] = least
	}
	return distance
}

type lister struct {
	*Set
	want     tables.Disposition
	own      [maxLabel + 1]rune // the primary, and then zeros
	room     int
	distance []int32 // by state: the fewest code points to a wanted variant

	prefix [maxLabel + 1]rune
	states [maxLabel + 2]stateID // the one before each code point of prefix
	text   [utf8.UTFMax * (maxLabel + 1)]byte

	found, refused int
	sieve          *sieve // once it is needed
}

// A branch is a prefix that the search has entered.
type branch struct {
	length, ascii int      // in code points: all, and those that are ASCII
	size          int      // in bytes
	within        *outline // what may fit, or nil if that is not known
}

// What visit returns is the length of a prefix that is to be abandoned, or one of these.
const (
	halt = 0
	goOn = math.MaxInt
)

// visit lists the variants that begin with a prefix.
func (l *lister) visit(b branch, yield func(Variant) bool) (abandon int) {
	id := l.states[b.length]
	for len(l.dag.states[id].edges) == 1 && l.distance[id] > 0 && b.length < maxLabel { // there is no choice
		e := l.dag.states[id].edges[0]
		b, id = l.extend(b, e), e.to
	}
	if shortestALabel(b.length, b.ascii)+int(l.distance[id]) > l.room {
		return l.refuse(b.length)
	}
	barren := l.distance[id] > 0
	if !barren {
		if abandon := l.offer(string(l.text[:b.size]), yield); abandon <= b.length {
			return abandon
		}
	}
	edges := l.dag.states[id].edges
	own := slices.IndexFunc(edges, func(e edge) bool { return e.writes == l.own[b.length] })
	for i := range edges {
		e := edges[ownFirst(i, own)]
		if l.distance[e.to] == unreachable || b.within != nil && !b.within.allows(e.writes, l.sieve.slotOf[id]) {
			continue
		}
		barren = false
		next, fits := l.extend(b, e), true
		if e.writes >= utf8.RuneSelf && l.wasteful() && next.length <= maxLabel && l.distance[e.to] > 0 {
			next.within, fits = l.sift(b.within, next.length)
		}
		if !fits {
			continue
		}
		if abandon := l.visit(next, yield); abandon <= b.length {
			return abandon
		}
	}
	if barren {
		return l.refuse(b.length)
	}
	return goOn
}

// ownFirst returns the index of the edge to take at step i: own, if it is not -1, and then the rest.
func ownFirst(i, own int) int {
	switch {
	case i > own:
		return i
	case i == 0:
		return own
	}
	return i - 1
}

// extend returns a prefix with one more code point.
func (l *lister) extend(b branch, e edge) branch {
	l.prefix[b.length], l.states[b.length+1] = e.writes, e.to
	if b.length++; e.writes < utf8.RuneSelf {
		l.text[b.size] = byte(e.writes)
		b.size, b.ascii = b.size+1, b.ascii+1
	} else {
		b.size += utf8.EncodeRune(l.text[b.size:], e.writes)
	}
	return b
}

func (l *lister) offer(text string, yield func(Variant) bool) (abandon int) {
	if text == l.primary.Name.Label() {
		return goOn
	}
	name, err := l.primary.Name.WithLabel(text)
	if err != nil {
		return l.refuse(hopelessPrefix(text, err))
	}
	if l.found++; !yield(Variant{name, l.want}) {
		return halt
	}
	return goOn
}

func (l *lister) refuse(prefix int) (abandon int) {
	if l.refused++; l.impatient() {
		return halt
	}
	return prefix
}

func (l *lister) impatient() bool { return l.refused > initialPatience+patiencePerVariant*l.found }

// hopelessPrefix returns the length of a prefix of a refused label that dooms every
// label that begins with it, or goOn if it knows of none.
func hopelessPrefix(label string, err error) int {
	refusal, ok := errors.AsType[*charprep.Error](err)
	if !ok || refusal.Position == 0 {
		return goOn
	}
	// through returns the prefix that ends with the next code point that settles the matter.
	through := func(from int, settles func(*ucd.Char) bool) int {
		length := 0
		for _, r := range label {
			if length++; length > from && settles(ucd.Lookup(r)) {
				return length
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
