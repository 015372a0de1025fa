package source

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/internal/textfile"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/tablefile"
)

// Edition finds the built-in table for a language as a user writes it: the newest
// edition, unless one is named.
func Edition(lang string) (builtin.Edition, error) {
	edition, err := builtin.ParseNewest(lang)
	if tag, _, _ := strings.Cut(lang, "@"); err != nil {
		if _, notTag := tables.ParseLanguage(tag); notTag != nil {
			err = fmt.Errorf("%w; idnvar table list shows the built-in tables", notTag)
		}
	}
	return edition, err
}

// Builtin returns the table of [Edition].
func Builtin(lang string) (*tables.Table, error) {
	edition, err := Edition(lang)
	if err != nil {
		return nil, err
	}
	return edition.Table()
}

// CompleteLanguages offers the shell the tags of the built-in tables.
func CompleteLanguages(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	var tags []string
	for _, tag := range builtin.Languages() {
		tags = append(tags, tag.String())
	}
	return tags, cobra.ShellCompDirectiveNoFileComp
}

// ReadFile reads a table in any format, as [ParseTable] does.
func ReadFile(cmd *cobra.Command, path string, options tablefile.Options) (*tables.Table, []tables.Warning, error) {
	data, err := textfile.ReadFile(cmd.Context(), path, tables.MaxFileSize)
	if err != nil {
		return nil, nil, err
	}
	options.Encoding = cli.Encoding(cmd)
	return ParseTable(cmd.Context(), path, data, options)
}

// Warn prints the warnings of a reader.
func Warn(cmd *cobra.Command, warnings []tables.Warning) {
	for _, w := range warnings {
		cli.Notef(cmd, "%v", w)
	}
}

// ReadZone reads a zone file, and prints the warnings about its tables.
func ReadZone(cmd *cobra.Command, path string) (*policy.Zone, error) {
	zone, _, err := ReadZoneText(cmd, path)
	if err != nil {
		return nil, err
	}
	for _, w := range zone.Warnings() {
		cli.Notef(cmd, "%s", w)
	}
	return zone, nil
}

// ReadZoneText is [ReadZone] without the printing. It also returns the text of the file,
// to which --encoding applies as it does to a table.
func ReadZoneText(cmd *cobra.Command, path string) (*policy.Zone, []byte, error) {
	data, err := textfile.ReadFile(cmd.Context(), path, tables.MaxFileSize)
	if err != nil {
		return nil, nil, err
	}
	if !textfile.IsUTF8(data) && cli.Encoding(cmd) != "" {
		if data, err = textfile.Decode(data, cli.Encoding(cmd)); err != nil {
			return nil, nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	zone, err := policy.ParseZone(cmd.Context(), path, data)
	if err != nil {
		if isTable(path, data) {
			err = fmt.Errorf("%s is a table, not a zone file: check it with idnvar table lint, or apply it with --table", path)
		}
		return nil, nil, err
	}
	return zone, data, nil
}
