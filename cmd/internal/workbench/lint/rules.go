package lint

import (
	"slices"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// definitions reports rules and classes that nothing uses, and tags that no entry has.
func (l *linter) definitions() {
	used, tags := map[tables.Identifier]bool{}, map[tables.Tag]bool{}
	for _, e := range l.Table.Table.Entries {
		used[e.Context.Rule] = true
		for _, m := range e.Mappings {
			used[m.Context.Rule] = true
		}
		for _, tag := range e.Tags {
			tags[tag] = true
		}
	}
	for _, a := range l.Actions {
		used[a.Match.Rule] = true
	}

	var visit func(e *tables.Expr)
	visit = func(e *tables.Expr) {
		used[e.Name] = true
		if e.Op == tables.OpTag && !tags[e.Tag] {
			l.report(e.Line, Warning, "empty-tag", "Check the spelling of the tag, or give it to the entries that it is meant for.",
				"no entry has the tag %q, so this class is empty", e.Tag)
		}
		for i := range e.Sub {
			visit(&e.Sub[i])
		}
	}
	// A definition refers only to earlier ones, so one pass from the end finds all uses.
	for i, d := range slices.Backward(slices.Concat(l.Classes, l.Rules)) {
		switch {
		case used[d.Name]:
			visit(&d.Expr)
		case i < len(l.Classes):
			l.report(d.Expr.Line, Note, "unused-class", "Use it in a rule, or remove it.", "class %q is never used", d.Name)
		default:
			l.report(d.Expr.Line, Warning, "unused-rule", "Name it in a context or an action, or remove it.",
				"rule %q is never used, so it has no effect", d.Name)
		}
	}
}

// actions reports those that can never fire.
func (l *linter) actions() {
	present := map[tables.VariantType]bool{}
	for i := range l.Entries {
		for _, m := range l.Entries[i].Mappings {
			present[m.Type] = true
		}
	}
	for i, a := range l.Actions {
		types := slices.DeleteFunc(slices.Clone(a.Types), func(t tables.VariantType) bool { return !present[t] })
		if a.Trigger != tables.NoTrigger && len(types) == 0 {
			// ICANN's tables all carry the same standard actions, needed or not.
			l.report(a.Line, Note, "unreachable-action", "Check the spelling of the types, or remove the action.",
				"the action %q never fires: no mapping has such a type", view.Action(a))
			continue
		}
		for _, earlier := range l.Actions[:i] {
			if shadows(earlier, a, types) {
				l.report(a.Line, Warning, "unreachable-action", "Move it before that action, or remove it.",
					"the action %q never fires: %q comes first, on line %d",
					view.Action(a), view.Action(earlier), earlier.Line)
				break
			}
		}
	}
}

// shadows reports whether earlier fires whenever later would, given those of the types
// of later that some mapping has. Each trigger demands all that the one before it does.
func shadows(earlier, later tables.Action, types []tables.VariantType) bool {
	if earlier.Match.Rule != "" && earlier.Match != later.Match || earlier.Trigger > later.Trigger {
		return false
	}
	return earlier.Trigger == tables.NoTrigger ||
		!slices.ContainsFunc(types, func(t tables.VariantType) bool { return !slices.Contains(earlier.Types, t) })
}
