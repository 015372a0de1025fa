package variants

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
)

// An Explanation shows what a table makes of a label.
type Explanation struct {
	Disposition tables.Disposition
	// Parts are the entries that stand in the label, by position and then longest
	// first. A sequence and the code points inside it may both be there.
	Parts []Part
	// Action decided the disposition. It is nil if the label is not eligible.
	Action *Decision
}

// A Part is an entry of the table at one position of a label.
type Part struct {
	Position int // in code points, from 1
	Chars    tables.Sequence
	// Mappings lead to other code points, and their contexts hold here. They have no notes.
	Mappings []tables.Mapping
}

// A Decision is an action that fired.
type Decision struct {
	tables.Action
	Default bool // it is one of the default actions of RFC 7940, not the table's own
}

// Explain describes the first label of name. If the table refuses it, Explain returns
// the error of [Table.Validate], along with the parts that it did find.
func (t *Table) Explain(name charprep.Name) (Explanation, error) {
	var l label
	l.read(t, name.Label())
	ex := Explanation{Disposition: tables.Invalid}
	a, err := l.judge()
	if a != nil {
		ex.Disposition, ex.Action = a.source.Disposition, t.decision(a)
	}
	var reached [maxLabel + 1]bool
	reached[0] = true
	for i := range l.length {
		for _, e := range l.entriesAt(nil, i) {
			if !reached[i] && err == nil {
				break
			}
			j := i + e.length
			reached[j] = true
			part := Part{Position: i + 1, Chars: tables.Sequence(l.slice(i, j))}
			for _, m := range e.others {
				if l.holds(m.context, i, j) {
					part.Mappings = append(part.Mappings, m.public())
				}
			}
			ex.Parts = append(ex.Parts, part)
		}
	}
	return ex, err
}

func (m *mapping) public() tables.Mapping {
	public := tables.Mapping{Target: m.target, Type: m.kind, Line: m.line}
	if m.context.rule != nil {
		public.Context = tables.Condition{Rule: m.context.rule.name, Not: m.context.not}
	}
	return public
}

func (t *Table) decision(a *action) *Decision {
	d := &Decision{Action: a.source}
	d.Types, d.Refs = slices.Clone(d.Types), slices.Clone(d.Refs)
	for i := len(t.actions) - len(defaultActions); i < len(t.actions); i++ {
		d.Default = d.Default || a == &t.actions[i]
	}
	return d
}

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
