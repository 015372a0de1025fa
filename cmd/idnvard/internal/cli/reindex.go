package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/reload"
	"github.com/idnvar/idnvar/internal/migrate"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

func (a *app) reindexCommand() *cobra.Command {
	var dryRun bool
	var reason string
	format := asText
	c := &cobra.Command{
		Use: "reindex", Short: "Put changed tables in force while the zones serve, and list related domains", Args: cobra.NoArgs,
		Long: "Put the zones' tables in force, rebuilding the keys if need be, and list the domains that are related.\n" +
			"They all stay registered. Give every server the files first: each takes them up by itself.\n" +
			"If it is stopped, run it again and it goes on from there.\n" +
			"The exit status is 1 if some are, or may be, related against the zone's policy,\n" +
			"or if the change takes out a variant zone that has domains.",
		Example: "  idnvard reindex --zone new/example.toml --dry-run\n  idnvard reindex --zone example.toml",
		RunE: func(c *cobra.Command, args []string) error {
			if dryRun {
				return a.dryRun(c, format)
			}
			return a.with(zones|existing, func(c *cobra.Command, r *registry.Registry, _ []string) error {
				if err := reindex(c.Context(), c.ErrOrStderr(), ledgers(r), reason); err != nil {
					return err
				}
				return reportChange(c, format, ledgers(r), (*policy.Ledger).Groups)
			})(c, args)
		},
	}
	c.Flags().BoolVar(&dryRun, "dry-run", false, "only list the domains that would be related, and change nothing")
	c.Flags().StringVar(&reason, "reason", "", "`text` for the history")
	format.addFlag(c)
	return c
}

func reindex(ctx context.Context, out io.Writer, all []*policy.Ledger, reason string) error {
	changed := false
	for _, l := range all {
		operator, err := l.Operator(cmp.Or(reason, "a reindex"))
		if err != nil {
			return err
		}
		inForce, err := l.InForce(ctx)
		p := newProgress(out, fmt.Sprintf("bundles of %s reindexed", l.Zone().Name()))
		if err == nil {
			// It works one step at a time. With more processors its garbage collector
			// would only take them from a server on the same machine.
			procs := runtime.GOMAXPROCS(1)
			err = operator.Reindex(ctx, p.set)
			runtime.GOMAXPROCS(procs)
		}
		if err != nil && ctx.Err() != nil {
			return fmt.Errorf("the reindex of zone %s was stopped: run it again, and it goes on from there", l.Zone().Name())
		} else if err != nil {
			return err
		}
		if p.count > 0 {
			p.print()
		}
		if inForce {
			fmt.Fprintf(out, "zone %s had these tables in force already; other settings need SIGHUP\n", l.Zone().Name())
		} else {
			fmt.Fprintf(out, "zone %s now has these tables in force\n", l.Zone().Name())
		}
		changed = changed || !inForce
	}
	if changed { // the next change may replace the files as soon as this one returns
		time.Sleep(reload.UptakeTime)
	}
	return nil
}

// dryRun does not even migrate, after which the first release could not start again.
func (a *app) dryRun(c *cobra.Command, format format) error {
	if err := a.prepare(c, zones|existing); err != nil {
		return err
	}
	var store interface {
		policy.Store
		io.Closer
	}
	store, err := sqlstore.Options{NoMigrate: true}.Open(c.Context(), a.dsn)
	if errors.Is(err, sqlstore.ErrNotMigrated) && !errors.Is(err, migrate.ErrAbsent) {
		store, err = sqlstore.OpenVersion1(c.Context(), a.dsn)
	}
	if err != nil {
		return noRegistry(err)
	}
	defer store.Close()
	var all []*policy.Ledger
	for _, zone := range a.loaded.All() {
		all = append(all, policy.NewLedger(zone, store))
	}
	return reportChange(c, format, all, (*policy.Ledger).PreviewGroups)
}

// A progress prints a count every few seconds, in lines that suit a log too.
type progress struct {
	out   io.Writer
	what  string
	count int
	last  time.Time
}

func newProgress(out io.Writer, what string) *progress {
	return &progress{out: out, what: what, last: time.Now()}
}

func (p *progress) set(count int) {
	if p.count = count; time.Since(p.last) >= 5*time.Second {
		p.print()
	}
}

func (p *progress) print() {
	p.last = time.Now()
	what := p.what
	if noun, rest, _ := strings.Cut(what, " "); p.count == 1 {
		what = strings.TrimSuffix(noun, "s") + " " + rest
	}
	fmt.Fprintln(p.out, p.count, what)
}
