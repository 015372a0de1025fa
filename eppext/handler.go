package eppext

import (
	"cmp"
	"context"
	_ "embed" // for Schema
	"errors"
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// Schema is the XML Schema of the idn-1.0 namespace: the object mapping, and the
// <idn:data> extension that shares its URI.
//
//go:embed idn-1.0.xsd
var Schema string

// ErrNotMine is returned for a command that the server must answer itself.
var ErrNotMine = errors.New("not a command of the IDN handler")

// DefaultMaxNames is the default of [Handler.MaxNames].
const DefaultMaxNames = 100

// A Handler answers the EPP commands that variants bear on. It keeps no state,
// so to reload tables a server makes another with the new zones.
type Handler struct {
	Zones    *Zones
	Registry Registry
	// MaxNames bounds the names in a check, and the variants and the languages
	// in any command. Zero means [DefaultMaxNames].
	MaxNames int
	// HideContacts keeps a domain's registrant, its contacts and the reasons for
	// its statuses to the sponsor. Otherwise a correct password shows everything,
	// as RFC 5731, section 3.1.2 requires.
	HideContacts bool
	// HostAttrs says that the repository stores [NewDomain.HostAttrs]. Otherwise
	// a create with <domain:hostAttr> is refused.
	HostAttrs bool
	// Others is for a server that has more zones than these. If it is set, a
	// command that names only domains with other parents is [ErrNotMine].
	// Otherwise such domains do not exist and cannot be created.
	Others OtherZones
	// Dialects are the deployed extensions that it speaks besides its own.
	Dialects *Dialects
}

// A Client is a registrar that has logged in.
type Client struct {
	ID epp.ClientID
	// Extensions are those that its login listed. A response has no others.
	Extensions []epp.Namespace
}

// Handle carries out a command, all or nothing, and returns its response, which
// may be a refusal. The response has cmd.TrID, so set the server's part of that
// first. The error is [ErrNotMine], or a failure of the registry for the server to
// log and to answer with [epp.Failure].
//
// A renew, transfer or update in the domain mapping is refused if it names a
// variant. Otherwise it is the server's, unless a dialect asks something of it.
func (h *Handler) Handle(ctx context.Context, client Client, cmd *epp.Command) (*epp.Response, error) {
	if h.leavesCommand(cmd) {
		return nil, ErrNotMine
	}
	wishes, dialectErr := h.Dialects.read(cmd)
	act, err := route(cmd)
	var response *epp.Response
	if err = cmp.Or(dialectErr, err); err == nil {
		r := &request{Handler: h, client: client, cmd: cmd, wishes: wishes}
		rest := act(r)
		err = h.Registry.Transact(ctx, client.ID, cmd, func(repo Repository) (err error) {
			r.repo, r.memory, r.statuses = repo, nil, nil
			response, err = rest(ctx)
			return err
		})
	}
	if err != nil {
		if response = epp.Failure(err); response.Code == epp.CommandFailed {
			return nil, err
		}
	}
	response.TrID = cmd.TrID
	return response, nil
}

// An action does the work of a command that needs no transaction, and so must keep no other
// writer waiting. It returns the rest, which may be run more than once.
type action func(*request) step

type step func(context.Context) (*epp.Response, error)

// inside makes an action of a command that does all its work in the transaction.
func inside(do func(*request, context.Context) (*epp.Response, error)) action {
	return func(r *request) step {
		return func(ctx context.Context) (*epp.Response, error) { return do(r, ctx) }
	}
}

// refusing leaves a refusal to the transaction, where the registry may have one that comes first.
func refusing(err error) step {
	return func(context.Context) (*epp.Response, error) { return nil, err }
}

var actions = map[epp.Namespace]map[epp.Verb]action{
	epp.IDN: {
		epp.Check:  inside((*request).idnCheck),
		epp.Info:   inside((*request).idnInfo),
		epp.Create: (*request).idnCreate,
		epp.Update: inside((*request).idnUpdate),
	},
	epp.Domain: {
		epp.Check:    inside((*request).domainCheck),
		epp.Info:     inside((*request).domainInfo),
		epp.Create:   (*request).domainCreate,
		epp.Delete:   inside((*request).domainDelete),
		epp.Renew:    inside((*request).refuseVariant),
		epp.Transfer: inside((*request).refuseVariant),
		epp.Update:   inside((*request).domainUpdate),
	},
}

func route(cmd *epp.Command) (action, error) {
	var object epp.Namespace
	if cmd.Body != nil {
		object = cmd.Body.Space
	}
	takesLanguage := object == epp.Domain && (cmd.Verb == epp.Check || cmd.Verb == epp.Create)
	if i := slices.IndexFunc(cmd.Extensions, isOurExtension); i >= 0 && !takesLanguage {
		return nil, epp.Errorf(epp.UnimplementedExtension, cmd.Extensions[i], "this extends only <domain:check> and <domain:create>")
	}
	switch act := actions[object][cmd.Verb]; {
	case act != nil:
		return act, nil
	case object == epp.IDN: // the draft, sections 3.1.3 and 3.2.2 to 3.2.4
		return nil, epp.Errorf(epp.UnimplementedCommand, cmd.Body, "variants follow their primary: use <domain:%s> on it", cmd.Verb)
	}
	return nil, ErrNotMine
}

// A request is a command. From repo on, its fields are those of one attempt at its transaction.
type request struct {
	*Handler
	client   Client
	cmd      *epp.Command
	wishes   wishes
	repo     Repository
	memory   policy.Store            // of the name that is being checked; nil in other commands
	statuses map[string][]epp.Status // of the primaries read so far, by A-labels
}

func (r *request) ledger(zone *policy.Zone) *policy.Ledger {
	if r.memory != nil {
		return policy.NewLedger(zone, r.memory)
	}
	return policy.NewLedger(zone, r.repo.Bundles())
}

func (r *request) sponsors(b policy.Bundle) bool { return b.Holder.Registrar == string(r.client.ID) }

// bound refuses more than MaxNames of something.
func (r *request) bound(n int, what string) error {
	if limit := cmp.Or(r.MaxNames, DefaultMaxNames); n > limit {
		return epp.Errorf(epp.ValuePolicyError, r.cmd.Body, "the command has %d %s, and the limit is %d", n, what, limit)
	}
	return nil
}

// A target is a provisioned name that a command is about.
type target struct {
	element *epp.Element // as it came
	name    charprep.Name
	bundle  policy.Bundle
	ledger  *policy.Ledger
}

func (t *target) isPrimary() bool { return same(t.name, t.bundle.Primary) }

// spell writes a name in the form in which the target came.
func (t *target) spell(name charprep.Name) string {
	return string(Spell(name, epp.Name(t.element.Token())))
}

// needPrimary refuses a variant with the given code.
func (t *target) needPrimary(code epp.Code) error {
	if t.isPrimary() {
		return nil
	}
	return epp.Errorf(code, t.element, "%s is a variant of %s, and is managed through that primary", t.spell(t.name), t.spell(t.bundle.Primary))
}

// find looks up the name in an element, first taking its lock if asked to.
func (r *request) find(ctx context.Context, element *epp.Element, lock bool) (*target, error) {
	text, err := element.Name()
	if err != nil {
		return nil, err
	}
	zone, name, err := r.Zones.Existing(text)
	if err != nil && !name.IsZero() {
		return nil, epp.Errorf(epp.ObjectDoesNotExist, element, "%v", err)
	}
	if err != nil {
		return nil, Refusal(err, element)
	}
	t := &target{element: element, name: name, ledger: r.ledger(zone)}
	if lock {
		err = t.ledger.Lock(ctx, name)
	}
	if err == nil {
		t.bundle, err = t.ledger.Info(ctx, name)
	}
	return t, Refusal(err, element)
}

// needSponsor refuses a client that does not sponsor the target.
func (r *request) needSponsor(t *target) error {
	if r.sponsors(t.bundle) {
		return nil
	}
	return epp.Errorf(epp.AuthorizationError, t.element, "%s has another sponsor", t.spell(t.name))
}

func success(data *epp.Element) *epp.Response { return &epp.Response{Code: epp.Success, Data: data} }

// Advertising says how a greeting lists idn-1.0, which one draft uses for an
// object and another for an extension. The handler answers both whatever is listed.
type Advertising string

// The ways to advertise idn-1.0.
const (
	AsBoth      Advertising = "both"
	AsObject    Advertising = "object"
	AsExtension Advertising = "extension"
)

// AddTo lists the handler's namespaces in a greeting. It is an error for a to be
// none of the constants.
func (a Advertising) AddTo(g *epp.Greeting) error {
	if a != AsBoth && a != AsObject && a != AsExtension {
		return fmt.Errorf("idn-1.0 is advertised as %s, %s or %s, not as %q", AsObject, AsExtension, AsBoth, string(a))
	}
	if a != AsExtension {
		g.Objects = append(g.Objects, epp.IDN)
	}
	if a != AsObject {
		g.Extensions = append(g.Extensions, epp.IDN)
	}
	g.Extensions = append(g.Extensions, epp.IDNLang)
	return nil
}
