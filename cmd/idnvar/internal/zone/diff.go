package zone

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"
	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/changes"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/report"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/cmd/internal/workbench/impact"
	"github.com/idnvar/idnvar/cmd/internal/workbench/zonediff"
)

func diffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff [flags] OLD NEW",
		Short: "Show what changes between two zone files, and its impact on names",
		Long: `Show what changes between two zone files: settings, variant zones, tables and their
contents, and whether keys change.

With --input, a list of registered names, it also shows the impact, under all the
zone's tables and settings together. The exit status is 1 if anything changes.`,
		Example: `  idnvar zone diff zone.toml new/zone.toml
  idnvar zone diff zone.toml new/zone.toml --input registered.csv --format html > change.html`,
	}
	format, most := cli.FormatFlag(cmd, cli.JSON, cli.HTML, cli.CSV), report.AddLimit(cmd)
	names, profile := namelist.AddFlags(cmd).WithHolders().InZone(), cli.ProfileFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) != 2 {
			return cli.Usagef("give two zone files, the old and the new%s", namelist.Hint(args[min(2, len(args)):]))
		}
		before, err := source.ReadZone(cmd, args[0])
		if err != nil {
			return err
		}
		after, err := source.ReadZone(cmd, args[1])
		if err != nil {
			return err
		}
		found, doubted := zonediff.Zones(before, after), []string{}
		if len(before.Warnings())+len(after.Warnings()) > 0 {
			doubted = []string{"a table"}
		}
		if names.Given() {
			list, err := names.Open(nil)
			if err != nil {
				return err
			}
			found.Impact, err = impact.OfZones(cmd.Context(), before, after, list.Registered(impact.Preparer(*profile, before, after)))
			if list.Close(); err != nil {
				return err
			}
			found.Impact.Conclusion.ReadInPart(doubted...)
		}
		if *format == cli.JSON {
			err = record.WriteDocument(cmd.OutOrStdout(), found)
		} else {
			r := report.New(cmd.OutOrStdout(), *format, fmt.Sprintf("From %s to %s", args[0], args[1]), language.Und)
			changes.WriteDoubts(r, found.Impact, doubted)
			writeDiff(r, found, most.Under(*format))
			err = r.End()
		}
		return cmp.Or(err, cli.Found(!found.Quiet()))
	}
	return cmd
}
