package table

import (
	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/tables/builtin"
)

func newCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "new [--lang TAG | --from TAG] [flags]",
		Short: "Start a commented table, blank or from a built-in one",
		Example: `  idnvar table new --lang da --output da.toml
  idnvar table new --from de --output de.toml`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return cli.Usagef("%q is out of place: give --lang TAG for a blank table, --from TAG for a copy, and --output FILE", args[0])
			}
			return nil
		},
	}
	lang := cmd.Flags().String("lang", "", "language `TAG` of a blank table")
	from := cmd.Flags().String("from", "", "`TAG` of the built-in table to copy (zh@1 for an edition)")
	cmd.MarkFlagsMutuallyExclusive("lang", "from")
	cli.CompleteWith(cmd, "from", source.CompleteLanguages)
	deliver := addOutput(cmd)
	cmd.RunE = func(*cobra.Command, []string) error {
		if *from != "" {
			edition, err := source.Edition(*from)
			if err != nil {
				return err
			}
			text, err := edition.Source()
			if err != nil {
				return err
			}
			return deliver([]byte(text))
		}
		tag, err := optionalLanguage(*lang)
		if err != nil {
			return err
		}
		return deliver([]byte(builtin.Blank(tag)))
	}
	return cmd
}
