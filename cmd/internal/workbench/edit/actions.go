package edit

// A type of variant means only what the actions make of it. ICANN's tables have actions of
// their own, the last of which calls all the rest valid, so the short form's types would mean
// nothing there, or something else. In such a table a change therefore uses types that the
// table lacked. The actions learn of those, and treat every other variant as they did.

import (
	"maps"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

const (
	// madeEquivalent is allocatable, unless the variant is blocked or invalid for another reason.
	madeEquivalent tables.VariantType = "made-equivalent"
	// madeRecommended is madeEquivalent or, with a colon and a type after it, that type. But an
	// allocatable variant in which every change is recommended is activated.
	madeRecommended tables.VariantType = "made-recommended"
)

func recommendedAs(base tables.VariantType) tables.VariantType {
	if base == madeEquivalent {
		return madeRecommended
	}
	return madeRecommended + ":" + base
}

// baseOf is the inverse of recommendedAs. It gives madeEquivalent for any other type.
func baseOf(kind tables.VariantType) tables.VariantType {
	if base, ok := strings.CutPrefix(string(kind), string(madeRecommended)+":"); ok {
		return tables.VariantType(base)
	}
	return madeEquivalent
}

func isRecommended(kind tables.VariantType) bool { return kind == recommendedAs(baseOf(kind)) }

func isMade(kind tables.VariantType) bool { return kind == madeEquivalent || isRecommended(kind) }

var triggerKeys = map[tables.Trigger]string{tables.AnyVariant: "any_variant", tables.AllVariants: "all_variants", tables.OnlyVariants: "only_variants"}

// An action is an [[action]] of the file or, without a section, one that is to be written.
type action struct {
	section     *node
	disposition tables.Disposition
	rule        tables.Identifier
	trigger     tables.Trigger
	types       []tables.VariantType
	comment     string
}

func (d *document) actions() (all []action) {
	for _, section := range d.named("action") {
		a := action{section: section, disposition: tables.Disposition(section.get("disposition").word())}
		a.rule = tables.Identifier(section.get("match").word() + section.get("not_match").word())
		for trigger, key := range triggerKeys {
			for _, item := range section.get(key).list() {
				a.trigger, a.types = trigger, append(a.types, tables.VariantType(item.word()))
			}
		}
		all = append(all, a)
	}
	return all
}

func (a action) takesAll() bool { return a.rule == "" && a.trigger == tables.NoTrigger }

// hasOwnActions reports whether the table decides by itself what its types of variant mean.
func (d *document) hasOwnActions() bool {
	return slices.ContainsFunc(d.actions(), func(a action) bool {
		return a.takesAll() || a.disposition != tables.Invalid && a.trigger != tables.NoTrigger
	})
}

// bindBlocked has the type "blocked" block a variant, where the table's actions would not.
func (e *editor) bindBlocked() {
	const kind = tables.VariantType(tables.Blocked)
	if !e.hasOwnActions() || e.before.Bound(kind, tables.Blocked) {
		return
	}
	all := e.actions()
	first := slices.IndexFunc(all, func(a action) bool { return a.takesAll() || a.disposition != tables.Invalid })
	e.addAction(all[first].section, action{disposition: tables.Blocked, trigger: tables.AnyVariant, types: []tables.VariantType{kind}, comment: "a character changed to a blocked variant"})
}

func (d *document) addAction(before *node, a action) {
	test := "match = " + quoteText(string(a.rule))
	if a.rule == "" {
		test = triggerKeys[a.trigger] + " = [" + quoteAll(a.types) + "]"
	}
	d.addSection("action", before, "disposition = "+quoteText(string(a.disposition)), test, "comment = "+quoteText(a.comment))
}

// usedTypes returns the types of the variants in the entries.
func (d *document) usedTypes() map[tables.VariantType]bool {
	used := map[tables.VariantType]bool{}
	for _, entry := range d.named("entry") {
		for _, m := range entry.get("variants").list() {
			used[typeOf(m)] = true
		}
	}
	return used
}

// keepActionsInStep writes anew what the actions say of the made types, if the types in use have changed.
func (e *editor) keepActionsInStep(usedBefore map[tables.VariantType]bool) {
	used := e.usedTypes()
	if maps.Equal(used, usedBefore) {
		return
	}
	var stale []*node
	for _, a := range e.actions() {
		ours := slices.ContainsFunc(a.types, isMade)
		if ours && (a.disposition == tables.Activated || !slices.ContainsFunc(a.types, func(t tables.VariantType) bool { return !isMade(t) })) {
			stale = append(stale, a.section)
		} else {
			stale = append(stale, where(a.section.get(triggerKeys[a.trigger]).list(), func(n *node) bool { return isMade(tables.VariantType(n.word())) })...)
		}
	}
	e.remove(stale...)

	plan := e.actions()
	if used[madeEquivalent] || used[madeRecommended] {
		plan = withEquivalent(plan, used)
	}
	e.write(e.withRecommended(plan, used))
}

// write makes the file's actions those of a plan, which only adds actions and made types.
func (d *document) write(plan []action) {
	for i, a := range plan {
		var next *node
		if sections := d.named("action"); i < len(sections) {
			next = sections[i]
		}
		made := slices.DeleteFunc(slices.Clone(a.types), func(t tables.VariantType) bool { return !isMade(t) })
		if a.section == nil {
			d.addAction(next, a)
		} else if len(made) > 0 && d.err == nil {
			d.appendItem(next.get(triggerKeys[a.trigger]), quoteAll(made))
		}
	}
}

// withEquivalent makes the type allocatable, after every action that could block the variant.
// An earlier one that spares some mixes of types from being blocked spares them with it too.
func withEquivalent(plan []action, used map[tables.VariantType]bool) []action {
	at := 0
	for i, a := range plan {
		if !a.takesAll() && (a.disposition == tables.Blocked || a.disposition == tables.Invalid) {
			at = i + 1
		}
	}
	for i, a := range plan[:at] {
		inUse := slices.ContainsFunc(a.types, func(t tables.VariantType) bool { return used[t] || used[recommendedAs(t)] })
		if a.disposition == tables.Allocatable && a.trigger > tables.AnyVariant && inUse {
			plan[i].types = append(plan[i].types, madeEquivalent)
		}
	}
	for at < len(plan) && plan[at].trigger > tables.AnyVariant { // which the type does not pass
		at++
	}
	return slices.Insert(plan, at, action{
		disposition: tables.Allocatable, trigger: tables.AnyVariant, types: []tables.VariantType{madeEquivalent},
		comment: "a character changed to an equivalent one",
	})
}

// withRecommended lists each recommended type beside its base, and puts an action that
// activates it before each that would make it allocatable.
func (e *editor) withRecommended(plan []action, used map[tables.VariantType]bool) (all []action) {
	var activating []action
	for _, a := range plan {
		for _, base := range a.types {
			if used[recommendedAs(base)] {
				a.types = append(a.types, recommendedAs(base))
			}
		}
		if a.disposition == tables.Allocatable && a.rule == "" && slices.ContainsFunc(a.types, isRecommended) {
			twin := e.activating(a, used)
			if !slices.ContainsFunc(activating, twin.within) {
				activating, all = append(activating, twin), append(all, twin)
			}
			// If it is left with no variant to decide, lint would warn of it.
			if a.trigger > tables.AnyVariant && !slices.ContainsFunc(a.types, func(t tables.VariantType) bool { return used[t] && !slices.Contains(twin.types, t) }) {
				a.types = slices.DeleteFunc(a.types, isMade)
			}
		}
		all = append(all, a)
	}
	return all
}

// activating returns the part of an allocatable action in which every change is recommended.
func (e *editor) activating(a action, used map[tables.VariantType]bool) action {
	twin := action{disposition: tables.Activated, trigger: max(a.trigger, tables.AllVariants), comment: "every character that changed took a recommended form"}
	staying := e.before.stayingTypes()
	for _, t := range slices.Sorted(maps.Keys(used)) {
		harmless := isRecommended(t) || slices.Contains(staying, t) || e.before.effectOf(t) == tables.Activated
		if t != "" && harmless && (a.trigger == tables.AnyVariant || slices.Contains(a.types, t)) {
			twin.types = append(twin.types, t)
		}
	}
	return twin
}

// within reports whether an earlier action takes every variant that a would.
func (a action) within(earlier action) bool {
	return earlier.trigger <= a.trigger && !slices.ContainsFunc(a.types, func(t tables.VariantType) bool { return !slices.Contains(earlier.types, t) })
}

// stayingTypes returns the types that characters of the repertoire have when they stay as they are.
func (t *Table) stayingTypes() (types []tables.VariantType) {
	for i := range t.Entries {
		e := &t.Entries[i]
		for _, m := range e.Mappings {
			if m.Target == e.Chars && e.Standing == view.Admitted && !slices.Contains(types, m.Type) {
				types = append(types, m.Type)
			}
		}
	}
	return types
}
