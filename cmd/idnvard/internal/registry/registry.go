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
	"sync/atomic"
	"time"

	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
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
	// reloader is nil unless this is a server.
	reloader *Reloader
}

// Open opens a database, and creates or upgrades its tables.
func Open(ctx context.Context, dsn string, zones *eppext.Zones, options Options) (*Registry, error) {
	// A transaction here ends with its command's context.
	store, err := sqlstore.Options{NoMigrate: options.NoMigrate, DisposableTx: true}.Open(ctx, dsn)
	if err != nil {
		return nil, err
	}
	if err := prepareTables(ctx, store, options); err != nil {
		return nil, errors.Join(err, store.Close())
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

// Zones returns the zones being served. A [Reloader] may replace them, and commands
// that have begun then finish with the old ones.
func (r *Registry) Zones() *eppext.Zones { return r.zones.Load() }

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

// Execute carries out a command of a registrar that has logged in. A refusal is
// a response, and an error is a failure for the log.
func (r *Registry) Execute(ctx context.Context, client eppext.Client, cmd *epp.Command) (response *epp.Response, err error) {
	err = r.UnderTablesInForce(ctx, func(ctx context.Context) (err error) {
		response, err = r.view().execute(ctx, client, cmd)
		return err
	})
	if errors.Is(err, policy.ErrReindex) { // the client is told the first refusal
		err = errors.Join(epp.Errorf(epp.CommandFailed, quoted(err, cmd), staleReason), err)
	}
	return response, err
}

const staleReason = "this server does not have the zone's tables that are in force, and waits for their files or for a reindex: try another server, or try later"

// quoted returns the element that an error is about.
func quoted(err error, cmd *epp.Command) *epp.Element {
	if refusal, ok := errors.AsType[*epp.Error](err); ok {
		return refusal.Value
	}
	return cmd.Body
}

func (v view) execute(ctx context.Context, client eppext.Client, cmd *epp.Command) (*epp.Response, error) {
	handler := eppext.Handler{Zones: v.zones, Registry: v, MaxNames: v.options.MaxNames, HideContacts: v.options.HideContacts}
	response, err := handler.Handle(ctx, client, cmd)
	if !errors.Is(err, eppext.ErrNotMine) {
		return response, err
	}
	act, err := route(cmd)
	if err == nil {
		err = v.command(ctx, client.ID, cmd, func(t *tx) (err error) {
			response, err = act(t, ctx)
			return err
		})
	}
	if err != nil {
		if response = epp.Failure(err); response.Code == epp.CommandFailed {
			return nil, err
		}
	}
	return response, nil
}

type action func(*tx, context.Context) (*epp.Response, error)

// actions are the commands that the IDN handler leaves to the registry.
var actions = map[epp.Namespace]map[epp.Verb]action{
	epp.EPP: {
		epp.Poll: (*tx).poll,
	},
	epp.Domain: {
		epp.Renew:    (*tx).domainRenew,
		epp.Transfer: (*tx).domainTransfer,
		epp.Update:   (*tx).domainUpdate,
	},
	epp.Host: {
		epp.Check:  (*tx).hostCheck,
		epp.Info:   (*tx).hostInfo,
		epp.Create: (*tx).hostCreate,
		epp.Delete: (*tx).hostDelete,
		epp.Update: (*tx).hostUpdate,
	},
}

func route(cmd *epp.Command) (action, error) {
	mapping := actions[cmd.Body.Space]
	switch act := mapping[cmd.Verb]; {
	case mapping == nil:
		return nil, epp.Errorf(epp.UnimplementedObject, cmd.Body, "this server has no objects of %s", cmd.Body.Space)
	case act == nil:
		return nil, epp.Errorf(epp.UnimplementedCommand, cmd.Body, "%s has no %s command", cmd.Body.Space, cmd.Verb)
	default:
		return act, nil
	}
}

func success(data *epp.Element) *epp.Response { return &epp.Response{Code: epp.Success, Data: data} }
