package table

import (
	"strconv"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/tables/builtin"
)

type builtinTable struct {
	Language    string `json:"language"`
	Version     string `json:"version"`
	Entries     int    `json:"entries"`
	Description string `json:"description"`
}

func listCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "list [flags]",
		Short:   "List the built-in tables",
		Example: "  idnvar table list",
		Args:    cobra.NoArgs,
	}
	format := cli.FormatFlag(cmd, cli.JSON)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		var all []builtinTable
		for _, tag := range builtin.Languages() {
			t, err := builtin.Lookup(tag)
			if err != nil {
				return err
			}
			all = append(all, builtinTable{tag.String(), t.Meta.Version, t.Size(), t.Meta.Description})
		}
		if *format == cli.JSON {
			return record.WriteDocument(cmd.OutOrStdout(), all)
		}
		out := term.NewColumns(cmd.OutOrStdout(), "")
		out.Row("Tag", "Version", "Entries", "Description")
		for _, t := range all {
			out.Row(t.Language, t.Version, strconv.Itoa(t.Entries), t.Description)
		}
		out.Line("\nThese are model-written starting points: review one before a registry relies on it.")
		return out.Flush()
	}
	return cmd
}
