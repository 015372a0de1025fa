// Package source turns --lang, --table and --zone into a zone, so that the
// commands have one way to judge a name.
package source

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/tablefile"
	"github.com/idnvar/idnvar/variants"
)

// Flags are --lang, --table, --zone, --profile and --encoding.
type Flags struct {
	cmd          *cobra.Command
	langs, files []string
	zone         string
	profile      *charprep.Profile
}

// AddFlags adds the flags to cmd.
func AddFlags(cmd *cobra.Command) *Flags {
	f := &Flags{cmd: cmd, profile: cli.ProfileFlag(cmd)}
	cmd.Flags().StringSliceVar(&f.langs, "lang", nil, "built-in table for a language `TAG`, or with --zone one of the zone's; may be repeated")
	cmd.Flags().StringArrayVar(&f.files, "table", nil, "table `FILE`, in any format; may be repeated")
	cmd.Flags().StringVar(&f.zone, "zone", "", "zone `FILE`, with its tables and rules")
	cmd.MarkFlagsMutuallyExclusive("table", "zone")
	cli.CompleteWith(cmd, "lang", CompleteLanguages)
	cli.EncodingFlag(cmd)
	return f
}

// Given reports whether the user named a table or a zone.
func (f *Flags) Given() bool {
	return f.cmd.Flags().Changed("zone") || f.cmd.Flags().Changed("lang") || len(f.files) > 0
}

// A Source judges names. It is safe for concurrent use.
type Source struct {
	Zone *policy.Zone

	profile   charprep.Profile
	languages []policy.Language       // pick among the tables of a real zone
	tags      map[string]language.Tag // of each table, by its name
	builtins  []*variants.Table       // only if no table was named
}

// Open loads what the flags name, and fails if they name nothing.
func (f *Flags) Open() (*Source, error) {
	s := &Source{profile: *f.profile, tags: map[string]language.Tag{}}
	switch {
	case f.zone != "":
		return s, s.openZone(f)
	case len(f.langs)+len(f.files) == 0 || f.cmd.Flags().Changed("zone"):
		return nil, cli.Usagef("give a table with --lang TAG, --table FILE or --zone FILE")
	}
	return s, s.openTables(f)
}

// OpenOrBuiltins is [Flags.Open], but if the flags name nothing it returns a Source
// that applies no table, for the sake of [Source.Accepting].
func (f *Flags) OpenOrBuiltins() (*Source, error) {
	if f.Given() {
		return f.Open()
	}
	all, err := builtins()
	return &Source{Zone: policy.ForTables(), profile: *f.profile, builtins: all}, err
}

func (s *Source) openZone(f *Flags) (err error) {
	if s.Zone, err = readZone(f.cmd, f.zone); err != nil {
		return err
	}
	for _, w := range s.Zone.Warnings() {
		cli.Notef(f.cmd, "%s", w)
	}
	// For an IDNA2008 zone, the default maps what people type and then applies it.
	if !f.cmd.Flags().Changed("profile") && s.Zone.Profile() == charprep.Nameprep {
		s.profile = charprep.Nameprep
	}
	for _, lang := range f.langs {
		s.languages = append(s.languages, policy.Language(strings.TrimSpace(lang)))
	}
	for _, ref := range s.Zone.Tables() {
		if tag, err := tables.ParseLanguage(string(ref.Name)); err == nil {
			s.tags[string(ref.Name)] = tag
		}
	}
	return nil
}

func (s *Source) openTables(f *Flags) error {
	var compiled []*variants.Table
	add := func(t *tables.Table, err error) error {
		if err != nil {
			return err
		}
		c, err := variants.Compile(t)
		if err != nil {
			return fmt.Errorf("table %s: %w", t.Name(), err)
		}
		if compiled = append(compiled, c); len(t.Meta.Languages) > 0 {
			s.tags[c.Name()] = t.Meta.Languages[0]
		}
		return nil
	}
	for _, lang := range f.langs {
		if err := add(Builtin(lang)); err != nil {
			return err
		}
	}
	for _, path := range f.files {
		if err := add(ReadFile(f.cmd, path, tablefile.Options{})); err != nil {
			return err
		}
	}
	s.Zone = policy.ForTables(compiled...)
	return nil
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

// Prepare is [Prepare], and puts a bare label under the zone.
func (s *Source) Prepare(text string) (charprep.Name, error) {
	name, err := Prepare(s.profile, text)
	if err != nil || !s.IsZone() || !name.Parent().IsZero() {
		return name, err
	}
	return s.profile.Prepare(name.Unicode() + "." + s.Zone.Name().ASCII())
}

// IsZone reports whether s comes from --zone.
func (s *Source) IsZone() bool { return !s.Zone.Name().IsZero() }

// HasTables reports whether the user named a table or a zone.
func (s *Source) HasTables() bool { return s.builtins == nil }

// Validate is [policy.Zone.Validate] under the user's languages.
func (s *Source) Validate(name charprep.Name) (variants.Variant, error) {
	return s.Zone.Validate(name, s.languages...)
}

// Evaluate is [policy.Zone.Evaluate] under the user's languages.
func (s *Source) Evaluate(name charprep.Name) (*policy.Evaluation, error) {
	return s.Zone.Evaluate(name, s.languages...)
}

// Accepting returns the tables that accept name and do not block it: those of the
// zone if there is one, and otherwise the built-in ones.
func (s *Source) Accepting(name charprep.Name) []*variants.Table {
	candidates := s.Zone.Compiled()
	if !s.IsZone() {
		candidates, _ = builtins() // a hint is not worth failing for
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
