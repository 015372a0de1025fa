// Package automaton compiles a table's rules (RFC 7940, section 6) into
// automata over a small alphabet. They are deterministic and built in full, unless
// that takes many states: a short rule is then run as it stands.
//
// One automaton serves both uses of a rule. Run over a whole label, it says
// whether the rule matches anywhere. For a context, its state just before an
// entry sums up the look-behind, and [Machine.Begin] turns that state into a [Test]
// that reads what follows and settles the look-ahead.
package automaton

import (
	"errors"
	"fmt"

	"github.com/idnvar/idnvar/tables"
)

// MaxStates is the most states that one rule may have.
const MaxStates = 16384

const (
	fewStates  = 1024       // past this, a short rule is not built in full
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
	entries = append(entries, nodeID(len(n.nodes)))
	alphabet, err := newAlphabet(n.sets, &n.work)
	if err != nil {
		return nil, nil, err
	}

	s := newSubsets(n, alphabet)
	rules := make([]*Rule, len(names))
	for i, name := range names {
		if rules[i], err = s.rule(entries[i], entries[i+1]); err != nil {
			return nil, nil, blame(name, err)
		}
	}
	return rules, alphabet, nil
}

// rule compiles the rule whose nodes are those from entry up to end.
func (s *subsets) rule(entry, end nodeID) (*Rule, error) {
	short, limit := s.positions(entry, end), MaxStates
	if short != nil {
		limit = fewStates
	}
	if full, ok := s.determinize(entry, short, limit); ok {
		return &Rule{full: full}, nil
	}
	if short == nil || s.work < 0 {
		return nil, ErrTooLarge
	}
	return &Rule{short: short}, nil
}
