package review

import (
	"maps"
	"slices"

	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// A use is one thing that can happen to a character under both tables: a mapping that has the
// same effect in both or a stricter one in the table, or being left as it is.
type use struct {
	from, to tables.Sequence
	types    [2]tables.VariantType // in the table, and in the reference
	unmapped [2]bool
	stricter bool // by itself; in a mix it may yet be looser
}

// A way is one mapping from a source to a target.
type way struct {
	kind   tables.VariantType
	effect tables.Disposition
}

// ways are the mappings from one source to one target, by context.
type ways map[test]way

// ways returns the mappings of chars that can take effect, by target.
func (r *reviewer) ways(s *side, chars tables.Sequence) map[tables.Sequence]ways {
	e := s.Find(chars)
	if e == nil || e.Standing == view.SwitchedOff {
		return nil
	}
	all := map[tables.Sequence]ways{}
	for _, v := range e.Variants {
		if t := r.test(s, v.Context); t != never && !s.Bound(v.Type, tables.Invalid) && view.Within(v.Target, s.known) {
			if all[v.Target] == nil {
				all[v.Target] = ways{}
			}
			all[v.Target][t] = way{v.Type, v.Effect}
		}
	}
	return all
}

// variants reports the mappings that differ, and returns one use of each kind among the rest.
func (r *reviewer) variants() (uses []use) {
	seen := map[use]bool{}
	note := func(u use) {
		kind := use{types: u.types, unmapped: u.unmapped, stricter: u.stricter}
		if u.from != u.to {
			kind.to = "changed"
		}
		if !seen[kind] {
			seen[kind], uses = true, append(uses, u)
		}
	}
	for _, chars := range r.parts {
		for _, u := range r.keeps(chars) {
			note(u)
		}
	}
	outside := map[tables.Sequence]bool{}
	for _, from := range r.sources() {
		own, ref := r.ways(r.own, from), r.ways(r.ref, from)
		for _, to := range keysOf(own, ref) {
			differs := !maps.EqualFunc(own[to], ref[to], func(a, b way) bool { return a.effect == b.effect })
			switch {
			case r.stopped() != nil:
				return nil
			case !view.Within(to, r.own.known):
				outside[to] = outside[to] || !view.Within(to, r.ref.admitted)
			case differs && r.mapping(from, to, own[to], ref[to]) != Note:
				r.first(codeMissingVariant, string(from), string(to))
			case view.Within(from, r.ref.admitted):
				for _, t := range slices.SortedFunc(maps.Keys(own[to]), func(a, b test) int { return int(a.shape - b.shape) }) {
					note(use{from: from, to: to, types: [2]tables.VariantType{own[to][t].kind, ref[to][t].kind}, stricter: differs})
				}
			}
		}
	}
	if maps.DeleteFunc(outside, func(_ tables.Sequence, only bool) bool { return !only }); len(outside) > 0 {
		r.add(Finding{Section: Variants, Grade: Subset, Code: "fewer-variants"},
			"the table does not list %s that the reference has only as variants, so it does not block them: %s",
			display.Count(len(outside), "character"), some(slices.Sorted(maps.Keys(outside))))
	}
	return uses
}

func keysOf(a, b map[tables.Sequence]ways) []tables.Sequence {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))
	slices.Sort(keys)
	return slices.Compact(keys)
}

// sources returns what has variants in either table, and can stand in a primary of the table.
func (r *reviewer) sources() (all []tables.Sequence) {
	for _, s := range []*side{r.own, r.ref} {
		for i := range s.Entries {
			e := &s.Entries[i]
			if len(e.Variants) > 0 && view.Within(e.Chars, r.own.admitted) && (len([]rune(e.Chars)) != 1 || r.own.standing(e.Chars) == view.Admitted) {
				all = append(all, e.Chars)
			}
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// keeps returns the ways to leave chars as it is.
func (r *reviewer) keeps(chars tables.Sequence) (uses []use) {
	var kept [2][]tables.Mapping
	for i, s := range []*side{r.own, r.ref} {
		e := s.Find(chars)
		if e == nil {
			return nil
		}
		if kept[i] = e.Reflexive(); kept[i] == nil {
			kept[i] = []tables.Mapping{{}}
		}
	}
	for _, own := range kept[0] {
		for _, ref := range kept[1] {
			uses = append(uses, use{chars, chars, [2]tables.VariantType{own.Type, ref.Type}, [2]bool{own.Target == "", ref.Target == ""}, false})
		}
	}
	return uses
}

// mapping reports a mapping that the tables have differently, by the worst that a label shows.
func (r *reviewer) mapping(from, to tables.Sequence, own, ref ways) Grade {
	f := Finding{Section: Variants, Grade: Match, Chars: from, Target: to}
	subject := "the variant " + view.Chars(to) + " of " + view.Chars(from)
	_, ownAlways := own[test{}]
	_, refAlways := ref[test{}]
	inContext := len(own) > 1 || len(own) == 1 && !ownAlways || len(ref) > 1 || len(ref) == 1 && !refAlways
	otherContext := len(own) > 0 && len(ref) > 0 && !maps.EqualFunc(own, ref, func(way, way) bool { return true })
	shared := view.Within(from, r.ref.admitted)

	var (
		words string
		plain Example // in which the mapping applies, though it may show no difference
	)
	r.pad(func(p padding) bool {
		rel, ok := r.relate(p.around(from), p.around(to))
		if !ok || !r.own.accepts(p.around(from)) {
			return false
		}
		applies := rel.Table != tables.Invalid || rel.Reference != tables.Invalid
		if plain.Label == "" || applies && plain.Table == tables.Invalid && plain.Reference == tables.Invalid {
			plain = rel.Example
		}
		if grade, code, how := r.grade(rel); grade.rank() > f.Grade.rank() {
			f.Grade, f.Code, f.Example, words = grade, code, rel.Example, how
		}
		// With no context, any label tells as much as another.
		return f.Grade == Review || !inContext && (f.Grade != Match || rel.comparable && rel.Table != tables.Invalid) || !shared && (applies || len(own) == 0)
	})
	if f.Grade != Match && (!otherContext || f.Grade.rank() >= ManualCheck.rank()) {
		if otherContext {
			words += ", where their contexts differ"
		}
		r.add(f, "%s %s", subject, words)
		return f.Grade
	}
	if f.Grade == Match {
		if f.Example = plain; plain.Label == "" {
			f.Example = r.judge(from).Example
		}
	}
	switch f.Grade = ManualCheck; {
	case otherContext:
		f.Code = "other-context"
		r.add(f, "%s has another context than in the reference%s", subject, unshown(f.Example))
	case !inContext && f.Table != tables.Invalid && !f.differs() && r.composes(from, to, own, ref):
	case len(own) == 0 && !shared:
		f.Grade, f.Code = Review, codeMissingVariant
		r.add(f, "%s is in the reference, and the table admits both without relating them", subject)
	case len(own) == 0:
		f.Code = codeMissingVariant
		r.add(f, "%s is only in the reference%s", subject, unshown(f.Example))
	case len(ref) == 0:
		f.Code = "extra-variant"
		r.add(f, "%s is only in the table%s", subject, unshown(f.Example))
	case shared: // otherwise the reference never uses it, and the repertoire is at issue
		f.Code = "other-disposition"
		r.add(f, "%s has another disposition than in the reference%s", subject, unshown(f.Example))
	}
	return f.Grade
}

// composes reports whether the table that lacks a mapping between two sequences leads from
// one to the other a character at a time, in every context.
func (r *reviewer) composes(from, to tables.Sequence, own, ref ways) bool {
	lacking, source, target := r.own, []rune(from), []rune(to)
	if len(own) > 0 {
		lacking = r.ref
	}
	if len(own) > 0 && len(ref) > 0 || len(source) != len(target) || !lacking.Spells(from) {
		return false
	}
	for i := range source {
		if source[i] != target[i] && !slices.Contains(lacking.Contexts(tables.Sequence(source[i]), tables.Sequence(target[i])), tables.Condition{}) {
			return false
		}
	}
	return true
}
