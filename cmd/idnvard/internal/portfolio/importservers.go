package portfolio

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/bulk"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// A delegator gives a batch of domains their name servers, from what it has read
// under the locks of their zones.
type delegator struct {
	records   map[epp.Name]policy.Record // of every name in their bundles
	delegated map[epp.Name]bool          // names that have name servers
	hosts     map[epp.Name]bool          // that exist
	links     [][]any
}

// importDelegations has findings only for problems.
func importDelegations(ctx context.Context, t *registry.Tx, batch []line) ([]Finding, error) {
	g := delegator{records: make(map[epp.Name]policy.Record)}
	for _, zone := range t.Zones.All() {
		if err := g.readBundles(ctx, t, zone, inZone(batch, zone)); err != nil {
			return nil, err
		}
	}
	primaries, hosts := make(map[epp.Name]bool), make(map[epp.Name]bool)
	for _, l := range batch {
		primaries[l.Domain.Name] = true
		for _, v := range l.Domain.names() {
			for _, host := range v.NameServers {
				hosts[host] = true
			}
		}
	}
	var err error
	if g.delegated, err = among(ctx, t, bulk.Lookup{Columns: "name", Table: "idnvard_delegations", Key: "domain"}, primaries); err != nil {
		return nil, err
	}
	// The lock keeps the hosts from being deleted or renamed meanwhile.
	if g.hosts, err = among(ctx, t, bulk.Lookup{Columns: "name", Table: "idnvard_hosts", Key: "name", Lock: "FOR KEY SHARE"}, hosts); err != nil {
		return nil, err
	}
	var findings []Finding
	for _, l := range batch {
		if problem := g.delegate(l.Domain); problem != nil {
			findings = append(findings, Finding{Line: l.number, Name: l.Domain.Name, Problem: problem})
		}
	}
	return findings, t.Load(ctx, bulk.Rows{Table: "idnvard_delegations", Columns: "domain, name, host", Values: g.links})
}

func (g *delegator) readBundles(ctx context.Context, t *registry.Tx, zone *policy.Zone, lines []line) error {
	if len(lines) == 0 {
		return nil
	}
	return t.Bundles().Write(ctx, func(store policy.Tx) error {
		// One parent will do, since every writer takes a lock under each.
		if _, err := store.LockZone(ctx, zone.Name()); err != nil {
			return err
		}
		var names []charprep.Name
		for _, l := range lines {
			names = append(names, l.Domain.existing.Name)
		}
		records, err := store.Holding(ctx, names...)
		for _, r := range records {
			g.records[registry.Stored(r.Name)] = r
		}
		return err
	})
}

// delegate gives name servers only to names that have none, and are in the
// record's own bundle with the record's own holder.
func (g *delegator) delegate(d *domainRecord) (problem error) {
	const leftOut = "its name servers were left out, because "
	switch r, ok := g.records[d.Name]; {
	case !ok:
		return epp.Errorf(epp.ObjectDoesNotExist, nil, leftOut+"it is not registered")
	case registry.Stored(r.Primary) != d.Name:
		return epp.Errorf(epp.AssociationProhibits, nil, leftOut+"it is a variant of %s", registry.Stored(r.Primary))
	case r.Holder != d.existing.Holder:
		return epp.Errorf(epp.AuthorizationError, nil, leftOut+"it has another holder")
	}
	for _, v := range d.names() {
		if len(v.NameServers) == 0 || g.delegated[v.Name] || registry.Stored(g.records[v.Name].Primary) != d.Name {
			continue
		}
		if i := slices.IndexFunc(v.NameServers, func(host epp.Name) bool { return !g.hosts[host] }); i >= 0 {
			problem = cmp.Or[error](problem, epp.Errorf(epp.ObjectDoesNotExist, nil, "there is no host %s: create it first", v.NameServers[i]))
			continue
		}
		g.delegated[v.Name] = true
		for _, host := range v.NameServers {
			g.links = append(g.links, []any{string(d.Name), string(v.Name), string(host)})
		}
	}
	return problem
}

// among runs a lookup of one column of names.
func among(ctx context.Context, t *registry.Tx, lookup bulk.Lookup, keys map[epp.Name]bool) (map[epp.Name]bool, error) {
	query := lookup.PostgreSQL()
	if t.Store().Dialect() == sqlstore.SQLite {
		query = lookup.SQLite()
	}
	names, err := t.Names(ctx, query, bulk.List(slices.Sorted(maps.Keys(keys))))
	found := make(map[epp.Name]bool, len(names))
	for _, name := range names {
		found[name] = true
	}
	return found, err
}
