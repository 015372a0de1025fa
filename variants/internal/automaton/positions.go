package automaton

// A rule such as `"a" any{20} end` is short, but its automaton must remember which of
// the last 21 characters were an a. Such a rule is run as it stands instead. Its state
// is the set of positions at which a match may be under way, one bit for each, so a
// step costs at most the size of the rule and allocates nothing.
//
// Often one position makes another needless. Under `"-" any{15,}`, a match that began
// earlier succeeds whenever a later one does. Dropping the later leaves 17 states of 2^15.

import (
	"iter"
	"math/bits"
	"slices"
)

// MaxPositions is the most characters, classes and anchors in a rule that is run as
// it stands, with its counts written out.
const MaxPositions = 256

// A positionSet has a bit for each position. Position 0 is the match.
type positionSet [MaxPositions / 64]uint64

var matchedSet = positionSet{1}

func (s *positionSet) add(p int)      { s[p/64] |= 1 << (p % 64) }
func (s *positionSet) has(p int) bool { return s[p/64]&(1<<(p%64)) != 0 }

func (s positionSet) or(t positionSet) positionSet {
	return positionSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

func (s positionSet) and(t positionSet) positionSet {
	return positionSet{s[0] & t[0], s[1] & t[1], s[2] & t[2], s[3] & t[3]}
}

func (s positionSet) without(t positionSet) positionSet {
	return positionSet{s[0] &^ t[0], s[1] &^ t[1], s[2] &^ t[2], s[3] &^ t[3]}
}

func (s positionSet) meets(t positionSet) bool { return s.and(t) != positionSet{} }

func (s positionSet) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(i*64 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// positions is one rule as an immutable nondeterministic automaton.
type positions struct {
	index    map[nodeID]int
	start    positionSet
	readers  []positionSet // by symbol: the positions that read it
	anchors  positionSet
	accepts  positionSet   // those that match if the label ends here
	follow   []positionSet // by position: where it leads
	betters  []positionSet // by position: those that make it needless
	floating bool          // whether the rule can match without its anchor
}

// positions returns the rule whose nodes are those from entry up to end, or nil if
// it has too many.
func (s *subsets) positions(entry, end nodeID) *positions {
	ids := []nodeID{0}
	for id := entry; id < end; id++ {
		if kind := s.nodes[id].kind; kind != nodeFork && kind != nodeStart {
			ids = append(ids, id)
		}
	}
	if len(ids) > MaxPositions || !s.work.spend(len(ids)*s.width) {
		return nil
	}
	p := &positions{index: map[nodeID]int{}, readers: make([]positionSet, s.width), follow: make([]positionSet, len(ids))}
	for i, id := range ids {
		p.index[id] = i
	}
	p.start = p.setOf(s.closure([]nodeID{entry}, true, false))
	for i, id := range ids {
		if hasMatched(s.closure([]nodeID{id}, false, true)) {
			p.accepts.add(i)
		}
		switch nd := s.nodes[id]; nd.kind {
		case nodeAnchor:
			p.anchors.add(i)
			p.follow[i] = p.setOf(s.closure([]nodeID{nd.next}, false, false))
		case nodeRead:
			for symbol, member := range s.members[nd.set] {
				if member {
					p.readers[symbol].add(i)
				}
			}
			p.follow[i] = p.setOf(s.closure([]nodeID{nd.next}, false, false))
		}
	}
	p.floating = p.reachedWithoutAnchor().meets(p.accepts)
	p.compare(&s.work)
	return p
}

func (p *positions) setOf(ids []nodeID) (set positionSet) {
	for _, id := range ids {
		set.add(p.index[id])
	}
	return set
}

func (p *positions) reachedWithoutAnchor() positionSet {
	for reached := p.start; ; {
		more := reached.or(p.after(reached.without(p.anchors)))
		if more == reached {
			return reached
		}
		reached = more
	}
}

func (p *positions) after(set positionSet) (next positionSet) {
	for i := range set.all() {
		next = next.or(p.follow[i])
	}
	return next
}

// compare finds the betters of each position: those that can copy its every move, and
// so match whenever it does. It starts from all that read what the position reads, and
// strikes out those that cannot keep up.
func (p *positions) compare(work *budget) {
	p.betters = make([]positionSet, len(p.follow))
	var every positionSet
	for i := range p.follow {
		every.add(i)
	}
	kinds := append([]positionSet{p.anchors, p.accepts, matchedSet}, p.readers...)
	kinds = slices.Compact(kinds)
	for i := range p.betters {
		p.betters[i] = every
		for _, kind := range kinds {
			if kind.has(i) {
				p.betters[i] = p.betters[i].and(kind.or(matchedSet))
			}
		}
	}
	for changed := true; changed; {
		changed = false
		for i, before := range p.betters {
			kept := matchedSet
			for j := range before.all() {
				if p.keepsUp(j, i, work) {
					kept.add(j)
				}
			}
			p.betters[i], changed = kept, changed || kept != before
		}
		if *work < 0 {
			clear(p.betters)
			return
		}
	}
	// Of two that are as good as each other, the lower stays.
	for i := range p.betters {
		var needless positionSet
		for j := range p.betters[i].all() {
			if j >= i && p.betters[j].has(i) {
				needless.add(j)
			}
		}
		p.betters[i] = p.betters[i].without(needless)
	}
}

// keepsUp reports whether j leads to a better of each position that i leads to.
func (p *positions) keepsUp(j, i int, work *budget) bool {
	for next := range p.follow[i].all() {
		if work.spend(1); !p.follow[j].meets(p.betters[next]) {
			return false
		}
	}
	return true
}

// needless reports whether set would match the same labels without position i.
func (p *positions) needless(i int, set positionSet) bool { return p.betters[i].meets(set) }

// step returns the state after those positions of set that are among movers have moved.
func (p *positions) step(set, movers positionSet) positionSet {
	if set.has(0) {
		return matchedSet
	}
	return p.after(set.and(movers))
}

func (p *positions) run(set positionSet, symbols []Symbol) positionSet {
	for _, symbol := range symbols {
		set = p.step(set, p.readers[symbol])
	}
	return set
}

func (p *positions) matches(label []Symbol) bool { return p.run(p.start, label).meets(p.accepts) }

func (p *positions) matchesAt(label []Symbol, i, j int) bool {
	before := p.run(p.start, label[:i])
	return p.run(p.step(before, p.anchors), label[j:]).meets(p.accepts) ||
		p.floating && p.run(before, label[i:]).meets(p.accepts)
}

// A numbering is a [Machine] that makes a state of each set when it is first reached.
type numbering struct {
	*positions
	sets  []positionSet // by state
	known map[positionSet]State
	full  bool
}

func newNumbering(p *positions) *numbering {
	return &numbering{
		positions: p,
		sets:      []positionSet{Failed: {}, Matched: matchedSet},
		known:     map[positionSet]State{{}: Failed},
	}
}

func (n *numbering) state(set positionSet) State {
	if set.has(0) {
		return Matched
	}
	var needed positionSet
	for i := range set.all() {
		if !n.needless(i, set) {
			needed.add(i)
		}
	}
	s, ok := n.known[needed]
	if !ok {
		if n.full = len(n.sets) == MaxStates; n.full {
			return Failed
		}
		s = State(len(n.sets))
		n.known[needed], n.sets = s, append(n.sets, needed)
	}
	return s
}

func (n *numbering) Start() State         { return n.state(n.start) }
func (n *numbering) Accepts(s State) bool { return n.sets[s].meets(n.accepts) }
func (n *numbering) Overflowed() bool     { return n.full }

func (n *numbering) Next(s State, symbol Symbol) State {
	return n.state(n.step(n.sets[s], n.readers[symbol]))
}

func (n *numbering) Begin(s State) Test {
	return begin(n.state(n.step(n.sets[s], n.anchors)), s, n.floating)
}
