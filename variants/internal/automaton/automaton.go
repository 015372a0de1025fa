// Package automaton compiles a table's rules (RFC 7940, section 6) into
// deterministic automata over a small alphabet.
//
// One automaton serves both uses of a rule. Run over a whole label, it says
// whether the rule matches anywhere. For a context, its state just before an
// entry sums up the look-behind, and [Rule.Begin] turns that state into a [Test]
// that reads what follows and settles the look-ahead.
package automaton

import (
	"errors"
	"fmt"

	"github.com/idnvar/idnvar/tables"
)

// MaxStates is the most states that one rule may need.
const MaxStates = 16384

const (
	maxNodes   = 100_000    // in all of a table's rules, with counts written out
	maxSymbols = 4096       // kinds of code point that the rules tell apart
	maxWork    = 50_000_000 // elementary steps, well under a second
	buildCost  = 10         // what a step that allocates counts for
)

// ErrTooLarge means that the rules pass one of the limits above.
var ErrTooLarge = errors.New("too many states")

// A budget is the number of steps that compiling may still take.
type budget int

func (b *budget) spend(steps int) bool {
	*b -= budget(steps)
	return *b >= 0
}

// A State is a state of one rule's automaton.
type State uint16

// No further input changes these two states.
const (
	Failed State = iota
	Matched
)

// A Rule is an immutable automaton.
type Rule struct {
	width   int
	start   State
	next    []State // by state, then by symbol
	anchor  []State // by state: where the look-ahead begins if the anchor is here
	accepts []bool  // by state: whether the rule matches if the label ends here
	floats  bool    // whether the rule can match without its anchor
}

// A RuleError names the rule that could not be compiled.
type RuleError struct {
	Rule tables.Identifier
	Line int
	Err  error
}

func (e *RuleError) Error() string { return fmt.Sprintf("rule %q: %v", e.Rule, e.Err) }
func (e *RuleError) Unwrap() error { return e.Err }

// Compile returns the automata of the named rules of a checked table, in the
// order of names, and the alphabet that they share.
func Compile(t *tables.Table, names []tables.Identifier) ([]*Rule, *Alphabet, error) {
	n := newNFA(t)
	blame := func(name tables.Identifier, err error) error {
		return &RuleError{Rule: name, Line: n.defs[name].Line, Err: err}
	}
	entries := make([]nodeID, len(names))
	for i, name := range names {
		if entries[i] = n.search(name); n.err != nil {
			return nil, nil, blame(name, n.err)
		}
	}
	alphabet, err := newAlphabet(n.sets, &n.work)
	if err != nil {
		return nil, nil, err
	}

	s := &subsets{nfa: n, width: alphabet.size, visited: make([]int, len(n.nodes))}
	for _, set := range n.sets {
		s.members = append(s.members, alphabet.members(set))
	}
	rules := make([]*Rule, len(names))
	for i, name := range names {
		if rules[i], err = s.determinize(entries[i]); err != nil {
			return nil, nil, blame(name, err)
		}
	}
	return rules, alphabet, nil
}

// Start returns the state at the start of a label.
func (r *Rule) Start() State { return r.start }

// Next returns the state after one more symbol.
func (r *Rule) Next(s State, symbol Symbol) State { return r.next[int(s)*r.width+int(symbol)] }

// Run returns the state after several more symbols.
func (r *Rule) Run(s State, symbols []Symbol) State {
	for _, symbol := range symbols {
		if s <= Matched {
			break
		}
		s = r.Next(s, symbol)
	}
	return s
}

// Accepts reports whether the rule matches a label that ends in state s.
func (r *Rule) Accepts(s State) bool { return r.accepts[s] }

// A Test is a context rule under way for one entry at one position.
type Test struct {
	Ahead State // the look-ahead, which reads from the end of the entry
	Whole State // the alternatives with no anchor, which read the entry too
}

// Begin starts the test for an entry that begins in state s.
func (r *Rule) Begin(s State) Test {
	if r.floats {
		return Test{Ahead: r.anchor[s], Whole: s}
	}
	return Test{Ahead: r.anchor[s], Whole: Failed}
}

// Settled reports whether the outcome of t no longer depends on what follows.
func (t Test) Settled() bool {
	return t.Ahead == Matched || t.Whole == Matched || t == Test{Ahead: Failed, Whole: Failed}
}

// Passes reports the outcome of t if the label ends here.
func (r *Rule) Passes(t Test) bool { return r.accepts[t.Ahead] || r.accepts[t.Whole] }

// MatchesAt reports whether the rule matches label with its anchor at label[i:j].
func (r *Rule) MatchesAt(label []Symbol, i, j int) bool {
	t := r.Begin(r.Run(r.start, label[:i]))
	return r.accepts[r.Run(t.Ahead, label[j:])] || r.accepts[r.Run(t.Whole, label[i:])]
}
