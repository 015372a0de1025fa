// Package source reads what --lang, --table and --zone name, so that the commands have
// one way to judge a name.
package source

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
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
	doubted      []string
}

// AddFlags adds the flags to cmd.
func AddFlags(cmd *cobra.Command) *Flags {
	f := &Flags{cmd: cmd, profile: cli.ProfileFlag(cmd)}
	cmd.Flags().StringSliceVar(&f.langs, "lang", nil, "built-in table for a language `TAG` (zh@1 for an edition), or with --zone one of the zone's; may be repeated")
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

// Open loads what the flags name, and fails if they name nothing.
func (f *Flags) Open() (*workbench.Source, error) {
	switch {
	case f.zone != "":
		return f.openZone()
	case len(f.langs)+len(f.files) == 0 || f.cmd.Flags().Changed("zone"):
		return nil, cli.Usagef("give a table with --lang TAG, --table FILE or --zone FILE")
	}
	return f.openTables()
}

// Doubted returns the files that [Flags.Open] has warned of.
func (f *Flags) Doubted() []string { return f.doubted }

// OpenOrBuiltins is [Flags.Open], or [workbench.ForBuiltins] if the flags name nothing.
func (f *Flags) OpenOrBuiltins() (*workbench.Source, error) {
	if f.Given() {
		return f.Open()
	}
	return workbench.ForBuiltins(*f.profile)
}

func (f *Flags) openZone() (*workbench.Source, error) {
	zone, err := ReadZone(f.cmd, f.zone)
	if err != nil {
		return nil, err
	}
	if len(zone.Warnings()) > 0 {
		f.doubted = append(f.doubted, f.zone)
	}
	profile := *f.profile
	if !f.cmd.Flags().Changed("profile") {
		profile = workbench.ProfileFor(zone)
	}
	var languages []policy.Language
	for _, lang := range f.langs {
		languages = append(languages, policy.Language(strings.TrimSpace(lang)))
	}
	return workbench.ForZone(profile, zone, languages...), nil
}

func (f *Flags) openTables() (*workbench.Source, error) {
	var all []workbench.Table
	add := func(t *tables.Table, err error) error {
		if err != nil {
			return err
		}
		compiled, err := variants.Compile(t)
		if err != nil {
			return fmt.Errorf("table %s: %w", t.Name(), err)
		}
		edition, _ := workbench.EditionOf(t)
		all = append(all, workbench.Table{Compiled: compiled, Languages: t.Meta.Languages, Edition: edition})
		return nil
	}
	for _, lang := range f.langs {
		if err := add(Builtin(lang)); err != nil {
			return nil, err
		}
	}
	for _, path := range f.files {
		t, warnings, err := ReadFile(f.cmd, path, tablefile.Options{})
		if Warn(f.cmd, warnings); len(warnings) > 0 {
			f.doubted = append(f.doubted, path)
		}
		if err := add(t, err); err != nil {
			return nil, err
		}
	}
	return workbench.ForTables(*f.profile, all...), nil
}
