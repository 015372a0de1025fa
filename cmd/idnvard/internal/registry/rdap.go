package registry

import (
	"context"
	"slices"
	"time"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/rdap"
)

// A Public is what anybody may know of a primary or a variant. It says nothing of who holds it.
type Public struct {
	rdap.Domain
	ROID        epp.ROID
	Statuses    []epp.StatusValue
	NameServers []epp.Name

	Created, Updated, Transferred, Expires time.Time
}

// LookUp finds a name as [rdap.Lookup] does, in one snapshot. A variant has the dates and
// statuses of its domain.
func (r *Registry) LookUp(ctx context.Context, zone *policy.Zone, name charprep.Name) (p Public, err error) {
	err = r.View().Do(ctx, Read, func(t *Tx) error {
		if p.Domain, err = rdap.Lookup(ctx, t.Ledger(zone), name); err != nil {
			return err
		}
		d, err := t.DomainRow(ctx, Stored(p.Bundle.Primary))
		if err != nil {
			return err
		}
		servers, err := t.NameServers(ctx, d.Name)
		if err != nil {
			return err
		}
		waiting, err := t.VariantsUnderReview(ctx, d)
		if status, _ := p.Bundle.Status(name); status == policy.Active {
			if p.NameServers = servers[Stored(name)]; p.NameServers == nil {
				p.NameServers = servers[d.Name]
			}
		}
		if slices.Contains(waiting, Stored(name)) { // the domain's update is this name's create
			d.Clear(epp.PendingUpdate)
			d.Set(status{Value: epp.PendingCreate})
		}
		var derived []epp.StatusValue
		if p.NameServers == nil {
			derived = append(derived, epp.Inactive)
		}
		p.Statuses = convert(d.shownStatuses(derived...), func(s epp.Status) epp.StatusValue { return s.Value })
		p.ROID, p.Created, p.Updated, p.Transferred, p.Expires = d.ROID, d.Created, d.Updated, d.Transferred, d.Expires
		return err
	})
	return p, err
}
