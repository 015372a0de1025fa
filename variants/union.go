package variants

// A statePair is a state in each of two automata.
type statePair struct{ a, b stateID }

// unite returns the product automaton whose words are those of a and of b, and the pair
// that each of its states stands for. It returns nil if that needs too many states.
func unite(a, b *dag) (*dag, []statePair) {
	pairs := []statePair{{}}
	ids := map[statePair]stateID{{}: 0}
	union := &dag{}
	for id := stateID(0); int(id) < len(pairs); id++ {
		if len(pairs) > maxStates {
			return nil, nil
		}
		at, first := pairs[id], len(union.edges)
		union.add(united(a.at(at.a), b.at(at.b)))
		mergeEdges(a.from(at.a), b.from(at.b), func(r rune, to statePair) bool {
			if _, ok := ids[to]; !ok {
				ids[to] = stateID(len(pairs))
				pairs = append(pairs, to)
			}
			union.edges = append(union.edges, edge{r, ids[to]})
			return true
		})
		union.close(id, first)
	}
	return union, pairs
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
