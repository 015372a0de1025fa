package registry

import (
	"context"
	"errors"

	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// A Result is the response to a command.
type Result struct {
	*epp.Response
	// WrongGuess says that the client does not know the password of the domain that it
	// named. One that does has guessed nothing, though a related domain may have another.
	WrongGuess bool
}

// Execute carries out a command of a registrar that has logged in. A refusal is
// a response, and an error is a failure for the log.
func (r *Registry) Execute(ctx context.Context, client eppext.Client, cmd *epp.Command, dialects *eppext.Dialects) (result Result, err error) {
	err = r.UnderTablesInForce(ctx, func(ctx context.Context) (err error) {
		result, err = r.View().execute(ctx, client, cmd, dialects)
		return err
	})
	if errors.Is(err, policy.ErrReindex) { // the client is told the first refusal
		err = errors.Join(epp.Errorf(epp.CommandFailed, quoted(err, cmd), staleReason), err)
	}
	return result, err
}

const staleReason = "this server does not have the zone's tables that are in force, and waits for their files or for a reindex: try another server, or try later"

// quoted returns the element that an error is about.
func quoted(err error, cmd *epp.Command) *epp.Element {
	if refusal, ok := errors.AsType[*epp.Error](err); ok {
		return refusal.Value
	}
	return cmd.Body
}

func (v View) execute(ctx context.Context, client eppext.Client, cmd *epp.Command, dialects *eppext.Dialects) (Result, error) {
	handler := eppext.Handler{Zones: v.Zones, Registry: v, MaxNames: v.options.MaxNames, HideContacts: v.options.HideContacts, Dialects: dialects}
	response, err := handler.Handle(ctx, client, cmd)
	if err == nil {
		return Result{response, response.Code == epp.InvalidAuthInfo}, nil
	} else if !errors.Is(err, eppext.ErrNotMine) {
		return Result{}, err
	}
	act, err := route(cmd)
	if err == nil {
		err = v.command(ctx, client.ID, cmd, func(t *Tx) (err error) {
			response, err = act(t, ctx)
			return err
		})
	}
	if err != nil {
		if response = epp.Failure(err); response.Code == epp.CommandFailed {
			return Result{}, err
		}
	}
	return Result{response, response.Code == epp.InvalidAuthInfo && !errors.Is(err, errAboutRelated)}, nil
}

type action func(*Tx, context.Context) (*epp.Response, error)

// actions are the commands that the IDN handler leaves to the registry.
var actions = map[epp.Namespace]map[epp.Verb]action{
	epp.EPP: {
		epp.Poll: (*Tx).poll,
	},
	epp.Domain: {
		epp.Renew:    (*Tx).domainRenew,
		epp.Transfer: (*Tx).domainTransfer,
		epp.Update:   (*Tx).domainUpdate,
	},
	epp.Host: {
		epp.Check:  (*Tx).hostCheck,
		epp.Info:   (*Tx).hostInfo,
		epp.Create: (*Tx).hostCreate,
		epp.Delete: (*Tx).hostDelete,
		epp.Update: (*Tx).hostUpdate,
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

var _ eppext.DomainUpdater = (*Tx)(nil)

// UpdateRest implements [eppext.DomainUpdater], by the way that a plain update takes.
func (t *Tx) UpdateRest(ctx context.Context, _ *epp.DomainUpdate) error {
	_, err := t.domainUpdate(ctx)
	return err
}

func success(data *epp.Element) *epp.Response { return &epp.Response{Code: epp.Success, Data: data} }
