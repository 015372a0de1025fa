package lint

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/specimen"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/tables"
)

// targets reports the mappings whose variants can never be eligible.
func (l *linter) targets() {
	for i := range l.Entries {
		for _, v := range l.Entries[i].Variants {
			if l.isOutside(v.Target) {
				l.report(v.Line, Error, "target-outside", l.outsideFix(l.Entries[i].Chars, v.Target),
					"%s has the variant %s, which is outside the repertoire, so that variant is never reserved",
					view.Chars(l.Entries[i].Chars), view.Chars(v.Target))
			}
		}
	}
}

// isOutside reports whether chars has a character that no entry has, alone or in a sequence.
func (l *linter) isOutside(chars tables.Sequence) bool {
	if l.listed == nil {
		l.listed = map[rune]bool{}
		for i := range l.Entries {
			for _, r := range l.Entries[i].Chars {
				l.listed[r] = true
			}
		}
	}
	return strings.ContainsFunc(string(chars), func(r rune) bool { return !l.listed[r] && l.Find(tables.Sequence(r)) == nil })
}

// outsideFix never advises adding to the repertoire what another finding would have taken out again.
func (l *linter) outsideFix(chars, target tables.Sequence) string {
	const reserve = "To reserve it without offering it, put the two in a blocked set in place of this variant."
	if l.isFlawed(target) {
		return "Remove the variant: no name can hold it."
	}
	if script := specimen.Script(target); script != "" && script != specimen.Script(chars) {
		return reserve
	}
	return "Add it to the repertoire. " + reserve
}

// relate is the fix for two sequences that lack a mapping. It names the pair alone: to put more in
// one set would clash with the sets that are there, as α, ά and a do if α and ά are equivalent.
func (l *linter) relate(from, to tables.Sequence, d tables.Disposition, where tables.Condition) string {
	a, b := typed(from), typed(to)
	if to == "" {
		return view.Join(", ", fmt.Sprintf("Give %s an empty %s variant", a, d), view.Where(where)) +
			fmt.Sprintf(`: in TOML, an [[entry]] with char = "%s" and variants = [{ to = "", type = "%s" }].`, notation.Spell(string(from)), d)
	}
	if len(l.Contexts(from, to))+len(l.Contexts(to, from)) > 0 {
		return view.Join(", ", fmt.Sprintf("Give %s the %s variant %s", a, d, b), view.Where(where)) + "."
	}
	fix := fmt.Sprintf("Make %s and %s %s variants of each other", a, b, d)
	listable := func(chars tables.Sequence) bool { return l.Find(chars) != nil || l.Spells(chars) }
	if where.Rule != "" || !listable(from) || !listable(to) {
		return view.Join(", ", fix, view.Where(where)) + "."
	}
	list := "blocked"
	if d != tables.Blocked {
		list = "equivalent"
	}
	return fmt.Sprintf(`%s: in TOML, add ["%s", "%s"] to %s.`, fix, notation.Spell(string(from)), notation.Spell(string(to)), list)
}

// typed names characters in a fix. Those that cannot be shown as they are, and so not be copied,
// are given as a table would have them: U+200D.
func typed(chars tables.Sequence) string {
	if text := string(chars); display.Name(text) != text {
		return notation.Codes(text)
	}
	return view.Glyphs(chars)
}

// leadsTo returns the distinct targets of the mappings of chars, in order.
func (l *linter) leadsTo(chars tables.Sequence) []tables.Sequence {
	var targets []tables.Sequence
	if e := l.Find(chars); e != nil && e.Standing != view.SwitchedOff {
		for _, v := range e.Variants {
			targets = append(targets, v.Target)
		}
	}
	slices.Sort(targets)
	return slices.Compact(targets)
}

// orHarmonize is the other fix for a mapping that is missing.
const orHarmonize = ` "idnvar table harmonize" adds what is missing, as blocked.`

// symmetry is RFC 8228, section 3. A null variant is exempt: RFC 7940, section 5.3.3
// advises against a reverse that takes effect.
func (l *linter) symmetry() {
	for i := range l.Entries {
		e := &l.Entries[i]
		for _, v := range e.Variants {
			switch back := l.Contexts(v.Target, e.Chars); {
			case v.Target == "" || e.Standing == view.SwitchedOff:
			case len(back) == 0 && l.isOutside(v.Target): // which is reported, and may be mended by removing the variant
			case slices.Contains(back, v.Context) || slices.Contains(back, tables.Condition{}): // the other direction reports its own excess
			case len(back) > 0:
				l.report(v.Line, Note, "not-symmetric", "Give both directions the same context, unless the two contexts mean the same."+orHarmonize,
					"%s and %s are variants of each other under different contexts", view.Chars(e.Chars), view.Chars(v.Target))
			case !l.Composes(v.Target, e.Chars):
				l.report(v.Line, Warning, "not-symmetric", fmt.Sprintf("Map %s back to %s.", typed(v.Target), typed(e.Chars))+orHarmonize,
					"%s has the variant %s, but not the other way round", view.Chars(e.Chars), view.Chars(v.Target))
			}
		}
	}
}

// transitivity is RFC 8228, section 3. It reports the first gap of each entry.
func (l *linter) transitivity() {
	// Members of one complete set have the same closed neighbourhood, so comparing
	// those spares a table of large sets the cubic search.
	targets, neighbourhood, ids := map[tables.Sequence][]tables.Sequence{}, map[tables.Sequence]int{}, map[string]int{}
	for i := range l.Entries {
		if chars := l.Entries[i].Chars; len(l.Entries[i].Variants) > 0 {
			targets[chars] = append(l.leadsTo(chars), chars)
			slices.Sort(targets[chars])
			key := fmt.Sprintf("%q", targets[chars])
			if ids[key] == 0 {
				ids[key] = len(ids) + 1
			}
			neighbourhood[chars] = ids[key]
		}
	}
	for i := range l.Entries {
		e := &l.Entries[i]
		for _, v := range e.Variants {
			if neighbourhood[v.Target] == neighbourhood[e.Chars] || e.Standing == view.SwitchedOff {
				continue
			}
			gap := slices.IndexFunc(targets[v.Target], func(far tables.Sequence) bool {
				_, found := slices.BinarySearch(targets[e.Chars], far)
				return !found && !l.bridged[[2]tables.Sequence{min(e.Chars, far), max(e.Chars, far)}] && !l.isOutside(far) && !l.Composes(e.Chars, far)
			})
			if gap >= 0 {
				far := targets[v.Target][gap]
				l.report(v.Line, Warning, "not-transitive", l.bridge(e, v, far),
					"%s has the variant %s, which has the variant %s, but %s does not", view.Chars(e.Chars), view.Glyphs(v.Target), view.Chars(far), view.Glyphs(e.Chars))
				break
			}
		}
	}
}

// bridge is the fix for an entry that reaches far only by way of its variant v. The holder is
// offered the new variant only if both steps are offered, by whichever way.
func (l *linter) bridge(e *view.Entry, v view.Variant, far tables.Sequence) string {
	set := append(l.leadsTo(v.Target), v.Target, e.Chars)
	outsideSet := func(r rune) bool { return !slices.Contains(set, tables.Sequence(r)) }
	for _, end := range []tables.Sequence{e.Chars, far} {
		if utf8.RuneCountInString(string(end)) > 1 && !strings.ContainsFunc(string(end), outsideSet) {
			return separate(end)
		}
	}
	d := tables.Blocked
	if l.admits(far) &&
		slices.ContainsFunc(e.Variants, func(via view.Variant) bool { return l.offers(e.Chars, via.Target) && l.offers(via.Target, far) }) {
		d = tables.Allocatable
	}
	return l.relate(e.Chars, far, d, cmp.Or(l.Contexts(e.Chars, v.Target)[0], l.Contexts(v.Target, far)[0])) + orHarmonize
}

// separate is the fix for a sequence in one set with its own letters. With a for aa and aa for a,
// the name aaa is a variant of itself, and no type or further mapping can mend that.
func separate(sequence tables.Sequence) string {
	return "Take " + view.Chars(sequence) + " out of its sets, or else take its letters out of them: together they would make a name a variant of itself."
}
