package cli

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/internal/migrate"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// open opens the registry. A command that needs an existing one never creates it: the zone file
// of an empty registry would take every domain out of the DNS.
func (a *app) open(ctx context.Context, n needs) (*registry.Registry, error) {
	if n&existing != 0 {
		asItIs := a.options
		asItIs.NoMigrate = true
		r, err := registry.Open(ctx, a.dsn, a.loaded, asItIs)
		if !errors.Is(err, sqlstore.ErrNotMigrated) || errors.Is(err, migrate.ErrAbsent) {
			return r, noRegistry(err)
		}
	}
	r, err := registry.Open(ctx, a.dsn, a.loaded, a.options)
	if errors.Is(err, sqlstore.ErrNotMigrated) {
		err = fmt.Errorf("%w; run idnvard migrate, without --no-migrate, as the tables' owner", err)
	}
	return r, err
}

func noRegistry(err error) error {
	if errors.Is(err, migrate.ErrAbsent) {
		return fmt.Errorf("that is no registry's database: name yours with --db, or begin one with idnvard migrate (%w)", err)
	}
	return err
}

// await opens the registry, and gives a database that is restarting time to come back.
func (a *app) await(ctx context.Context, log *slog.Logger) (*registry.Registry, error) {
	const wait, cannotConnectNow = 10 * time.Second, "57P03"
	silent := time.AfterFunc(2*time.Second, func() { log.Warn("waiting for the database") })
	defer silent.Stop()
	for start := time.Now(); ; {
		r, err := a.open(ctx, 0)
		refusal, _ := errors.AsType[*pgconn.PgError](err)
		if _, unconnected := errors.AsType[*pgconn.ConnectError](err); !unconnected || refusal != nil && refusal.Code != cannotConnectNow {
			return r, err
		}
		if time.Since(start) >= wait {
			return nil, fmt.Errorf("the database has not taken a connection in %v: %w", wait, err)
		}
		silent.Stop()
		log.Warn("waiting for the database", "error", err)
		select {
		case <-ctx.Done():
			return nil, err
		case <-time.After(time.Second):
		}
	}
}

func (a *app) migrateCommand() *cobra.Command {
	return &cobra.Command{
		Use: "migrate", Short: "Create or upgrade the database's tables, and do nothing else", Args: cobra.NoArgs,
		RunE: a.with(0, func(c *cobra.Command, _ *registry.Registry, _ []string) error {
			_, err := fmt.Fprintln(c.OutOrStdout(), "The tables are up to date.")
			return err
		}),
	}
}
