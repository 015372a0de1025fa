// Package registry keeps idnvard's registrars, domains, hosts and service messages,
// in the same database as the bundles, and carries out commands on them.
//
// A command is one transaction. One that writes takes the ledger's lock on the
// name's key first, then domain rows, then host rows.
package registry

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/internal/dberror"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// Options are the settings of a registry.
type Options struct {
	// MaxNames bounds the names in a check and the variants in a command.
	MaxNames int
	// TransferWait is how long a sponsor has to answer a transfer request,
	// before the registry approves it.
	TransferWait time.Duration
	// NoMigrate refuses tables that are absent or old, instead of creating or upgrading them.
	NoMigrate bool
	// HideContacts is that of [eppext.Handler].
	HideContacts bool
}

// DefaultOptions are the settings unless an operator chooses others.
var DefaultOptions = Options{MaxNames: eppext.DefaultMaxNames, TransferWait: 5 * 24 * time.Hour}

// A Registry is an open database and the zones served from it. It is safe for
// concurrent use.
type Registry struct {
	store   *sqlstore.Store
	options Options
	zones   atomic.Pointer[eppext.Zones]
	// writer queues this process's writers on SQLite, which has one at a time and
	// would leave the others to poll for their turn.
	writer chan struct{}
	// CatchUp, if it is set, replaces zones that have been used and are not in force.
	CatchUp func(ctx context.Context, used *eppext.Zones) error
}

// Open opens a database, and creates or upgrades its tables.
func Open(ctx context.Context, dsn string, zones *eppext.Zones, options Options) (*Registry, error) {
	// A transaction here ends with its command's context.
	store, err := sqlstore.Options{NoMigrate: options.NoMigrate, DisposableTx: true}.Open(ctx, dsn)
	if err != nil {
		return nil, err
	}
	if err := prepareTables(ctx, store, options); err != nil {
		return nil, errors.Join(dberror.Explain(err), store.Close())
	}
	r := &Registry{store: store, options: options}
	if store.Dialect() == sqlstore.SQLite {
		r.writer = make(chan struct{}, 1)
	}
	r.zones.Store(zones)
	return r, nil
}

// Close closes the database.
func (r *Registry) Close() error { return r.store.Close() }

// Store returns the bundles of every zone, outside any transaction.
func (r *Registry) Store() *sqlstore.Store { return r.store }

// Zones returns the zones being served.
func (r *Registry) Zones() *eppext.Zones { return r.zones.Load() }

// Serve replaces the zones. Commands that have begun finish with the old ones.
func (r *Registry) Serve(zones *eppext.Zones) { r.zones.Store(zones) }

// UnderTablesInForce runs a task that uses the zones. If a server's are not in force, it
// looks for those that are, and runs the task again.
func (r *Registry) UnderTablesInForce(ctx context.Context, task func(context.Context) error) error {
	const attempts = 10 // more than two are needed only if the tables change again meanwhile
	for attempt := 1; ; attempt++ {
		used := r.Zones()
		err := task(ctx)
		if r.CatchUp == nil || !errors.Is(err, policy.ErrReindex) || attempt == attempts {
			return err
		}
		// Even the same zones get a second try, since they may just have come into force.
		if r.CatchUp(ctx, used) != nil || r.Zones() == used && attempt > 1 {
			return err
		}
	}
}

// NeedInForce fails if the database has another policy in force than one of the zones'.
// One from the first release has none, and any that its keys suit will do.
func (r *Registry) NeedInForce(ctx context.Context) error {
	for _, zone := range r.Zones().All() {
		states, _, err := r.store.Gather(ctx, policy.Span{Zones: convert(zone.Parents(), (*policy.Zone).Name)})
		if err != nil {
			return err
		}
		if slices.ContainsFunc(states, func(s policy.State) bool { return s.Policy != "" && s.Policy != zone.Digest() }) {
			return fmt.Errorf("zone %s has other tables or settings in force than these", zone.Name())
		}
	}
	return nil
}

// Ledger returns the bundles of a zone, outside any transaction.
func (r *Registry) Ledger(zone *policy.Zone) *policy.Ledger { return policy.NewLedger(zone, r.store) }

// Ready reports why the registry could not answer a check now, if it could not.
func (r *Registry) Ready(ctx context.Context) error {
	return r.UnderTablesInForce(ctx, func(ctx context.Context) error {
		for _, zone := range r.Zones().All() {
			if err := r.Ledger(zone).Ready(ctx); err != nil {
				return fmt.Errorf("zone %s: %w", zone.Name(), err)
			}
		}
		return nil
	})
}
