package workbench

import (
	"slices"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/variants"
)

// A Source judges names. It is safe for concurrent use.
type Source struct {
	Zone *policy.Zone

	profile   charprep.Profile
	languages []policy.Language       // pick among the tables of a real zone
	tags      map[string]language.Tag // of each table, by its name
	builtins  []*variants.Table       // only if no table was named
	editions  []string                // of the built-in tables among those that it applies
	hasLists  bool
}

// ForZone returns a Source that judges as a zone does, for an applicant of some languages.
// The profile is that in which names are typed; the zone applies its own afterwards.
func ForZone(profile charprep.Profile, zone *policy.Zone, languages ...policy.Language) *Source {
	s := &Source{Zone: zone, profile: profile, languages: slices.Clone(languages), tags: map[string]language.Tag{}}
	config := zone.Outline()
	s.hasLists = len(config.Lists) > 0
	all := slices.Concat(config.Tables, config.Related)
	for _, v := range config.VariantZones {
		all = append(all, v.Tables...)
	}
	for _, t := range all {
		if len(t.Meta.Languages) > 0 {
			s.tags[t.Name()] = t.Meta.Languages[0]
		}
		if edition, ok := EditionOf(t); ok {
			s.addEdition(edition.String())
			s.acceptEdition(edition)
		} else if IsLookalikes(t) {
			s.addEdition(t.Name())
		}
	}
	return s
}

// A Table is a compiled table, with the languages that it states.
type Table struct {
	Compiled  *variants.Table
	Languages []language.Tag
	Edition   builtin.Edition // zero unless it is built in
}

// ForTables returns a Source under which a name must be valid in each of some tables.
func ForTables(profile charprep.Profile, in ...Table) *Source {
	s := &Source{profile: profile, tags: map[string]language.Tag{}}
	var compiled []*variants.Table
	for _, t := range in {
		if compiled = append(compiled, t.Compiled); len(t.Languages) > 0 {
			s.tags[t.Compiled.Name()] = t.Languages[0]
		}
		if t.Edition.Number > 0 {
			s.addEdition(t.Edition.String())
		}
	}
	s.Zone = policy.ForTables(compiled...)
	return s
}

// ForBuiltins returns a Source that applies no table, and takes any name that a built-in
// table accepts.
func ForBuiltins(profile charprep.Profile) (*Source, error) {
	all, err := compileEditions(NewestEditions())
	s := &Source{Zone: policy.ForTables(), profile: profile, builtins: all}
	for _, edition := range NewestEditions() {
		s.addEdition(edition.String())
	}
	return s, err
}

// Prepare checks a name as it was typed, which may end in one dot.
func Prepare(profile charprep.Profile, text string) (charprep.Name, error) {
	dots := []string{".", "。", "．", "｡"}
	if profile == charprep.IDNA2008 {
		dots = dots[:1]
	}
	for _, dot := range dots {
		if len(text) > len(dot) && strings.HasSuffix(text, dot) {
			return profile.Prepare(text[:len(text)-len(dot)])
		}
	}
	return profile.Prepare(text)
}

// Profile returns the profile that [Source.Prepare] uses.
func (s *Source) Profile() charprep.Profile { return s.profile }

// Prepare is [Prepare], and puts a bare label under the zone: under its first parent that
// has the user's languages.
func (s *Source) Prepare(text string) (charprep.Name, error) {
	name, err := Prepare(s.profile, text)
	if err != nil || !s.IsZone() || !name.Parent().IsZero() {
		return name, err
	}
	if len(s.languages) > 0 {
		if parents := s.Zone.Parents(); len(parents) > 1 {
			for _, parent := range parents {
				under, err := s.Under(parent, name)
				if _, refusal := parent.Validate(under, s.languages...); err == nil && policy.CodeOf(refusal) != policy.CodeUnknownLanguage {
					return under, nil
				}
			}
		}
	}
	return s.Under(s.Zone, name)
}

// Under puts a bare label under one parent of the zone.
func (s *Source) Under(parent *policy.Zone, label charprep.Name) (charprep.Name, error) {
	return s.profile.Prepare(label.Unicode() + "." + parent.Name().ASCII())
}

// IsZone reports whether s comes from [ForZone].
func (s *Source) IsZone() bool { return !s.Zone.Name().IsZero() }

// HasTables reports whether s applies tables, as all do but that of [ForBuiltins].
func (s *Source) HasTables() bool { return s.builtins == nil }

// Evaluate is [policy.Zone.Evaluate] under the user's languages.
func (s *Source) Evaluate(name charprep.Name) (*policy.Evaluation, error) {
	return s.Zone.Evaluate(name, s.languages...)
}

// Accepting returns the tables that accept name and do not block it: those of its
// parent in a zone, and otherwise the built-in ones.
func (s *Source) Accepting(name charprep.Name) []*variants.Table {
	candidates := s.Zone.For(name).Compiled()
	if !s.IsZone() {
		candidates = s.builtinsFor(name)
	}
	var accepting []*variants.Table
	for _, t := range candidates {
		if !t.Accepts(name) {
			continue
		}
		if d, _ := t.Validate(name); d != tables.Blocked {
			accepting = append(accepting, t)
		}
	}
	return accepting
}

// Language returns the first language that one of the tables states, if any does.
func (s *Source) Language(in []*variants.Table) language.Tag {
	for _, t := range in {
		if tag, ok := s.tags[t.Name()]; ok {
			return tag
		}
	}
	return language.Und
}
