package variants

// The walk steps by the code point written. Its state is the set of derivations
// that have written the same thing so far, with the reading of that thing. This is
// the subset construction, so each distinct variant is exactly one path, however
// many derivations it has. States are built when first reached.

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/idnvar/idnvar/tables"
)

type stateID int32

// A dag is an acyclic deterministic automaton whose words are variants. State 0 is
// its start.
type dag struct {
	states []state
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

// postorder returns the states, each after all those that it leads to.
func (d *dag) postorder() []stateID {
	order := make([]stateID, 0, len(d.states))
	seen := make([]bool, len(d.states))
	var visit func(stateID)
	visit = func(id stateID) {
		seen[id] = true
		for _, e := range d.states[id].edges {
			if !seen[e.to] {
				visit(e.to)
			}
		}
		order = append(order, id)
	}
	visit(0)
	return order
}

// A walk builds the dag of one label under one table.
type walk struct {
	dag
	graph    *graph
	eligible *eligibility
	origins  []origin // by state
	known    map[string]stateID
	steps    int
	err      error // the limit was passed; the dag is incomplete for good

	edgeRoom arena[edge]
	itemRoom arena[item]

	moves []move // scratch space
	items []item
	key   []byte
}

// An origin is what a state stands for.
type origin struct {
	items    []item
	reading  readingID
	expanded bool
}

type move struct {
	writes rune
	item
}

func newWalk(g *graph) *walk {
	likely := 2 * g.size()
	w := &walk{
		dag:      dag{states: make([]state, 0, likely)},
		graph:    g,
		eligible: newEligibility(g.table, g.written()),
		origins:  make([]origin, 0, likely),
		known:    make(map[string]stateID, likely),
		moves:    make([]move, 0, 16),
		key:      make([]byte, 0, 64),
	}
	w.intern([]item{{}}, 0)
	return w
}

// finish builds all the states.
func (w *walk) finish() (*dag, error) {
	for id := 0; id < len(w.states) && w.err == nil; id++ {
		w.expand(stateID(id))
	}
	return &w.dag, w.err
}

// expand returns a state with its edges built. The caller checks w.err.
func (w *walk) expand(id stateID) state {
	from := w.origins[id]
	if from.expanded || w.err != nil {
		return w.states[id]
	}
	moves := w.moves[:0]
	for _, it := range from.items {
		for _, a := range w.graph.from(it.node) {
			if a.writes != nothing {
				moves = append(moves, move{a.writes, w.graph.take(it, a)})
			}
		}
	}
	slices.SortFunc(moves, func(a, b move) int { return int(a.writes - b.writes) })
	w.moves = moves
	w.steps += len(moves)

	edges := w.edgeRoom.take(len(moves))
	for len(moves) > 0 && w.err == nil {
		r, items := moves[0].writes, w.items[:0]
		for ; len(moves) > 0 && moves[0].writes == r; moves = moves[1:] {
			items = append(items, moves[0].item)
		}
		w.items = items
		if next := w.eligible.step(from.reading, r); next != ineligible {
			edges = append(edges, edge{r, w.intern(items, next)})
		}
		if len(w.states) > maxStates || w.steps+w.eligible.steps > maxSteps || w.eligible.overflowed {
			w.err = w.graph.table.tooComplex()
		}
	}
	w.states[id].edges, w.origins[id].expanded = edges, true
	return w.states[id]
}

func (w *walk) intern(items []item, at readingID) stateID {
	items, ok := w.graph.complete(items)
	w.steps += len(items)
	if !ok {
		w.err = w.graph.table.tooComplex()
	}
	key := binary.LittleEndian.AppendUint32(w.key[:0], uint32(at))
	for _, it := range items {
		key = binary.LittleEndian.AppendUint32(key, uint32(it.node))
		key = binary.LittleEndian.AppendUint64(key, uint64(it.trace))
	}
	w.key = key
	id, ok := w.known[string(key)]
	if !ok {
		id = stateID(len(w.states))
		w.known[string(key)] = id
		w.origins = append(w.origins, origin{items: append(w.itemRoom.take(len(items)), items...), reading: at})
		w.states = append(w.states, state{disposition: w.disposition(items, &w.eligible.readings[at])})
	}
	return id
}

func (w *walk) disposition(items []item, rd *reading) tables.Disposition {
	d := tables.Invalid
	if !rd.complete {
		return d
	}
	matches := func(r *rule) bool { return w.eligible.machines[r.index].Accepts(rd.rules[r.index]) }
	for _, it := range w.graph.finished(items) {
		d = stricter(d, w.graph.table.actions.decide(it.trace, matches).source.Disposition)
	}
	return w.graph.table.asVariant(d)
}

// An arena hands out many small slices for the price of a few allocations.
type arena[T any] struct{ free []T }

// take returns an empty slice with room for n.
func (a *arena[T]) take(n int) []T {
	if n > len(a.free) {
		a.free = make([]T, max(n, 48))
	}
	s := a.free[:0:n]
	a.free = a.free[n:]
	return s
}
