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
		if err := s.list(d, yield); err != nil && s.ErrFor(d) == nil {
			s.stopped = &stoppage{d, err, s.stopped}
		}
	}
}

// A stoppage is a listing that ended early.
type stoppage struct {
	disposition tables.Disposition
	err         error
	earlier     *stoppage
}

// Err returns the reason why a listing of the set ended early, if one did:
// [ErrTooComplex] or [ErrSearchLimit].
func (s *Set) Err() error {
	if s.stopped == nil {
		return nil
	}
	return s.stopped.err
}

// ErrFor is [Set.Err] for the listings of one disposition.
func (s *Set) ErrFor(d tables.Disposition) error {
	for at := s.stopped; at != nil; at = at.earlier {
		if at.disposition == d {
			return at.err
		}
	}
	return nil
}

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
	l.Set, l.want, l.room, l.distance = s, d, room(s.primary.Name), s.dag.distances(s.dag.endingOf(d))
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
	return min(maxLabel, maxName-len(parentOf(name))-1)
}

const unreachable = math.MaxInt32

// distances returns, for each state, the fewest code points from it to a wanted word.
func (d *dag) distances(wanted ending) []int32 {
	distance := make([]int32, len(d.states))
	for _, id := range d.order {
		least := int32(unreachable)
		for _, e := range d.from(id) {
			if distance[e.to] != unreachable {
				least = min(least, distance[e.to]+1)
			}
		}
		if d.states[id].ending == wanted {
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

	prefix  [maxLabel + 1]rune
	states  [maxLabel + 2]stateID // the one before each code point of prefix
	speller charprep.Speller

	found, refused int
	sieve          *sieve // once it is needed
}

// A branch is a prefix that the search has entered.
type branch struct {
	length, ascii int      // in code points: all, and those that are ASCII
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
	edges := l.dag.from(id)
	for len(edges) == 1 && l.distance[id] > 0 && b.length < maxLabel { // there is no choice
		b, id = l.extend(b, edges[0]), edges[0].to
		edges = l.dag.from(id)
	}
	if shortestALabel(b.length, b.ascii)+int(l.distance[id]) > l.room {
		return l.refuse(b.length)
	}
	barren := l.distance[id] > 0
	if !barren {
		if abandon := l.offer(b.length, yield); abandon <= b.length {
			return abandon
		}
	}
	own := slices.IndexFunc(edges, func(e edge) bool { return e.writes == l.own[b.length] })
	for i := range edges {
		e := edges[ownFirst(i, own)]
		if l.distance[e.to] == unreachable || b.within != nil && !b.within.allows(e.writes, l.sieve.slotOf[id]) {
			continue
		}
		barren = false
		next, fits := l.extend(b, e), true
		if l.wasteful() && e.writes >= utf8.RuneSelf && next.length <= maxLabel && l.distance[e.to] > 0 {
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
	b.length, b.ascii = b.length+1, b.ascii+int(bit(e.writes < utf8.RuneSelf))
	return b
}

func (l *lister) offer(length int, yield func(Variant) bool) (abandon int) {
	name, err := l.speller.WithLabel(l.primary.Name, l.prefix[:length])
	if err != nil {
		return l.refuse(hopelessPrefix(string(l.prefix[:length]), err))
	}
	if name.Label() == l.primary.Name.Label() {
		return goOn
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
