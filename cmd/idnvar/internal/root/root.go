// Package root puts the commands of idnvar together.
package root

import (
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/names"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/table"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/zone"
)

// Command returns the idnvar command.
func Command() *cobra.Command {
	cobra.EnableCommandSorting = false
	cmd := &cobra.Command{
		Use:   "idnvar",
		Short: "Validate internationalized domain names and work out their variants",
		Long: `Validate internationalized domain names and work out their variants.

The exit status is 0 if all is well, 1 if a name was refused or something was
found, and 2 for wrong usage or an unreadable file.`,
		Example: `  idnvar variants --lang de probestück.example
  idnvar explain café.example
  idnvar collisions --zone zone.toml --input registered.txt`,
		Version: version() + " (Unicode " + charprep.UnicodeVersion + ")",
	}
	cmd.AddCommand(names.Commands()...)
	cmd.AddCommand(table.Command(), zone.Command(), serve.Command())
	return cmd
}

// release is set by .ci/dist, through the linker.
var release string

func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
