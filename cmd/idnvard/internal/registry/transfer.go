package registry

// Related domains change holder together, under every parent of their zone. A request
// for one of them is therefore a request for them all: each must allow it, the
// password must be that of each, and each is pendingTransfer until it ends.

import (
	"context"
	"crypto/subtle"
	"errors"
	"fmt"
	"time"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// A transfer is one domain's part in a transfer request.
type transfer struct {
	domain           epp.Name
	request          string
	status           epp.TransferStatus
	losing, gaining  epp.ClientID
	requested, acted time.Time
	expires          time.Time
}

const (
	transferColumns = "domain, request, status, losing, gaining, requested, acted, expires"
	selectTransfers = "SELECT " + transferColumns + " FROM idnvard_transfers "
)

func (x *transfer) fields() []any {
	return []any{&x.domain, &x.request, &x.status, &x.losing, &x.gaining, millis{&x.requested}, millis{&x.acted}, millis{&x.expires}}
}

func (x *transfer) data(name epp.Name) *epp.Element {
	d := epp.TransferData{Name: name, Status: x.status, Requester: x.gaining, Requested: x.requested,
		Actor: x.losing, Acted: x.acted, Expires: x.expires}
	if x.status == epp.ClientCancelled {
		d.Actor = x.gaining
	}
	return d.Element()
}

var transferNews = map[epp.TransferStatus]string{
	epp.Pending:         "Transfer requested.",
	epp.ClientApproved:  "Transfer approved.",
	epp.ClientRejected:  "Transfer rejected.",
	epp.ClientCancelled: "Transfer cancelled.",
	epp.ServerApproved:  "Transfer approved by the registry.",
	epp.ServerCancelled: "Transfer cancelled by the registry.",
}

// record stores a transfer with its domain, and tells each party that did not act.
func (t *Tx) record(ctx context.Context, x *transfer, d *Domain) error {
	err := t.saveDomain(ctx, d)
	if err == nil {
		err = t.Exec(ctx, "DELETE FROM idnvard_transfers WHERE domain = $1", x.domain)
	}
	if err == nil {
		err = t.Exec(ctx, "INSERT INTO idnvard_transfers ("+transferColumns+") VALUES ($1, $2, $3, $4, $5, $6, $7, $8)", x.fields()...)
	}
	for _, party := range []epp.ClientID{x.losing, x.gaining} {
		if err == nil && party != t.registrar {
			err = t.enqueue(ctx, party, transferNews[x.status], x.data(x.domain))
		}
	}
	return err
}

// domainTransfer follows RFC 5731, sections 3.1.3 and 3.2.4.
func (t *Tx) domainTransfer(ctx context.Context) (*epp.Response, error) {
	c, err := epp.ParseDomainTransfer(t.cmd.Body)
	if err != nil {
		return nil, err
	}
	r, err := t.primary(ctx, c.Name)
	if err != nil {
		return nil, err
	}
	code := epp.Success
	switch t.cmd.Op {
	case epp.TransferRequest:
		code, err = epp.ActionPending, t.requestTransfer(ctx, r, c)
	case epp.TransferQuery:
		err = t.mayQuery(ctx, r, c.AuthInfo)
	default:
		err = t.answerTransfer(ctx, r)
	}
	if err != nil {
		return nil, err
	}
	x, err := t.latestTransfer(ctx, r.Name)
	if err != nil {
		return nil, err
	}
	if x == nil {
		return nil, epp.Errorf(epp.ObjectNotPendingTransfer, r.element, "no transfer of %s has been requested", c.Name)
	}
	return &epp.Response{Code: code, Data: x.data(eppext.Spell(r.bundle.Primary, c.Name))}, nil
}

// latestTransfer returns nil if the domain has had none.
func (t *Tx) latestTransfer(ctx context.Context, primary epp.Name) (*transfer, error) {
	return row(ctx, t, (*transfer).fields, selectTransfers+"WHERE domain = $1", primary)
}

// authorises never accepts an empty password: a domain without one stays where it is.
func (d *Domain) authorises(password string, element *epp.Element) error {
	if password == "" || subtle.ConstantTimeCompare([]byte(password), []byte(d.AuthInfo)) == 0 {
		return epp.Errorf(epp.InvalidAuthInfo, element, "that is not the password of %s", d.Name)
	}
	return nil
}

func (t *Tx) mayQuery(ctx context.Context, r *registration, password string) error {
	x, err := t.latestTransfer(ctx, r.Name)
	switch {
	case err != nil || t.registrar == r.Sponsor || x != nil && (t.registrar == x.losing || t.registrar == x.gaining):
		return err
	case password == "":
		return epp.Errorf(epp.AuthorizationError, r.element, "a transfer is shown to its two parties, or with the domain's password")
	}
	return r.authorises(password, r.element)
}

func (t *Tx) requestTransfer(ctx context.Context, r *registration, c *epp.DomainTransfer) error {
	switch {
	case r.Sponsor == t.registrar:
		return epp.Errorf(epp.NotEligibleForTransfer, r.element, "you already sponsor %s", c.Name)
	case t.cmd.Body.Child("authInfo") == nil:
		return epp.Errorf(epp.ParameterMissing, r.element, "a transfer request needs <domain:authInfo>")
	}
	// Nothing is said of related domains to a client that lacks the password.
	if err := r.transferable(c.AuthInfo, r.element); err != nil {
		return err
	}
	group, err := r.ledger.CheckTransfer(ctx, r.transferTo(t.registrar))
	if err != nil {
		return eppext.Refusal(err, r.element)
	}
	request := NewID()
	for _, b := range group {
		d, err := t.DomainRow(ctx, Stored(b.Primary))
		if err != nil {
			return err
		}
		if err := d.transferable(c.AuthInfo, r.element); err != nil {
			return related(err)
		}
		x := &transfer{domain: d.Name, request: request, status: epp.Pending, losing: d.Sponsor, gaining: t.registrar,
			requested: t.now, acted: t.now.Add(t.options.TransferWait)}
		if d.Name == r.Name && c.Period != 0 {
			if x.expires, err = t.extend(d.Expires, c.Period); err != nil {
				return err
			}
		}
		d.Set(status{Value: epp.PendingTransfer})
		if err := t.record(ctx, x, d); err != nil {
			return err
		}
	}
	return nil
}

func (r *registration) transferTo(gaining epp.ClientID) policy.Transfer {
	return policy.Transfer{Name: r.bundle.Primary, To: policy.Holder{Registrar: string(gaining), Registrant: string(r.Registrant)}}
}

func (d *Domain) transferable(password string, element *epp.Element) error {
	if err := d.authorises(password, element); err != nil {
		return err
	}
	if d.first(epp.PendingTransfer) != "" {
		return epp.Errorf(epp.ObjectPendingTransfer, element, "a transfer of %s is already pending", d.Name)
	}
	return d.allows(element, epp.ServerTransferProhibited, epp.ClientTransferProhibited)
}

var transferOutcomes = map[epp.Op]epp.TransferStatus{
	epp.TransferApprove: epp.ClientApproved,
	epp.TransferReject:  epp.ClientRejected,
	epp.TransferCancel:  epp.ClientCancelled,
}

func (t *Tx) answerTransfer(ctx context.Context, r *registration) error {
	x, err := t.latestTransfer(ctx, r.Name)
	if err == nil && t.cmd.Op != epp.TransferCancel {
		err = t.needSponsor(&r.Object, r.element)
	}
	switch {
	case err != nil:
		return err
	case x == nil || x.status != epp.Pending:
		return epp.Errorf(epp.ObjectNotPendingTransfer, r.element, "no transfer of %s is pending", r.Name)
	case t.cmd.Op == epp.TransferCancel && t.registrar != x.gaining:
		return epp.Errorf(epp.AuthorizationError, r.element, "only the registrar that requested a transfer may cancel it")
	}
	return t.endTransfer(ctx, r.element, x.request, transferOutcomes[t.cmd.Op])
}

// cancelTransfer has the registry end a domain's transfer, if one is pending.
func (t *Tx) cancelTransfer(ctx context.Context, primary epp.Name) error {
	x, err := t.latestTransfer(ctx, primary)
	if x == nil || x.status != epp.Pending {
		return err
	}
	return t.endTransfer(ctx, nil, x.request, epp.ServerCancelled)
}

// endTransfer gives every domain of a request the same outcome.
func (t *Tx) endTransfer(ctx context.Context, element *epp.Element, request string, outcome epp.TransferStatus) error {
	members, err := rows(ctx, t, (*transfer).fields, selectTransfers+"WHERE request = $1 ORDER BY domain", request)
	if err != nil {
		return err
	}
	group := make([]*registration, len(members))
	for i, x := range members {
		if group[i], err = t.primary(ctx, x.domain); err != nil {
			return err
		}
	}
	approved := outcome == epp.ClientApproved || outcome == epp.ServerApproved
	if approved {
		if err := moveBundles(ctx, group, members[0].gaining); err != nil {
			return errors.Join(eppext.Refusal(err, element), err)
		}
	}
	// The losing registrar knows the old password. The group keeps one in common,
	// so that it can be transferred again.
	password := NewID()
	for i, x := range members {
		m := group[i]
		m.Clear(epp.PendingTransfer)
		if x.status, x.acted = outcome, t.now; approved {
			m.AuthInfo = password
			err = t.handOver(ctx, m.Domain, x)
		} else {
			x.expires = time.Time{}
		}
		if err == nil {
			err = t.record(ctx, &x, m.Domain)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// moveBundles has the ledger transfer the domains of a request, and no others. The first
// takes the rest along, unless a change of tables has parted them since.
func moveBundles(ctx context.Context, group []*registration, gaining epp.ClientID) error {
	agreed := convert(group, func(r *registration) charprep.Name { return r.bundle.Primary })
	moved := map[epp.Name]bool{}
	for _, r := range group {
		if moved[r.Name] {
			continue
		}
		transfer := r.transferTo(gaining)
		transfer.Agreed = agreed
		bundles, err := r.ledger.Transfer(ctx, transfer)
		if err != nil {
			return err
		}
		for _, b := range bundles {
			moved[Stored(b.Primary)] = true
		}
	}
	return nil
}

// handOver gives a domain and its subordinate hosts to the gaining registrar.
func (t *Tx) handOver(ctx context.Context, d *Domain, x transfer) error {
	d.Sponsor, d.Transferred = x.gaining, t.now
	if !x.expires.IsZero() {
		d.Expires = x.expires
	}
	return t.Exec(ctx, "UPDATE idnvard_hosts SET sponsor = $2, transferred = $3 WHERE domain = $1", d.Name, d.Sponsor, millis{&t.now})
}

// ApproveDueTransfers approves the requests that their sponsors have left
// unanswered past the deadline. Several servers may do so at once.
func (r *Registry) ApproveDueTransfers(ctx context.Context) error {
	v := r.View()
	var due []epp.Name
	err := v.Do(ctx, Read, func(t *Tx) (err error) {
		due, err = t.Names(ctx, "SELECT domain FROM idnvard_transfers WHERE status = $1 AND acted <= $2", epp.Pending, millis{&t.now})
		return err
	})
	for _, name := range due {
		if _, _, elsewhere := v.Zones.Existing(name); elsewhere != nil {
			continue // another server has that zone
		}
		failure := v.endDueTransfer(ctx, name, epp.ServerApproved)
		if policy.CodeOf(failure) != "" {
			failure = v.endDueTransfer(ctx, name, epp.ServerCancelled)
		}
		if failure != nil && err == nil {
			err = fmt.Errorf("transfer of %s: %w", name, failure)
		}
	}
	return err
}

func (v View) endDueTransfer(ctx context.Context, name epp.Name, outcome epp.TransferStatus) error {
	return v.Do(ctx, Write, func(t *Tx) error {
		r, err := t.primary(ctx, name)
		if err != nil {
			return err
		}
		x, err := t.latestTransfer(ctx, name)
		if x == nil || x.status != epp.Pending || x.acted.After(t.now) {
			return err // somebody was quicker
		}
		return t.endTransfer(ctx, r.element, x.request, outcome)
	})
}
