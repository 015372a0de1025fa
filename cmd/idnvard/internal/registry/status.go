package registry

import (
	"context"
	"fmt"
	"strings"

	"github.com/idnvar/idnvar/eppext/epp"
)

// SetStatus adds one of the server's statuses to a domain or a host, or removes it.
// kind is [epp.Domain] or [epp.Host].
func (r *Registry) SetStatus(ctx context.Context, kind epp.Namespace, name epp.Name, s epp.Status, on bool) error {
	if !s.Value.Of(kind) || !strings.HasPrefix(string(s.Value), "server") {
		return fmt.Errorf("%q is not an operator's status: those are serverDeleteProhibited and serverUpdateProhibited, "+
			"and for a domain also serverHold, serverRenewProhibited and serverTransferProhibited", s.Value)
	}
	if err := CheckOptional("the reason for a status", s.Reason, 1, 255); err != nil {
		return err
	}
	change := func(o *Object) {
		if o.Clear(s.Value); on {
			o.Set(status(s))
		}
	}
	return r.View().Do(ctx, Write, func(t *Tx) error {
		if kind == epp.Host {
			h, _, err := t.existingHost(ctx, name)
			if err != nil {
				return err
			}
			change(&h.Object)
			return t.saveHost(ctx, h.Name, h)
		}
		d, err := t.primary(ctx, name)
		if err != nil {
			return err
		}
		if on && s.Value == epp.ServerUpdateProhibited && d.first(epp.PendingUpdate) != "" { // RFC 5731, section 2.3
			return fmt.Errorf("%s has variants that wait for review: approve or reject them first", name)
		}
		change(&d.Object)
		if err := t.saveDomain(ctx, d.Domain); err != nil || !on || s.Value != epp.ServerTransferProhibited {
			return err
		}
		// RFC 5731, section 2.3: the prohibition never stands beside pendingTransfer.
		return t.cancelTransfer(ctx, d.Name)
	})
}
