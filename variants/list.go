package variants

// Listing is a depth-first search of the dag, which enters only those states from
// which a variant of the wanted disposition can be reached. Its memory does not grow with
// what it lists.
//
// Each candidate goes through IDNA. So that refused ones do not have to be tried one
// by one, the search skips a prefix that cannot fit in 63 octets, and backs out of a
// prefix that IDNA has refused. See sieve.go for labels that leave little room.
//
// No pruning is perfect, so the search also counts its steps, and stops when they run out.
// It never looks at a clock: every server must find the same variants.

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

// An allowance is the steps that a listing may take, of about 20 ns each. They grow with what
// it finds, so that its cost is linear in what it lists. See ErrSearchLimit.
type allowance struct {
	atFirst, perVariant int
	variants            int // after so many, it is known to run out
}

// allowanceFor is small for the variants that can be provisioned, since any registrar can make
// a registry list those. Only people ask for the others, and would sooner wait than go without.
func allowanceFor(d tables.Disposition) allowance {
	if d == tables.Activated || d == tables.Allocatable {
		return allowance{350_000, 500, math.MaxInt}
	}
	return allowance{3_500_000, 20_000, math.MaxInt}
}

// List returns the variants that have disposition d, lazily, and without the primary
// or any that IDNA refuses. Check [Set.Err] or [Set.ErrFor] when it ends.
//
// The order is stable: by the first code point at which two variants differ, with
// the primary's own at that position before the others.
func (s *Set) List(d tables.Disposition) iter.Seq[Variant] {
	return func(yield func(Variant) bool) {
		a, earlier := allowanceFor(d), s.stoppageOf(d)
		if earlier != nil {
			a.variants = earlier.found
		}
		if found, err := s.list(d, a, yield); err != nil && earlier == nil {
			s.stopped = &stoppage{d, found, err, s.stopped}
		}
	}
}

// A stoppage is a listing that ended early.
type stoppage struct {
	disposition tables.Disposition
	found       int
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
	if at := s.stoppageOf(d); at != nil {
		return at.err
	}
	return nil
}

func (s *Set) stoppageOf(d tables.Disposition) *stoppage {
	at := s.stopped
	for at != nil && at.disposition != d {
		at = at.earlier
	}
	return at
}

func (s *Set) list(d tables.Disposition, a allowance, yield func(Variant) bool) (found int, err error) {
	if d == tables.Invalid || !s.mayHave(d) {
		return 0, nil
	}
	if err := s.build(); err != nil {
		return 0, err
	}
	if !s.mayHave(d) { // which is now known for certain
		return 0, nil
	}
	var l lister
	l.Set, l.want, l.room, l.distance = s, d, room(s.primary.Name), s.dag.distances(s.dag.endingOf(d))
	length := 0
	for _, r := range s.primary.Name.Label() {
		l.own[length] = r
		length++
	}
	l.allowance, l.latest, l.patience = a, s.primary.Name, wasteAtFirst
	l.visit(branch{}, yield)
	s.listingSteps += l.steps
	return l.found, l.err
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

	found, steps int
	allowance    allowance
	err          error

	latest   charprep.Name // the last variant found, or else the primary
	patience int           // the steps that may be wasted before the next sifting
	sieve    *sieve        // once it is needed
}

// A branch is a prefix that the search has entered.
type branch struct {
	length, ascii int // in code points: all, and those that are ASCII
}

// What visit returns is the length of a prefix that is to be abandoned, or one of these.
const (
	halt = 0
	goOn = math.MaxInt
)

// visit lists the variants that begin with a prefix.
func (l *lister) visit(b branch, yield func(Variant) bool) (abandon int) {
	if l.exhausted() {
		l.err = ErrSearchLimit
		return halt
	}
	id := l.states[b.length]
	edges := l.dag.from(id)
	for len(edges) == 1 && l.distance[id] > 0 && b.length < maxLabel { // there is no choice
		b, id = l.extend(b, edges[0]), edges[0].to
		edges = l.dag.from(id)
	}
	if shortestALabel(b.length, b.ascii)+int(l.distance[id]) > l.room {
		return l.tooLong(b.length, 1)
	}
	barren := l.distance[id] > 0
	if !barren {
		if abandon := l.offer(b, yield); abandon <= b.length {
			return abandon
		}
	}
	own := slices.IndexFunc(edges, func(e edge) bool { return e.writes == l.own[b.length] })
	for i := range edges {
		e := edges[ownFirst(i, own)]
		if l.distance[e.to] == unreachable || l.sieve != nil && !l.mayTake(id, e) {
			continue
		}
		barren = false
		if abandon := l.visit(l.extend(b, e), yield); abandon <= b.length {
			return abandon
		}
		if l.sieve != nil {
			l.sieve.backTo(b.length)
		}
	}
	if barren {
		return l.tooLong(b.length, 1)
	}
	return goOn
}

// exhausted reports whether the steps have run out, or are known to before another variant is found.
func (l *lister) exhausted() bool {
	return l.steps > l.allowance.atFirst+l.allowance.perVariant*l.found || l.found == l.allowance.variants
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
	l.steps++
	b.length, b.ascii = b.length+1, b.ascii+int(bit(e.writes < utf8.RuneSelf))
	return b
}

func (l *lister) offer(b branch, yield func(Variant) bool) (abandon int) {
	steps := 10 + b.length - b.ascii // most of the work is Punycode's
	l.steps += steps
	name, err := l.speller.WithLabel(l.primary.Name, l.prefix[:b.length])
	if err != nil {
		return l.refused(b.length, steps, err)
	}
	if name.Label() == l.primary.Name.Label() {
		return goOn
	}
	l.latest, l.patience = name, max(l.patience, min(l.patience+wastePerVariant, wasteAtFirst))
	if l.found++; !yield(Variant{name, l.want}) {
		return halt
	}
	return goOn
}

// refused returns the prefix to abandon after IDNA has refused a candidate of a length.
func (l *lister) refused(length, steps int, err error) (abandon int) {
	refusal, ok := errors.AsType[*charprep.Error](err)
	switch {
	case !ok:
		return goOn
	case refusal.Code != charprep.CodeLabelTooLong && refusal.Code != charprep.CodeNameTooLong:
		return hopelessPrefix(l.prefix[:length], refusal)
	}
	// One more code point changes many of Punycode's numbers, so a longer label may yet fit.
	if abandon = l.tooLong(length, steps); abandon == length {
		return goOn
	}
	return abandon
}

// hopelessPrefix returns the length of a prefix of a refused label that dooms every
// label that begins with it, or goOn if it knows of none.
func hopelessPrefix(label []rune, refusal *charprep.Error) int {
	if refusal.Position == 0 {
		return goOn
	}
	// through returns the prefix that ends with the next code point that settles the matter.
	through := func(from int, settles func(*ucd.Char) bool) int {
		for i := from; i < len(label); i++ {
			if settles(ucd.Lookup(label[i])) {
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
