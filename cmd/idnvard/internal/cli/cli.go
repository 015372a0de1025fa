// Package cli is the command line of idnvard.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/reload"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// errFound ends a command that did its work, and has reported something that
// needs the operator's attention.
var errFound = errors.New("something was found")

// Run carries out a command line and returns its exit status: 0 if all is well,
// 1 if something was found, and 2 if the command could not be carried out.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{options: registry.DefaultOptions, stderr: stderr}
	root := group("idnvard", "A reference registry with IDN variants, served over EPP",
		a.serveCommand(), a.registrarCommand(), a.reviewCommand(), a.statusCommand(),
		a.whyCommand(), a.createCommand(), a.joinCommand(), a.moveCommand(), a.verifyCommand(), a.historyCommand(),
		a.reindexCommand(), a.reportCommand(), a.importCommand(), a.exportCommand(), a.zonefileCommand(), a.escrowCommand(), a.migrateCommand(), loadCommand())
	root.Example = "  idnvard registrar add registrar-a\n  idnvard serve --zone example.toml"
	root.SilenceErrors, root.SilenceUsage = true, true
	if info, ok := debug.ReadBuildInfo(); ok {
		root.Version = info.Main.Version
	}
	root.PersistentFlags().StringVar(&a.dsn, "db", "idnvard.db", "the database: a SQLite `file`, or a postgres:// URL")
	root.PersistentFlags().StringArrayVar(&a.zoneFiles, "zone", nil, "a zone `file`; repeat it for each zone")
	root.PersistentFlags().BoolVar(&a.options.NoMigrate, "no-migrate", false, "never create or upgrade the database's tables; fail if they are absent or old")
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	switch err := root.ExecuteContext(ctx); {
	case err == nil:
		return 0
	case errors.Is(err, errFound):
		return 1
	default:
		fmt.Fprintln(stderr, "idnvard:", describe(err))
		return 2
	}
}

// group returns a command that has only subcommands, and refuses any other word.
func group(use, short string, commands ...*cobra.Command) *cobra.Command {
	c := &cobra.Command{Use: use, Short: short, Args: cobra.NoArgs, RunE: func(c *cobra.Command, _ []string) error { return c.Help() }}
	c.AddCommand(commands...)
	return c
}

// describe words an error for a terminal, without the result code of a refusal.
func describe(err error) string {
	if refusal := epp.Failure(err); refusal.Code != epp.CommandFailed {
		return printable(refusal.Cause.Reason)
	}
	// eppext.Refusal joins to an error what a registrar would be told of it.
	if joined, ok := err.(interface{ Unwrap() []error }); ok && errors.Is(err, policy.ErrReindex) {
		err = joined.Unwrap()[0]
	}
	return printable(err.Error())
}

// printable escapes what a terminal would act on or hide, except line ends.
func printable(text string) string {
	var b strings.Builder
	for _, r := range text {
		if r == '\n' || unicode.IsGraphic(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		}
	}
	return b.String()
}

// An app holds the flags that commands share.
type app struct {
	dsn       string
	zoneFiles []string
	options   registry.Options
	stderr    io.Writer

	// What prepare has read.
	files  []*reload.ZoneFile
	loaded *eppext.Zones
}

// needs says what a command cannot do without.
type needs int

const (
	zones    needs = 1 << iota
	existing       // a database that is already there, so that a misspelt path is not taken for an empty registry
)

type registryFunc func(c *cobra.Command, r *registry.Registry, args []string) error

// with returns the RunE of a command that works on the open registry.
func (a *app) with(n needs, run registryFunc) func(*cobra.Command, []string) error {
	return func(c *cobra.Command, args []string) error {
		if err := a.prepare(c, n); err != nil {
			return err
		}
		r, err := a.open(c.Context(), n)
		if err != nil {
			return err
		}
		defer r.Close()
		defer a.watchPolicies(c.Context(), r)()
		return run(c, r, args)
	}
}

// watchPolicies returns a function that says which policies have been replaced since. Any
// command that writes may do that, if it is given other files than the servers have.
func (a *app) watchPolicies(ctx context.Context, r *registry.Registry) (report func()) {
	outOfForce := slices.DeleteFunc(ledgers(r), func(l *policy.Ledger) bool {
		inForce, err := l.InForce(ctx)
		return inForce || err != nil
	})
	return func() {
		for _, l := range outOfForce {
			if inForce, _ := l.InForce(ctx); !inForce {
				continue
			}
			if differences, _ := l.Differences(ctx); differences != nil {
				fmt.Fprintf(a.stderr, "the policy of zone %s has been replaced on every server. What differs: %s\n", l.Zone().Name(), printable(strings.Join(differences, "; ")))
			}
		}
	}
}

// prepare sees to what a command needs, and reads the zone files.
func (a *app) prepare(c *cobra.Command, n needs) (err error) {
	if n&zones != 0 && len(a.zoneFiles) == 0 {
		return fmt.Errorf("%s needs --zone FILE", c.CommandPath())
	}
	if _, err := os.Stat(a.dsn); n&existing != 0 && errors.Is(err, os.ErrNotExist) && !strings.ContainsAny(a.dsn, ":=") {
		return fmt.Errorf("there is no database %s: name yours with --db", a.dsn)
	}
	var all []*policy.Zone
	for _, path := range a.zoneFiles {
		file, err := reload.ReadZoneFile(c.Context(), path)
		if err != nil {
			return err
		}
		for _, warning := range file.Zone().Warnings() {
			fmt.Fprintln(a.stderr, "warning:", printable(warning))
		}
		a.files, all = append(a.files, file), append(all, file.Zone())
	}
	a.loaded, err = eppext.NewZones(all...)
	return err
}
