package zone

import (
	"github.com/spf13/cobra"
	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/report"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/statement"
	"github.com/idnvar/idnvar/cmd/internal/workbench/zoneshow"
)

func showCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show [flags] FILE",
		Short: "Write a zone's policy, in words that a registry can publish",
		Long: `Write a zone's policy for registrants: its languages, characters and variants, who may
have what, and examples that the zone itself has worked out. The HTML is one file, to
publish or to print.`,
		Example: `  idnvar zone show zone.toml
  idnvar zone show --format html zone.toml > policy.html`,
		Args: oneZone,
	}
	format, most := cli.FormatFlag(cmd, cli.JSON, cli.HTML), report.AddLimit(cmd)
	cli.EncodingFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		zone, err := source.ReadZone(cmd, args[0])
		if err != nil {
			return err
		}
		s := zoneshow.Zone(zone)
		if *format == cli.JSON {
			return record.WriteDocument(cmd.OutOrStdout(), s)
		}
		r := report.New(cmd.OutOrStdout(), *format, s.Title(), language.Und)
		statement.Write(r, s, most.Under(*format))
		return r.End()
	}
	return cmd
}
