package variants

import "github.com/idnvar/idnvar/tables"

// A statePair is a state in each of two automata.
type statePair struct{ a, b stateID }

// gone stands for the state of an automaton that has no word with this prefix.
const gone stateID = -1

// unite returns the product automaton whose words are those of a and of b. It
// reports false if that needs too many states.
func unite(a, b *dag) (*dag, bool) {
	pairs := []statePair{{}}
	ids := map[statePair]stateID{{}: 0}
	stateOf := func(d *dag, id stateID) state {
		if id == gone {
			return state{disposition: tables.Invalid}
		}
		return d.states[id]
	}

	union := &dag{}
	for i := 0; i < len(pairs); i++ {
		if len(pairs) > maxStates {
			return nil, false
		}
		x, y := stateOf(a, pairs[i].a), stateOf(b, pairs[i].b)
		s := state{disposition: united(x.disposition, y.disposition)}
		mergeEdges(x.edges, y.edges, func(r rune, to statePair) bool {
			if _, ok := ids[to]; !ok {
				ids[to] = stateID(len(pairs))
				pairs = append(pairs, to)
			}
			s.edges = append(s.edges, edge{r, ids[to]})
			return true
		})
		union.states = append(union.states, s)
	}
	return union, true
}

// mergeEdges calls yield for each code point that either list writes, in order,
// until it returns false.
func mergeEdges(a, b []edge, yield func(rune, statePair) bool) {
	for len(a) > 0 || len(b) > 0 {
		var r rune
		if len(b) == 0 || len(a) > 0 && a[0].writes < b[0].writes {
			r = a[0].writes
		} else {
			r = b[0].writes
		}
		to := statePair{gone, gone}
		if len(a) > 0 && a[0].writes == r {
			to.a, a = a[0].to, a[1:]
		}
		if len(b) > 0 && b[0].writes == r {
			to.b, b = b[0].to, b[1:]
		}
		if !yield(r, to) {
			return
		}
	}
}
