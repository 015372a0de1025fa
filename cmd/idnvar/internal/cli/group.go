package cli

import (
	"strings"

	"github.com/spf13/cobra"
)

// Group makes cmd the parent of some commands. Alone it prints its help, and it
// answers a misspelt command with the nearest ones.
func Group(cmd *cobra.Command, commands ...*cobra.Command) *cobra.Command {
	cmd.SuggestionsMinimumDistance = 2
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return cmd.Help()
		}
		hint := ""
		if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
			hint = `; did you mean "` + strings.Join(near, `" or "`) + `"?`
		}
		return Usagef("unknown command %q%s", args[0], hint)
	}
	cmd.AddCommand(commands...)
	for _, sub := range commands {
		cmd.SuggestFor = append(cmd.SuggestFor, sub.Name()) // for "idnvar lint"
	}
	return cmd
}
