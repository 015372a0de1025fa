// Package cli holds what every command of idnvar shares: exit statuses, messages
// on standard error, and the common flags.
package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
)

// A Status is the exit status of the program.
type Status int

// The exit statuses.
const (
	StatusOK     Status = 0
	StatusFound  Status = 1 // a name was refused, or something was found
	StatusFailed Status = 2 // wrong usage, or an unreadable file
)

// ErrFound is what a command returns when its output has reported a refusal or a
// finding. It gives [StatusFound], and is not printed.
var ErrFound = errors.New("something was found")

// Found returns [ErrFound] if found is true, and otherwise nil.
func Found(found bool) error {
	if found {
		return ErrFound
	}
	return nil
}

type usageError struct{ error }

// Usagef returns an error that is printed with a pointer to the command's help.
func Usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// Run executes root, prints its error, and returns the exit status.
func Run(ctx context.Context, root *cobra.Command) Status {
	root.SilenceErrors, root.SilenceUsage = true, true
	// Cobra's own errors, about flags and arguments, all come before the hook.
	started := false
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }

	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return StatusOK
	case errors.Is(err, ErrFound):
		return StatusFound
	}
	Notef(cmd, "%s", strings.TrimSpace(err.Error()))
	if !started || errors.As(err, new(usageError)) {
		cmd.PrintErrf("Run '%s --help' for usage.\n", cmd.CommandPath())
	}
	return StatusFailed
}

// Notef prints a message on standard error, made safe for a terminal.
func Notef(cmd *cobra.Command, format string, args ...any) {
	cmd.PrintErrf("%s: %s\n", cmd.Root().Name(), display.Message(fmt.Sprintf(format, args...)))
}
