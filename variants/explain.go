package variants

import (
	"slices"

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
