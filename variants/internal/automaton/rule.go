package automaton

// A Rule is a compiled rule. It is immutable.
type Rule struct {
	full  *dfa       // all its states, if they were built
	short *positions // otherwise
}

// Matches reports whether the rule matches anywhere in label.
func (r *Rule) Matches(label []Symbol) bool {
	if d := r.full; d != nil {
		return d.accepts[d.run(d.start, label)]
	}
	return r.short.matches(label)
}

// MatchesAt reports whether the rule matches label with its anchor at label[i:j].
func (r *Rule) MatchesAt(label []Symbol, i, j int) bool {
	if d := r.full; d != nil {
		t := d.Begin(d.run(d.start, label[:i]))
		return d.accepts[d.run(t.Ahead, label[j:])] || d.accepts[d.run(t.Whole, label[i:])]
	}
	return r.short.matchesAt(label, i, j)
}

// Machine returns a machine for the rule, which is for one goroutine at a time.
func (r *Rule) Machine() Machine {
	if r.full != nil {
		return r.full
	}
	return newNumbering(r.short)
}

// A Machine reads labels one symbol at a time. Its states mean nothing to another.
type Machine interface {
	// Start returns the state at the start of a label.
	Start() State
	// Next returns the state after one more symbol.
	Next(State, Symbol) State
	// Accepts reports whether the rule matches a label that ends in a state.
	Accepts(State) bool
	// Begin starts the test for an entry that begins in a state.
	Begin(State) Test
	// Overflowed reports whether more than [MaxStates] were needed. No answer
	// given since then can be trusted.
	Overflowed() bool
}

// A Test is a context rule under way for one entry at one position.
type Test struct {
	Ahead State // the look-ahead, which reads from the end of the entry
	Whole State // the alternatives with no anchor, which read the entry too
}

func begin(ahead, whole State, floats bool) Test {
	if !floats {
		whole = Failed
	}
	return Test{Ahead: ahead, Whole: whole}
}

// Settled reports whether the outcome of t no longer depends on what follows.
func (t Test) Settled() bool {
	return t.Ahead == Matched || t.Whole == Matched || t == Test{Ahead: Failed, Whole: Failed}
}

// Passes reports the outcome of t if the label ends here.
func (t Test) Passes(m Machine) bool { return m.Accepts(t.Ahead) || m.Accepts(t.Whole) }
