package variants

import (
	"cmp"
	"slices"

	"github.com/idnvar/idnvar/tables"
)

type stateID int32

// A dag is an acyclic deterministic automaton whose words are variants. State 0 is
// its start.
type dag struct {
	states []state

	// These are set by survey.
	order        []stateID            // each state after all those that it leads to
	dispositions []tables.Disposition // of its words
}

type state struct {
	edges       []edge             // in code point order
	disposition tables.Disposition // of the variant that ends here; Invalid if none does
}

type edge struct {
	writes rune
	to     stateID
}

// follow returns the disposition of a label, which is Invalid if it is not a word.
func (d *dag) follow(text string) tables.Disposition {
	at := &d.states[0]
	for _, r := range text {
		i, found := at.find(r)
		if !found {
			return tables.Invalid
		}
		at = &d.states[at.edges[i].to]
	}
	return at.disposition
}

func (s *state) find(r rune) (int, bool) {
	return slices.BinarySearchFunc(s.edges, r, func(e edge, r rune) int { return cmp.Compare(e.writes, r) })
}

// survey completes a dag that has all its states.
func (d *dag) survey() {
	d.order, d.dispositions = make([]stateID, 0, len(d.states)), make([]tables.Disposition, 0, 2)
	d.visit(0, make([]bool, len(d.states)))
}

func (d *dag) visit(id stateID, seen []bool) {
	at := &d.states[id]
	seen[id] = true
	for _, e := range at.edges {
		if !seen[e.to] {
			d.visit(e.to, seen)
		}
	}
	d.order = append(d.order, id)
	if at.disposition != tables.Invalid && !slices.Contains(d.dispositions, at.disposition) {
		d.dispositions = append(d.dispositions, at.disposition)
	}
}
