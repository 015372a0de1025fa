package lint

// No inspection of a table can rule out duplicate derivations (RFC 7940, section 8.4),
// so this is a search. They arise only where a label can be cut up in two ways, a mapping
// changes the length, or two mappings have one target. Short labels are built around
// those entries, and the engine says how it derives each of their variants.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// The bounds of the search.
const (
	maxFillers        = 24      // kinds of character tried before and after an entry
	maxVariantsTried  = 64      // of one label
	maxLabelsPerEntry = 60      // valid ones
	maxLabels         = 20_000  // valid ones, in all
	maxOverlaps       = 64      // other entries tried together with one
	maxTries          = 500_000 // labels built and variants derived, in all
)

func (l *linter) derivations(compiled *variants.Table) {
	var suspects []*view.Entry
	for i := range l.Entries {
		if e := &l.Entries[i]; e.Standing == view.Admitted && l.isSuspect(e) {
			suspects = append(suspects, e)
		}
	}
	s := search{linter: l, compiled: compiled, fillers: l.fillers(), reported: map[charprep.Name]bool{}}
	s.tries = maxTries / (1 + len(suspects)/500 + len(l.Actions)/50) // each costs more in such tables
	for _, e := range suspects {
		if s.labels >= maxLabels || s.tries <= 0 {
			return
		}
		cores := append([]tables.Sequence{e.Chars, e.Chars + e.Chars}, overlapping(e.Chars, suspects)...)
		for _, v := range e.Variants {
			cores = append(cores, e.Chars+v.Target, v.Target+e.Chars)
		}
		s.around(e, cores)
	}
}

func (l *linter) isSuspect(e *view.Entry) bool {
	reflexive := len(e.Mappings) - len(e.Variants)
	return utf8.RuneCountInString(string(e.Chars)) != 1 || reflexive > 1 || len(l.leadsTo(e.Chars)) < len(e.Variants) ||
		slices.ContainsFunc(e.Variants, func(v view.Variant) bool { return utf8.RuneCountInString(string(v.Target)) != 1 })
}

// overlapping returns texts in which the end of a is the beginning of one of others,
// which are in order.
func overlapping(a tables.Sequence, others []*view.Entry) (texts []tables.Sequence) {
	for i := range a {
		from, _ := slices.BinarySearchFunc(others, a[i:], func(e *view.Entry, tail tables.Sequence) int { return cmp.Compare(e.Chars, tail) })
		for _, b := range others[from:] {
			if i == 0 || len(texts) == maxOverlaps || !strings.HasPrefix(string(b.Chars), string(a[i:])) {
				break
			}
			if b.Chars != a[i:] {
				texts = append(texts, a[:i]+b.Chars)
			}
		}
	}
	return texts
}

// fillers returns nothing, and one character of each kind that rules can tell apart by tag
// or context, to give an entry the neighbours that it needs.
func (l *linter) fillers() []tables.Sequence {
	fillers, kinds := []tables.Sequence{""}, map[string]bool{}
	for i := range l.Entries {
		e := &l.Entries[i]
		kind := fmt.Sprint(e.Tags, e.Context, e.Chars < "a")
		if e.Standing == view.Admitted && utf8.RuneCountInString(string(e.Chars)) == 1 && !kinds[kind] && len(kinds) < maxFillers {
			kinds[kind], fillers = true, append(fillers, e.Chars)
		}
	}
	return fillers
}

type search struct {
	*linter
	compiled *variants.Table
	fillers  []tables.Sequence
	reported map[charprep.Name]bool
	labels   int
	tries    int // that are left
}

// around reports the first conflict that it finds in a label built around one of cores.
func (s *search) around(e *view.Entry, cores []tables.Sequence) {
	limit := min(s.labels+maxLabelsPerEntry, maxLabels)
	for _, after := range s.fillers {
		for _, before := range s.fillers {
			for _, core := range cores {
				if s.tries--; s.labels >= limit || s.tries <= 0 {
					return
				}
				if name, err := s.profile.Prepare(string(before + core + after)); err == nil && s.compiled.Accepts(name) {
					if s.labels++; s.reported[name] || s.examine(e, name) {
						return
					}
				}
			}
		}
	}
}

// examine reports a conflict among the derivations from name, if it finds one.
func (s *search) examine(e *view.Entry, name charprep.Name) bool {
	set, err := variants.Of(name, s.compiled)
	if err != nil {
		return false
	}
	candidates := []charprep.Name{name}
	for _, d := range set.Dispositions() {
		for v := range set.List(d) {
			if candidates = append(candidates, v.Name); len(candidates) > maxVariantsTried {
				break
			}
		}
	}
	s.tries -= len(candidates) + len(set.Dispositions())
	for _, variant := range candidates {
		relation, err := s.compiled.Derive(name, variant)
		if err != nil {
			continue
		}
		for _, other := range relation.Derivations {
			if d := other.Action.Disposition; d != relation.Disposition && d != tables.Invalid {
				s.reported[name] = true
				if steps(relation.Derivations[0]) == steps(other) && s.reportUnit(name, variant, relation.Disposition, d) {
					return true
				}
				s.report(e.Line, Warning, "conflicting-derivations",
					"Make the two ways agree: put them in the same kind of set, or give them the same type or contexts that exclude each other. "+
						"Other software may refuse the label.",
					"the label %s gives %s in two ways: as %s (%s), which stands, and as %s (%s)",
					display.Name(name.Label()), display.Name(variant.Label()), relation.Disposition, steps(relation.Derivations[0]), d, steps(other))
				return true
			}
		}
	}
	return false
}

// reportUnit reports a conflict between two derivations that change the same things. They
// differ in whether they take a sequence that stays as one unit, which records a type.
func (s *search) reportUnit(name, variant charprep.Name, stands, other tables.Disposition) bool {
	explained, _ := s.compiled.Explain(name)
	for _, part := range explained.Parts {
		e := s.Find(part.Chars)
		if utf8.RuneCountInString(string(part.Chars)) == 1 || len(e.Mappings) == len(e.Variants) {
			continue
		}
		unit := view.Glyphs(e.Chars)
		fix := fmt.Sprintf("If %s is right for such labels, nothing need change here. Otherwise give %s no recommended form, or no mapping to itself.", stands, unit)
		if i := strings.IndexFunc(string(e.Chars), func(r rune) bool { return !unicode.In(r, unicode.L, unicode.Nd) && r != '-' }); i >= 0 {
			r, _ := utf8.DecodeRuneInString(string(e.Chars[i:]))
			fix = fmt.Sprintf(`If %[1]s is meant only inside %[2]s, list "%[2]s" in the repertoire in place of "%[1]s".`, view.Glyphs(tables.Sequence(r)), unit)
		}
		s.report(e.Line, Warning, "conflicting-derivations", fix+" Other software may refuse the label as it is.",
			"the table can read %s as one unit or as separate characters, and the two readings disagree: for the label %s, %s is %s in one and %s in the other, so it is %[4]s",
			unit, display.Name(name.Label()), display.Name(variant.Label()), stands, other)
		return true
	}
	return false
}

func steps(d variants.Derivation) string {
	if len(d.Steps) == 0 {
		return "unchanged"
	}
	words := make([]string, len(d.Steps))
	for i, step := range d.Steps {
		words[i] = view.Glyphs(step.Source) + " to " + view.Glyphs(step.Target)
	}
	return view.Join(", ", words...)
}
