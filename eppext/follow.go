package eppext

import (
	"context"

	"github.com/idnvar/idnvar/eppext/epp"
)

// domainDelete deletes a primary, and its variants with it (the draft, section 3.2.2).
func (r *request) domainDelete(ctx context.Context) (*epp.Response, error) {
	if _, err := epp.ParseName(r.cmd.Body); err != nil {
		return nil, err
	}
	t, err := r.find(ctx, r.cmd.Body.Child("name"), true)
	if err != nil {
		return nil, err
	}
	if err := r.permit(ctx, t, deleteProhibited...); err != nil {
		return nil, err
	}
	if deleter, ok := r.repo.(DeferredDeleter); ok {
		if deferred, err := deleter.DeferDelete(ctx, t.name); deferred || err != nil {
			return &epp.Response{Code: epp.ActionPending}, err
		}
	}
	if _, err := t.ledger.Delete(ctx, t.name); err != nil {
		return nil, Refusal(err, t.element)
	}
	return success(nil), r.repo.DeleteDomain(ctx, t.name)
}

// refuseVariant keeps the domain mapping from parting a variant from its primary
// (the draft, section 1.1). Whatever else is wrong with the command is for the
// server to find.
func (r *request) refuseVariant(ctx context.Context) (*epp.Response, error) {
	element := r.cmd.Body.Child("name")
	if element == nil {
		return nil, ErrNotMine
	}
	t, err := r.find(ctx, element, false)
	switch {
	case err != nil && epp.Failure(err).Code == epp.CommandFailed:
		return nil, err
	case err != nil || t.isPrimary():
		return nil, ErrNotMine
	}
	// Only a transfer has operations for others than the sponsor.
	if op := r.cmd.Op; op != epp.TransferRequest && op != epp.TransferQuery && op != epp.TransferCancel {
		if err := r.needSponsor(t); err != nil {
			return nil, err
		}
	}
	return nil, t.needPrimary(epp.AssociationProhibits)
}
