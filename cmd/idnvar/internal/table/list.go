package table

import (
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/language"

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
	// The members above are of the newest edition.
	Edition  string   `json:"edition"`
	Editions []string `json:"editions"` // from the oldest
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
		editions := map[language.Tag][]string{}
		for _, e := range builtin.Editions() {
			if editions[e.Language] = append(editions[e.Language], e.String()); e != e.Newest() {
				continue
			}
			t, err := e.Table()
			if err != nil {
				return err
			}
			all = append(all, builtinTable{e.Language.String(), t.Meta.Version, t.Size(), t.Meta.Description, e.String(), editions[e.Language]})
		}
		if *format == cli.JSON {
			return record.WriteDocument(cmd.OutOrStdout(), all)
		}
		out := term.NewColumns(cmd.OutOrStdout(), "")
		out.Row("Tag", "Editions", "Version", "Entries", "Description")
		for _, t := range all {
			out.Row(t.Language, strings.ReplaceAll(strings.Join(t.Editions, " "), t.Language+"@", "@"), t.Version, strconv.Itoa(t.Entries), t.Description)
		}
		out.Line("\nA tag alone means the newest edition, shown here, but in a zone file the first. Write zh@1 or zh@3 to choose.")
		out.Line("For a zone's related tables there are also " + strings.Join(builtin.LookalikesEditions(), " and ") + ".")
		out.Line("These are model-written starting points: review one before a registry relies on it.")
		return out.Flush()
	}
	return cmd
}
