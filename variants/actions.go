package variants

// Actions look at the set of variant types that a derivation recorded. Only a few
// facts about that set matter: for each trigger, whether it holds a listed type,
// or one that is not listed. Each fact is one bit of a trace, and taking a mapping
// only ever sets bits. Derivations that no action can tell apart thus have equal
// traces, and their states merge.

import (
	"cmp"
	"fmt"
	"maps"
	"math/bits"
	"slices"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants/internal/automaton"
)

// A trace sums up the mappings of a derivation.
type trace uint64

const (
	// unmapped is set when some code point was left as it was, with no reflexive mapping.
	unmapped trace = 1 << iota
	// never is set by no derivation.
	never
	firstTypeBit
)

// An action fires when its condition holds, and a trace has all of need and none
// of forbid.
type action struct {
	need, forbid trace
	match        condition
	source       tables.Action
}

func (a *action) triggered(tr trace) bool { return tr&a.need == a.need && tr&a.forbid == 0 }

// actions are a table's own and then the default ones. The last always fires.
type actions []action

// defaultActions are those of RFC 7940, section 7.6.
var defaultActions = []tables.Action{
	defaultAction(tables.Invalid, tables.AnyVariant),
	defaultAction(tables.Blocked, tables.AnyVariant),
	defaultAction(tables.Allocatable, tables.AnyVariant),
	defaultAction(tables.Activated, tables.AllVariants),
	{Disposition: tables.Valid},
}

func defaultAction(d tables.Disposition, trigger tables.Trigger) tables.Action {
	return tables.Action{Disposition: d, Trigger: trigger, Types: []tables.VariantType{tables.VariantType(d)}}
}

func (c *compiler) compileActions() error {
	c.traces = map[tables.VariantType]trace{}
	for i := range c.source.Entries {
		for j := range c.source.Entries[i].Mappings {
			c.traces[c.source.Entries[i].Mappings[j].Type] = 0
		}
	}
	delete(c.traces, "")
	facts := facts{types: slices.Sorted(maps.Keys(c.traces)), traces: c.traces, bits: map[string]trace{}, next: firstTypeBit}

	for i, source := range slices.Concat(c.source.Actions, defaultActions) {
		source.Types, source.Refs = slices.Clone(source.Types), slices.Clone(source.Refs)
		a := action{match: c.condition(source.Match), source: source}
		listed := func(t tables.VariantType) bool { return slices.Contains(source.Types, t) }
		unlisted := func(t tables.VariantType) bool { return !listed(t) }
		if i >= len(c.source.Actions) {
			// Section 8.3: default actions ignore all but the predefined types,
			// and "valid" is the only one that no earlier default action takes.
			unlisted = func(t tables.VariantType) bool { return t == tables.VariantType(tables.Valid) }
		}
		if source.Trigger != tables.NoTrigger {
			a.need = cmp.Or(facts.bit(listed), never)
		}
		if source.Trigger == tables.AllVariants || source.Trigger == tables.OnlyVariants {
			a.forbid = facts.bit(unlisted)
		}
		if source.Trigger == tables.OnlyVariants {
			a.forbid |= unmapped
		}
		c.actions = append(c.actions, a)
		if d := source.Disposition; d != tables.Invalid && a.need != never && !slices.Contains(c.dispositions, d) {
			c.dispositions = append(c.dispositions, d)
		}
	}
	slices.SortFunc(c.dispositions, compareStrictness)
	if facts.overflow {
		return fmt.Errorf("%w: the actions test more than %d different sets of variant types",
			ErrTooComplex, 64-bits.TrailingZeros64(uint64(firstTypeBit)))
	}
	return nil
}

// facts hands out the bits of a trace.
type facts struct {
	types    []tables.VariantType // those that mappings have
	traces   map[tables.VariantType]trace
	bits     map[string]trace
	next     trace
	overflow bool
}

// bit returns the bit that is set by the types that pass test, or 0 if none does.
func (f *facts) bit(test func(tables.VariantType) bool) trace {
	var members []tables.VariantType
	for _, t := range f.types {
		if test(t) {
			members = append(members, t)
		}
	}
	if len(members) == 0 {
		return 0
	}
	key := fmt.Sprint(members)
	if _, ok := f.bits[key]; !ok {
		f.overflow = f.overflow || f.next == 0
		f.bits[key] = f.next
		for _, t := range members {
			f.traces[t] |= f.next
		}
		f.next <<= 1
	}
	return f.bits[key]
}

// canonical sets every bit of tr that can no longer affect a disposition. Once a
// derivation is bound to be blocked, say, its other types stop making new states.
func (as actions) canonical(tr trace) trace {
	relevant := never
	for i := range as {
		a := &as[i]
		if tr&a.forbid != 0 || a.need == never {
			continue
		}
		relevant |= a.need | a.forbid
		if a.forbid == 0 && a.match.rule == nil && a.triggered(tr) {
			break
		}
	}
	return tr | ^relevant
}

// doom reports whether a label is bound to be invalid, however it goes on and however it
// is derived, once its rules are in these states.
func (as actions) doom(rules []automaton.State) bool {
	for i := 0; as[i].source.Disposition == tables.Invalid; i++ {
		if a := &as[i]; a.need == 0 && a.match.rule != nil && rules[a.match.rule.index] == a.match.certain() {
			return true
		}
	}
	return false
}

// decide returns the first action that fires (RFC 7940, section 8.3), given a way
// to tell whether a rule matches the label.
func (as actions) decide(tr trace, matches func(*rule) bool) *action {
	for i := range as[:len(as)-1] {
		if a := &as[i]; a.triggered(tr) && (a.match.rule == nil || matches(a.match.rule) != a.match.not) {
			return a
		}
	}
	return &as[len(as)-1]
}
