// Package diff finds what changes in meaning from one table to another. It looks past the
// format, the order of entries, and what rules and variant types are called.
package diff

import (
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/impact"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// A Subject is the kind of thing that changed.
type Subject string

// The subjects, in the order in which changes are listed.
const (
	Language    Subject = "language"
	Character   Subject = "character"
	Variant     Subject = "variant"
	Rule        Subject = "rule"
	Disposition Subject = "disposition" // of labels that combine several mappings
	Metadata    Subject = "metadata"    // only in [Report.Metadata]
)

// A Verb says how it changed.
type Verb string

// The verbs.
const (
	Added   Verb = "added"
	Removed Verb = "removed"
	Changed Verb = "changed"
	Unknown Verb = "unknown" // it was not compared, and may have changed
)

// A Change is one difference. Old and New are words for a person.
type Change struct {
	Subject Subject         `json:"subject"`
	Verb    Verb            `json:"change"`
	Chars   tables.Sequence `json:"chars,omitempty"`  // of a Character, or the source of a Variant
	Target  tables.Sequence `json:"target,omitempty"` // of a Variant
	What    string          `json:"what,omitempty"`   // of the other subjects
	Old     string          `json:"old,omitempty"`
	New     string          `json:"new,omitempty"`
}

// A Report is what differs between two tables.
type Report struct {
	Identical bool           `json:"identical"` // in their digests, so the results are certainly the same
	Changes   []Change       `json:"changes"`
	Metadata  []Change       `json:"metadata,omitempty"` // of the version, the dates, the scope and the description, which change no result
	Impact    *impact.Impact `json:"impact,omitempty"`   // set by a caller that has registered names
}

// Quiet reports whether nothing was found, and no line of the names was left out.
func (r Report) Quiet() bool {
	return len(r.Changes) == 0 && r.Impact.Quiet()
}

// A fact is what one table says about one thing. Facts are the same if their keys are.
type fact struct {
	words string
	key   string
}

// A side is one of the two tables.
type side struct {
	*view.Table
	digests map[tables.Identifier]tables.Digest
}

// Tables returns the changes from one checked table to another.
func Tables(before, after *tables.Table) Report {
	a, b := newSide(view.Of(before)), newSide(view.Of(after))
	changes := []Change{}
	if x, y := languages(before), languages(after); x != y && x != "" && y != "" {
		changes = append(changes, Change{Subject: Language, Verb: Changed, What: "language", Old: x, New: y})
	}
	changes = append(changes, repertoire(a, b)...)
	for _, chars := range sources(a, b) {
		changes = compare(changes, a.variants(chars), b.variants(chars), func(target tables.Sequence) Change {
			return Change{Subject: Variant, Chars: chars, Target: target}
		})
	}
	changes = append(changes, slices.Concat(rules(a, b), a.cuts(b, Removed), b.cuts(a, Added), dispositions(a, b))...)
	return Report{Identical: before.Digest() == after.Digest(), Changes: changes, Metadata: MetadataOf(before, after)}
}

// Characters returns the changes to the repertoire alone.
func Characters(before, after *view.Table) []Change {
	return repertoire(newSide(before), newSide(after))
}

func repertoire(a, b side) []Change {
	return compare(nil, a.characters(), b.characters(), func(chars tables.Sequence) Change {
		return Change{Subject: Character, Chars: chars}
	})
}

func languages(t *tables.Table) string {
	var tags []string
	for _, tag := range t.Meta.Languages {
		tags = append(tags, tag.String())
	}
	slices.Sort(tags)
	return view.Join(", ", tags...)
}

// compare appends a change for each thing of which the two tables say different things.
// Where they use the same words and still differ, a rule has changed under its name, and
// that is reported once, with the rules.
func compare(changes []Change, before, after map[tables.Sequence]fact, about func(tables.Sequence) Change) []Change {
	var differing []tables.Sequence
	for thing, x := range before {
		if y, has := after[thing]; !has || x != y {
			differing = append(differing, thing)
		}
	}
	for thing := range after {
		if _, had := before[thing]; !had {
			differing = append(differing, thing)
		}
	}
	slices.Sort(differing)
	changes = slices.Grow(changes, len(differing))
	for _, thing := range differing {
		x, had := before[thing]
		y, has := after[thing]
		c := about(thing)
		switch {
		case !had:
			c.Verb = Added
		case !has:
			c.Verb = Removed
		case x.key != y.key && x.words != y.words:
			c.Verb = Changed
		default:
			continue
		}
		c.Old, c.New = x.words, y.words
		changes = append(changes, c)
	}
	return changes
}

// characters returns the repertoire. A sequence that only joins characters that may stand
// anywhere adds nothing to it.
func (s side) characters() map[tables.Sequence]fact {
	facts := map[tables.Sequence]fact{}
	for i := range s.Entries {
		e := &s.Entries[i]
		if e.Standing == view.SwitchedOff || s.isRedundant(e) {
			continue
		}
		words := "allowed"
		if e.Standing == view.VariantOnly {
			words = "only in variants"
		}
		f := fact{view.Join(" ", words, view.Where(e.Context)), words + s.key(e.Context)}
		for chars := range e.Members {
			facts[chars] = f
		}
	}
	return facts
}

func (s side) isRedundant(e *view.Entry) bool {
	runes := []rune(e.Chars)
	return len(runes) != 1 && e.Context.Rule == "" && !slices.ContainsFunc(runes, func(r rune) bool {
		part := s.Find(tables.Sequence(r))
		return part == nil || part.Standing != e.Standing || part.Context.Rule != ""
	})
}

// variants returns the mappings from chars, by their targets.
func (s side) variants(chars tables.Sequence) map[tables.Sequence]fact {
	e := s.Find(chars)
	if e == nil || e.Standing == view.SwitchedOff {
		return nil
	}
	words, keys := map[tables.Sequence][]string{}, map[tables.Sequence][]string{}
	for _, v := range e.Variants {
		words[v.Target] = append(words[v.Target], view.Join(" ", string(v.Effect), view.Where(v.Context)))
		keys[v.Target] = append(keys[v.Target], string(v.Effect)+s.key(v.Context))
	}
	facts := make(map[tables.Sequence]fact, len(words))
	for target := range words {
		slices.Sort(words[target])
		slices.Sort(keys[target])
		facts[target] = fact{view.Join("; ", words[target]...), strings.Join(keys[target], "\n")}
	}
	return facts
}

// sources returns what has variants in either table, in order.
func sources(a, b side) (all []tables.Sequence) {
	for _, s := range []side{a, b} {
		for i := range s.Entries {
			if len(s.Entries[i].Variants) > 0 {
				all = append(all, s.Entries[i].Chars)
			}
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}
