package variants

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
)

// A Relation says how one label is, or fails to be, a variant of another.
type Relation struct {
	// Disposition is [tables.Invalid] if the second label is not a variant of the first.
	// Under [Table.Blocking] it may differ from that of the action.
	Disposition tables.Disposition
	// Derivations has one way to rewrite the first label as the second for each action
	// that some way fires. The one that stands comes first.
	Derivations []Derivation
	// Ineligible is set when the mappings do lead to the second label, but the table's
	// repertoire or contexts refuse it. There are then no Derivations.
	Ineligible *Error
	// When no mappings lead to the second label, FromPosition and ToPosition are the
	// furthest code points, from 1, at which the two part. One may be just past the end.
	FromPosition, ToPosition int
	// OutOfContext is set when no mappings lead to the second label, but some would if
	// their contexts held. It has those whose contexts fail, on a way that needs the fewest.
	OutOfContext []Step
}

// A Derivation is one way to rewrite a label as a variant.
type Derivation struct {
	Steps  []Step // only those that change something
	Action *Decision
}

// A Step is one use of a mapping.
type Step struct {
	Position int // of Source in the original label, from 1
	Source   tables.Sequence
	tables.Mapping
}

// Derive relates the first label of to with that of from, which the table must accept.
func (t *Table) Derive(from, to charprep.Name) (Relation, error) {
	d := deriver{seen: map[place]bool{}}
	d.from.read(t, from.Label())
	d.to.read(t, to.Label())
	d.Disposition = tables.Invalid
	if _, err := d.from.judge(); err != nil {
		return d.Relation, err
	}
	if d.visit(place{}); len(d.seen) > maxStates {
		return Relation{Disposition: tables.Invalid}, t.tooComplex()
	}
	switch {
	case len(d.Derivations) == 0:
		d.FromPosition, d.ToPosition = d.furthest.position+1, utf8.RuneCountInString(d.to.text[:d.furthest.offset])+1
		d.OutOfContext = outOfContext(&d.from, d.to.text)
	case d.to.length == 0 || d.to.eligibleUpTo() < d.to.length:
		d.Derivations, d.Ineligible = nil, d.to.ineligible()
	default:
		slices.SortStableFunc(d.Derivations, func(a, b Derivation) int {
			return compareStrictness(b.Action.Disposition, a.Action.Disposition)
		})
		if d.Disposition = d.Derivations[0].Action.Disposition; from.Label() != to.Label() {
			d.Disposition = t.asVariant(d.Disposition)
		}
	}
	return d.Relation, nil
}

// A place is how far a derivation has read one label and written the other.
type place struct {
	position int // code points read
	offset   int // bytes written
	inserted bool
	trace    trace
}

// A deriver searches depth first, and visits each place once.
type deriver struct {
	Relation
	from, to label
	seen     map[place]bool
	steps    []Step
	fired    []*action
	furthest place
}

func (d *deriver) visit(at place) {
	if d.seen[at] || len(d.seen) > maxStates {
		return
	}
	d.seen[at] = true
	if at.position+at.offset > d.furthest.position+d.furthest.offset {
		d.furthest = at
	}
	t, i := d.from.table, at.position
	if i == d.from.length && at.offset == len(d.to.text) {
		if a := t.actions.decide(at.trace, d.to.matches); !slices.Contains(d.fired, a) {
			d.fired = append(d.fired, a)
			d.Derivations = append(d.Derivations, Derivation{slices.Clone(d.steps), t.decision(a)})
		}
	}
	if i < d.from.length {
		for _, e := range d.from.entriesAt(nil, i) {
			for _, tr := range d.from.keeping(nil, e, i) {
				d.write(at, e, d.from.slice(i, i+e.length), tr)
			}
			d.rewrite(at, e)
		}
	}
	if t.empty != nil && !at.inserted && d.from.holds(t.empty.context, i, i) {
		d.rewrite(at, t.empty)
	}
}

func (d *deriver) rewrite(at place, e *entry) {
	for _, m := range e.others {
		if d.from.holds(m.context, at.position, at.position+e.length) {
			d.steps = append(d.steps, Step{at.position + 1, e.chars, m.public()})
			d.write(at, e, string(m.target), m.trace)
			d.steps = d.steps[:len(d.steps)-1]
		}
	}
}

func (d *deriver) write(at place, e *entry, text string, tr trace) {
	if strings.HasPrefix(d.to.text[at.offset:], text) {
		d.visit(place{at.position + e.length, at.offset + len(text), e.length == 0, at.trace | tr})
	}
}

// outOfContext returns the fewest uses of mappings outside their contexts with which a
// label can be rewritten as text, or nil if no number will do.
func outOfContext(l *label, text string) []Step {
	d := detours{label: l, target: text, best: map[place]detour{}}
	return d.from(place{}).steps
}

// A detour is the rest of a rewriting, given by its steps that are out of context.
type detour struct {
	exists bool
	steps  []Step
}

type detours struct {
	*label
	target string
	best   map[place]detour // traces play no part
}

func (d *detours) from(at place) detour {
	best, ok := d.best[at]
	if ok {
		return best
	}
	i := at.position
	best.exists = i == d.length && at.offset == len(d.target)
	try := func(e *entry, text string, steps ...Step) {
		if !strings.HasPrefix(d.target[at.offset:], text) {
			return
		}
		rest := d.from(place{position: i + e.length, offset: at.offset + len(text), inserted: e.length == 0})
		if rest.exists && (!best.exists || len(steps)+len(rest.steps) < len(best.steps)) {
			best = detour{true, slices.Concat(steps, rest.steps)}
		}
	}
	var entries []*entry
	if i < d.length {
		entries = d.entriesAt(nil, i)
	}
	if e := d.table.empty; e != nil && !at.inserted && d.holds(e.context, i, i) {
		entries = append(entries, e)
	}
	for _, e := range entries {
		if e.length > 0 {
			try(e, d.slice(i, i+e.length))
		}
		for _, m := range e.others {
			switch {
			case !strings.HasPrefix(d.target[at.offset:], string(m.target)):
			case d.holds(m.context, i, i+e.length):
				try(e, string(m.target))
			default:
				try(e, string(m.target), Step{i + 1, e.chars, m.public()})
			}
		}
	}
	d.best[at] = best
	return best
}
