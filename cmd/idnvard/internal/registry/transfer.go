package registry

// Related domains change holder together, under every parent of their zone. A request
// for one of them is therefore a request for them all: each must allow it, the
// password must be that of each, and each is pendingTransfer until it ends.

import (
	"context"
	"crypto/subtle"
	"errors"
	"fmt"
	"slices"
	"time"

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
func (t *tx) record(ctx context.Context, x *transfer, d *domain) error {
	err := t.saveDomain(ctx, d)
	if err == nil {
		err = t.exec(ctx, "DELETE FROM idnvard_transfers WHERE domain = $1", x.domain)
	}
	if err == nil {
		err = t.exec(ctx, "INSERT INTO idnvard_transfers ("+transferColumns+") VALUES ($1, $2, $3, $4, $5, $6, $7, $8)", x.fields()...)
	}
	for _, party := range []epp.ClientID{x.losing, x.gaining} {
		if err == nil && party != t.registrar {
			err = t.enqueue(ctx, party, transferNews[x.status], x.data(x.domain))
		}
	}
	return err
}

// domainTransfer follows RFC 5731, sections 3.1.3 and 3.2.4.
func (t *tx) domainTransfer(ctx context.Context) (*epp.Response, error) {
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
func (t *tx) latestTransfer(ctx context.Context, primary epp.Name) (*transfer, error) {
	return row(ctx, t, (*transfer).fields, selectTransfers+"WHERE domain = $1", primary)
}

// authorises never accepts an empty password: a domain without one stays where it is.
func (d *domain) authorises(password string, element *epp.Element) error {
	if password == "" || subtle.ConstantTimeCompare([]byte(password), []byte(d.AuthInfo)) == 0 {
		return epp.Errorf(epp.InvalidAuthInfo, element, "that is not the password of %s", d.Name)
	}
	return nil
}

func (t *tx) mayQuery(ctx context.Context, r *registration, password string) error {
	x, err := t.latestTransfer(ctx, r.Name)
	switch {
	case err != nil || t.registrar == r.Sponsor || x != nil && (t.registrar == x.losing || t.registrar == x.gaining):
		return err
	case password == "":
		return epp.Errorf(epp.AuthorizationError, r.element, "a transfer is shown to its two parties, or with the domain's password")
	}
	return r.authorises(password, r.element)
}

func (t *tx) requestTransfer(ctx context.Context, r *registration, c *epp.DomainTransfer) error {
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
	group, err := r.ledger.Together(ctx, r.bundle.Primary)
	if err == nil {
		err = r.keepApart(ctx, group, policy.Holder{Registrar: string(t.registrar), Registrant: string(r.Registrant)})
	}
	if err != nil {
		return eppext.Refusal(err, r.element)
	}
	request := NewID()
	for _, b := range group {
		d, err := t.domain(ctx, stored(b.Primary))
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
		d.set(status{Value: epp.PendingTransfer})
		if err := t.record(ctx, x, d); err != nil {
			return err
		}
	}
	return nil
}

func (d *domain) transferable(password string, element *epp.Element) error {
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

func (t *tx) answerTransfer(ctx context.Context, r *registration) error {
	x, err := t.latestTransfer(ctx, r.Name)
	if err == nil && t.cmd.Op != epp.TransferCancel {
		err = t.needSponsor(&r.object, r.element)
	}
	switch {
	case err != nil:
		return err
	case x == nil || x.status != epp.Pending:
		return epp.Errorf(epp.ObjectNotPendingTransfer, r.element, "no transfer of %s is pending", r.Name)
	case t.cmd.Op == epp.TransferCancel && t.registrar != x.gaining:
		return epp.Errorf(epp.AuthorizationError, r.element, "only the registrar that requested a transfer may cancel it")
	}
	return t.endTransfer(ctx, r, x.request, transferOutcomes[t.cmd.Op])
}

// endTransfer gives every domain of a request the same outcome.
func (t *tx) endTransfer(ctx context.Context, r *registration, request string, outcome epp.TransferStatus) error {
	members, err := rows(ctx, t, (*transfer).fields, selectTransfers+"WHERE request = $1 ORDER BY domain", request)
	if err != nil {
		return err
	}
	// The losing registrar knows the old password. The group keeps one in common,
	// so that it can be transferred again.
	password := NewID()
	for _, x := range members {
		m, err := t.primary(ctx, x.domain)
		if err != nil {
			return err
		}
		m.clear(epp.PendingTransfer)
		if outcome == epp.ClientApproved || outcome == epp.ServerApproved {
			m.element, m.AuthInfo = r.element, password
			err = t.handOver(ctx, m, x, members)
		} else {
			x.expires = time.Time{}
		}
		x.status, x.acted = outcome, t.now
		if err == nil {
			err = t.record(ctx, &x, m.domain)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// handOver gives a domain, its bundle and its subordinate hosts to the gaining registrar.
func (t *tx) handOver(ctx context.Context, m *registration, x transfer, members []transfer) error {
	// The first of a group moves the bundles of the rest.
	if m.bundle.Holder.Registrar != string(x.gaining) {
		to := policy.Holder{Registrar: string(x.gaining), Registrant: string(m.Registrant)}
		moved, err := m.ledger.ChangeHolder(ctx, m.bundle.Primary, to)
		if err == nil {
			err = m.keepApart(ctx, moved, to)
		}
		if err != nil {
			return eppext.Refusal(err, m.element)
		}
		for _, b := range moved {
			if !slices.ContainsFunc(members, func(x transfer) bool { return x.domain == stored(b.Primary) }) {
				return errors.Join(errOutsider, epp.Errorf(epp.AssociationProhibits, m.element,
					"%s has become related since the request, and is not part of it: reject the transfer", stored(b.Primary)))
			}
		}
	}
	m.Sponsor, m.Transferred = x.gaining, t.now
	if !x.expires.IsZero() {
		m.Expires = x.expires
	}
	return t.exec(ctx, "UPDATE idnvard_hosts SET sponsor = $2, transferred = $3 WHERE domain = $1", m.Name, m.Sponsor, millis{&t.now})
}

// ApproveDueTransfers approves the requests that their sponsors have left
// unanswered past the deadline. Several servers may do so at once.
func (r *Registry) ApproveDueTransfers(ctx context.Context) error {
	v := r.view()
	var due []epp.Name
	err := v.transact(ctx, read, func(t *tx) (err error) {
		due, err = t.names(ctx, "SELECT domain FROM idnvard_transfers WHERE status = $1 AND acted <= $2", epp.Pending, millis{&t.now})
		return err
	})
	for _, name := range due {
		if _, _, elsewhere := v.zones.Existing(name); elsewhere != nil {
			continue // another server has that zone
		}
		failure := v.endDueTransfer(ctx, name, epp.ServerApproved)
		if errors.Is(failure, errOutsider) {
			failure = v.endDueTransfer(ctx, name, epp.ServerCancelled)
		}
		if failure != nil && err == nil {
			err = fmt.Errorf("transfer of %s: %w", name, failure)
		}
	}
	return err
}

func (v view) endDueTransfer(ctx context.Context, name epp.Name, outcome epp.TransferStatus) error {
	return v.transact(ctx, write, func(t *tx) error {
		r, err := t.primary(ctx, name)
		if err != nil {
			return err
		}
		x, err := t.latestTransfer(ctx, name)
		if x == nil || x.status != epp.Pending || x.acted.After(t.now) {
			return err // somebody was quicker
		}
		return t.endTransfer(ctx, r, x.request, outcome)
	})
}
