package variants

import (
	"slices"

	"github.com/idnvar/idnvar/tables"
)

type stateID int32

// gone stands for the state of an automaton that has no word with this prefix.
const gone stateID = -1

// A dag is an acyclic deterministic automaton whose words are variants. State 0 is
// its start. Its states hold no pointers, since a listing makes one for every name.
type dag struct {
	states       []state
	edges        []edge
	dispositions []tables.Disposition // of its words
	order        []stateID            // each state after all those that it leads to; set by survey
}

type state struct {
	first, end int32 // its edges, which are in code point order
	ending     ending
}

// An ending is 1 + the index in dag.dispositions of the word that ends at a state.
type ending int32

const noWord ending = 0

type edge struct {
	writes rune
	to     stateID
}

// from returns the edges of a state, which may be gone.
func (d *dag) from(id stateID) []edge {
	if id == gone {
		return nil
	}
	return d.edges[d.states[id].first:d.states[id].end]
}

// at returns the disposition of the word that ends at a state, or Invalid if none does.
func (d *dag) at(id stateID) tables.Disposition {
	if id == gone || d.states[id].ending == noWord {
		return tables.Invalid
	}
	return d.dispositions[d.states[id].ending-1]
}

// endingOf returns noWord if no word has the disposition.
func (d *dag) endingOf(disposition tables.Disposition) ending {
	return ending(slices.Index(d.dispositions, disposition) + 1)
}

// add appends a state, as yet without edges.
func (d *dag) add(disposition tables.Disposition) {
	var s state
	if disposition != tables.Invalid {
		if s.ending = d.endingOf(disposition); s.ending == noWord {
			d.dispositions = append(d.dispositions, disposition)
			s.ending = ending(len(d.dispositions))
		}
	}
	d.states = append(d.states, s)
}

// close gives a state the edges from first on.
func (d *dag) close(id stateID, first int) {
	d.states[id].first, d.states[id].end = int32(first), int32(len(d.edges))
}

// follow returns the state that a label leads to, or gone.
func (d *dag) follow(text string) (id stateID) {
	for _, r := range text {
		edges := d.from(id)
		i := slices.IndexFunc(edges, func(e edge) bool { return e.writes == r })
		if i < 0 {
			return gone
		}
		id = edges[i].to
	}
	return id
}

// survey completes a dag that has all its states.
func (d *dag) survey() {
	var room [usualStates]bool
	d.order = make([]stateID, 0, len(d.states))
	d.visit(0, scratch(room[:], len(d.states)))
}

func (d *dag) visit(id stateID, seen []bool) {
	seen[id] = true
	for _, e := range d.from(id) {
		if !seen[e.to] {
			d.visit(e.to, seen)
		}
	}
	d.order = append(d.order, id)
}

// usualStates is enough for the dag of nearly any word.
const usualStates = 64

// scratch returns n zero values: the first of room, which is on the caller's stack, if it has so many.
func scratch[T any](room []T, n int) []T {
	if n > len(room) {
		return make([]T, n)
	}
	return room[:n]
}
