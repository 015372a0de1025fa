package variants

// The walk steps by the code point written. Its state is the set of derivations
// that have written the same thing so far, with the reading of that thing. This is
// the subset construction, so each distinct variant is exactly one path, however
// many derivations it has. States are built when first reached.

import (
	"slices"

	"github.com/idnvar/idnvar/tables"
)

// A walk builds the dag of one label under one table.
type walk struct {
	*dag
	graph    *graph
	eligible *eligibility
	limits   limits
	origins  []origin // by state
	index    stateIndex
	items    []item // of all the origins
	steps    int
	err      error // the limit was passed; the dag is incomplete for good

	moves []move // scratch space
	next  []item
}

type limits struct{ states, steps int }

// An origin is what a state stands for.
type origin struct {
	first, end int32 // in walk.items
	reading    readingID
	expanded   bool
}

type move struct {
	writes rune
	item
}

// newWalk returns a walk that is made for one graph.
func newWalk(g *graph) *walk {
	w := &walk{dag: new(dag), eligible: g.table.eligibilityAmong(g.written()), limits: limits{maxStates, maxSteps}}
	w.start(g)
	return w
}

// start begins a new dag. It overwrites the states of the last, and keeps the readings.
func (w *walk) start(g *graph) {
	w.graph = g
	*w.dag = dag{states: w.states[:0], edges: w.edges[:0], dispositions: w.dispositions[:0]}
	w.origins, w.items, w.steps = w.origins[:0], w.items[:0], 0
	w.index.reset()
	w.intern(append(w.next[:0], item{}), 0)
}

// finish builds all the states.
func (w *walk) finish() (*dag, error) {
	for id := 0; id < len(w.states) && w.err == nil; id++ {
		w.expand(stateID(id))
	}
	return w.dag, w.err
}

// expand builds the edges of a state. The caller checks w.err.
func (w *walk) expand(id stateID) {
	from := w.origins[id]
	if from.expanded || w.err != nil {
		return
	}
	first, to := len(w.edges), gone
	for moves := w.movesFrom(w.items[from.first:from.end]); len(moves) > 0 && w.err == nil; {
		r, items := moves[0].writes, w.next[:0]
		for ; len(moves) > 0 && moves[0].writes == r; moves = moves[1:] {
			items = append(items, moves[0].item)
		}
		w.next = items
		if next := w.eligible.step(from.reading, r); next != ineligible {
			if to == gone || !w.is(to, items, next) { // the variants of a code point mostly lead to one state
				to = w.intern(items, next)
			}
			w.edges = append(w.edges, edge{r, to})
		}
		if len(w.states) > w.limits.states || w.steps+w.eligible.steps > w.limits.steps || w.eligible.overflowed {
			w.err = w.graph.table.tooComplex()
		}
	}
	w.close(id, first)
	w.origins[id].expanded = true
}

// movesFrom returns the ways to write one more code point, in its order.
func (w *walk) movesFrom(items []item) []move {
	moves := w.moves[:0]
	for _, it := range items {
		for _, a := range w.graph.from(it.node) {
			if a.writes != nothing {
				moves = append(moves, move{a.writes, w.graph.take(it, a)})
			}
		}
	}
	if len(moves) > 1 {
		slices.SortFunc(moves, func(a, b move) int { return int(a.writes - b.writes) })
	}
	w.moves, w.steps = moves, w.steps+len(moves)
	return moves
}

// intern returns the state for some derivations and a reading, which is new only if no
// equal one is known.
func (w *walk) intern(items []item, at readingID) stateID {
	items, ok := w.graph.complete(items)
	w.steps += len(items)
	if !ok {
		w.err = w.graph.table.tooComplex()
	}
	key := hash(items, at)
	for id := w.index.first(key); id != gone; id = w.index.entries[id].next {
		if w.index.entries[id].key == key && w.is(id, items, at) {
			return id
		}
	}
	first := int32(len(w.items))
	w.items = append(w.items, items...)
	w.origins = append(w.origins, origin{first: first, end: int32(len(w.items)), reading: at})
	w.add(w.disposition(items, &w.eligible.readings[at]))
	return w.index.add(key)
}

// is reports whether a state stands for some derivations and a reading.
func (w *walk) is(id stateID, items []item, at readingID) bool {
	o := &w.origins[id]
	return o.reading == at && slices.Equal(w.items[o.first:o.end], items)
}

func (w *walk) disposition(items []item, rd *reading) tables.Disposition {
	d, items := tables.Invalid, w.graph.finished(items)
	if len(items) == 0 || !rd.complete {
		return d
	}
	matches := func(r *rule) bool { return w.eligible.machines[r.index].Accepts(rd.rules[r.index]) }
	for _, it := range items {
		d = stricter(d, w.graph.table.actions.decide(it.trace, matches).source.Disposition)
	}
	return w.graph.table.asVariant(d)
}
