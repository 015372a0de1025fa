package automaton

// The subset construction, one rule at a time. Real rules have about ten states
// each; it is their product that is large, and that is never built here.

import "slices"

type subsets struct {
	*nfa
	width   int      // the number of symbols
	members [][]bool // by set, then by symbol
	visited []int    // the pass in which each node was last seen
	pass    int
}

// closure returns the nodes that can be reached from stack without reading, in
// order. Forks and settled assertions are left out, so that equal states look equal.
func (s *subsets) closure(stack []nodeID, atStart, atEnd bool) []nodeID {
	s.pass++
	var found []nodeID
	for len(stack) > 0 {
		id := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if s.visited[id] == s.pass {
			continue
		}
		s.visited[id] = s.pass
		s.work.spend(1)
		switch nd := s.nodes[id]; {
		case nd.kind == nodeFork:
			stack = append(stack, nd.next, nd.other)
		case nd.kind == nodeStart && atStart, nd.kind == nodeEnd && atEnd:
			stack = append(stack, nd.next)
		case nd.kind != nodeStart:
			found = append(found, id)
		}
	}
	slices.Sort(found)
	return found
}

// follow returns the closure of what comes after the nodes that take accepts.
func (s *subsets) follow(set []nodeID, take func(node) bool) []nodeID {
	var stack []nodeID
	for _, id := range set {
		if nd := s.nodes[id]; take(nd) {
			stack = append(stack, nd.next)
		}
	}
	s.work.spend(len(set) + 1)
	return s.closure(stack, false, false)
}

func hasMatched(set []nodeID) bool { return len(set) > 0 && set[0] == 0 }

func (s *subsets) determinize(entry nodeID) (*Rule, error) {
	sets := [][]nodeID{Failed: nil, Matched: {0}}
	known := map[string]State{"": Failed}
	var key []byte
	intern := func(set []nodeID) State {
		if hasMatched(set) {
			return Matched
		}
		key = appendKey(key[:0], set)
		state, ok := known[string(key)]
		if !ok {
			state = State(len(sets))
			known[string(key)] = state
			sets = append(sets, set)
		}
		return state
	}

	r := &Rule{width: s.width, start: intern(s.closure([]nodeID{entry}, true, false))}
	for i := 0; i < len(sets); i++ {
		if len(sets) > MaxStates || !s.work.spend(buildCost*s.width) {
			return nil, ErrTooLarge
		}
		step := func(take func(node) bool) State {
			if State(i) == Matched {
				return Matched
			}
			return intern(s.follow(sets[i], take))
		}
		for symbol := range s.width {
			r.next = append(r.next, step(func(nd node) bool { return nd.kind == nodeRead && s.members[nd.set][symbol] }))
		}
		r.anchor = append(r.anchor, step(func(nd node) bool { return nd.kind == nodeAnchor }))
		r.accepts = append(r.accepts, hasMatched(s.closure(slices.Clone(sets[i]), false, true)))
	}
	r.settle()
	return r, nil
}

// settle sends every state whose outcome is already certain to Failed or to
// Matched, so that an obligation is dropped as early as it can be.
func (r *Rule) settle() {
	sources := make([][]State, len(r.accepts))
	for i, to := range r.next {
		sources[to] = append(sources[to], State(i/r.width))
	}
	reaching := func(accepts bool) []bool {
		reaches := make([]bool, len(r.accepts))
		var stack []State
		for s, a := range r.accepts {
			if a == accepts {
				stack = append(stack, State(s))
			}
		}
		for len(stack) > 0 {
			s := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if !reaches[s] {
				reaches[s] = true
				stack = append(stack, sources[s]...)
			}
		}
		return reaches
	}

	canFail := reaching(false)
	r.floats = reaching(true)[r.start]
	for from, to := range r.anchor {
		sources[to] = append(sources[to], State(from))
	}
	canMatch := reaching(true)

	settled := func(s State) State {
		switch {
		case !canMatch[s]:
			return Failed
		case !canFail[s]:
			return Matched
		}
		return s
	}
	r.start = settled(r.start)
	for _, states := range [][]State{r.next, r.anchor} {
		for i, s := range states {
			states[i] = settled(s)
		}
	}
}
