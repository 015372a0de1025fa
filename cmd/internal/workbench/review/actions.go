package review

// Types mean only what the actions make of them, often in combination, and each table has its
// own names for them. So actions are compared by the uses that they select, and run on
// every mix of uses.

import (
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

const (
	maxMixes  = 1 << 17
	maxProbed = 3 // variants of one character
)

// mixes reports the mixes of uses that the actions decide differently, the simplest first.
func (r *reviewer) mixes(uses []use) {
	var (
		tried   int
		unshown []string // how the tables differ where no label was found
		extend  func(chosen, rest []use, more int)
	)
	extend = func(chosen, rest []use, more int) {
		for i := 0; more > 0 && i+more <= len(rest) && tried <= maxMixes && r.stopped() == nil; i++ {
			extend(append(chosen, rest[i]), rest[i+1:], more-1)
		}
		if more > 0 {
			return
		}
		tried++
		own, ref := decide(0, r.own, chosen), decide(1, r.ref, chosen)
		expected := own != tables.Invalid && ref != tables.Invalid && strictness(own) > strictness(ref) &&
			slices.ContainsFunc(chosen, func(u use) bool { return u.stricter })
		if own != ref && !expected && !r.showMix(chosen) {
			if words := fmt.Sprintf("%s that the reference makes %s", own, ref); !slices.Contains(unshown, words) {
				unshown = append(unshown, words)
			}
		}
	}
	if r.sameActions(uses) {
		return
	}
	for _, u := range uses { // to learn the paddings that they need
		r.pad(func(p padding) bool { return r.own.accepts(p.around(u.from)) && r.ref.accepts(p.around(u.from)) })
	}
	for size := 1; size <= len(uses); size++ {
		extend(nil, uses, size)
	}
	if slices.ContainsFunc(r.findings, func(f Finding) bool { return f.Section == Actions && f.Grade == Review }) {
		return
	}
	f := Finding{Section: Actions, Grade: ManualCheck, Code: "other-disposition"}
	for _, words := range unshown {
		if f.Example = r.anyExample(); !r.reported[topic{codeShown, words}] {
			r.add(f, "the table makes a mix of mappings %s; no label with that mix was found, but there may be one", words)
		}
	}
	if tried > maxMixes {
		f.Example = r.anyExample()
		r.add(f, "the actions differ, and there are too many types of mapping to try every mix of them")
	}
}

// codeShown marks the pairs of dispositions that some label has shown.
const codeShown Code = "shown"

func decide(which int, s *side, mix []use) tables.Disposition {
	types, unmapped := make([]tables.VariantType, len(mix)), false
	for i, u := range mix {
		types[i], unmapped = u.types[which], unmapped || u.unmapped[which]
	}
	return s.Decide(types, unmapped, nil)
}

// sameActions reports whether the tables have the same types, and the same actions that test no rule.
func (r *reviewer) sameActions(uses []use) bool {
	plain := func(s *side) []tables.Action {
		return slices.DeleteFunc(slices.Clone(s.Actions), func(a tables.Action) bool { return a.Match.Rule != "" })
	}
	return !slices.ContainsFunc(uses, func(u use) bool { return u.types[0] != u.types[1] || u.unmapped[0] != u.unmapped[1] }) &&
		slices.EqualFunc(plain(r.own), plain(r.ref), func(a, b tables.Action) bool { return view.Action(a) == view.Action(b) })
}

// showMix reports whether a label with a mix shows a difference.
func (r *reviewer) showMix(mix []use) bool {
	var from, to tables.Sequence
	for _, u := range mix {
		from, to = from+u.from, to+u.to
	}
	return slices.ContainsFunc(append([]padding{{}}, r.paddings...), func(p padding) bool {
		var shown Example
		if v := r.judge(p.around(from)); from == to && v.differs() && r.shared(v) {
			r.label(v)
			shown = v.Example
		} else if rel, ok := r.relate(p.around(from), p.around(to)); ok && rel.differs() && r.mix(rel) {
			shown = rel.Example
		}
		r.first(codeShown, fmt.Sprintf("%s that the reference makes %s", shown.Table, shown.Reference))
		return shown.differs()
	})
}

// mix reports a variant that the tables decide differently, unless a mapping or a rule that has
// been reported is the cause, and once for each pair of actions. It returns false if the variant
// shows nothing about the actions.
func (r *reviewer) mix(rel relation) bool {
	grade, code, words := r.grade(rel)
	if grade == Match || len(rel.own.Derivations) == 0 || len(rel.ref.Derivations) == 0 {
		return false
	}
	own, ref := rel.own.Derivations[0], rel.ref.Derivations[0]
	if a := ref.Action; a.Disposition == tables.Invalid && a.Trigger == tables.NoTrigger && r.reported[topic{codeLooser, string(a.Match.Rule)}] {
		return false
	}
	if slices.ContainsFunc(slices.Concat(own.Steps, ref.Steps), func(s variants.Step) bool {
		return r.reported[topic{codeMissingVariant, string(s.Source) + "\n" + string(s.Target)}]
	}) {
		return false
	}
	if ownWords, refWords := view.Action(own.Action.Action), view.Action(ref.Action.Action); r.first(code, ownWords, refWords) {
		r.reported[topic{codeOtherAction, refWords}] = r.reported[topic{codeOtherAction, refWords}] || grade == Review
		r.reported[topic{codeOtherAction, ownWords}] = true
		r.add(Finding{Section: Actions, Grade: grade, Code: code, Example: rel.Example},
			"a variant %s: the table decides by %q, and the reference by %q", words, ownWords, refWords)
	}
	return true
}

const codeOtherAction Code = "other-action"

// A ruling is an action on a rule, in terms that both tables share.
type ruling struct {
	tables.Action
	key string // what it tests and gives, and which actions that give something else come first
}

// rulings returns the actions of one side that test a rule and can fire.
func (r *reviewer) rulings(which int, s *side, uses []use) (all []ruling) {
	earlier := map[string]tables.Action{}
	for _, a := range s.Actions {
		var selected []int
		for i, u := range uses {
			if slices.Contains(a.Types, u.types[which]) {
				selected = append(selected, i)
			}
		}
		t := r.test(s, a.Match)
		if t == never || a.Trigger != tables.NoTrigger && selected == nil {
			continue
		}
		key := fmt.Sprint(a.Disposition, t, a.Trigger, selected)
		if a.Match.Rule != "" {
			var first []string
			for other, b := range earlier {
				// A refusal by a rule is a ruling itself, and takes no label's place with another verdict.
				if b.Disposition != a.Disposition && (b.Disposition != tables.Invalid || b.Match.Rule == "") {
					first = append(first, other)
				}
			}
			slices.Sort(first)
			all = append(all, ruling{a, fmt.Sprint(key, first)})
		}
		earlier[key] = a
	}
	return all
}

// actions reports each action on a rule that only one table has, unless a label has shown it.
func (r *reviewer) actions(uses []use) {
	own, ref := r.rulings(0, r.own, uses), r.rulings(1, r.ref, uses)
	unmatched := func(all, others []ruling) []ruling {
		return slices.DeleteFunc(slices.Clone(all), func(a ruling) bool {
			return slices.ContainsFunc(others, func(b ruling) bool { return a.key == b.key })
		})
	}
	for _, a := range unmatched(ref, own) {
		example, rule := r.probe(r.ref, a), string(a.Match.Rule)
		if !r.reported[topic{codeLooser, rule}] && !r.reported[topic{codeLeftToIDNA, rule}] && !r.reported[topic{codeOtherAction, view.Action(a.Action)}] {
			r.add(Finding{Section: Rules, Grade: ManualCheck, Code: "missing-rule", Example: example},
				"the reference has the action %q, and the table has none with that pattern in that place%s", view.Action(a.Action), unshown(example))
		}
	}
	for _, a := range unmatched(own, ref) {
		example := r.probe(r.own, a)
		f := Finding{Section: Rules, Grade: ManualCheck, Code: "extra-rule", Example: example}
		if a.Disposition == tables.Blocked || a.Disposition == tables.Invalid && a.Trigger == tables.NoTrigger {
			f.Grade = Note
		}
		if f.Grade != Note || !r.reported[topic{codeStricter, string(a.Match.Rule)}] && !r.reported[topic{codeOtherAction, view.Action(a.Action)}] {
			r.add(f, "the table has the action %q, and the reference has none with that pattern in that place%s", view.Action(a.Action), unshown(example))
		}
	}
	for _, a := range r.ref.Actions {
		if r.test(r.ref, a.Match) == never && !slices.ContainsFunc(r.own.Actions, func(b tables.Action) bool { return r.test(r.own, b.Match) == never }) {
			r.remarks = append(r.remarks, fmt.Sprintf("The table lacks the reference's rule %s, which no label of their shared characters can match.", a.Match.Rule))
		}
	}
}

// probe tries the variants of labels that the rule of an action matches, and the labels of
// which they are variants. It returns the most telling of those labels.
func (r *reviewer) probe(s *side, a ruling) Example {
	var example Example
	for label := range r.samples(s, a.Match.Rule, samplesOfRule, newRandom()) {
		if r.stopped() != nil {
			break
		}
		if v := r.judge(label); v.idna == nil && r.shared(v) && (example.Label == "" || v.differs() && !example.differs()) {
			example = v.Example
		}
		runes := []rune(label)
		for i, c := range runes[:min(len(runes), maxLabel)] {
			e := s.Find(tables.Sequence(c))
			for j := 0; e != nil && j < min(len(e.Variants), maxProbed); j++ {
				other := tables.Sequence(runes[:i]) + e.Variants[j].Target + tables.Sequence(runes[i+1:])
				for _, labels := range [][2]tables.Sequence{{label, other}, {other, label}} {
					if rel, ok := r.relate(labels[0], labels[1]); ok {
						r.mix(rel)
					}
				}
			}
		}
	}
	if example.Label == "" {
		return r.anyExample()
	}
	return example
}
