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

// rewritings returns name and some of what the mappings make of it, first those that they reach in
// several ways. To list the variants instead would take a millisecond for a Sinhala label.
func (s *search) rewritings(name charprep.Name) []charprep.Name {
	explained, _ := s.compiled.Explain(name)
	inserted := append([]tables.Sequence{""}, s.leadsTo("")...)
	written := make([][]tables.Sequence, utf8.RuneCountInString(name.Label())+1) // by how much has been read
	written[0] = inserted
	for _, part := range explained.Parts {
		end := part.Position - 1 + utf8.RuneCountInString(string(part.Chars))
		room := len(written[end]) + maxVariantsTried
		for _, before := range written[part.Position-1] {
			if len(written[end]) >= room {
				break
			}
			for _, after := range inserted {
				written[end] = append(written[end], before+part.Chars+after)
				for _, m := range part.Mappings {
					written[end] = append(written[end], before+m.Target+after)
				}
			}
		}
	}
	ways := map[tables.Sequence]int{}
	labels := slices.DeleteFunc(written[len(written)-1], func(label tables.Sequence) bool {
		ways[label]++
		return ways[label] > 1
	})
	slices.SortStableFunc(labels, func(a, b tables.Sequence) int { return min(ways[b], 2) - min(ways[a], 2) })
	names := []charprep.Name{name}
	for _, label := range labels[:min(len(labels), maxVariantsTried)] {
		if variant, err := name.WithLabel(string(label)); err == nil && variant != name {
			names = append(names, variant)
		}
	}
	return names
}

// examine reports a conflict among the derivations from name, if it finds one.
func (s *search) examine(e *view.Entry, name charprep.Name) bool {
	candidates := s.rewritings(name)
	s.tries -= len(candidates)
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
				s.report(e.Line, Warning, "conflicting-derivations", agree(relation.Derivations[0], other)+" Other software may refuse the label.",
					"the label %s gives %s in two ways: as %s (%s), which stands, and as %s (%s)",
					display.Name(name.Label()), display.Name(variant.Label()), relation.Disposition, steps(relation.Derivations[0]), d, steps(other))
				return true
			}
		}
	}
	return false
}

// agree is the fix for two derivations that disagree. It makes the looser as strict as the one
// that stands, and never the reverse, so that no run of such fixes can come back to its start.
func agree(stands, loose variants.Derivation) string {
	own := func(d, other variants.Derivation) int {
		return slices.IndexFunc(d.Steps, func(a variants.Step) bool {
			return !slices.ContainsFunc(other.Steps, func(b variants.Step) bool { return a.Type == b.Type })
		})
	}
	if len(stands.Steps) == 0 || len(loose.Steps) == 0 { // the steps of the other undo each other
		steps := slices.Concat(stands.Steps, loose.Steps)
		if i := slices.IndexFunc(steps, func(s variants.Step) bool { return utf8.RuneCountInString(string(s.Source)) > 1 }); i >= 0 {
			return separate(steps[i].Source)
		}
	}
	i, j := own(stands, loose), max(own(loose, stands), 0)
	if i < 0 || len(loose.Steps) == 0 || stands.Steps[i].Type == "" {
		return "Make the two ways agree: give their mappings the same type, or contexts that exclude each other."
	}
	change := loose.Steps[j]
	return fmt.Sprintf("Give the mapping of %s to %s the type %q too or, in the short form, put the two pairs in the same kind of set. Or give the mappings contexts that exclude each other.",
		view.Chars(change.Source), view.Chars(change.Target), stands.Steps[i].Type)
}

// reportUnit reports a conflict between two derivations that change the same things. They
// differ in whether they take a sequence that stays as one unit, which records a type.
func (s *search) reportUnit(name, variant charprep.Name, stands, other tables.Disposition) bool {
	explained, _ := s.compiled.Explain(name)
	for _, part := range explained.Parts {
		e := s.Find(part.Chars)
		fix := s.unitFix(e, stands)
		if fix == "" {
			continue
		}
		s.report(e.Line, Warning, "conflicting-derivations", fix+" Other software may refuse the label as it is.",
			"the table can read %s as one unit or as separate characters, and the two readings disagree: for the label %s, %s is %s in one and %s in the other, so it is %[4]s",
			view.Glyphs(e.Chars), display.Name(name.Label()), display.Name(variant.Label()), stands, other)
		return true
	}
	return false
}

// unitFix returns nothing unless e is a sequence that records another type, when it stays, than its characters do.
func (s *search) unitFix(e *view.Entry, stands tables.Disposition) string {
	if utf8.RuneCountInString(string(e.Chars)) < 2 {
		return ""
	}
	if len(e.Reflexive()) == 0 {
		for _, r := range e.Chars {
			if own := s.Find(tables.Sequence(r)); own != nil && len(own.Reflexive()) > 0 {
				return fmt.Sprintf("Give %s a mapping to itself of the type %q, as %s has.", view.Chars(e.Chars), own.Reflexive()[0].Type, view.Glyphs(own.Chars))
			}
		}
		return ""
	}
	for _, r := range e.Chars {
		if !unicode.In(r, unicode.L, unicode.M, unicode.Nd) && r != '-' {
			return fmt.Sprintf(`If %[1]s is meant only inside %[2]s, list "%[2]s" in the repertoire in place of "%[1]s".`, typed(tables.Sequence(r)), typed(e.Chars))
		}
	}
	if slices.ContainsFunc([]rune(e.Chars), func(r rune) bool {
		own := s.Find(tables.Sequence(r))
		return own != nil && slices.ContainsFunc(own.Reflexive(), func(m tables.Mapping) bool { return m.Type == e.Reflexive()[0].Type })
	}) {
		return ""
	}
	return fmt.Sprintf("If %s is right for such labels, nothing need change here. Otherwise give %s no recommended form, or no mapping to itself.", stands, view.Chars(e.Chars))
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
