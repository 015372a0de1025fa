package variants_test

// A naive reading of RFC 7940, sections 6 to 8, which shares no code with the engine:
// rules are matched by backtracking, and every permutation is written out.

import (
	"slices"
	"strings"
	"unicode"

	"github.com/idnvar/idnvar/tables"
)

type naive struct {
	*tables.Table
	// reached counts the features that made a difference, so that the property
	// tests can show that they reach them.
	reached map[string]int
}

func (n naive) definition(name tables.Identifier) tables.Expr {
	for _, d := range slices.Concat(n.Classes, n.Rules) {
		if d.Name == name {
			return d.Expr
		}
	}
	panic("no definition of " + name)
}

func (n naive) inClass(e tables.Expr, r rune) bool {
	in := func(i int) bool { return n.inClass(e.Sub[i], r) }
	switch e.Op {
	case tables.OpSet:
		return slices.ContainsFunc(e.Ranges, func(g tables.Range) bool { return g.First <= r && r <= g.Last })
	case tables.OpTag:
		return slices.ContainsFunc(n.entries([]rune{r}), func(entry tables.Entry) bool { return slices.Contains(entry.Tags, e.Tag) })
	case tables.OpProperty:
		return unicode.Is(unicode.Categories[e.Property.Value], r)
	case tables.OpClassRef:
		return n.inClass(n.definition(e.Name), r)
	case tables.OpComplement:
		n.reached["complement"]++
		return !in(0)
	case tables.OpIntersection:
		n.reached["intersection"]++
		return in(0) && in(1)
	case tables.OpDifference:
		n.reached["difference"]++
		return in(0) && !in(1)
	case tables.OpSymmetricDifference:
		n.reached["symmetric difference"]++
		return in(0) != in(1)
	}
	return slices.ContainsFunc(e.Sub, func(sub tables.Expr) bool { return n.inClass(sub, r) })
}

// A subject is a label with its anchor at label[from:to].
type subject struct {
	label    []rune
	from, to int
}

func (n naive) repeat(e tables.Expr, s subject, at, done int, then func(int) bool) bool {
	if e.Count == nil {
		return n.once(e, s, at, then)
	}
	n.reached["count"]++
	if done >= e.Count.Min && then(at) {
		return true
	}
	return done != e.Count.Max && n.once(e, s, at, func(next int) bool {
		return (next > at || done < e.Count.Min) && n.repeat(e, s, next, done+1, then)
	})
}

func (n naive) once(e tables.Expr, s subject, at int, then func(int) bool) bool {
	switch e.Op {
	case tables.OpAny:
		return at < len(s.label) && then(at+1)
	case tables.OpLiteral:
		return strings.HasPrefix(string(s.label[at:]), string(e.Chars)) && then(at+len([]rune(e.Chars)))
	case tables.OpSequence, tables.OpLookBehind, tables.OpLookAhead:
		if len(e.Sub) == 0 {
			return then(at)
		}
		return n.repeat(e.Sub[0], s, at, 0, func(next int) bool {
			return n.once(tables.Expr{Op: e.Op, Sub: e.Sub[1:]}, s, next, then)
		})
	case tables.OpChoice:
		return slices.ContainsFunc(e.Sub, func(sub tables.Expr) bool { return n.repeat(sub, s, at, 0, then) })
	case tables.OpRuleRef:
		return n.once(n.definition(e.Name), s, at, then)
	case tables.OpStart:
		return at == 0 && then(at)
	case tables.OpEnd:
		return at == len(s.label) && then(at)
	case tables.OpAnchor:
		return at == s.from && then(s.to)
	}
	return at < len(s.label) && n.inClass(e, s.label[at]) && then(at+1)
}

func (n naive) holds(c tables.Condition, s subject) bool {
	if c.Rule == "" {
		return true
	}
	for at := range len(s.label) + 1 {
		if n.once(n.definition(c.Rule), s, at, func(int) bool { return true }) {
			return !c.Not
		}
	}
	return c.Not
}

// entries returns the entry for chars, if there is one.
func (n naive) entries(chars []rune) []tables.Entry {
	for _, e := range n.Entries {
		inRange := e.Last != 0 && len(chars) == 1 && []rune(e.Chars)[0] <= chars[0] && chars[0] <= e.Last
		if inRange || string(e.Chars) == string(chars) {
			return []tables.Entry{e}
		}
	}
	return nil
}

func (n naive) entryAt(s subject) (tables.Entry, bool) {
	for _, e := range n.entries(s.label[s.from:s.to]) {
		return e, n.holds(e.Context, s)
	}
	return tables.Entry{}, false
}

func (n naive) eligible(label []rune) bool {
	for from := 0; from < len(label); {
		to := len(label)
		for ; to > from; to-- {
			if _, ok := n.entryAt(subject{label, from, to}); ok {
				break
			}
		}
		if to == from {
			return false
		}
		from = to
	}
	return len(label) > 0
}

type derivation struct {
	text     string
	types    []tables.VariantType
	unmapped bool
	changed  bool
}

func (d derivation) with(m tables.Mapping, changed bool) derivation {
	d.text += string(m.Target)
	d.changed = d.changed || changed
	if m.Type != "" {
		d.types = append(slices.Clone(d.types), m.Type)
	}
	return d
}

// rewrite returns the ways to go on from d over the entry at s.
func (n naive) rewrite(d derivation, s subject) (ways []derivation) {
	chars := string(s.label[s.from:s.to])
	e, ok := n.entryAt(s)
	if chars == "" {
		ways = append(ways, d)
	}
	if !ok {
		return ways
	}
	reflexive := chars == ""
	for _, m := range e.Mappings {
		same := string(m.Target) == chars
		if !n.holds(m.Context, s) || same && chars == "" || !same && m.Type == "invalid" {
			continue
		}
		reflexive = reflexive || same
		ways = append(ways, d.with(m, !same))
		for feature, is := range map[string]bool{"null variant": m.Target == "", "insertion": chars == "", "untyped variant": m.Type == ""} {
			if is {
				n.reached[feature]++
			}
		}
	}
	if !reflexive {
		d.text, d.unmapped = d.text+chars, true
		ways = append(ways, d)
	}
	return ways
}

func (n naive) derivations(label []rune, from int, d derivation, yield func(derivation) bool) bool {
	for _, d := range n.rewrite(d, subject{label, from, from}) {
		if from == len(label) && !yield(d) {
			return false
		}
		for to := from + 1; to <= len(label); to++ {
			for _, d := range n.rewrite(d, subject{label, from, to}) {
				if !n.derivations(label, to, d, yield) {
					return false
				}
			}
		}
	}
	return true
}

func (n naive) fires(a tables.Action, d derivation) bool {
	listed := func(t tables.VariantType) bool { return slices.Contains(a.Types, t) }
	all := len(d.types) > 0 && !slices.ContainsFunc(d.types, func(t tables.VariantType) bool { return !listed(t) })
	triggered := true
	switch a.Trigger {
	case tables.AnyVariant:
		triggered = slices.ContainsFunc(d.types, listed)
	case tables.AllVariants:
		triggered = all
	case tables.OnlyVariants:
		triggered = all && !d.unmapped
	}
	if all && d.unmapped && a.Trigger >= tables.AllVariants {
		n.reached["only-variants differs from all-variants"]++
	}
	if triggered && a.Trigger != tables.NoTrigger && a.Match.Rule != "" {
		n.reached["rule with trigger"]++
	}
	return triggered && n.holds(a.Match, subject{[]rune(d.text), -1, -1})
}

func (n naive) disposition(d derivation) tables.Disposition {
	if !n.eligible([]rune(d.text)) {
		return tables.Invalid
	}
	for _, a := range n.Actions {
		if n.fires(a, d) {
			return a.Disposition
		}
	}
	for _, standard := range []tables.VariantType{"invalid", "blocked", "allocatable", "valid", "activated"} {
		if slices.Contains(d.types, standard) {
			return tables.Disposition(standard)
		}
	}
	return tables.Valid
}

var byStrictness = []tables.Disposition{"invalid", "activated", "allocatable", "valid", "withheld", "review", "blocked"}

func strictest(a, b tables.Disposition) tables.Disposition {
	return byStrictness[max(0, slices.Index(byStrictness, a), slices.Index(byStrictness, b))]
}

// set returns the label and its variants, or an empty map if the label is invalid.
// It reports false if there are too many derivations to write out.
func (n naive) set(label string) (map[string]tables.Disposition, bool) {
	set := map[string]tables.Disposition{}
	if !n.eligible([]rune(label)) {
		return set, true
	}
	var all []derivation
	if !n.derivations([]rune(label), 0, derivation{}, func(d derivation) bool {
		all = append(all, d)
		return len(all) < 1500
	}) {
		return nil, false
	}
	for _, d := range all {
		if d.text == label && d.changed {
			continue // section 8.1.1: only reflexive mappings judge the label itself
		}
		if disposition := n.disposition(d); disposition != tables.Invalid {
			if earlier, ok := set[d.text]; ok && earlier != disposition {
				n.reached["conflicting derivations"]++
			}
			if disposition == "review" || disposition == "withheld" {
				n.reached["custom disposition"]++
			}
			set[d.text] = strictest(set[d.text], disposition)
		}
	}
	if set[label] == "" {
		clear(set)
	}
	return set, true
}
