package automaton

// The subset construction, one rule at a time. Real rules have about ten states
// each; it is their product that is large, and that is never built here.

import "slices"

// A dfa is an immutable [Machine] with all its states.
type dfa struct {
	width   int
	start   State
	next    []State // by state, then by symbol
	anchor  []State // by state: where the look-ahead begins if the anchor is here
	accepts []bool  // by state: whether the rule matches if the label ends here
	floats  bool    // whether the rule can match without its anchor
}

func (r *dfa) Start() State                      { return r.start }
func (r *dfa) Next(s State, symbol Symbol) State { return r.next[int(s)*r.width+int(symbol)] }
func (r *dfa) Accepts(s State) bool              { return r.accepts[s] }
func (r *dfa) Begin(s State) Test                { return begin(r.anchor[s], s, r.floats) }
func (r *dfa) Overflowed() bool                  { return false }

func (r *dfa) run(s State, symbols []Symbol) State {
	for _, symbol := range symbols {
		if s <= Matched {
			break
		}
		s = r.Next(s, symbol)
	}
	return s
}

type subsets struct {
	*nfa
	width   int      // the number of symbols
	members [][]bool // by set, then by symbol
	visited []int    // the pass in which each node was last seen
	pass    int
}

func newSubsets(n *nfa, alphabet *Alphabet) *subsets {
	s := &subsets{nfa: n, width: alphabet.size, visited: make([]int, len(n.nodes))}
	for _, set := range n.sets {
		s.members = append(s.members, alphabet.members(set))
	}
	return s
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

// determinize reports false if the rule needs more than limit states. Its positions,
// if they are known, tell which nodes a state can do without.
func (s *subsets) determinize(entry nodeID, p *positions, limit int) (*dfa, bool) {
	sets := [][]nodeID{Failed: nil, Matched: {0}}
	known := map[string]State{"": Failed}
	var key []byte
	intern := func(set []nodeID) State {
		if hasMatched(set) {
			return Matched
		}
		if p != nil {
			all := p.setOf(set)
			set = slices.DeleteFunc(set, func(id nodeID) bool { return p.needless(p.index[id], all) })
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

	alike := s.alike(p)
	r := &dfa{width: s.width, start: intern(s.closure([]nodeID{entry}, true, false))}
	for i := 0; i < len(sets); i++ {
		if len(sets) > limit || !s.work.spend(buildCost*s.width) {
			return nil, false
		}
		step := func(take func(node) bool) State {
			if State(i) == Matched {
				return Matched
			}
			return intern(s.follow(sets[i], take))
		}
		for symbol, first := range alike {
			if first < symbol {
				r.next = append(r.next, r.next[i*s.width+first])
				continue
			}
			r.next = append(r.next, step(func(nd node) bool { return nd.kind == nodeRead && s.members[nd.set][symbol] }))
		}
		r.anchor = append(r.anchor, step(func(nd node) bool { return nd.kind == nodeAnchor }))
		r.accepts = append(r.accepts, hasMatched(s.closure(slices.Clone(sets[i]), false, true)))
	}
	r.settle()
	return r, true
}

// alike returns, for each symbol, the first that a rule treats in the same way. The rules
// of a table may tell hundreds apart, but one rule only a few.
func (s *subsets) alike(p *positions) []int {
	alike, first := make([]int, s.width), map[positionSet]int{}
	for symbol := range alike {
		alike[symbol] = symbol
		if p == nil {
			continue
		}
		if earlier, ok := first[p.readers[symbol]]; ok {
			alike[symbol] = earlier
		} else {
			first[p.readers[symbol]] = symbol
		}
	}
	return alike
}

// settle sends every state whose outcome is already certain to Failed or to
// Matched, so that an obligation is dropped as early as it can be.
func (r *dfa) settle() {
	sources := make([][]State, len(r.accepts))
	for i, to := range r.next {
		if i%r.width == 0 || to != r.next[i-1] {
			sources[to] = append(sources[to], State(i/r.width))
		}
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
